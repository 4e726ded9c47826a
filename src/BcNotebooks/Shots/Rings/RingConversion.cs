namespace BcNotebooks;

/// <summary>The step from the records of a ring to a survey of its disk: chooses the survey, and makes it.</summary>
internal static class RingConversion
{
    /// <summary>Higher orders turn back near the ring, so they sharpen little, and let in more noise.</summary>
    private const int UsualOrders = 16;

    /// <summary>A generous bound on the order that a user may ask for.</summary>
    private const int MostOrders = 64;

    /// <summary>
    /// The elements to a period of the highest order. That leaves room for what the medium scatters into higher ones.
    /// </summary>
    private const double ElementsPerPeriod = 3.2;

    /// <summary>
    /// The width of the pulse times the highest order, in units of the time to the centre. The detail is then as fine
    /// in depth as across.
    /// </summary>
    private const double WidthTimesOrder = 0.7;

    /// <summary>The rays are followed for this part of the time to the centre. After that they meet.</summary>
    private const double RayDepth = 0.93;

    /// <summary>The deepest image lies about so many widths of the pulse short of T.</summary>
    private const double WidthsBeyondImages = 3;

    public static ConvertedShots Convert(ShotRecords records, CalibratedRing calibrated, ConversionOptions options,
        IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        string? obstacle = RingChecks.ReasonAgainstDirectResult(calibrated);
        Check.That(obstacle is null, $"{obstacle} {Argument.Refine} fits the traces alone, starting from water.");
        var bath = calibrated.Echoes.Bath!;
        int shapes = ShapesFor(bath.Ring.Elements, options);
        var timing = TimingFor(calibrated, shapes, options);
        InversionCost.RequireRoom(shapes, timing.Shifts);

        new WorkStatus("Converting", 0.5, "boundary map").SendTo(progress);
        var map = new DiskMap(Design(bath, shapes, timing), calibrated.Echoes, cancellation);
        double noise = calibrated.NoiseLevel > 0 ? map.ToSurvey(isReciprocal: false, cancellation).HarmfulNoise : 0;
        var conversion = new Conversion(noise, new(_ => calibrated.Echoes)) { SkipsCheck = options.SkipCheck };
        var survey = map.ToSurvey(isReciprocal: true, cancellation);
        new WorkStatus("Converting", 1).SendTo(progress);

        var echoes = calibrated.Echoes.Records;
        return new(records, Top.Open, survey, conversion, [.. calibrated.Findings, RingFindings.OfPlan(shapes, timing)])
        {
            LineSpeed = calibrated.Water.Speed,
            Gain = calibrated.Gain,
            PulseWidth = timing.Pulse.Width,
            NoiseLevel = calibrated.NoiseLevel,
            WarningsOfRecords = calibrated.Findings.Warnings,
            Echoes = (echoes.Gathers[echoes.Gathers.Count / 2], echoes.Times),
        };
    }

    private static int ShapesFor(int elements, ConversionOptions given)
    {
        int most = 2 * Math.Min(MostOrders, (elements - 1) / 2) + 1;
        int shapes = given.Shapes ?? 2 * Math.Min(UsualOrders, (int)(elements / ElementsPerPeriod)) + 1;
        Check.That(shapes % 2 == 1 && shapes >= 3 && shapes <= most,
            $"The shapes of a ring are 1, and a sine and a cosine of each order. So their number " +
            $"({Argument.ConvertedShapes}) must be odd, and for {elements} elements from 3 to {most}, " +
            $"but is {shapes}.");
        return shapes;
    }

    private static SurveyTiming TimingFor(CalibratedRing calibrated, int shapes, ConversionOptions given)
    {
        var (wavelet, recorded) = (calibrated.Water.Wavelet, calibrated.Echoes.Records.Times);
        double widthForShapes = WidthTimesOrder / (shapes / 2) * calibrated.Echoes.Bath!.TimeToCenter;
        double widthForBand = GaussianPulse.WidthTimesBand / wavelet.Highest;
        double width = SurveyTiming.WidthOf(Math.Max(widthForShapes, widthForBand), given);

        // The pulse hardly begins in its first two widths, so 2T may outlast the records by as much.
        double longest = (recorded.End - wavelet.Centre) / 2 + width;
        double toCentre = RayDepth * calibrated.TimeToCenter + WidthsBeyondImages * width;
        double time = Check.Positive(given.ObservationTime ?? Math.Min(toCentre, longest), "T");
        SurveyTiming.RequireRecorded(time, longest, recorded);
        var timing = new SurveyTiming(time, width, given);
        timing.RequireUsableShifts(
            $"The pulse gets shorter with more shapes ({Argument.ConvertedShapes}), and with a shorter wavelet.");
        return timing;
    }

    /// <summary>The survey that is to be made, with no response yet.</summary>
    private static Survey Design(Bath bath, int shapes, SurveyTiming timing)
    {
        // With two points to a ray, each ray starts at a point of the survey.
        var boundary = Boundary.Circle(bath, 2 * RayMap.RaysFor(shapes));
        var profiles = CreateMatrix.Dense(shapes, boundary.Count, (l, i) => DiskMap.Mode(l, boundary.Normal(i).Angle));
        return new(boundary, timing.Times, profiles, timing.PulseSamples, samples: new(_ => []),
            timing.ObservationTime, timing.Shifts, bath.Ring.Circumference);
    }
}
