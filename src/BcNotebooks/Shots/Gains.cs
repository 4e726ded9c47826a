using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The gains of the whole records, of each shot and of each receiver, against the uniform medium.</summary>
/// <remarks>
/// Ahead of the first echo, a trace is the direct wave times these three gains. Under a free top a gain that is off
/// by a thousandth spoils the direct result, so none is too small to be fitted. But a medium that changes along the
/// line changes the size of the direct wave too. It also changes its shape, which a gain does not. So a gain counts
/// only if it is far larger than the change of shape.
/// </remarks>
internal sealed class Gains
{
    /// <summary>
    /// How many times the change of shape a gain must be. In random media that change along the line, the apparent
    /// gains were at most a few times that change.
    /// </summary>
    public const double Significance = 10;

    /// <summary>A shot or a receiver is judged by so many of its traces, those with the shortest offsets.</summary>
    private const int TracesEach = 4;

    /// <summary>The logarithms of the gains, by the label of the position.</summary>
    private readonly Dictionary<long, double> _shots = [], _receivers = [];
    private readonly double _logOfWhole, _spacing;

    public Gains(ShotRecords records, LineFit fit, double noiseDensity)
    {
        _spacing = RecordedTrace.ReceiverSpacing(records);
        var usable = records.Traces.Where(trace => trace.Distance >= fit.NearField && !trace.IsSilent).ToArray();
        HashSet<RecordedTrace> ofShots = Nearest(usable, ShotOf), ofReceivers = Nearest(usable, ReceiverOf);
        var measured = Measure([.. ofShots.Union(ofReceivers)], new(records, fit), fit, noiseDensity);

        // The median leaves a single loud shot out. Receivers beside the line are too far from any source to count.
        var nearShots = Array.FindAll(measured, gain => ofShots.Contains(gain.Trace));
        double common = nearShots.Select(gain => gain.Log).Median();
        double usualUncertainty = nearShots.Select(gain => gain.Uncertainty).Median();
        if (Math.Abs(common) > usualUncertainty) _logOfWhole = common;

        // Where most traces have changed their shape, one that has not is a coincidence.
        measured = Array.ConvertAll(measured,
            gain => gain with { Uncertainty = Math.Max(gain.Uncertainty, usualUncertainty) });

        // Far from the sources, an echo that grazes the line can pass for a gain. So the receivers there get gains only
        // if the nearer ones have some.
        double near = nearShots.Select(gain => gain.Trace.Distance).DefaultIfEmpty(0).Max();
        FitShotsAndReceivers(Array.FindAll(measured, gain => gain.Trace.Distance <= near));
        if (WorstReceiver > 0) FitShotsAndReceivers(measured);
    }

    /// <summary>The gain that all traces share, beyond the one that the <see cref="LineFit"/> has found.</summary>
    public double OfWhole => Math.Exp(_logOfWhole);

    /// <summary>The largest difference from 1 of the gain of a shot.</summary>
    public double WorstShot => WorstOf(_shots);

    /// <summary>The largest difference from 1 of the gain of a receiver.</summary>
    public double WorstReceiver => WorstOf(_receivers);

    /// <summary>The relative change of a wave's shape: the part of it that neither a gain nor noise explains.</summary>
    /// <param name="residual">The wave less the best multiple of the expected one.</param>
    /// <param name="variance">The variance of the noise in a sample of the residual.</param>
    /// <param name="energy">The sum of the squares of the wave.</param>
    public static double ChangeOfShape(ReadOnlySpan<double> residual, double variance, double energy)
    {
        // Noise changes the shape too, but it averages out of the gain. The last term stands for what is left of it.
        double unexplained = Math.Max(0, Simd.Dot(residual, residual) - variance * residual.Length);
        return Math.Sqrt((unexplained + variance / 4) / energy);
    }

    /// <summary>The records with the gains of their shots and receivers divided out.</summary>
    public ShotRecords Balanced(ShotRecords records) => records.WithTraces(records.Traces.Select(trace =>
    {
        double gain = Math.Exp(LogOfShot(trace) + LogOfReceiver(trace));
        return gain == 1 ? trace : trace with { Samples = Simd.Narrowed(trace.Values(gain)) };
    }));

