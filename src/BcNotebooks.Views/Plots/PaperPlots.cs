using static System.FormattableString;

namespace BcNotebooks.Views;

/// <summary>The views that the paper's figures need beyond those of the steps.</summary>
public static class PaperPlots
{
    /// <summary>The true speed under the exact ray mesh, with the wave front at t = T.</summary>
    public static Figure Plot(this PaperTest test)
    {
        var medium = test.Medium;
        double time = test.Controls.ObservationTime;
        var front = medium.TraceFront(time);

        // The map reaches a little beyond the front.
        double side = 1.04 * front.Max(point => Math.Abs(point.X1)), bottom = 1.1 * front.Min(point => point.X2);
        return medium.Sample(Axis.Between(-side, side, 241), Axis.Between(0, bottom, 101)).Plot()
            .WithRays(medium.TraceRays(time), name: "exact rays and fronts")
            .WithCurves(Curve.Through("front at t = T", front, color: Palette.Ink))
            .WithTitle($"Test {test.Name}");
    }

    /// <summary>
    /// The condition number of G, with no regularisation, against depth; and the power of ξ that fits it from T/4 to T.
    /// </summary>
    public static Figure PlotConditionGrowth(this GramSystem gram)
    {
        var growth = ConditionGrowth.Of(gram);
        List<Curve> curves = [new("Gram matrix", growth.Depths, growth.Numbers, CurveStyle.Markers)];
        if (!double.IsNaN(growth.Power))
        {
            double[] ends = [ConditionGrowth.FitFrom * gram.Depths.End, gram.Depths.End];
            var fit = ends.Select(depth => growth.Factor * Math.Pow(depth, growth.Power));
            curves.Add(new(Invariant($"fit: power {growth.Power:F1}"), ends, fit, CurveStyle.Dashed));
        }

        // The margins are factors, as the axis is logarithmic.
        return Figure.Lines(Labels.Depth, "condition number", curves)
            .WithLogAxes(x: true)
            .WithRange(x: (0.8 * gram.Depths.Start, 1.25 * gram.Depths.End));
    }

    /// <summary>The true density beside the recovered one, on one colour scale.</summary>
    public static Figure PlotDensities(this Score score)
    {
        var truth = score.Truth.Map("density", speed => 1 / (speed * speed));
        return Figure.Row(truth.Plot().WithTitle($"True density: {score.Medium.Name}"), score.Recovered.PlotDensity())
            .WithSharedColors().WithoutHatching();
    }

    /// <summary>What the report of a test has beyond that of any other run.</summary>
    internal static Section Section(
        PaperTest test, IReadOnlyList<PaperFigure> figures, Reconstruction result, Score score)
    {
        var section = new Section("Beside the paper")
            .WithText($"{test}. These are the settings of Belishev, Ivanov, Kubyshkin and Semenov, arXiv:1505.06176.")
            .WithTable(["Figure", "Published", "Ours"],
                figures.Select(row => new[] { row.Quantity, Text(row.Published), Text(row.Ours) }))
            .WithFigure(test.Plot(), "The true speed, the exact rays, and the front that rays reach at the time T.");
        if (figures.Any(figure => figure.Quantity == "condition power"))
            section = section.WithFigure(
                result.Gram.PlotConditionGrowth(), "The condition number with no regularisation.");
        if (figures.Any(figure => figure.Quantity == "largest density"))
            section = section.WithFigure(score.PlotDensities(), "The true and the recovered density.");
        return section;
    }

    /// <summary>A published or measured figure, to three digits.</summary>
    internal static string Text(double figure)
    {
        if (!double.IsFinite(figure)) return "none: G is not definite";
        return figure < 1000 ? Invariant($"{figure:G3}") : Invariant($"{figure:0.##e0}");
    }
}
