using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The gain of each element of a ring, as a source and as a receiver, from the first arrivals at its neighbours.
/// </summary>
/// <remarks>
/// Those waves have run through water alone, so each is the expected one times the gains at its two ends. A dead
/// element has the gain 0, and a reversed one −1. An early echo, or a solver's interpolation, can look like a gain too.
/// But they also change the shape of the wave. So as on a line, a gain is believed only if it is far larger than that.
/// </remarks>
internal sealed class ElementGains
{
    /// <summary>An element that gives less than this part of the expected wave is dead.</summary>
    private const double Dead = 0.2;

    private readonly RingTraces _traces;
    private readonly int[] _elements;
    private readonly ILookup<int, Reading> _bySource, _byReceiver;

    /// <param name="traces">The scan.</param>
    /// <param name="expected">From a source and a receiver to their first arrival, up to where an echo may begin.</param>
    /// <param name="noise">The standard deviation of the noise in a sample of the scan, and of the expected wave.</param>
    public ElementGains(RingTraces traces, Func<int, int, double[]> expected, (double OfScan, double OfExpected) noise)
    {
        (_traces, _elements) = (traces, [.. Enumerable.Range(0, traces.Ring.Elements)]);
        Reading[] readings = [.. from source in _elements
                                 from separation in Separations(traces.Ring)
                                 from receiver in new[] { source + separation, source - separation }.Select(traces.Ring.Wrapped)
                                 where traces[source, receiver] is not null
                                 select Read(source, receiver, expected(source, receiver), noise)];
        (_bySource, _byReceiver) = (readings.ToLookup(one => one.Source), readings.ToLookup(one => one.Receiver));

        Reading[] live = [.. readings.Where(reading => reading.Gain != 0).OrderBy(reading => reading.ChangeOfShape)];
        Check.That(live.Length > 0, $"The traces between neighbouring elements hold only zeros.");
        (ChangeOfShape, LargeChangeOfShape) = (live[live.Length / 2].ChangeOfShape, live[3 * live.Length / 4].ChangeOfShape);

        // The half that has kept its shape best tells the gain of the whole.
        double whole = live.Take(1 + live.Length / 2).Select(reading => reading.Gain).Median();
        OfWhole = Believed(whole, doubt: live[live.Length / 4].ChangeOfShape);

        OfSources = Array.ConvertAll(_elements, _ => 1.0);
        OfReceivers = [.. OfSources];
        FitToNeighbours(ClearGain);

        // If many elements clearly have gains of their own, then so have the others, however small.
        int uneven = OfSources.Concat(OfReceivers).Count(gain => gain is not (0 or 1 or -1));
        if (uneven < _elements.Length / 4) return;
        FitToNeighbours(ExactGain);
        FitToReciprocity();
        FitToNeighbours(ExactGain);
    }

    /// <summary>The gain that all traces share.</summary>
    public double OfWhole { get; }

    /// <summary>Beyond that of the whole. It is 0 for a shot that is dead or missing.</summary>
    public double[] OfSources { get; }

    public double[] OfReceivers { get; }

    /// <summary>The typical part of a first arrival that neither a gain nor the noise explains.</summary>
    public double ChangeOfShape { get; }

    /// <summary>The part that a quarter of the first arrivals exceed.</summary>
    public double LargeChangeOfShape { get; }

    /// <summary>The neighbours that are asked. Beyond 0.4 radii, the wave between two would cut into the medium.</summary>
    public static int[] Separations(Ring ring)
    {
        int nearest = Math.Max(1, ring.Elements / 64);
        int[] further = [2 * nearest, 3 * nearest];
        return [nearest, .. further.Where(separation => ring.Chord(ring.Positions[separation]) < 0.4 * ring.Radius)];
    }

