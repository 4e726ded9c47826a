using BcNotebooks.Studies;

namespace BcNotebooks.Cli;

/// <summary>Says before long work what the whole command will take, and refuses it if that is too long.</summary>
/// <param name="terminal">Where the forecast is printed.</param>
/// <param name="run">The settings of the command.</param>
/// <param name="budget">The time that the user has allowed for a refinement.</param>
internal sealed class Forecasting(Terminal terminal, RunSettings run, TimeSpan? budget = null)
{
    /// <summary>Work that takes fewer seconds is not worth a forecast.</summary>
    private const double LongSeconds = 5;

    private double BudgetSeconds => (budget ?? Refining.DefaultBudget).TotalSeconds;

    /// <summary>The forecast for a command that starts from a medium.</summary>
    public void BeforeSimulating(Input input, bool inverts)
    {
        // A step's own refusal would name only its part of the time. So the steps are planned under a far more
        // generous limit, which stops only absurd work, and the user's limit is then applied to the whole.
        const double PlanningFactor = 100, LeastPlanningMinutes = 10;
        var limits = Limits.Local.Value;
        Limits.Local.Value = limits with { Minutes = Math.Max(LeastPlanningMinutes, PlanningFactor * Limits.Minutes) };
        if (inverts) input.RequireRoom();
        var forecast = input.Expected(inverts, terminal.Cancellation);
        Limits.Local.Value = limits;
        if (forecast is { } known) Announce(known, progress: null);
    }

    /// <summary>The forecast for data from a file, once they are read and converted.</summary>
    public void BeforeInverting(Survey survey, IProgress<WorkStatus> progress)
    {
        // The records of a ring have had their costly step by now.
        if (survey.Boundary.Bath is not null) return;

        double values = survey.Samples.Sum(samples => (double)samples.Length);
        var inverting = Forecast.Inverting(Trial.ControlsOf(survey), values, TypicalMedium(survey), run,
            noisy: survey.HarmfulNoise > 0, terminal.Cancellation);
        Announce(new Cost(0, sizeof(float) * values) + inverting, progress);
    }

    /// <summary>A refinement gets a range, since its number of steps depends on how well the data then fit.</summary>
    public void BeforeRefining(FitProblem problem, IProgress<WorkStatus> progress)
    {
        var (least, most) = WaveformFit.ExpectedSeconds(problem, terminal.Cancellation);
        least = Math.Min(least, BudgetSeconds);
        most = Math.Min(most, BudgetSeconds);

        // Someone at a terminal is told if the work may be long, but a log only if it is sure to be.
        if ((terminal.ShowsProgress ? most : least) < LongSeconds) return;
        string quick = Forecast.Duration(least);
        string slow = Forecast.Duration(most);
        terminal.WriteNote(progress, quick == slow
            ? $"forecast: refining takes about {quick}."
            : $"forecast: refining takes from {quick} on a smooth medium to {slow} on a rough one.");
    }

    /// <summary>
    /// A stand-in for the medium that is not recovered yet, to size the grid of its trials. Its speed starts from that
    /// of the data at the surface, and grows with depth by up to a half.
    /// </summary>
    private static Medium TypicalMedium(Survey survey)
    {
        // A fault in the data can make their speed absurd, so it is kept near the usual L / T.
        const double LeastOverUsual = 0.25, MostOverUsual = 2, Growth = 0.5;
        double usual = survey.Aperture.HalfWidth / survey.ObservationTime;
        double speed = double.MaxNumber(LeastOverUsual * usual, Math.Abs(SurfaceSpeed.Mean(survey)));
        speed = double.MinNumber(MostOverUsual * usual, speed);
        return Medium.FromSpeed((_, x2) => speed * (1 + Growth * Math.Tanh(-x2 / speed / survey.ObservationTime)));
    }

    private void Announce(Cost work, IProgress<WorkStatus>? progress)
    {
        var whole = work + Forecast.Overhead;
        bool refines = run.Get(Settings.Refine);
        Limits.Require($"This command{(refines ? ", up to its refinement," : "")}",
            "Use fewer shapes (--shapes) or shifts (--shifts), larger cells (--cell) or a shorter time (--time)",
            bytes: 0, whole.CoreSeconds);
        if (whole.Seconds < LongSeconds) return;
        string refinement = refines ? $", and at most {Forecast.Duration(BudgetSeconds)} more to refine" : "";
        terminal.WriteNote(progress, $"forecast: {Forecast.InWords(whole)}{refinement}.");
    }
}
