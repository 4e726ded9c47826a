namespace BcNotebooks.Views;

/// <summary>How the points of a <see cref="Curve"/> are drawn.</summary>
public enum CurveStyle
{
    /// <summary>A solid line.</summary>
    Line,

    /// <summary>A hairline, for bundles such as rays.</summary>
    Thin,

    /// <summary>A heavy line.</summary>
    Thick,

    /// <summary>A dashed line.</summary>
    Dashed,

    /// <summary>A dot at each point.</summary>
    Markers,

    /// <summary>Dots joined by a line.</summary>
    LineAndMarkers,
}

/// <summary>A named sequence of points. A point that is not finite leaves a gap.</summary>
public sealed class Curve
{
    /// <summary>The curve through the points (x, y).</summary>
    /// <param name="name">Its name in the legend; an empty name keeps it out of the legend.</param>
    /// <param name="x">Horizontal coordinates.</param>
    /// <param name="y">Vertical coordinates.</param>
    /// <param name="style">Line or markers.</param>
    /// <param name="color">Any CSS colour; by default the next of a palette that suits colour-blind readers.</param>
    public Curve(
        string name, IEnumerable<double> x, IEnumerable<double> y,
        CurveStyle style = CurveStyle.Line, string? color = null)
    {
        Name = name;
        X = [.. x];
        Y = [.. y];
        Style = style;
        Color = color;
        Check.That(X.Length == Y.Length,
            $"The curve '{name}' has {X.Length} values of x but {Y.Length} of y. Give as many of each.");
    }

    internal string Name { get; }
    internal double[] X { get; }
    internal double[] Y { get; }
    internal CurveStyle Style { get; }
    internal string? Color { get; }

    /// <summary>Whether each stretch between gaps is the outline of a pale band.</summary>
    internal bool Filled { get; init; }

    /// <summary>Whether it marks the doubtful part of a map.</summary>
    internal bool IsHatching { get; init; }

    /// <summary>The diameter of its dots, in pixels.</summary>
    internal double DotSize { get; init; } = 5;

    /// <summary>A text beside each point.</summary>
    internal string[]? PointLabels { get; init; }

    /// <summary>The positions of a curve that moves, each named by its label. Empty if it stands still.</summary>
    internal Curve[] Frames { get; private init; } = [];

    /// <summary>The graph of a function on an interval.</summary>
    public static Curve Of(
        string name, Func<double, double> function, double from, double to,
        CurveStyle style = CurveStyle.Line, string? color = null)
    {
        const int Points = 601; // About one for each pixel of a single panel.
        var x = Numbers.Spaced(from, to, Points);
        return new(name, x, Array.ConvertAll(x, function.Invoke), style, color);
    }

    /// <summary>Several curves, such as a fan of rays, with one colour and one entry in the legend.</summary>
    public static Curve Bundle(
        string name, IEnumerable<Curve> curves, CurveStyle style = CurveStyle.Thin, string? color = null)
    {
        List<double> x = [], y = [];
        foreach (var curve in curves)
        {
            x.AddRange(curve.X);
            y.AddRange(curve.Y);
            x.Add(double.NaN);
            y.Add(double.NaN);
        }
        return new(name, x, y, style, color);
    }

    /// <summary>
    /// A curve that moves through up to 200 frames, whose names label the slider. A figure that holds it gets a Play
    /// button, and shows the last frame until it is played.
    /// </summary>
    public static Curve Moving(
        string name, IEnumerable<Curve> frames, CurveStyle style = CurveStyle.Line, string? color = null)
    {
        const int MostFrames = 200;
        Curve[] all = [.. frames.Take(MostFrames + 1)];
        Check.That(all.Length is > 0 and <= MostFrames,
            $"The moving curve '{name}' must have from 1 to {MostFrames} frames.");
        return new(name, all[^1].X, all[^1].Y, style, color) { Frames = all };
    }

    /// <summary>The curve through a list of points.</summary>
    internal static Curve Through(
        string name, IEnumerable<(double X, double Y)> points, CurveStyle style = CurveStyle.Line, string? color = null)
    {
        (double X, double Y)[] all = [.. points];
        return new(name, all.Select(point => point.X), all.Select(point => point.Y), style, color);
    }
}
