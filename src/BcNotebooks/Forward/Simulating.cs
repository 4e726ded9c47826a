namespace BcNotebooks;

/// <summary>From a medium to a survey in one call.</summary>
public static class Simulating
{
    extension(Survey)
    {
        /// <summary>
        /// Solves the forward problem: sends each shape into the medium, and records the response for the time 2T.
        /// <see cref="Simulation.Plan"/> shows the grid first, and the waves inside.
        /// </summary>
        /// <param name="medium">The speed, in the units of length and time that the controls have.</param>
        /// <param name="controls">What is sent in.</param>
        /// <param name="cell">
        /// The cell size of the grid, in your unit of length. Unless it is given, a shape is six cells wide or more,
        /// and a wave takes at most half a step Δ to cross a cell.
        /// </param>
        /// <param name="scheme">The solver. The paper's is slower and less accurate.</param>
        /// <param name="progress">Receives the part that is done.</param>
        /// <param name="cancellation">Stops the work.</param>
        /// <example><code>var survey = Survey.Simulate(Media.Test1, controls);</code></example>
        /// <seealso href="docs/method.md#the-forward-solver">The forward solver</seealso>
        public static Survey Simulate(
            Medium medium, Controls controls, double? cell = null, Scheme scheme = Scheme.Leapfrog,
            IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
            Simulation.Plan(medium, controls, cell, scheme, cancellation).Run(progress, cancellation);
    }
}
