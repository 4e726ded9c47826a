using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The gains of the whole records, of each shot and of each receiver, against the uniform medium.</summary>
/// <remarks>
/// Ahead of the first echo, a trace is the direct wave times these three gains. Under a free top a gain that is off
/// by a thousandth spoils the direct result, so none is too small to be fitted. But a medium that changes along the
/// line changes the direct wave too. It also changes its shape, which a gain does not. So a gain is believed only if
/// it is far larger than the change of shape.
/// </remarks>
internal sealed class Gains
{
    /// <summary>The number of traces by which a shot or a receiver is judged, from its nearest.</summary>
    private const int TracesEach = 4;

    /// <summary>
    /// How many times the change of shape a gain must be. In random media that change along the line, the apparent
    /// gains were at most a few times that change.
    /// </summary>
    public const double Clearly = 10;

    private readonly Dictionary<long, double> _shots = [], _receivers = [];
    private readonly double _spacing;

    public Gains(ShotRecords records, LineFit fit, double noiseDensity)
    {
        _spacing = RecordedTrace.ReceiverSpacing(records);
        var usable = records.Traces.Where(trace => trace.Distance >= fit.NearField && !trace.IsSilent).ToArray();
        var (ofShots, ofReceivers) = (Nearest(usable, ShotOf), Nearest(usable, ReceiverOf));
        var readings = Read([.. ofShots.Union(ofReceivers)], new(records, fit), fit, noiseDensity);

        // The median leaves a single loud shot out. Receivers beside the line are too far from any source to count.
        var central = Array.FindAll(readings, reading => ofShots.Contains(reading.Trace));
        double common = central.Select(reading => reading.LogGain).Median();
        double usualDoubt = central.Select(reading => reading.Doubt).Median();
        if (Math.Abs(common) > usualDoubt) LogOfWhole = common;

        // Where most traces have changed their shape, one that has not is a coincidence.
        readings = Array.ConvertAll(readings, reading => reading with { Doubt = Math.Max(reading.Doubt, usualDoubt) });

        // Far from the sources, an echo that grazes the line can pass for a gain. So the receivers there get gains only
        // if the nearer ones have some.
        double near = central.Select(reading => reading.Trace.Distance).DefaultIfEmpty(0).Max();
        FitShotsAndReceivers(Array.FindAll(readings, reading => reading.Trace.Distance <= near));
        if (WorstReceiver > 0) FitShotsAndReceivers(readings);
    }

    /// <summary>The gain that all traces share, beyond the one that the <see cref="LineFit"/> has found.</summary>
    public double OfWhole => Math.Exp(LogOfWhole);

    /// <summary>By what part the gain of any one shot is off, at most.</summary>
    public double WorstShot => WorstOf(_shots);

    public double WorstReceiver => WorstOf(_receivers);

    private double LogOfWhole { get; }

    /// <summary>The records with the gains of their shots and receivers divided out.</summary>
    public ShotRecords Balanced(ShotRecords records) => records.WithTraces(records.Traces.Select(trace =>
    {
        double gain = Math.Exp(_shots.GetValueOrDefault(ShotOf(trace)) + _receivers.GetValueOrDefault(ReceiverOf(trace)));
        return gain == 1 ? trace : trace with { Samples = Simd.Narrowed(trace.Values(gain)) };
    }));

    /// <summary>Each trace tells the sum of two logarithms. Shots and receivers are fitted in turn until they settle.</summary>
    private void FitShotsAndReceivers(Reading[] readings)
    {
        const int MostSweeps = 300;
        const double Settled = 1e-8;
        var byShot = readings.ToLookup(reading => ShotOf(reading.Trace));
        var byReceiver = readings.ToLookup(reading => ReceiverOf(reading.Trace));
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double change = Update(_shots, byShot, trace => _receivers.GetValueOrDefault(ReceiverOf(trace)))
                + Update(_receivers, byReceiver, trace => _shots.GetValueOrDefault(ShotOf(trace)));
            if (change < Settled) return;
        }
    }

    /// <summary>Sets the gains of one kind from those of the other, and returns the largest change.</summary>
    private double Update(Dictionary<long, double> gains, ILookup<long, Reading> groups, Func<RecordedTrace, double> other)
    {
        double change = 0;
        foreach (var group in groups)
        {
            double weights = group.Sum(reading => reading.Weight);
            double mean = group.Sum(reading => reading.Weight * (reading.LogGain - LogOfWhole - other(reading.Trace))) / weights;
            double doubt = Math.Sqrt(group.Count() / weights);
            double believed = Math.Abs(mean) > doubt ? mean : 0;
            change = Math.Max(change, Math.Abs(believed - gains.GetValueOrDefault(group.Key)));
            gains[group.Key] = believed;
        }
        return change;
    }

    /// <summary>Compares the start of each trace with its direct wave, up to just after the wavelet's centre.</summary>
    private static Reading[] Read(RecordedTrace[] traces, TraceSplitter splitter, LineFit fit, double noiseDensity)
    {
        // Samples in single precision tell no gain better than this.
        const double Rounding = 1e-7;
        double[][] directWaves = splitter.DirectWaves(traces), echoes = splitter.Echoes(traces);
        double noise = noiseDensity / splitter.Times.Step;
        List<Reading> readings = [];
        foreach (var (trace, whole, echo) in traces.Zip(directWaves, echoes))
        {
            double end = fit.WaveletCentre + 0.2 * fit.Wavelet.Period + trace.Distance / fit.Direct.Speed;
            var direct = whole.AsSpan(0, (int)Math.Clamp(splitter.Times.IndexOf(end), 0, whole.Length));
            var difference = echo.AsSpan(0, direct.Length);
            double energy = Simd.Dot(direct, direct), excess = Simd.Dot(direct, difference) / energy;
            if (!(excess > -1)) continue;

            // Noise changes the shape too, but it averages out of the gain.
            Simd.AddScaled(difference, -excess, direct);
            double reshaped = Math.Max(0, Simd.Dot(difference, difference) - noise * direct.Length);
            double doubt = Clearly * (Math.Sqrt((reshaped + noise / 4) / energy) / (1 + excess) + Rounding);
            readings.Add(new(trace, Math.Log(1 + excess), doubt));
        }
        return [.. readings];
    }

    private static HashSet<RecordedTrace> Nearest(RecordedTrace[] traces, Func<RecordedTrace, long> owner) =>
        [.. traces.GroupBy(owner).SelectMany(group => group.OrderBy(trace => trace.Distance).Take(TracesEach))];

    private static double WorstOf(Dictionary<long, double> logs) =>
        logs.Values.Select(log => Math.Abs(Math.Exp(log) - 1)).DefaultIfEmpty(0).Max();

    private long ShotOf(RecordedTrace trace) => RecordedTrace.Label(trace.Source, _spacing);

    private long ReceiverOf(RecordedTrace trace) => RecordedTrace.Label(trace.Receiver, _spacing);

    /// <summary>The gain of one trace, as a logarithm, and the size below which that is not believed.</summary>
    private sealed record Reading(RecordedTrace Trace, double LogGain, double Doubt)
    {
        public double Weight => 1 / (Doubt * Doubt);
    }
}
