namespace BcNotebooks.Views;

/// <summary>Figures of the course and the result of a refinement.</summary>
public static class RefinementPlots
{
    private static readonly ImprovementPlots Improvement = new("Start", "Refined");

    /// <summary>The misfit at each iteration, beside the refined speed.</summary>
    public static Figure Plot(this Refinement refinement)
    {
        string title = refinement.IsImproved ? "Refined speed" : "The start, which is kept";
        return Figure.Row(refinement.PlotMisfit(), refinement.Speed.Plot().WithTitle(title));
    }

    /// <summary>
    /// The misfit of the fitted and of the held-out data at each iteration. The curves break between stages.
    /// </summary>
    public static Figure PlotMisfit(this Refinement refinement)
    {
        var stages = refinement.History.Index().GroupBy(step => step.Item.Stage).ToArray();
        List<Curve> curves =
        [
            CurveOf("fitted", step => step.Misfit, CurveStyle.Line),
            CurveOf("held out", step => step.HeldOutMisfit, CurveStyle.Line),
        ];
        if (refinement.History.Any(step => step.NoiseMisfit > 0))
            curves.Add(CurveOf("noise alone", step => step.NoiseMisfit, CurveStyle.Dashed));
        return Figure.Lines("iteration", "misfit [%]", curves).WithLogAxes().WithTitle("Misfit");

        Curve CurveOf(string name, Func<RefinementStep, double> misfit, CurveStyle style)
        {
            var pieces = stages.Select(stage => stage.Select(step => ((double)step.Index, 100 * misfit(step.Item))));
            return Curve.Bundle(name, pieces.Select(points => Curve.Through("", points)), style);
        }
    }

    /// <summary>
    /// The truth, the start and the refined speed on one colour scale; beside them a profile and the two errors.
    /// </summary>
    public static Figure Plot(this Refinement refinement, Medium truth) =>
        Improvement.Comparison(refinement.Start.CompareWith(truth), refinement.Speed.CompareWith(truth));

    /// <summary>The section that opens the report of a refined result.</summary>
    internal static Section Section(Refinement refinement, Score? truth)
    {
        var section = new Section("Refined result")
            .WithText(refinement.Warnings.Contains(refinement.Outcome) ? "" : refinement.Outcome)
            .WithWarnings(refinement.Warnings);
        section = Improvement.AddTo(section, refinement.Start, refinement.Speed, truth);
        const string Course = "Each stage takes in a longer record, higher frequencies or other shots, so the misfit "
            + "jumps where one begins. The held-out data are not fitted.";

        // A constant start that is kept has no estimate.
        if (refinement.Speed.ErrorEstimate is null) return section.WithFigure(refinement.PlotMisfit(), Course);
        return section.WithFigure(
            Figure.Row(refinement.PlotMisfit(), refinement.Speed.PlotErrorEstimate()),
            $"{Course} {TrustPlots.CaptionOfEstimate(refinement.Speed)}");
    }
}
