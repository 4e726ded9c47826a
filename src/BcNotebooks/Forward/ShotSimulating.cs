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

        /// <summary>
        /// The records of a ring around a medium, which lies in water as <see cref="Medium.InWater"/> has it. Their
        /// reference is a scan of the water alone, with every shot.
        /// </summary>
        /// <param name="medium">The medium. It should turn into water before it reaches the ring.</param>
        /// <param name="ring">The elements.</param>
        /// <param name="wavelet">w(t); by default a Ricker wavelet whose wavelength in water is a seventh of the radius.</param>
        /// <param name="times">The times of the samples; by default, until a slow wave has crossed the ring.</param>
        /// <param name="cell">The solver's cell size; by default a sixth of the shortest wavelength.</param>
        /// <param name="progress">Receives the part that is done.</param>
        /// <param name="cancellation">Stops the work.</param>
        public static ShotRecords Simulate(Medium medium, Ring ring, Func<double, double>? wavelet = null, Axis? times = null,
            double? cell = null, IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
            new RingPlan(medium, ring, wavelet, times, cell, cancellation).Run(progress, cancellation);
    }
}
