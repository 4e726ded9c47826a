using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The records of a ring less its water scan, with the faults of the elements repaired. Both the conversion and a fit
/// of the traces begin here.
/// </summary>
/// <remarks>
/// The scan is subtracted trace by trace. That also cancels what the two share beyond the wave in open water: the near
/// field of a solver's points, and the echoes of its sponge or of a tank.
/// </remarks>
internal sealed class CalibratedRing
{
    /// <summary>
    /// Relative to the records. Two runs of a solver in the same water differ by nearly this, so fainter echoes are set
    /// to zero.
    /// </summary>
    private const double FaintestEcho = 1e-5;

    private readonly Ring _ring;
    private readonly Axis _times;
    private readonly RingTraces _inMedium, _inWater;

    public CalibratedRing(ShotRecords records, ConversionOptions options, CancellationToken cancellation)
    {
        RingChecks.RequireUsable(records, options);
        var reference = records.Reference!;
        (_ring, _times) = (records.Ring!, records.Times);
        _inMedium = RingTraces.Of(records, _ring);
        _inWater = AtTimesOfRecords(reference, cancellation);
        var wavelet = records.Wavelet ?? (reference.Times == records.Times ? reference.Wavelet : null);
        Water = new(_inWater, _times, wavelet?.ToArray(), options.LineSpeed);
        RingChecks.RequireMatchingScans(_inMedium, _inWater, _times, Water);

        var (waterGains, recordGains) = FitGains(NoiseOf(records), NoiseOf(reference));
        RingChecks.RequireLiveWaterScan(waterGains, recordGains);
        RingChecks.RequireElementsInWater(recordGains.LargeChangeOfShape);
        Gain = Water.Gain * recordGains.OfWhole;
        TimeToCenter = HalfCrossingTime();

        var echoes = Subtracted(recordGains, waterGains, options.Skip, cancellation);
        double meanSquare = Math.Pow(records.Rms() / Gain, 2), power = meanSquare * _times.Step;
        if (echoes.Rms() < FaintestEcho * Math.Sqrt(meanSquare))
            echoes = echoes.WithTraces(
                echoes.Traces.Select(trace => trace with { Samples = new float[trace.Samples.Length] }));
        double density = Math.Pow(NoiseOf(echoes), 2) * echoes.Times.Step;
        NoiseLevel = RecordNoise.BeyondRounding(Math.Sqrt(density / power));
        Echoes = new(echoes, Top.Open, Water.Speed, recordGains.ChangeOfShape, power, NoiseLevel > 0 ? density : 0);
        Findings =
        [
            .. records.FindingList.Union(reference.FindingList),
            .. RingFindings.OfWater(this),
            .. RingFindings.OfElements(_ring, waterGains, recordGains, options.Skip),
            .. RingFindings.OfLostTraces(echoes),
        ];
    }

    public WaterFit Water { get; }

    /// <summary>The factor between the records and the wave of their wavelet.</summary>
    public double Gain { get; }

    /// <summary>The time in which waves typically reach the centre, through the medium.</summary>
    public double TimeToCenter { get; }

    /// <summary>The noise in the echoes, relative to the RMS of the records.</summary>
    public double NoiseLevel { get; }

    /// <summary>The records less the water scan. The traces of dead elements are left out.</summary>
    public EchoTraces Echoes { get; }

    public IReadOnlyList<Finding> Findings { get; }

    private double NoiseOf(ShotRecords scan) => RecordNoise.DeviationOf(scan, Water.Speed);

    /// <summary>Compares the water scan with its own typical traces, and then the records with that scan.</summary>
    private (ElementGains OfWater, ElementGains OfRecords) FitGains(double noiseOfRecords, double noiseOfWater)
    {
        var typical = ElementGains.Separations(_ring).ToDictionary(separation => separation, _inWater.Typical);
        double[] Typical(int source, int receiver) =>
            typical[Math.Min(_ring.Wrapped(source - receiver), _ring.Wrapped(receiver - source))];

        var ofWater = GainsOf(_inWater, Typical, (noiseOfWater, 0));
        double[] InWater(int source, int receiver) =>
            ofWater.Balanced(source, receiver, Repairs.None) ?? Typical(source, receiver);

        return (ofWater, GainsOf(_inMedium, InWater, (noiseOfRecords, noiseOfWater)));
    }

