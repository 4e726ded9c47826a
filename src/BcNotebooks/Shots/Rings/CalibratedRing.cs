using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The records of a ring less its water scan, with the faults of the elements mended. Both the conversion and a fit of the
/// traces begin here.
/// </summary>
/// <remarks>
/// The scan is subtracted trace by trace. That also cancels what the two share beyond the wave in open water: the near field
/// of a solver's points, and the echoes of its sponge or of a tank.
/// </remarks>
internal sealed class CalibratedRing
{
    /// <summary>
    /// A solver's interpolation blunts the wave a little differently at each element, which looks much like a gain. So in
    /// the water scan a gain must be so many times the change of shape. One that is missed there still cancels.
    /// </summary>
    private const double Clearly = 10;

    private readonly Axis _times;
    private readonly Repairs _skip;

    public CalibratedRing(ShotRecords records, ConversionOptions options, CancellationToken cancellation)
    {
        RingChecks.Usable(records, options);
        var (ring, reference) = (records.Ring!, records.Reference!);
        (_times, _skip) = (records.Times, options.Skip);
        var (traces, water) = (RingTraces.Of(records, ring), OnOurClock(reference, ring, cancellation));
        var wavelet = records.Wavelet ?? (reference.Times == records.Times ? reference.Wavelet : null);
        Water = new(water, _times, wavelet?.ToArray(), options);

        // The water scan is evened out against its own typical trace, and then the records against the water scan.
        var typical = ElementGains.Separations(ring).Distinct().ToDictionary(apart => apart, apart => WaterFit.Typical(water, apart));
        var inWater = new ElementGains(water, (source, receiver) => FirstArrival(Typical(source, receiver), source, receiver), Clearly);
        var inRecords = new ElementGains(traces, (source, receiver) =>
            FirstArrival(InWater(source, receiver) ?? Typical(source, receiver), source, receiver), margin: 1);
        RingChecks.WaterScanIsLive(inWater, inRecords);

        // A solver answers at ω as the medium does at ω (1 − Dω²). That is undone, in the echoes and the wavelet alike.
        var undisperse = TimeWarp.Between(_times, _times, omega => omega * (1 + Water.Wave.Dispersion * omega * omega));
        var gathers = RingTraces.From(ring, Echo, undisperse, cancellation).Gathers();
        var echoes = new ShotRecords(gathers, _times, undisperse([Water.Wavelet.Samples])[0]) { Ring = ring };
        TimeToCenter = HalfCrossingTime(traces, water);
        Gain = Water.Gain * inRecords.OfWhole;
        double rms = records.Rms() / Math.Abs(Gain), deviation = RecordNoise.DeviationOf(echoes, Water.Speed);

        // Rounding to single precision is no noise.
        NoiseLevel = deviation / rms > 1e-7 ? deviation / rms : 0;
        double unevenness = Math.Max(0, inRecords.ChangeOfShape - 2 * NoiseLevel);
        Echoes = new(echoes, Top.Open, Water.Speed, unevenness, rms * rms * _times.Step, Math.Pow(NoiseLevel * rms, 2) * _times.Step);
        Findings =
        [
            .. records.FindingList.Union(reference.FindingList), .. RingFindings.OfWater(this),
            .. RingFindings.OfElements(ring, inWater, inRecords, _skip),
        ];

        double[] Typical(int source, int receiver) => typical[Math.Min(ring.Wrapped(source - receiver), ring.Wrapped(receiver - source))];

        // The wave has come, and no echo of the medium has followed yet.
        double[] FirstArrival(double[] trace, int source, int receiver)
        {
            double distance = ring.Chord(ring.Positions[source - receiver]);
            double end = distance / Water.Speed + Water.Wavelet.Centre + 0.2 * Water.Wavelet.Period;
            return trace[..(int)Math.Clamp(_times.IndexOf(end) + 1, 1, trace.Length)];
        }

        double[]? InWater(int source, int receiver) => Mended(water, inWater, source, receiver);

        double[]? Echo(int source, int receiver)
        {
            if (Mended(traces, inRecords, source, receiver) is not { } trace || InWater(source, receiver) is not { } direct) return null;
            Simd.AddScaled(trace, -1, direct);
            return Simd.Scaled(1 / Water.Gain, trace);
        }
    }

    public WaterFit Water { get; }

    /// <summary>The factor between the records and the wave of their wavelet.</summary>
    public double Gain { get; }

    /// <summary>The time in which waves typically reach the centre, through the medium.</summary>
    public double TimeToCenter { get; }

    /// <summary>The noise in the echoes, relative to the RMS of the records.</summary>
    public double NoiseLevel { get; }

    /// <summary>The traces of dead elements are left out.</summary>
    public EchoTraces Echoes { get; }

    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>From how much later the waves cross the ring in the medium than in water.</summary>
    private double HalfCrossingTime(RingTraces traces, RingTraces water)
    {
        double inWater = traces.Ring.Radius / Water.Speed;
        double lag = Arrival(traces) - Arrival(water);

        // The strongest wave of a rough medium may have taken a detour. With no live trace across, the lag is unknown.
        return inWater + (double.IsNaN(lag) ? 0 : Math.Clamp(lag / 2, -0.4 * inWater, 0.25 * inWater));

        double Arrival(RingTraces scan) =>
            scan.Apart(scan.Ring.Elements / 2).Select(trace => WaterFit.Arrival(RingTraces.Widened(trace), _times)).Median();
    }

    /// <summary>A trace with its gains divided out. Null if it is missing or dead.</summary>
    private double[]? Mended(RingTraces traces, ElementGains gains, int source, int receiver)
    {
        double gain = gains.OfWhole * Allowed(gains.OfSources[source], Repairs.Shots)
            * Allowed(gains.OfReceivers[receiver], Repairs.Receivers);
        if (gain == 0 || traces[source, receiver] is not { } trace) return null;
        bool isLost = !_skip.HasFlag(Repairs.Receivers) && !trace.AsSpan().ContainsAnyExcept(0);
        return isLost ? null : Simd.Scaled(1 / gain, RingTraces.Widened(trace));
    }

    /// <summary>The part of an element's gain that the user lets us divide out.</summary>
    private double Allowed(double gain, Repairs ofSign)
    {
        double size = _skip.HasFlag(Repairs.Gain) || gain == 0 ? 1 : Math.Abs(gain);
        return _skip.HasFlag(ofSign) ? size : Math.Sign(gain) * size;
    }

    /// <summary>The water scan at the times of the records.</summary>
    private RingTraces OnOurClock(ShotRecords reference, Ring ring, CancellationToken cancellation)
    {
        var given = RingTraces.Of(reference, ring);
        bool isSame = reference.Times.Count == _times.Count && Math.Abs(reference.Times.End / _times.End - 1) < 1e-6;
        if (isSame) return given;
        return RingTraces.From(ring, (source, receiver) => given[source, receiver] is { } trace ? RingTraces.Widened(trace) : null,
            TimeWarp.Between(reference.Times, _times, omega => omega), cancellation);
    }
}
