using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The gain of each element of a ring, as a source and as a receiver, from the first arrivals at its neighbours.
/// </summary>
/// <remarks>
/// Those waves have run through water alone, so each is the expected one times the gains at its two ends. A dead
/// element has the gain 0, and a reversed one −1. An early echo, or a solver's interpolation, can look like a gain too.
/// But they also change the shape of the wave. So as on a line, a gain counts only if it is far larger than that.
/// </remarks>
internal sealed class ElementGains
{
    /// <summary>An element that gives less than this part of the expected wave is taken for dead.</summary>
    private const double Dead = 0.2;

    private readonly RingTraces _traces;
    private readonly int[] _elements;
    private readonly ILookup<int, PairGain> _bySource, _byReceiver;

    /// <param name="traces">The scan.</param>
    /// <param name="expected">From a source and a receiver to their first arrival, up to the first echo.</param>
    /// <param name="noise">The standard deviation of the noise in the scan, and in the expected wave.</param>
    public ElementGains(RingTraces traces, Func<int, int, double[]> expected, (double OfScan, double OfExpected) noise)
    {
        var ring = traces.Ring;
        _traces = traces;
        _elements = [.. Enumerable.Range(0, ring.Elements)];
        PairGain[] pairs = [.. from source in _elements
                               from separation in Separations(ring)
                               from receiver in new[] { source + separation, source - separation }.Select(ring.Wrapped)
                               where traces[source, receiver] is not null
                               select Measure(source, receiver, expected(source, receiver), noise)];
        _bySource = pairs.ToLookup(pair => pair.Source);
        _byReceiver = pairs.ToLookup(pair => pair.Receiver);

        PairGain[] live = [.. pairs.Where(pair => pair.Gain != 0).OrderBy(pair => pair.ChangeOfShape)];
        Check.That(live.Length > 0, $"The traces between neighbouring elements hold only zeros.");
        double Quartile(int which) => live[which * live.Length / 4].ChangeOfShape;
        ChangeOfShape = Quartile(2);
        LargeChangeOfShape = Quartile(3);

        // The half that has kept its shape best tells the gain of the whole.
        double whole = live.Take(1 + live.Length / 2).Select(pair => pair.Gain).Median();
        OfWhole = IfSignificant(whole, uncertainty: Quartile(1));

        OfSources = Array.ConvertAll(_elements, _ => 1.0);
        OfReceivers = [.. OfSources];
        FitToNeighbours(SignificantMedian);

        // If there is a significant gain for every fourth element, then the others have gains too, however small.
        int significant = OfSources.Concat(OfReceivers).Count(gain => gain is not (0 or 1 or -1));
        if (significant >= _elements.Length / 4) FitToNeighbours(WeightedMean);
    }

    /// <summary>The gain that all traces share.</summary>
    public double OfWhole { get; }

    /// <summary>The gain of each element as a source, beyond that of the whole; 0 if it is dead or missing.</summary>
    public double[] OfSources { get; }

    /// <summary>The gain of each element as a receiver, beyond that of the whole; 0 if it is dead.</summary>
    public double[] OfReceivers { get; }

    /// <summary>The median part of a first arrival that neither a gain nor the noise explains.</summary>
    public double ChangeOfShape { get; }

    /// <summary>The change of shape that a quarter of the first arrivals exceed.</summary>
    public double LargeChangeOfShape { get; }

    /// <summary>How many elements apart the pairs are whose first arrivals are used.</summary>
    public static int[] Separations(Ring ring)
    {
        // On a ring with more elements than this, the pairs are no closer than on one with just so many.
        const int FinestRing = 64;

        // In radii. The wave between two elements that are further apart would cut into the medium.
        const double LongestChord = 0.4;
        int nearest = Math.Max(1, ring.Elements / FinestRing);
        bool StaysInWater(int separation) => ring.Chord(ring.Positions[separation]) < LongestChord * ring.Radius;
        return [nearest, .. new[] { 2 * nearest, 3 * nearest }.Where(StaysInWater)];
    }

