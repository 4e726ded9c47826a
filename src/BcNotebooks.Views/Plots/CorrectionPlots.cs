using static BcNotebooks.Views.Numbers;

namespace BcNotebooks.Views;

/// <summary>Figures of the course and the result of the repeated correction.</summary>
public static class CorrectionPlots
{
    private static readonly ImprovementPlots Improvement = new("Direct", "Corrected");

    /// <summary>The corrected speed, what the rounds changed, and the mismatch in each round.</summary>
    public static Figure Plot(this Correction correction)
    {
        var speed = correction.Speed.Plot();
        if (correction.Rounds > 0)
            return Figure.Grid(2, speed.WithTitle("Corrected speed"), Change(correction), Mismatch(correction));
        var kept = speed.WithTitle("The direct result, which is kept");
        return correction.Mismatches.Count > 1 ? Figure.Row(Mismatch(correction), kept) : kept;
    }

    /// <summary>
    /// The truth, the direct and the corrected speed on one colour scale; beside them a profile and the errors.
    /// </summary>
    public static Figure Plot(this Correction correction, Medium truth) =>
        Improvement.Comparison(correction.Direct.CompareWith(truth), correction.Speed.CompareWith(truth));

    /// <summary>The section that opens the report of a corrected result.</summary>
    internal static Section Section(Correction correction, Score? truth)
    {
        var section = new Section("Corrected result");
        if (correction.Rounds == 0) return section.WithWarnings(correction.Warnings);
        section = section.WithText(correction.Outcome);
        return Improvement.AddTo(section, correction.Direct.Speed, correction.Speed, truth)
            .WithFigure(
                Figure.Row(Mismatch(correction), correction.Speed.PlotErrorEstimate()),
                "Each round surveys the speed so far, recovers it by the same steps, and takes the error made there "
                + "off the direct result. The mismatch is the median difference between what is recovered from that "
                + $"survey and from the data. {TrustPlots.CaptionOfEstimate(correction.Speed)}")
            .WithText("The sections below are about the direct result.");
    }

    private static Figure Mismatch(Correction correction)
    {
        double[] percent = [.. correction.Mismatches.Select(mismatch => 100 * mismatch)];
        double[] rounds = Indices(percent.Length);
        int kept = correction.Rounds + 1;
        bool anyDropped = kept < percent.Length;
        string name = anyDropped ? "kept" : "";
        List<Curve> curves = [new(name, rounds[..kept], percent[..kept], CurveStyle.LineAndMarkers)];
        if (anyDropped) curves.Add(new("not kept", rounds[kept..], percent[kept..], CurveStyle.Markers));
        var panel = Figure.Lines("round", "mismatch [%]", curves).WithRange(y: (0, 1.1 * percent.Max())).Panels[0];

        // Among a few rounds, plotly.js would put ticks at halves.
        const int FewRounds = 10;
        string[]? ticks = rounds.Length < FewRounds ? Array.ConvertAll(rounds, round => Text(round)) : null;
        return new(panel with { Title = "Mismatch", X = panel.X with { Names = ticks } });
    }

    private static Figure Change(Correction correction)
    {
        var (direct, corrected) = (correction.Direct.Speed, correction.Speed);
        var change = Field.From("change [%]", corrected.Speed.X1, corrected.Speed.X2,
            (x1, x2) => 100 * (corrected.At(x1, x2) / direct.At(x1, x2) - 1));
        var colours = MapPlots.Sample(change, ColorScale.Diverging).Clipped(quantile: 0.95);
        return new Figure(Panel.Map("Change from the direct result", colours)).WithRing(corrected.Ring);
    }
}
