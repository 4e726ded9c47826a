namespace BcNotebooks;

/// <summary>From a medium to shot records in one call.</summary>
public static class ShotSimulating
{
    extension(ShotRecords)
    {
        /// <summary>
        /// Solves ρ u_tt − Δu = w(t) δ(x − source) for each source, with a gain of 1. The records' reference is one shot on the
        /// same grid, in the uniform medium that has the speed at the middle of the line.
        /// </summary>
        public static ShotRecords Simulate(Medium medium, Spread spread, Top top, double? cell = null,
            IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
            new ShotPlan(medium, spread, top, cell, cancellation).Run(progress, cancellation);
    }
}