    /// <summary>Uses each expected trace up to the middle of its direct wave, ahead of the medium's echoes.</summary>
    private ElementGains GainsOf(RingTraces scan, Func<int, int, double[]> expected, (double, double) noise)
    {
        return new(scan, FirstArrival, noise);

        double[] FirstArrival(int source, int receiver)
        {
            double[] trace = expected(source, receiver);
            double end = scan.Distance(source - receiver) / Water.Speed + Water.Wavelet.Centre;
            return trace[..(int)Math.Clamp(_times.IndexOf(end) + 1, 1, trace.Length)];
        }
    }

    /// <summary>The echoes, with a gain of 1. They keep no more samples than the wavelet and the ring need.</summary>
    private ShotRecords Subtracted(
        ElementGains recordGains, ElementGains waterGains, Repairs skip, CancellationToken cancellation)
    {
        // The Nyquist frequency is this multiple of the end of the wavelet's band, and waves cross the ring twice.
        const double Oversampling = 2.5, PathInRadii = 4;

        // Keeps the last sample where the end falls on it but for rounding.
        const double Rounding = 1e-6;
        double step = Math.Max(_times.Step, Math.PI / (Oversampling * Water.Wavelet.Highest));
        double end = Math.Min(_times.End, PathInRadii * _ring.Radius / Water.Speed + Water.Wavelet.Centre);
        var times = new Axis(0, step, (int)(end / step + Rounding) + 1);

        // A solver answers at ω as the medium does at ω (1 − Dω²). That is undone, in the echoes and the wavelet alike.
        var resample = TimeWarp.Between(_times, times, omega => omega * (1 + Water.Direct.Dispersion * omega * omega));
        var gathers = RingTraces.From(_ring, Echo, resample, cancellation).Gathers();
        return new(gathers, times, resample([Water.Wavelet.Samples])[0]) { Ring = _ring };

        double[]? Echo(int source, int receiver)
        {
            double[]? whole = recordGains.Balanced(source, receiver, skip);
            double[]? direct = waterGains.Balanced(source, receiver, skip);
            if (whole is null || direct is null) return null;
            Simd.AddScaled(whole, -1, direct);
            return Simd.Scaled(1 / Water.Gain, whole);
        }
    }

    /// <summary>Half the time in which waves cross the ring, from how much later they come than in water.</summary>
    private double HalfCrossingTime()
    {
        // The strongest wave of a rough medium may have taken a detour. So the lag has bounds, which are empirical.
        const double MostEarlier = 0.4, MostLater = 0.25;
        double ArrivalAcross(RingTraces scan) => scan.Apart(_ring.Elements / 2)
            .Select(trace => WaterFit.Arrival(Simd.Widened(trace), _times)).Median();

        double inWater = _ring.Radius / Water.Speed;
        double lag = ArrivalAcross(_inMedium) - ArrivalAcross(_inWater);

        // With no live trace across the ring, the lag is unknown.
        if (double.IsNaN(lag)) return inWater;
        return inWater + Math.Clamp(lag / 2, -MostEarlier * inWater, MostLater * inWater);
    }

    /// <summary>The water scan, resampled if its times are not those of the records.</summary>
    private RingTraces AtTimesOfRecords(ShotRecords reference, CancellationToken cancellation)
    {
        // Files may hold their times in single precision.
        const double Tolerance = 1e-6;
        var given = RingTraces.Of(reference, _ring);
        bool endsAlike = Math.Abs(reference.Times.End / _times.End - 1) < Tolerance;
        if (endsAlike && reference.Times.Count == _times.Count) return given;
        var resample = TimeWarp.Between(reference.Times, _times, omega => omega);
        return RingTraces.From(_ring, given.Values, resample, cancellation);
    }
}
