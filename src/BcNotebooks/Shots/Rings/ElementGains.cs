using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The gain of each element of a ring, as a source and as a receiver, from the first arrivals at its neighbours.</summary>
/// <remarks>
/// Those waves have run through water alone, so each is the expected one times the gains at its two ends. A dead element
/// has the gain 0, and a reversed one −1. As on a line, a gain is believed only if it exceeds the change of shape.
/// </remarks>
internal sealed class ElementGains
{
    /// <summary>An element that gives less than this part of the expected wave is dead.</summary>
    private const double Dead = 0.2;

    private readonly double _margin;

    /// <param name="traces">The scan.</param>
    /// <param name="expected">From a source and a receiver to their first arrival, up to where an echo may begin.</param>
    /// <param name="margin">How many times the change of shape a gain must be.</param>
    public ElementGains(RingTraces traces, Func<int, int, double[]> expected, double margin)
    {
        _margin = margin;
        int[] elements = [.. Enumerable.Range(0, traces.Ring.Elements)];
        Reading[] readings = [.. from source in elements
                                 from separation in Separations(traces.Ring)
                                 from receiver in new[] { source + separation, source - separation }
                                 where traces[source, receiver] is not null
                                 select Read(source, traces.Ring.Wrapped(receiver))];
        var live = Array.FindAll(readings, reading => reading.Gain != 0);
        Check.That(live.Length > 0, $"The traces between neighbouring elements hold only zeros.");
        ChangeOfShape = live.Select(reading => reading.ChangeOfShape).Median();
        OfWhole = Believed(live.Select(reading => reading.Gain).Median(), ChangeOfShape);

        // Each kind is fitted in turn, with the gains of the other kind divided out.
        var (bySource, byReceiver) = (readings.ToLookup(one => one.Source), readings.ToLookup(one => one.Receiver));
        OfSources = OfReceivers = Array.ConvertAll(elements, _ => 1.0);
        for (int sweep = 0; sweep < 30; sweep++)
        {
            OfSources = Array.ConvertAll(elements, element => Gain(bySource[element], one => OfReceivers[one.Receiver]) ?? 0);
            OfReceivers = Array.ConvertAll(elements, element => Gain(byReceiver[element], one => OfSources[one.Source]) ?? 1);
        }

        Reading Read(int source, int receiver)
        {
            double[] model = expected(source, receiver), trace = RingTraces.Widened(traces[source, receiver]![..model.Length]);
            double product = Simd.Dot(model, trace), gain = product / Simd.Dot(model, model);
            double explained = gain == 0 ? 0 : gain * product / Simd.Dot(trace, trace);
            return new(source, receiver, gain, Math.Sqrt(Math.Max(0, 1 - explained)));
        }
    }

    /// <summary>The gain that all traces share.</summary>
    public double OfWhole { get; }

    /// <summary>Beyond that of the whole. It is 0 for a shot that is dead or missing.</summary>
    public double[] OfSources { get; }

    public double[] OfReceivers { get; }

    /// <summary>The typical part of a first arrival that no gain explains.</summary>
    public double ChangeOfShape { get; }

    /// <summary>The neighbours that are asked. Beyond 0.4 radii, the wave between two elements would cut into the medium.</summary>
    public static int[] Separations(Ring ring)
    {
        int nearest = Math.Max(1, ring.Elements / 64);
        int[] further = [2 * nearest, 3 * nearest];
        return [nearest, .. further.Where(separation => ring.Chord(ring.Positions[separation]) < 0.4 * ring.Radius)];
    }

    /// <summary>Null if no live element at the other end has anything to say.</summary>
    private double? Gain(IEnumerable<Reading> readings, Func<Reading, double> atOtherEnd)
    {
        Reading[] usable = [.. readings.Where(reading => atOtherEnd(reading) != 0)];
        if (usable.Length == 0) return null;
        double gain = usable.Select(reading => reading.Gain / OfWhole / atOtherEnd(reading)).Median();
        double changeOfShape = usable.Select(reading => reading.ChangeOfShape).Median();
        return Math.Abs(gain) < Dead ? 0 : Believed(gain, Math.Max(changeOfShape, ChangeOfShape));
    }

    /// <summary>The sign is always believed.</summary>
    private double Believed(double gain, double changeOfShape) =>
        Math.Abs(Math.Log(Math.Abs(gain))) > _margin * changeOfShape ? gain : Math.CopySign(1, gain);

    private sealed record Reading(int Source, int Receiver, double Gain, double ChangeOfShape);
}
