namespace BcNotebooks;

/// <summary>What the conversion of a line chooses: the survey, and the nodes and frequencies to make it from.</summary>
internal sealed class ConversionPlan
{
    /// <summary>With fewer, the shapes are as wide as the core of the tube, and the result is far off.</summary>
    public const int LeastSources = 9;

    /// <summary>More shapes and shifts sharpen nothing, and let in more noise. A user may still ask for more.</summary>
    private const int MostShapes = 22, MostShifts = 32;

    /// <summary>The shapes lie a little further apart than the nodes, so that the nodes resolve them.</summary>
    private const double ShapesPerNode = 0.8;

    /// <summary>The most intervals between nodes in the aperture. The work grows with the cube of this.</summary>
    private const int MostIntervals = 96;

    /// <summary>The part that is used of the band below the ghost notch. The value is empirical.</summary>
    private const double BelowNotch = 0.7;

    /// <summary>The least width of the pulse, in travel times between two nodes. The value is empirical.</summary>
    private const double LeastWidthInNodes = 0.25;

    /// <summary>In spacings of the nodes. With shorter offsets, next to nothing outlasts their fading.</summary>
    private const int LeastReach = 4;

    public ConversionPlan(ShotRecords records, LineFit fit, ConversionOptions given)
    {
        var aperture = ApertureOf(records, given);
        double length = aperture.To - aperture.From, sourceSpacing = RecordedTrace.SourceSpacing(records);
        Direct = fit.Direct;
        ReceiverSpacing = RecordedTrace.ReceiverSpacing(records);
        double spacing = Math.Max(Math.Max(sourceSpacing, ReceiverSpacing), length / MostIntervals);
        Nodes = aperture.Points(2 + (int)Math.Max(0, length / spacing - 0.5));
        Check.That(Nodes.Count >= LeastSources,
            $"With sources {sourceSpacing:G4} and receivers {ReceiverSpacing:G4} apart, the aperture holds only " +
            $"{Nodes.Count} of the sparser ones. At least {LeastSources} are needed. " +
            $"Record more closely, or widen the aperture.");

        double highest = Math.Min(fit.Wavelet.Highest, HighestBelowNotch());
        Timing = TimingOf(records, fit, given, highest, length);
        int usualShapes = Math.Min(MostShapes, (int)Math.Round(ShapesPerNode * (Nodes.Count - 1)) - 1);
        Shapes = Controls.Gaussians(given.Shapes ?? usualShapes, aperture);
        Check.That(Shapes.Count < Nodes.Count,
            $"These records allow at most {Nodes.Count - 1} shapes ({Argument.ConvertedShapes}).");

        Margin = (int)Math.Ceiling(DirectWave.FastestWave * Direct.Speed * Timing.ObservationTime / Nodes.Step);
        double longestOffset = records.Traces.Max(trace => trace.Distance);
        Reach = Math.Min(longestOffset, length + Margin * Nodes.Step);
        Check.That(Reach > LeastReach * Nodes.Step,
            $"The longest offset is {longestOffset:G4}, with sources {sourceSpacing:G4} apart. " +
            $"Every shot must be heard far along the line.");

        // The spectrum of the pulse is as faint at this frequency as the pulse itself is at the time 0.
        double endOfPulseBand = GaussianPulse.Delay / Timing.Pulse.Width;
        Contour = new(Timing.ObservationTime, Math.Min(endOfPulseBand, highest), records.Times.Step);
        RequireRoom();
    }

    public DirectWave Direct { get; }

    public Shapes Shapes { get; }

    public SurveyTiming Timing { get; }

    /// <summary>The even positions to which sources and receivers are brought, all along the aperture.</summary>
    public Axis Nodes { get; }

    /// <summary>The number of further nodes on either side. They reach as far as any wave can travel in T.</summary>
    public int Margin { get; }

    public double ReceiverSpacing { get; }

    /// <summary>The longest offset that is used.</summary>
    public double Reach { get; }

    public Contour Contour { get; }

    /// <summary>The part of the line that is used.</summary>
    public static Aperture ApertureOf(ShotRecords records, ConversionOptions given)
    {
        var line = new Aperture(records.Gathers[0].Source, records.Gathers[^1].Source);
        var aperture = given.Aperture ?? line;
        double spacing = RecordedTrace.SourceSpacing(records);
        Check.That(aperture.From > line.From - spacing && aperture.To < line.To + spacing,
            $"The aperture ({Argument.ConvertedAperture}) must lie between the first source and the last, " +
            $"{line.From:G7} and {line.To:G7}.");
        return aperture;
    }