    /// <summary>A trace of the scan with its gains divided out. Null if it is missing or dead.</summary>
    /// <param name="source">The element that sent.</param>
    /// <param name="receiver">The element that heard.</param>
    /// <param name="skip">The repairs to leave out.</param>
    public double[]? Balanced(int source, int receiver, Repairs skip)
    {
        double gain = OfWhole * ToDivideOut(OfSources[source], Repairs.Shots)
            * ToDivideOut(OfReceivers[receiver], Repairs.Receivers);
        if (gain == 0 || _traces[source, receiver] is not { } trace) return null;
        bool isOfLiveElements = OfSources[source] * OfReceivers[receiver] != 0;
        bool isLost = isOfLiveElements && !trace.AsSpan().ContainsAnyExcept(0);
        return isLost ? null : Simd.Scaled(1 / gain, Simd.Widened(trace));

        // The size of a gain and its sign, which is 0 for a dead element, belong to different repairs.
        double ToDivideOut(double ofElement, Repairs repairOfSign)
        {
            double size = skip.HasFlag(Repairs.Gain) || ofElement == 0 ? 1 : Math.Abs(ofElement);
            return skip.HasFlag(repairOfSign) ? size : Math.Sign(ofElement) * size;
        }
    }

    private PairGain Measure(int source, int receiver, double[] expected, (double OfScan, double OfExpected) noise)
    {
        double[] trace = Simd.Widened(_traces[source, receiver]![..expected.Length]);
        double energy = Simd.Dot(trace, trace), gain = Simd.Dot(expected, trace) / Simd.Dot(expected, expected);
        if (gain == 0) return new(source, receiver, Gain: 0, ChangeOfShape: 1);

        Simd.AddScaled(trace, -gain, expected);
        double variance = Math.Pow(noise.OfScan, 2) + Math.Pow(gain * noise.OfExpected, 2);
        return new(source, receiver, gain, Gains.ChangeOfShape(trace, variance, energy));
    }

    /// <summary>Sources and receivers are fitted in turn, each with the gains at the other end divided out.</summary>
    private void FitToNeighbours(Func<PairGain[], double> average)
    {
        const int Sweeps = 15;
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (int element in _elements)
                OfSources[element] = GainFrom(_bySource[element], pair => OfReceivers[pair.Receiver]) ?? 0;
            foreach (int element in _elements)
                OfReceivers[element] = GainFrom(_byReceiver[element], pair => OfSources[pair.Source]) ?? 1;
        }

        // Null if no pair has a live element at its other end.
        double? GainFrom(IEnumerable<PairGain> pairs, Func<PairGain, double> atOtherEnd)
        {
            PairGain[] own = [.. from pair in pairs
                                 where atOtherEnd(pair) != 0
                                 select pair with { Gain = pair.Gain / OfWhole / atOtherEnd(pair) }];
            if (own.Length == 0) return null;
            return Math.Abs(own.Select(pair => pair.Gain).Median()) < Dead ? 0 : average(own);
        }
    }

    /// <summary>The median gain, which a faulty neighbour does not move, or only its sign.</summary>
    private double SignificantMedian(PairGain[] pairs)
    {
        double changeOfShape = Math.Max(ChangeOfShape, pairs.Select(pair => pair.ChangeOfShape).Median());
        return IfSignificant(pairs.Select(pair => pair.Gain).Median(), Gains.Significance * changeOfShape);
    }

    /// <summary>The mean gain, in which a pair whose wave has changed its shape more than most counts less.</summary>
    private double WeightedMean(PairGain[] pairs)
    {
        // The square of the rounding in single precision. It keeps the weights of exact records finite.
        const double LeastVariance = 1e-14;
        double Weight(PairGain pair) =>
            1 / (Math.Pow(pair.ChangeOfShape, 2) + Math.Pow(ChangeOfShape, 2) + LeastVariance);
        return pairs.Sum(pair => Weight(pair) * pair.Gain) / pairs.Sum(Weight);
    }

    /// <summary>The gain if its size differs from 1 by more than the uncertainty, and otherwise its sign.</summary>
    private static double IfSignificant(double gain, double uncertainty) =>
        Math.Abs(Math.Log(Math.Abs(gain))) > uncertainty ? gain : Math.CopySign(1, gain);

    /// <summary>How the first arrival from one element at another compares with the expected one.</summary>
    private sealed record PairGain(int Source, int Receiver, double Gain, double ChangeOfShape);
}
