using static BcNotebooks.Views.Numbers;

namespace BcNotebooks.Views;

/// <summary>The course and the result of a refinement.</summary>
public static class RefinementPlots
{
    /// <summary>The misfit beside the speed.</summary>
    public static Figure Plot(this Refinement refinement)
    {
        string title = refinement.IsImproved ? "Refined speed" : "The start, which is kept";
        return Figure.Row(refinement.PlotMisfit(), refinement.Speed.Plot().WithTitle(title));
    }

    /// <summary>The misfit of the fitted and the held-out data at each iteration. The curves break between stages.</summary>
    public static Figure PlotMisfit(this Refinement refinement)
    {
        var stages = refinement.History.Index().GroupBy(step => step.Item.Stage).ToArray();
        List<Curve> curves =
        [
            Of("fitted", step => step.Misfit, CurveStyle.Line),
            Of("held out", step => step.HeldOutMisfit, CurveStyle.Line),
        ];
        if (refinement.History.Any(step => step.NoiseMisfit > 0))
            curves.Add(Of("noise alone", step => step.NoiseMisfit, CurveStyle.Dashed));
        return Figure.Lines("iteration", "misfit [%]", [.. curves]).WithLogAxes().WithTitle("Misfit");

        Curve Of(string name, Func<RefinementStep, double> misfit, CurveStyle style) => new(name,
            stages.SelectMany(stage => stage.Select(step => (double)step.Index).Append(double.NaN)),
            stages.SelectMany(stage => stage.Select(step => 100 * misfit(step.Item)).Append(double.NaN)), style);
    }

    /// <summary>The truth, the start and the result on one colour scale; beside them a profile and the two errors.</summary>
    public static Figure Plot(this Refinement refinement, Medium truth) =>
        Comparison(refinement, refinement.Start.CompareWith(truth), refinement.Speed.CompareWith(truth));

    private static Figure Comparison(Refinement refinement, Score before, Score after)
    {
        double largest = Math.Max(before.Tube.P90 < 100 ? before.Tube.P90 : before.Covered.P90, 0.5);
        Figure[] speeds = [.. Figure.Row(after.Truth.Plot().WithTitle($"True speed: {after.Medium.Name}"), Speeds(refinement))
            .WithSharedColors().Panels.Select(panel => new Figure(panel))];
        return Figure.Grid(2,
            speeds[0], after.PlotProfile(),
            speeds[1], Error(before, "Start"),
            speeds[2], Error(after, "Refined"));

        Figure Error(Score score, string name) =>
            score.PlotError().WithColorRange(-largest, largest).WithTitle($"{name}: core error {score.Core}");
    }

    /// <summary>The section that opens the report of a refined result.</summary>
    internal static Section Section(Refinement refinement, Score? before, Score? after)
    {
        var section = new Section("Refined result")
            .WithText(refinement.Warnings.Count == 0 ? refinement.Outcome : "")
            .WithWarnings(refinement.Warnings);
        if (before is null || after is null)
            section = section.WithFigure(
                Speeds(refinement).WithSharedColors(), "The direct result that was the start, and the refined one.");
        else
            section = section
                .WithFigure(
                    Comparison(refinement, before, after),
                    "The true speed, the direct result that was the start, and the refined one, with their errors.")
                .WithTable(
                    ["Median / 90th percentile", "Core", "Tube", "Covered grid nodes"],
                    [Row("Direct", before), Row("Refined", after)]);
        return section
            .WithFigure(
                Figure.Row(refinement.PlotMisfit(), refinement.Speed.PlotErrorEstimate()),
                "Each stage takes in a longer record or higher frequencies, so the misfit jumps where one begins. "
                + "The held-out data are never fitted. The error estimate comes from the data alone; "
                + $"its median is {Percent(100 * refinement.Speed.MedianErrorEstimate)}.")
            .WithText("The sections below are about the direct result.");

        static string[] Row(string name, Score score) => [name, $"{score.Core}", $"{score.Tube}", $"{score.Covered}"];
    }

    private static Figure Speeds(Refinement refinement) =>
        Figure.Row(refinement.Start.Plot().WithTitle("Start"), refinement.Speed.Plot().WithTitle("Refined speed"));
}
