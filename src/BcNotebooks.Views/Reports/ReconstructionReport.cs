using static BcNotebooks.Views.Numbers;

namespace BcNotebooks.Views;

/// <summary>The report of one reconstruction: the result, every step, and the settings.</summary>
public static class ReconstructionReport
{
    internal const string UsualTitle = "Sound speed from boundary data";

    private const string RegionsOfTube =
        "Core and tube are fixed points on the true rays, which start at γ, measured from the middle of an aperture "
        + "of length 2L, and travel for the time ξ. The core has |γ| up to 0.7 L and ξ from 0.1 T to 0.8 T; the tube "
        + "has |γ| up to 0.9 L and ξ from 0.05 T to 0.9 T.";

    private const string RegionsOfDisk =
        "Annulus and centre are fixed points on a grid with cells of a fiftieth of the radius R. The annulus lies from "
        + "0.3 R to 0.9 R, and the centre within it.";

    /// <summary>
    /// Builds the report. Its sections are "Result", "Trust", the steps "1. …" to "5. …", "Preparation" and "Settings".
    /// A result from shot records has a "Second opinion" too.
    /// </summary>
    /// <param name="reconstruction">The steps to show.</param>
    /// <param name="score">The comparison with the truth, if that is known.</param>
    /// <param name="title">The heading of the page.</param>
    /// <param name="settings">Further rows for the table of settings, such as the source of the data.</param>
    public static Report ToReport(
        this Reconstruction reconstruction, Score? score = null, string title = UsualTitle,
        IEnumerable<(string Name, string Value)>? settings = null) =>
        Of(reconstruction, score, title, settings ?? [], DrawSteps(reconstruction, score)).WithEachWarningOnce();

    /// <summary>Starts on the sections that need no error estimate, while another core works that out.</summary>
    internal static Task<Section[]> DrawSteps(Reconstruction reconstruction, Score? score) => Task.Run<Section[]>(() =>
    [
        Data(reconstruction.Survey), Preparation(reconstruction.Preparation), Products(reconstruction.Gram),
        Solve(reconstruction.Solution), Imaging(reconstruction), Rays(reconstruction, score),
    ]);

    /// <summary>The whole report, given the sections that <see cref="DrawSteps"/> has started on.</summary>
    internal static Report Of(Reconstruction reconstruction, Score? score, string title,
        IEnumerable<(string Name, string Value)> settings, Task<Section[]> steps)
    {
        List<Section> checks = [];
        if (reconstruction.FinishedOpinion is { } opinion) checks.Add(SecondOpinionPlots.Section(opinion));
        if (score?.Medium is GriddedModel model) checks.Add(ModelPlots.Section(model, reconstruction.Speed));
        return new(title,
        [
            Result(reconstruction, score), Trust(reconstruction, score), .. checks, .. steps.GetAwaiter().GetResult(),
            Settings(reconstruction, settings),
        ]);
    }

    private static Section Result(Reconstruction reconstruction, Score? score)
    {
        bool isInRing = reconstruction.Speed.Ring is not null;
        string covered = isInRing
            ? "It is known along the rays that run inwards from the ring. "
                + "They stop short of the centre, where they would meet."
            : "It is known only in the tube of rays that leave the aperture at a right angle "
                + "and travel for the time T.";
        if (score is null)
            return new Section("Result")
                .WithFigure(reconstruction.Speed.Plot(), $"The speed recovered from the boundary data. {covered}")
                .WithWarnings(reconstruction.Warnings);

        return new Section("Result")
            .WithFigure(
                score.PlotSpeeds(),
                $"The true speed and, on the same colour scale, the one recovered from boundary data alone. {covered}")
            .WithTable(
                ["Relative error", "Median", "90th percentile", "Points", "Not covered"],
                ScorePlots.Regions(score).Select(region => Row(region.Name, region.Errors)))
            .WithWarnings([.. reconstruction.Warnings, .. score.Warnings])
            .WithText((isInRing ? RegionsOfDisk : RegionsOfTube)
                + " A point that is not covered counts as an error of 100\u00a0%.")
            .WithFigure(
                Figure.Row(score.PlotError(), score.PlotProfile()),
                "The error is red where the recovered speed is too high and blue where it is too low; its largest "
                + "values saturate. The profile runs straight down "
                + (isInRing ? "through the centre." : "from the middle of the aperture."));

        static string[] Row(string name, ErrorStatistics errors) =>
            [name, Percent(errors.Median), Percent(errors.P90), $"{errors.Points}", $"{errors.Uncovered}"];
    }

