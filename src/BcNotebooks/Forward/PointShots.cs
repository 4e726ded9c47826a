namespace BcNotebooks;

/// <summary>
/// Fires point sources one by one, and records each at points. The static members are the rules for planning such
/// shots, which a line (<see cref="ShotPlan"/>) and a ring (<see cref="RingPlan"/>) share.
/// </summary>
/// <param name="grid">The time steps and the number of all shots, from <see cref="Plan"/>.</param>
/// <param name="top">What lies above the box.</param>
/// <param name="wavelet">w(t).</param>
/// <param name="times">The times of the samples.</param>
/// <param name="progress">Receives the part of all shots that is done.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class PointShots(GridPlan grid, Top top, Func<double, double> wavelet, Axis times,
    IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    /// <summary>The default grid has this many cells to the shortest wavelength. Under half draws a warning.</summary>
    private const double CellsPerWavelength = 6, LeastPerWavelength = CellsPerWavelength / 2;

    /// <summary>Frequencies at which the wavelet has less than this part of its peak need not be resolved.</summary>
    private const double NegligibleAmplitude = 0.01;

    /// <summary>
    /// This number affects the last bit of the records, and their conversion to a survey magnifies even that. With
    /// another one, the rows of stored studies would not open to the errors that they were given.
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
            var recorded = new PointReceivers(points, times.Count, stepsPerSample, source.Scale);
            propagator.Run(source, recorded, lastStep, cancellation);
            traces[shot] = Array.ConvertAll(recorded.Traces, Simd.Narrowed);
            new WorkStatus("Simulating", (double)Interlocked.Increment(ref _done) / grid.Shots).SendTo(progress);
        }, cancellation);
        return traces;
    }

    /// <summary>The wavelet at these times. Refuses one that is not finite, or is zero at all of them.</summary>
    public static double[] Sample(Func<double, double> wavelet, Axis times)
    {
        double[] samples = Array.ConvertAll(times.ToArray(), wavelet.Invoke);
        Check.That(samples.All(double.IsFinite) && Simd.Peak(samples) > 0,
            $"The wavelet must be finite, and not zero throughout the record, from 0 to {times.End:G4}.");
        return samples;
    }

    /// <summary>The frequency above which the spectrum of the wavelet's samples is negligible.</summary>
    public static double HighestFrequency(Func<double, double> wavelet, Axis times)
    {
        var band = new WaveletBand(Sample(wavelet, times), times);
        return band.LastFrequencyAbove(NegligibleAmplitude) + band.Resolution / 2;
    }

    /// <summary>The largest cell that resolves the wavelet well.</summary>
    public static double AdvisedCell(double slowest, double highestFrequency) =>
        slowest / highestFrequency / CellsPerWavelength;

    /// <summary>Refuses records that would not fit in memory, together with any other bytes that they need.</summary>
    public static void RequireRoom(double traces, Axis times, string cure, double otherBytes = 0)
    {
        // Each trace is an array of its own, with a header and a position.
        const double OverheadBytes = 40;
        double bytes = traces * (sizeof(float) * (double)times.Count + OverheadBytes) + otherBytes;
        Limits.Require($"Recording {traces:N0} traces of {times.Count:N0} samples", cure, bytes);
    }

    /// <summary>The plan with the longest time step that divides the sampling interval, and is stable.</summary>
    public static GridPlan Plan(Box box, double fastest, Axis times, int shots, double traces, string cure)
    {
        double stepsPerSample = GridPlan.StepsIn(times.Step, box.Cell, fastest);
        double steps = stepsPerSample * (times.Count - 1) + 1;
        return new(box, times.Step / stepsPerSample, steps, shots, traces * times.Count, cure);
    }

    /// <summary>Warns if the samples or the cells are too coarse for the wavelet's highest frequency.</summary>
    public static IEnumerable<string> ResolutionWarnings(Box box, Axis times, double highest)
    {
        // In cycles per sample. The spectrum of the samples ends at Nyquist's ½, so the test stops just short of it.
        const double NearlyNyquist = 0.49;
        if (highest * times.Step > NearlyNyquist)
            yield return Invariant($"Samples {times.Step:G3} apart do not resolve the wavelet: its spectrum is above ")
                + Invariant($"{100 * NegligibleAmplitude} % of its peak up to their highest frequency, {highest:G3}. ")
                + "Use finer times or a smoother wavelet.";

        double cellsPerWavelength = box.Slowest / highest / box.Cell;
        if (cellsPerWavelength < LeastPerWavelength)
            yield return Invariant($"Cells of {box.Cell:G3} are too coarse: the wavelet reaches the frequency ")
                + Invariant($"{highest:G3}, whose wavelength at the slowest speed, {box.Slowest:G3}, spans ")
                + Invariant($"{cellsPerWavelength:F1} cells (at least {LeastPerWavelength} are needed). ")
                + Invariant($"Use cells of {AdvisedCell(box.Slowest, highest):G2} or less ({Argument.Cell}).");
    }
}
