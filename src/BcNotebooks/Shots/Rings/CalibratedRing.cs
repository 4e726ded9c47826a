using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The records of a ring less its water scan, with the faults of the elements mended. Both the conversion and a fit of
/// the traces begin here.
/// </summary>
/// <remarks>
/// The scan is subtracted trace by trace. That also cancels what the two share beyond the wave in open water: the near
/// field of a solver's points, and the echoes of its sponge or of a tank.
/// </remarks>
internal sealed class CalibratedRing
{
    /// <summary>Single precision leaves this much in the samples, which is no noise.</summary>
    private const double Rounding = 1e-7;

    /// <summary>
    /// Relative to the records. Two runs of a solver in the same water differ by nearly this, so fainter echoes are none.
    /// </summary>
    private const double FaintestEcho = 1e-5;

    private readonly Ring _ring;
    private readonly Axis _times;
    private readonly RingTraces _inMedium, _inWater;
    private readonly Repairs _skip;

    public CalibratedRing(ShotRecords records, ConversionOptions options, CancellationToken cancellation)
    {
        RingChecks.Usable(records, options);
        var reference = records.Reference!;
        (_ring, _times, _skip) = (records.Ring!, records.Times, options.Skip);
        (_inMedium, _inWater) = (RingTraces.Of(records, _ring), OnOurClock(reference, cancellation));
        var wavelet = records.Wavelet ?? (reference.Times == records.Times ? reference.Wavelet : null);
        Water = new(_inWater, _times, wavelet?.ToArray(), options.LineSpeed);
        RingChecks.ScansBelongTogether(_inMedium, _inWater, _times, Water);

        var (waterGains, recordGains) =
            FitGains(RecordNoise.DeviationOf(records, Water.Speed), RecordNoise.DeviationOf(reference, Water.Speed));
        RingChecks.WaterScanIsLive(waterGains, recordGains);
        RingChecks.ElementsLieInWater(recordGains.LargeChangeOfShape);
        Gain = Water.Gain * recordGains.OfWhole;
        TimeToCenter = HalfCrossingTime();

        var echoes = Subtracted(recordGains, waterGains, cancellation);
        double meanSquare = Math.Pow(records.Rms() / Gain, 2), power = meanSquare * _times.Step;
        if (echoes.Rms() < FaintestEcho * Math.Sqrt(meanSquare))
            echoes = echoes.WithTraces(echoes.Traces.Select(trace => trace with { Samples = new float[trace.Samples.Length] }));
        double density = Math.Pow(RecordNoise.DeviationOf(echoes, Water.Speed), 2) * echoes.Times.Step;
        NoiseLevel = Math.Sqrt(density / power) is > Rounding and var level ? level : 0;
        Echoes = new(echoes, Top.Open, Water.Speed, recordGains.ChangeOfShape, power, NoiseLevel > 0 ? density : 0);
        Findings =
        [
            .. records.FindingList.Union(reference.FindingList), .. RingFindings.OfWater(this),
            .. RingFindings.OfElements(_ring, waterGains, recordGains, _skip), .. RingFindings.OfLostTraces(echoes),
        ];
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

    /// <summary>The water scan is held against its own typical trace, and then the records against the water scan.</summary>
    private (ElementGains OfWater, ElementGains OfRecords) FitGains(double noiseOfRecords, double noiseOfWater)
    {
        var typical = ElementGains.Separations(_ring).ToDictionary(apart => apart, _inWater.Typical);
        var ofWater = new ElementGains(_inWater, (from, to) => FirstArrival(Typical(from, to), from, to), (noiseOfWater, 0));
        var ofRecords = new ElementGains(
            _inMedium, (from, to) => FirstArrival(Twin(from, to) ?? Typical(from, to), from, to), (noiseOfRecords, noiseOfWater));
        return (ofWater, ofRecords);

        double[] Typical(int source, int receiver) =>
            typical[Math.Min(_ring.Wrapped(source - receiver), _ring.Wrapped(receiver - source))];

        double[]? Twin(int source, int receiver) => Mended(_inWater, ofWater, source, receiver, Repairs.None);
    }

    /// <summary>A trace up to the middle of its direct wave. No echo of the medium has followed yet.</summary>
    private double[] FirstArrival(double[] trace, int source, int receiver)
    {
        double travelTime = _ring.Chord(_ring.Positions[source - receiver]) / Water.Speed;
        double end = travelTime + Water.Wavelet.Centre;
        return trace[..(int)Math.Clamp(_times.IndexOf(end) + 1, 1, trace.Length)];
    }

    /// <summary>The echoes, with a gain of 1. They keep no more samples than the wavelet and the ring need.</summary>
    private ShotRecords Subtracted(ElementGains recordGains, ElementGains waterGains, CancellationToken cancellation)
    {
        double step = Math.Max(_times.Step, Math.PI / (2.5 * Water.Wavelet.Highest));
        double end = Math.Min(_times.End, 4 * _ring.Radius / Water.Speed + Water.Wavelet.Centre);
        var times = new Axis(0, step, (int)(end / step + 1e-6) + 1);

        // A solver answers at ω as the medium does at ω (1 − Dω²). That is undone, in the echoes and the wavelet alike.
        var carry = TimeWarp.Between(_times, times, omega => omega * (1 + Water.Direct.Dispersion * omega * omega));
        var gathers = RingTraces.From(_ring, Echo, carry, cancellation).Gathers();
        return new(gathers, times, carry([Water.Wavelet.Samples])[0]) { Ring = _ring };

        double[]? Echo(int source, int receiver)
        {
            double[]? whole = Mended(_inMedium, recordGains, source, receiver, _skip);
            double[]? direct = Mended(_inWater, waterGains, source, receiver, _skip);
            if (whole is null || direct is null) return null;
            Simd.AddScaled(whole, -1, direct);
            return Simd.Scaled(1 / Water.Gain, whole);
        }
    }

    /// <summary>From how much later the waves cross the ring in the medium than in water.</summary>
    private double HalfCrossingTime()
    {
        double inWater = _ring.Radius / Water.Speed, lag = Arrival(_inMedium) - Arrival(_inWater);

        // The strongest wave of a rough medium may have taken a detour. With no live trace across, the lag is unknown.
        return inWater + (double.IsNaN(lag) ? 0 : Math.Clamp(lag / 2, -0.4 * inWater, 0.25 * inWater));

        double Arrival(RingTraces scan) =>
            scan.Apart(_ring.Elements / 2).Select(trace => WaterFit.Arrival(RingTraces.Widened(trace), _times)).Median();
    }

    /// <summary>A trace with its gains divided out, as far as that is not skipped. Null if it is missing or dead.</summary>
    private static double[]? Mended(RingTraces traces, ElementGains gains, int source, int receiver, Repairs skip)
    {
        double gain = gains.OfWhole * Allowed(gains.OfSources[source], Repairs.Shots)
            * Allowed(gains.OfReceivers[receiver], Repairs.Receivers);
        if (gain == 0 || traces[source, receiver] is not { } trace) return null;
        bool isOfLiveElements = gains.OfSources[source] * gains.OfReceivers[receiver] != 0;
        bool isLost = isOfLiveElements && !trace.AsSpan().ContainsAnyExcept(0);
        return isLost ? null : Simd.Scaled(1 / gain, RingTraces.Widened(trace));

        double Allowed(double ofElement, Repairs ofSign)
        {
            double size = skip.HasFlag(Repairs.Gain) || ofElement == 0 ? 1 : Math.Abs(ofElement);
            return skip.HasFlag(ofSign) ? size : Math.Sign(ofElement) * size;
        }
    }

    /// <summary>The water scan at the times of the records.</summary>
    private RingTraces OnOurClock(ShotRecords reference, CancellationToken cancellation)
    {
        var given = RingTraces.Of(reference, _ring);
        bool isSame = reference.Times.Count == _times.Count && Math.Abs(reference.Times.End / _times.End - 1) < 1e-6;
        if (isSame) return given;
        var resample = TimeWarp.Between(reference.Times, _times, omega => omega);
        return RingTraces.From(_ring, Given, resample, cancellation);

        double[]? Given(int source, int receiver) => given[source, receiver] is { } trace ? RingTraces.Widened(trace) : null;
    }
}