    /// <summary>
    /// The observation time T. The records must hold the whole echo from the depth that waves reach in T, and an
    /// aperture sees no deeper than it is long.
    /// </summary>
    public static double TimeOf(ShotRecords records, LineFit fit, ConversionOptions given, double least)
    {
        double longest = (records.Times.End - fit.WaveletCentre) / 2;
        double deepest = 2 * ApertureOf(records, given).HalfWidth / fit.Direct.Speed + least;
        double time = given.ObservationTime ?? Math.Clamp(longest - fit.Wavelet.Fading / 2, least, deepest);
        Check.Positive(time, "T");
        if (given.ObservationTime is not null) SurveyTiming.RequireRecorded(time, longest, records.Times);

        double depth = fit.Direct.GreaterDepth, reached = fit.Direct.Speed * time;
        string deeper = depth == records.ReceiverDepth ? "receivers" : "sources";
        Check.That(depth < reached / 2,
            $"The {deeper} lie {depth:G4} deep, as on a seabed, but in T = {time:G4} waves reach only {reached:G4}. " +
            $"Use sources and receivers near the top, or at one depth under an open top. " +
            $"If the depth is wrong, give {Argument.Depth}.");
        return time;
    }

    /// <summary>
    /// At the depth d, the echo of the top cancels a vertical wave at the angular frequency πc/d if the top is free,
    /// and at half of that if it is rigid. That is the ghost notch, and the band must end below it.
    /// </summary>
    private double HighestBelowNotch()
    {
        if (Direct.Top == Top.Open) return double.PositiveInfinity;
        double halfWavelength = Direct.GreaterDepth * (Direct.Top == Top.Rigid ? 2 : 1);
        return BelowNotch * Math.PI * Direct.Speed / halfWavelength;
    }

    /// <summary>Takes the shortest pulse that the highest usable frequency and the nodes allow.</summary>
    private SurveyTiming TimingOf(
        ShotRecords records, LineFit fit, ConversionOptions given, double highest, double apertureLength)
    {
        double widthForBand = GaussianPulse.WidthTimesBand / highest;
        double narrowest = Math.Max(widthForBand, LeastWidthInNodes * Nodes.Step / Direct.Speed);
        double time = TimeOf(records, fit, given, narrowest);
        var timing = new SurveyTiming(time, Math.Max(narrowest, time / (GaussianPulse.Step * MostShifts)), given);

        // Two causes of too few shifts have a message of their own.
        if (timing.Shifts < SurveyTiming.LeastShifts)
        {
            bool isLimitedByNotch = highest < fit.Wavelet.Highest && narrowest == widthForBand;
            Check.That(!isLimitedByNotch || given.PulseWidth is not null || given.Shifts is not null,
                $"The line lies {Direct.GreaterDepth:G4} below the top, as on a seabed. The top's echo then cancels " +
                $"frequencies that a direct result needs. Use sources and receivers near the top.");
            var sources = records.Gathers.Select(gather => gather.Source);
            var (left, right) = sources.Zip(sources.Skip(1)).MaxBy(pair => pair.Second - pair.First);
            Check.That(right - left < apertureLength / 2,
                $"There is no source between {left:G7} and {right:G7}, which is most of the line. If a position is " +
                $"wrong, correct it. Otherwise leave out the far shots, or give the part to use " +
                $"({Argument.ConvertedAperture}).");
        }
        timing.RequireUsableShifts(
            "Record for longer, with a shorter wavelet, closer sources or a line nearer to the top.");
        return timing;
    }

    /// <summary>At each frequency, a complex matrix with a row and a column for each node is factored.</summary>
    private void RequireRoom()
    {
        // Rough rates: two complex numbers for each entry, and the time for each unit of the cube of the order.
        const double BytesPerEntry = 32, SecondsPerOperation = 1e-8;
        double order = Nodes.Count + 2.0 * Margin, frequencies = Contour.P.Length;
        Limits.Require($"Converting {order:N0} nodes at {frequencies:N0} frequencies",
            $"Use a shorter time ({Argument.ConvertedTime})",
            BytesPerEntry * order * (order + Shapes.Count) * frequencies,
            SecondsPerOperation * Math.Pow(order, 3) * frequencies);
    }
}