    private static Section Trust(Reconstruction reconstruction, Score? score)
    {
        var (speed, survey) = (reconstruction.Speed, reconstruction.Survey);
        var estimate = speed.ErrorEstimate!.Values;
        double[] known = [.. estimate.Enumerate().Where(double.IsFinite)];
        string hatched = WholePercent(100 * TrustPlots.HatchedAbove);
        string crossHatched = WholePercent(100 * TrustPlots.CrossHatchedAbove);
        string noise = survey.Conversion is null ? "Noise" : "Noise after the conversion";
        string noiseName = speed.Ring is null
            ? $"{noise}, relative to the RMS response on σ"
            : "Noise after the conversion, late in the record";
        List<string[]> rows =
        [
            [noiseName, survey.HarmfulNoise > 0 ? Percent(100 * survey.NoiseLevel) : "none found"],
            ["Median error estimate", Percent(100 * speed.MedianErrorEstimate)],
            [$"Nodes with an estimate below {hatched}", Share(known.Count(value => value < TrustPlots.HatchedAbove))],
        ];
        if (score?.Recovered == speed)
        {
            int within = speed.Speed.KnownNodes().Count(node =>
                Math.Abs(score.Error.Values[node.Row, node.Column]) <= 100 * estimate[node.Row, node.Column]);
            rows.Add(["Nodes whose true error is within the estimate", Share(within)]);
        }
        return new Section("Trust")
            .WithFigure(
                speed.PlotErrorEstimate(),
                "The relative error to expect, judged from the data alone. The recovered speed is hatched where this "
                + $"is above {hatched}, and cross-hatched above {crossHatched}.")
            .WithTable([], rows)
            .WithText(
                "The recovered speed was taken for the truth, surveyed again with the same controls and as much "
                + "noise, and recovered with the same settings. The estimate is a few times the error made there. It "
                + "is a guide, not a bound: what is too small to show in the result does not show in the estimate "
                + "either. "
                + (reconstruction.FinishedOpinion is null
                    ? "The noise is what breaks the reciprocity of the data."
                    : "It is widened by the distance from the second opinion below."));

        string Share(int nodes) => WholePercent(100.0 * nodes / Math.Max(1, known.Length));

        static string WholePercent(double percent) => $"{Text(Math.Round(percent))}\u00a0%";
    }

    private static Section Data(Survey survey)
    {
        string whatIsSeen = survey.Boundary.Bath is null
            ? "The slanted lines are the wave passing the receivers; clipping also brings out faint echoes and noise. "
                + "Beside the shapes only the record up to the time T is used."
            : "The whole ring sends this one at once. Its echoes follow, and last comes the wave from the other side.";
        return new Section("1. Boundary data")
            .WithFigure(
                survey.PlotControls(),
                "A control is one of these shapes along the boundary, times the pulse, delayed by whole steps Δ.")
            .WithFigure(
                survey.Plot(), $"The normal derivative of the wave at the boundary, for one shape. {whatIsSeen}");
    }

    private static Section Preparation(PreparedSurvey prepared) => new Section("Preparation")
        .WithFigure(prepared.Plot(),
            "The responses of all shapes added up, with the colours clipped. The method gets the last panel.")
        .WithList("Found and changed", prepared.Findings.Except(prepared.Warnings));

