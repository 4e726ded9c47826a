namespace BcNotebooks;

/// <summary>The step from the records of a ring to a survey of its disk: chooses the survey, and makes it.</summary>
internal static class RingConversion
{
    /// <summary>Higher orders turn back near the ring, so they sharpen little, and let in more noise.</summary>
    private const int MostOrders = 16;

    /// <summary>
    /// The elements to a period of the highest order. That leaves room for what the medium scatters into higher ones.
    /// </summary>
    private const double ElementsPerPeriod = 3.2;

    /// <summary>
    /// The width of the pulse, times the highest order, in the time to the centre. The detail is then as fine in depth
    /// as across.
    /// </summary>
    private const double WidthTimesOrder = 0.7;

    /// <summary>The rays are followed for this part of the time to the centre. After that they meet.</summary>
    private const double Depth = 0.93;

    private const int SamplesPerStep = 6, LeastShifts = 8;

    /// <summary>
    /// The amplitude formula sends 81 rays, or two to a shape. Each of them then starts at a point of the survey.
    /// </summary>
    private static int PointsFor(int shapes) => 2 * Math.Max(81, 2 * shapes + 1);

    public static ConvertedShots Convert(ShotRecords records, CalibratedRing calibrated, ConversionOptions options,
        IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        string? obstacle = RingChecks.ReasonAgainstDirectResult(calibrated);
        Check.That(obstacle is null, $"{obstacle} {Argument.Refine} fits the traces alone, starting from water.");
        var (design, pulseWidth) = Design(calibrated, options);
        new WorkStatus("Converting", 0.5, "boundary map").SendTo(progress);
        var map = new DiskMap(design, calibrated.Echoes, cancellation);

        double noise = calibrated.NoiseLevel > 0 ? map.ToSurvey(isReciprocal: false, cancellation).HarmfulNoise : 0;
        var conversion = new Conversion(noise, new(_ => calibrated.Echoes)) { SkipsCheck = options.SkipCheck };
        Finding[] findings = [.. calibrated.Findings, RingFindings.OfPlan(design, pulseWidth)];
        var survey = map.ToSurvey(isReciprocal: true, cancellation)
            .With(conversion, Array.FindAll(findings, finding => finding.IsWarning));
        new WorkStatus("Converting", 1).SendTo(progress);

        var echoes = calibrated.Echoes.Records;
        return new(records, Top.Open, survey, findings)
        {
            LineSpeed = calibrated.Water.Speed,
            Gain = calibrated.Gain,
            PulseWidth = pulseWidth,
            NoiseLevel = calibrated.NoiseLevel,
            WarningsOfRecords = calibrated.Findings.Warnings,
            Echoes = (echoes.Gathers[echoes.Gathers.Count / 2], echoes.Times),
        };
    }

    /// <summary>The survey that is to be made, with no response yet.</summary>
    private static (Survey Design, double PulseWidth) Design(CalibratedRing calibrated, ConversionOptions given)
    {
        var (bath, wavelet, recorded) = (calibrated.Echoes.Bath!, calibrated.Water.Wavelet, calibrated.Echoes.Records.Times);
        int elements = bath.Ring.Elements, mostShapes = Math.Min(129, (elements - 1) / 2 * 2 + 1);
        int shapes = given.Shapes ?? 2 * Math.Min(MostOrders, (int)(elements / ElementsPerPeriod)) + 1;
        Check.That(shapes % 2 == 1 && shapes >= 3 && shapes <= mostShapes,
            $"The shapes of a ring are 1, and a sine and a cosine of each order. So their number ({Argument.ConvertedShapes}) " +
            $"must be odd, and for {elements} elements from 3 to {mostShapes}, but is {shapes}.");

        // The pulse must also keep within the wavelet's band.
        double usual = Math.Max(WidthTimesOrder / (shapes / 2) * bath.TimeToCenter, 3 / wavelet.Highest);
        double width = Check.Positive(given.PulseWidth ?? usual, "The pulse width");

        // The deepest image lies about three widths short of T, and the pulse hardly begins in its first two.
        double held = (recorded.End - wavelet.Centre) / 2 + width;
        double time = given.ObservationTime ?? Math.Min(Depth * calibrated.TimeToCenter + 3 * width, held);
        Check.That(Check.Positive(time, "T") <= held,
            $"The records end at t = {recorded.End:G4}, so T ({Argument.ConvertedTime}) can be at most {held:G4}.");
        int shifts = given.Shifts ?? (int)Math.Min(Math.Round(time / (GaussianPulse.Step * width)), Survey.MostShifts);
        Check.That(shifts is >= LeastShifts and <= Survey.MostShifts,
            $"There must be {LeastShifts} to {Survey.MostShifts} layers, but T = {time:G4} and a pulse of width {width:G3} " +
            $"give {shifts}. The pulse gets shorter with more shapes ({Argument.ConvertedShapes}), and with a shorter wavelet.");
        InversionCost.RequireRoom(shapes, shifts);

        var pulse = new GaussianPulse(given.PulseWidth ?? time / shifts / GaussianPulse.Step);
        var times = new Axis(0, time / shifts / SamplesPerStep, 2 * shifts * SamplesPerStep + 1);
        var boundary = Boundary.Circle(bath, PointsFor(shapes));
        var profiles = Matrix<double>.Build.Dense(shapes, boundary.Count, (l, i) => DiskMap.Mode(l, boundary.Normal(i).Angle));
        var design = new Survey(boundary, times, profiles, times.ToArray().Select(pulse.At), samples: new(_ => []),
            time, shifts, bath.Ring.Circumference);
        return (design, pulse.Width);
    }
}