    /// <summary>Each trace gives the sum of two logarithms. So shots and receivers are fitted in turn.</summary>
    private void FitShotsAndReceivers(TraceGain[] measured)
    {
        // The sweeps end when the gains change by less than the samples can tell. Their number has a generous bound.
        const double Converged = 1e-8;
        const int MostSweeps = 300;
        var byShot = measured.ToLookup(gain => ShotOf(gain.Trace));
        var byReceiver = measured.ToLookup(gain => ReceiverOf(gain.Trace));
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double change = Update(_shots, byShot, LogOfReceiver) + Update(_receivers, byReceiver, LogOfShot);
            if (change < Converged) return;
        }
    }

    /// <summary>Sets the gains of one kind from those of the other, and returns the largest change.</summary>
    private double Update(
        Dictionary<long, double> logs, ILookup<long, TraceGain> groups, Func<RecordedTrace, double> logOfOther)
    {
        double change = 0;
        foreach (var group in groups)
        {
            double weights = group.Sum(gain => gain.Weight);
            double mean = group.Sum(gain => gain.Weight * (gain.Log - _logOfWhole - logOfOther(gain.Trace))) / weights;
            double uncertainty = Math.Sqrt(group.Count() / weights);
            double log = Math.Abs(mean) > uncertainty ? mean : 0;
            change = Math.Max(change, Math.Abs(log - logs.GetValueOrDefault(group.Key)));
            logs[group.Key] = log;
        }
        return change;
    }

    /// <summary>Compares the first arrival of each trace with its direct wave.</summary>
    private static TraceGain[] Measure(RecordedTrace[] traces, TraceSplitter splitter, LineFit fit, double noiseDensity)
    {
        double[][] directWaves = splitter.DirectWaves(traces), echoes = splitter.Echoes(traces);
        double variance = noiseDensity / splitter.Times.Step;
        double endAtSource = fit.WaveletCentre + FirstArrivals.WindowEnd * fit.Wavelet.Period;
        List<TraceGain> measured = [];
        foreach (var (trace, directWave, echo) in traces.Zip(directWaves, echoes))
        {
            double end = splitter.Times.IndexOf(endAtSource + trace.Distance / fit.Direct.Speed);
            var direct = directWave.AsSpan(0, (int)Math.Clamp(end, 0, directWave.Length));
            var residual = echo.AsSpan(0, direct.Length);
            double energy = Simd.Dot(direct, direct), excess = Simd.Dot(direct, residual) / energy;
            double gain = 1 + excess;
            if (!(gain > 0)) continue;

            Simd.AddScaled(residual, -excess, direct);
            double changeOfShape = ChangeOfShape(residual, variance, energy) / gain;
            measured.Add(new(trace, Math.Log(gain), Significance * (changeOfShape + RecordedTrace.Rounding)));
        }
        return [.. measured];
    }

    private static HashSet<RecordedTrace> Nearest(RecordedTrace[] traces, Func<RecordedTrace, long> owner) =>
        [.. traces.GroupBy(owner).SelectMany(group => group.OrderBy(trace => trace.Distance).Take(TracesEach))];

    private static double WorstOf(Dictionary<long, double> logs) =>
        logs.Values.Select(log => Math.Abs(Math.Exp(log) - 1)).DefaultIfEmpty(0).Max();

    private long ShotOf(RecordedTrace trace) => RecordedTrace.Label(trace.Source, _spacing);

    private long ReceiverOf(RecordedTrace trace) => RecordedTrace.Label(trace.Receiver, _spacing);

    private double LogOfShot(RecordedTrace trace) => _shots.GetValueOrDefault(ShotOf(trace));

    private double LogOfReceiver(RecordedTrace trace) => _receivers.GetValueOrDefault(ReceiverOf(trace));

    /// <summary>The logarithm of the gain of one trace, and the size below which that may be no gain at all.</summary>
    private sealed record TraceGain(RecordedTrace Trace, double Log, double Uncertainty)
    {
        public double Weight => 1 / (Uncertainty * Uncertainty);
    }
}
