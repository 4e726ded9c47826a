namespace BcNotebooks;

/// <summary>From a medium to a survey in one call.</summary>
public static class Simulating
{
    extension(Survey)
    {
        /// <summary>
        /// Solves the forward problem. <see cref="Simulation.Plan"/> shows the grid first, and the waves inside.
        /// </summary>
        public static Survey Simulate(Medium medium, Controls controls, double? cell = null, Scheme scheme = Scheme.Leapfrog,
            IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
            Simulation.Plan(medium, controls, cell, scheme, cancellation).Run(progress, cancellation);
    }
}
