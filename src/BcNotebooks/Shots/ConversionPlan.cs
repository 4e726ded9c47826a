using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>What the conversion chooses: the survey to make, and the nodes and frequencies to make it from.</summary>
internal sealed class ConversionPlan
{
    /// <summary>With fewer, the shapes are as wide as the core of the tube, and the result is off by many percent.</summary>
    public const int LeastSources = 9;

    /// <summary>
    /// More shapes and shifts sharpen nothing, and let in more noise. Fewer than the least leave no layer to image.
    /// </summary>
    private const int SamplesPerStep = 6, MostNodes = 96, MostShapes = 22, MostShifts = 32, LeastShifts = 8;

    public ConversionPlan(ShotRecords records, LineFit fit, ConversionOptions given)
    {
        var (wavelet, direct, speed) = (fit.Wavelet, fit.Direct, fit.Direct.Speed);
        var aperture = ApertureOf(records, given);
        (Direct, ReceiverSpacing) = (direct, RecordedTrace.ReceiverSpacing(records));
        double length = aperture.To - aperture.From, sources = RecordedTrace.SourceSpacing(records);
        Nodes = aperture.Points(2
            + (int)Math.Max(0, length / new[] { sources, ReceiverSpacing, length / MostNodes }.Max() - 0.5));
        Check.That(Nodes.Count >= LeastSources,
            $"With sources {sources:G4} and receivers {ReceiverSpacing:G4} apart, the aperture holds only {Nodes.Count} of the " +
            $"sparser ones. At least {LeastSources} are needed. Record more closely, or widen the aperture.");

        // The pulse must keep within the wavelet's band, below the first frequency at which the top's echo cancels the wave,
        // and must not be much shorter than the nodes are apart.
        double depth = Math.Max(direct.SourceDepth, direct.ReceiverDepth) * (direct.Top == Top.Rigid ? 2 : 1);
        double cut = Math.Min(wavelet.Highest, direct.Top == Top.Open ? double.MaxValue : 0.7 * Math.PI * speed / depth);
        double narrowest = Math.Max(3 / cut, 0.25 * Nodes.Step / speed);
        Time = TimeOf(records, fit, given, narrowest);
        double usualWidth = Math.Max(narrowest, Time / (GaussianPulse.Step * MostShifts));
        double width = Check.Positive(given.PulseWidth ?? usualWidth, "The pulse width");
        Shifts = given.Shifts ?? (int)Math.Min(Math.Round(Time / (GaussianPulse.Step * width)), Survey.MostShifts);
        bool isTooDeep = given.PulseWidth is null && given.Shifts is null && cut < wavelet.Highest && narrowest == 3 / cut;
        Check.That(Shifts >= LeastShifts || !isTooDeep,
            $"The line lies {Math.Max(direct.SourceDepth, direct.ReceiverDepth):G4} below the top, as on a seabed. The top's " +
            $"echo then cancels frequencies that a direct result needs. Use sources and receivers near the top.");
        var (left, right) = records.Gathers.Zip(records.Gathers.Skip(1), (one, next) => (one.Source, next.Source))
            .MaxBy(pair => pair.Item2 - pair.Item1);
        Check.That(Shifts >= LeastShifts || right - left < length / 2,
            $"There is no source between {left:G7} and {right:G7}, which is most of the line. If a position is wrong, " +
            $"correct it. Otherwise leave out the far shots, or give the part to use ({Argument.ConvertedAperture}).");
        Check.That(Shifts is >= LeastShifts and <= Survey.MostShifts,
            $"There must be {LeastShifts} to {Survey.MostShifts} layers, but T = {Time:G4} and a pulse of width {width:G3} " +
            $"give {Shifts}. Record for longer, with a shorter wavelet, closer sources or a line nearer to the top.");
        PulseWidth = given.PulseWidth ?? Time / Shifts / GaussianPulse.Step;
        Shapes = Controls.Gaussians(given.Shapes ?? Math.Min(MostShapes, (int)Math.Round(0.8 * (Nodes.Count - 1)) - 1), aperture);
        Check.That(Shapes.Count < Nodes.Count,
            $"These records allow at most {Nodes.Count - 1} shapes ({Argument.ConvertedShapes}).");

        // Waves that dive can outrun those along the line, so the margin is half as wide again as these need.
        Margin = (int)Math.Ceiling(1.5 * speed * Time / Nodes.Step);
        double longestOffset = records.Traces.Max(trace => trace.Distance);
        Reach = Math.Min(longestOffset, length + Margin * Nodes.Step);
        Check.That(Reach > 4 * Nodes.Step,
            $"The longest offset is {longestOffset:G4}, with sources {sources:G4} apart. " +
            $"Every shot must be heard far along the line.");
        Times = new(0, Time / Shifts / SamplesPerStep, 2 * Shifts * SamplesPerStep + 1);
        Contour = new(Time, Math.Min(GaussianPulse.Delay / PulseWidth, cut), records.Times.Step);
        double order = Nodes.Count + 2.0 * Margin, frequencies = Contour.P.Length;
        Limits.Require($"Converting {order:N0} nodes at {frequencies:N0} frequencies",
            $"Use a shorter time ({Argument.ConvertedTime})",
            32 * order * (order + Shapes.Count) * frequencies, 1e-8 * Math.Pow(order, 3) * frequencies);
    }

    public DirectWave Direct { get; }

    public Shapes Shapes { get; }

    public double Time { get; }

    public int Shifts { get; }

    public double PulseWidth { get; }

    /// <summary>The survey's times.</summary>
    public Axis Times { get; }

    /// <summary>Where sources and receivers are brought to, from end to end of the aperture.</summary>
    public Axis Nodes { get; }

    /// <summary>The number of further nodes on either side.</summary>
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

    /// <summary>T. The record must hold the whole echo from that depth, and an aperture sees no deeper than it is long.</summary>
    public static double TimeOf(ShotRecords records, LineFit fit, ConversionOptions given, double least)
    {
        double held = (records.Times.End - fit.WaveletCentre) / 2;
        double deepest = 2 * ApertureOf(records, given).HalfWidth / fit.Direct.Speed + least;
        double time = Check.Positive(given.ObservationTime ?? Math.Clamp(held - fit.Fading / 2, least, deepest), "T");
        Check.That(given.ObservationTime is null || time <= held,
            $"The records end at t = {records.Times.End:G4}, " +
            $"so T ({Argument.ConvertedTime}) can be at most {held:G4}.");
        double depth = Math.Max(records.SourceDepth, records.ReceiverDepth), reached = fit.Direct.Speed * time;
        Check.That(depth < reached / 2,
            $"The {(depth == records.ReceiverDepth ? "receivers" : "sources")} lie {depth:G4} deep, as on a seabed, but in " +
            $"T = {time:G4} waves reach only {reached:G4}. Use sources and receivers near the top, " +
            $"or at one depth under an open top. If the depth is wrong, give {Argument.Depth}.");
        return time;
    }

    public double PulseAt(double time) => new GaussianPulse(PulseWidth).At(time);

    /// <summary>The pulse's transform.</summary>
    public Complex PulseAt(Complex p) => new GaussianPulse(PulseWidth).Transform(p);
}