    private Reading Read(int source, int receiver, double[] model, (double OfScan, double OfExpected) noise)
    {
        double[] trace = RingTraces.Widened(_traces[source, receiver]![..model.Length]);
        double energy = Simd.Dot(trace, trace), gain = Simd.Dot(model, trace) / Simd.Dot(model, model);
        if (gain == 0) return new(source, receiver, Gain: 0, ChangeOfShape: 1);

        // Noise changes the shape too, but it averages out of the gain.
        Simd.AddScaled(trace, -gain, model);
        double variance = Math.Pow(noise.OfScan, 2) + Math.Pow(gain * noise.OfExpected, 2);
        double reshaped = Math.Max(0, Simd.Dot(trace, trace) - variance * trace.Length) + variance / 4;
        return new(source, receiver, gain, Math.Sqrt(reshaped / energy));
    }

    /// <summary>Sources and receivers are fitted in turn, each with the gains at the other end divided out.</summary>
    private void FitToNeighbours(Func<Reading[], double> gainFrom)
    {
        const int Sweeps = 15;
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (int element in _elements)
                OfSources[element] = Gain(_bySource[element], one => OfReceivers[one.Receiver]) ?? 0;
            foreach (int element in _elements)
                OfReceivers[element] = Gain(_byReceiver[element], one => OfSources[one.Source]) ?? 1;
        }

        // Null if no live element at the other end has anything to say.
        double? Gain(IEnumerable<Reading> readings, Func<Reading, double> atOtherEnd)
        {
            Reading[] own = [.. from reading in readings
                                where atOtherEnd(reading) != 0
                                select reading with { Gain = reading.Gain / OfWhole / atOtherEnd(reading) }];
            if (own.Length == 0) return null;
            return Math.Abs(own.Select(reading => reading.Gain).Median()) < Dead ? 0 : gainFrom(own);
        }
    }

    /// <summary>The median, which a faulty neighbour does not move, if it is believed.</summary>
    private double ClearGain(Reading[] readings)
    {
        double changeOfShape = Math.Max(ChangeOfShape, readings.Select(reading => reading.ChangeOfShape).Median());
        return Believed(readings.Select(reading => reading.Gain).Median(), Gains.Clearly * changeOfShape);
    }

    /// <summary>The mean, in which a reading that has changed its shape more than most counts less.</summary>
    private double ExactGain(Reading[] readings)
    {
        double Weight(Reading reading) => 1 / (Math.Pow(reading.ChangeOfShape, 2) + Math.Pow(ChangeOfShape, 2) + 1e-14);
        return readings.Sum(reading => Weight(reading) * reading.Gain) / readings.Sum(Weight);
    }

    /// <summary>
    /// Neighbours would not notice if a whole stretch of the ring sent louder and heard fainter. But in any medium, a trace
    /// equals the one that ran the other way. So a few elements from all round tell how each one's two gains compare.
    /// </summary>
    private void FitToReciprocity()
    {
        int[] live = Array.FindAll(_elements, element => OfSources[element] * OfReceivers[element] != 0);
        int[] partners = [.. live.Where((_, at) => at % (1 + live.Length / 8) == 0)];
        double[] logRatios = Array.ConvertAll(live, element => partners.Select(partner => LogRatio(element, partner)).Average());
        foreach (var (element, logRatio) in live.Zip(logRatios))
        {
            OfSources[element] *= Math.Exp(logRatio / 2);
            OfReceivers[element] /= Math.Exp(logRatio / 2);
        }

        // By how much the wave from one to the other is louder than the wave back, beyond the gains so far.
        double LogRatio(int one, int other)
        {
            if (_traces[one, other] is not { } there || _traces[other, one] is not { } back) return 0;
            double[] a = RingTraces.Widened(there), b = RingTraces.Widened(back);
            double known = OfSources[one] * OfReceivers[other] / (OfSources[other] * OfReceivers[one]);
            double logRatio = Math.Log(Simd.Dot(a, a) / Simd.Dot(b, b) / (known * known)) / 2;
            return double.IsFinite(logRatio) ? logRatio : 0;
        }
    }

    /// <summary>The sign is always believed.</summary>
    private static double Believed(double gain, double doubt) =>
        Math.Abs(Math.Log(Math.Abs(gain))) > doubt ? gain : Math.CopySign(1, gain);

    private sealed record Reading(int Source, int Receiver, double Gain, double ChangeOfShape);
}
