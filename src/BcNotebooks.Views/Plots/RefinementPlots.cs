using static BcNotebooks.Views.Numbers;

namespace BcNotebooks.Views;

/// <summary>The course and the result of a refinement.</summary>
public static class RefinementPlots
{
    private static readonly ImprovementPlots Improvement = new("Start", "Refined");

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
        Improvement.Comparison(refinement.Start.CompareWith(truth), refinement.Speed.CompareWith(truth));

    /// <summary>The section that opens the report of a refined result.</summary>
    internal static Section Section(Refinement refinement, Score? truth)
    {
        var section = new Section("Refined result")
            .WithText(refinement.Warnings.Contains(refinement.Outcome) ? "" : refinement.Outcome)
            .WithWarnings(refinement.Warnings);
        section = Improvement.AddTo(section, refinement.Start, refinement.Speed, truth);
        const string Course = "Each stage takes in a longer record, higher frequencies or other shots, so the misfit jumps "
            + "where one begins. The held-out data are not fitted.";

        // A constant start that is kept has no estimate.
        return refinement.Speed.ErrorEstimate is null
            ? section.WithFigure(refinement.PlotMisfit(), Course)
            : section.WithFigure(Figure.Row(refinement.PlotMisfit(), refinement.Speed.PlotErrorEstimate()),
                $"{Course} The error estimate comes from the data alone; "
                + $"its median is {Percent(100 * refinement.Speed.MedianErrorEstimate)}.");
    }
}