    private static Section Products(GramSystem gram) => new Section("2. Products of unseen waves")
        .WithFigure(
            gram.Plot(),
            "The inner products G of the waves inside the medium, computed from the boundary data, with the controls "
            + "ordered from shallow to deep. The further the eigenvalues fall, the more errors in the data are "
            + "amplified.")
        .WithFigure(
            gram.PlotProducts(),
            "The products B of the same waves with the harmonic functions 1, x¹ and x². "
            + "These are the right-hand sides.");

    private static Section Solve(Solution solution) => new Section("3. Regularised solve").WithFigure(
        solution.Plot(),
        "For each depth ξ the system Gc = B gives the control whose wave comes closest to a harmonic function down "
        + "to ξ. A larger α lowers the condition number, at the price of a larger residual.");

    private static Section Imaging(Reconstruction reconstruction) => new Section("4. Images")
        .WithFigure(
            reconstruction.RawImages.Plot(),
            "The amplitude formula gives 1, x¹ and x² along the rays, all times one unknown factor. "
            + "Ripples come from the finite basis; the largest values saturate.")
        .WithFigure(
            reconstruction.Images.Plot(),
            "The same images after smoothing, which damps ripples and fine detail alike."
            + (reconstruction.IsBiasCorrected
                ? " They are corrected for the bias of a large α and of the smoothing, as seen in a uniform medium."
                : ""));

    private static Section Rays(Reconstruction reconstruction, Score? score) => new Section("5. Rays").WithFigure(
        reconstruction.Rays.Plot(score?.TrueRays),
        "Dividing by the image of 1 removes the unknown factor and leaves the point x(γ, ξ) that each ray has reached. "
        + "The speed is the rate at which it advances: where the wave fronts lie close together, the medium is slow."
        + (score is null ? "" : " The grey mesh shows the true rays and fronts for the same γ and ξ."));

    private static Section Settings(Reconstruction reconstruction, IEnumerable<(string Name, string Value)> more)
    {
        var (survey, smoothing) = (reconstruction.Survey, reconstruction.Images.Smoothing!);
        string whose = survey.Conversion is null ? "" : " of the converted survey";
        string alpha = Text(reconstruction.Solution.Alpha);
        if (reconstruction.Solution.Procedure.Regulariser is { } regulariser)
            alpha += $", given to your function '{regulariser.Name}'";
        string lateral = smoothing.Smoother is { } smoother
            ? $"your function '{smoother.Name}'"
            : $"{Text(smoothing.LateralAt(0))} L at the surface, {Text(smoothing.LateralAt(1))} L at ξ = T";
        string degree = smoothing.Degree == 0 ? "0, the paper's Gaussian" : $"{smoothing.Degree}";
        string[][] rows =
        [
            .. more.Select(row => new[] { row.Name, row.Value }),
            reconstruction.Speed.Ring is { } ring
                ? ["Boundary", $"a ring of {ring}; L is half its circumference"]
                : ["Aperture σ", $"{Text(survey.Aperture.From, 5)} to {Text(survey.Aperture.To, 5)}"],
            ["Observation time T", Text(survey.ObservationTime, 5)],
            ["Controls", $"{survey.Shapes.RowCount} shapes × {survey.Shifts} shifts of Δ = {Text(survey.Step, 4)}"],
            [$"Receivers{whose}", $"{survey.Receivers.Count}, spaced by {Text(survey.Receivers.Step, 4)}"],
            [$"Time samples{whose}", $"{survey.Times.Count}, spaced by {Text(survey.Times.Step, 4)}"],
            ["Regularisation α, relative", alpha],
            ["Smoothing along the boundary", lateral],
            ["Smoothing in time", smoothing.Temporal == 0 ? "none" : $"{Text(smoothing.Temporal)} T"],
            ["Degree of the local fit", smoothing.Smoother is null ? degree : "none"],
            ["Share of the uniform medium's error subtracted", Text(smoothing.Subtraction ?? 0)],
            ["BcNotebooks version", Summary.Version],
        ];
        return new Section("Settings")
            .WithTable([], rows)
            .WithText("Lengths and times are in the units of the survey.");
    }
}
