namespace BcNotebooks.Views;

/// <summary>A speed before and after a step that improves it: the correction or the refinement.</summary>
/// <param name="Before">What to call the speed before the step, such as "Direct".</param>
/// <param name="After">What to call it afterwards, such as "Corrected".</param>
internal sealed record ImprovementPlots(string Before, string After)
{
    /// <summary>The least error at which the colours of an error map end, in percent.</summary>
    private const double LeastErrorLimit = 0.5;

    /// <summary>The truth and both speeds on one colour scale; beside them a profile and the two errors.</summary>
    public Figure Comparison(Score before, Score after)
    {
        // A point that is not covered counts as an error of 100 %, which says nothing of the errors that are drawn.
        double typicalError = before.Tube.P90 < 100 ? before.Tube.P90 : before.Covered.P90;
        double limit = Math.Max(typicalError, LeastErrorLimit);
        var row = Figure.Row(ScorePlots.TrueSpeed(after), Speeds(before.Recovered, after.Recovered));
        Figure[] speeds = [.. row.WithSharedColors().Panels.Select(panel => new Figure(panel))];
        return Figure.Grid(2,
            speeds[0], after.PlotProfile(),
            speeds[1], Error(before, Before),
            speeds[2], Error(after, After));

        Figure Error(Score score, string name) =>
            score.PlotError().WithColorRange(-limit, limit)
                .WithTitle($"{name}: {ScorePlots.CoreName(score)} error {score.Core}");
    }

    /// <summary>Adds the two speeds to a section of a report, and their errors if the truth is known.</summary>
    public Section AddTo(Section section, SpeedMap before, SpeedMap after, Score? truth)
    {
        string both = $"the speed that this step was given, and the {After.ToLowerInvariant()} one";
        if (truth is null)
            return section.WithFigure(Speeds(before, after).WithSharedColors(), $"On one colour scale: {both}.");
        Score first = truth.Of(before), second = truth.Of(after);
        return section
            .WithFigure(Comparison(first, second), $"The true speed, {both}, with their errors.")
            .WithTable(
                ["Median / 90th percentile", .. ScorePlots.Regions(first).Select(region => region.Name)],
                [Row(Before, first), Row(After, second)]);

        static string[] Row(string name, Score score) =>
            [name, .. ScorePlots.Regions(score).Select(region => $"{region.Errors}")];
    }

    private Figure Speeds(SpeedMap before, SpeedMap after) =>
        Figure.Row(before.Plot().WithTitle(Before), after.Plot().WithTitle($"{After} speed"));
}
