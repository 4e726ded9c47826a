namespace BcNotebooks;

/// <summary>From a medium to shot records in one call.</summary>
public static class ShotSimulating
{
    extension(ShotRecords)
    {
        /// <summary>
        /// Solves ρ u_tt − Δu = w(t) δ(x − source) for each source, with a gain of 1. The records' reference is one
        /// shot on the same grid, in the uniform medium that has the speed at the middle of the line.
        /// </summary>
        /// <param name="medium">The speed, in the units of length and time that the spread has.</param>
        /// <param name="spread">
        /// The sources, the receivers, the times and the wavelet. About 40 sources are typical.
        /// </param>
        /// <param name="top">What lies above the line.</param>
        /// <param name="cell">
        /// The solver's cell size, as a length; by default a sixth of the shortest wavelength.
        /// </param>
        /// <param name="progress">Receives the part that is done.</param>
        /// <param name="cancellation">Stops the work.</param>
        /// <example><code>
        /// var spread = Spread.Over(Aperture.Unit, 1, 1, 21);
        /// var records = ShotRecords.Simulate(Media.Test1, spread, Top.Free);
        /// </code></example>
        /// <seealso href="docs/method.md#the-forward-solver">The forward solver</seealso>
        public static ShotRecords Simulate(Medium medium, Spread spread, Top top, double? cell = null,
            IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
            new ShotPlan(medium, spread, top, cell, cancellation).Run(progress, cancellation);

        /// <summary>
        /// The records of a ring around a medium, which is put into water by <see cref="Medium.InWater"/>. Their
        /// reference is a scan of the water alone, with every shot.
        /// </summary>
        /// <param name="medium">The medium. It should turn into water before it reaches the ring.</param>
        /// <param name="ring">The elements.</param>
        /// <param name="wavelet">
        /// w(t); by default a Ricker wavelet whose wavelength in water is a seventh of the radius.
        /// </param>
        /// <param name="times">The times of the samples; by default, until a slow wave has crossed the ring.</param>
        /// <param name="cell">The solver's cell size; by default a sixth of the shortest wavelength.</param>
        /// <param name="progress">Receives the part that is done.</param>
        /// <param name="cancellation">Stops the work.</param>
        public static ShotRecords Simulate(Medium medium, Ring ring, Func<double, double>? wavelet = null,
            Axis? times = null, double? cell = null,
            IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
            new RingPlan(medium, ring, wavelet, times, cell, cancellation).Run(progress, cancellation);
    }
}
