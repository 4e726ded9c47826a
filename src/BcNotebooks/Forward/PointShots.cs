namespace BcNotebooks;

/// <summary>Fires point sources one by one, and records each at points. A line and a ring share this.</summary>
/// <param name="grid">The time steps, and the number of all shots. A whole number of steps lies between two samples.</param>
/// <param name="top">What lies above the box.</param>
/// <param name="wavelet">w(t).</param>
/// <param name="times">The times of the samples.</param>
/// <param name="progress">Receives the part of all shots that is done.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class PointShots(GridPlan grid, Top top, Func<double, double> wavelet, Axis times,
    IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    /// <summary>Cells to the shortest wavelength at the slowest speed: wanted, and least.</summary>
    public const double CellsPerWave = 6, LeastPerWave = 3;

    /// <summary>
    /// A conversion magnifies even the rounding of the records. With another number here, the rows of stored studies
    /// would not open to the errors that they were given.
    /// </summary>
    private const int StepsPerPass = 8;

    private readonly double[] _wavelet = Sample(wavelet, grid.Steps);
    private int _done;

    /// <summary>The traces, indexed [source][receiver][time]. The shots run on all cores.</summary>
    public float[][][] Fire(Box box, PlaneVector[] sources, PlaneVector[] receivers)
    {
        if (_done == 0) new WorkStatus("Simulating", 0).SendTo(progress);
        var scheme = new Leapfrog(box, grid.Steps.Step);
        var points = Array.ConvertAll(receivers, receiver => new GridPoint(box, top, receiver));
        int lastStep = grid.Steps.Count - 1, stepsPerSample = lastStep / (times.Count - 1);
        var traces = new float[sources.Length][][];
        Work.For(sources.Length, () => new Propagator(scheme) { StepsPerPass = StepsPerPass }, (shot, propagator) =>
        {
            var source = new PointSource(scheme, top, new(box, top, sources[shot]), _wavelet);
            var heard = new PointReceivers(points, times.Count, stepsPerSample, source.Scale);
            propagator.Run(source, heard, lastStep, cancellation);
            traces[shot] = Array.ConvertAll(heard.Traces, Simd.Narrowed);
            new WorkStatus("Simulating", (double)Interlocked.Increment(ref _done) / grid.Shots).SendTo(progress);
        }, cancellation);
        return traces;
    }

    public static double[] Sample(Func<double, double> wavelet, Axis times)
    {
        double[] samples = Array.ConvertAll(times.ToArray(), wavelet.Invoke);
        Check.That(samples.All(double.IsFinite) && Simd.Peak(samples) > 0,
            $"The wavelet must be finite, and not zero throughout the record, from 0 to {times.End:G4}.");
        return samples;
    }

    /// <summary>The frequency above which the spectrum of the wavelet's samples stays under 1 % of its peak.</summary>
    public static double HighestFrequency(Func<double, double> wavelet, Axis times)
    {
        var band = new WaveletBand(Sample(wavelet, times), times);
        return band.LastFrequencyAbove(0.01) + band.Resolution / 2;
    }

    /// <summary>Says so if the samples or the cells are too coarse for the highest frequency.</summary>
    public static IEnumerable<string> Doubts(Box box, Axis times, double highest)
    {
        double slowest = box.Slowest, shortest = slowest / highest, cell = box.Cell;
        if (highest * times.Step > 0.49)
            yield return Invariant($"Samples {times.Step:G3} apart do not resolve the wavelet: its spectrum is above 1 % ")
                + Invariant($"of its peak up to their highest frequency, {highest:G3}. Use finer times or a smoother wavelet.");
        if (shortest / cell < LeastPerWave)
            yield return Invariant($"Cells of {cell:G3} are too coarse: the wavelet reaches the frequency {highest:G3}, whose ")
                + Invariant($"wavelength at the slowest speed, {slowest:G3}, spans {shortest / cell:F1} cells (at least ")
                + Invariant($"{LeastPerWave} are needed). ")
                + Invariant($"Use cells of {shortest / CellsPerWave:G2} or less ({Argument.Cell}).");
    }
}
