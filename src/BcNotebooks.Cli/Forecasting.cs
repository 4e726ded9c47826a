using BcNotebooks.Studies;

namespace BcNotebooks.Cli;

/// <summary>Says before long work what the whole command will take, and refuses one that is past the time limit.</summary>
internal sealed class Forecasting(Terminal terminal, RunSettings run, TimeSpan? budget = null)
{
    private const double LongSeconds = 5;

    private double Budget => (budget ?? Refining.DefaultBudget).TotalSeconds;

    /// <summary>A step's own refusal would name only its part of the time, so it is put off until the whole is known.</summary>
    public void BeforeSimulating(Input input, bool inverts)
    {
        var limits = Limits.Local.Value;
        Limits.Local.Value = limits with { Minutes = Math.Max(10, 100 * Limits.Minutes) };
        if (inverts) input.RequireRoom();
        var forecast = input.Expected(inverts, terminal.Cancellation);
        Limits.Local.Value = limits;
        if (forecast is { } known) Announce(known, null);
    }

    /// <summary>For data that were given, once they are read and converted.</summary>
    public void BeforeInverting(Survey survey, IProgress<WorkStatus> progress)
    {
        // The records of a ring have had their costly step by now.
        if (survey.Boundary.Bath is not null) return;

        // A fault in the data can make their speed absurd.
        double usual = survey.Aperture.HalfWidth / survey.ObservationTime;
        double speed = double.MinNumber(2 * usual, double.MaxNumber(usual / 4, Math.Abs(SurfaceSpeed.Mean(survey))));
        var usualMedium = Medium.FromSpeed((_, x2) => speed * (1 + 0.5 * Math.Tanh(-x2 / speed / survey.ObservationTime)));
        double record = survey.Samples.Sum(samples => (double)samples.Length);
        var inverting = Forecast.Inverting(
            Trial.ControlsOf(survey), record, usualMedium, run, noisy: survey.HarmfulNoise > 0, terminal.Cancellation);
        Announce(new Cost(0, sizeof(float) * record) + inverting, progress);
    }

    /// <summary>Its grids follow from the direct result, and its number of steps from how well the data then fit.</summary>
    public void BeforeRefining(FitProblem problem, IProgress<WorkStatus> progress)
    {
        var (least, most) = WaveformFit.ExpectedSeconds(problem, terminal.Cancellation);
        if (Math.Min(Budget, terminal.ShowsProgress ? most : least) < LongSeconds) return;
        var (quick, slow) = (Forecast.Duration(Math.Min(least, Budget)), Forecast.Duration(Math.Min(most, Budget)));
        terminal.Say(progress, quick == slow
            ? $"forecast: refining takes about {quick}."
            : $"forecast: refining takes from {quick} on a smooth medium to {slow} on a rough one.");
    }

    private void Announce(Cost work, IProgress<WorkStatus>? progress)
    {
        var whole = work + Forecast.Overhead;
        Limits.Require($"This command{(run.Get(Settings.Refine) ? ", up to its refinement," : "")}",
            "Use fewer shapes (--shapes) or shifts (--shifts), larger cells (--cell) or a shorter time (--time)",
            0, whole.CoreSeconds);
        if (whole.Seconds < LongSeconds) return;
        terminal.Say(progress, $"forecast: {Forecast.InWords(whole)}"
            + (run.Get(Settings.Refine) ? $", and at most {Forecast.Duration(Budget)} more to refine." : "."));
    }
}
