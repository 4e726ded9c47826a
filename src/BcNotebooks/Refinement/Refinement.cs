namespace BcNotebooks;

/// <summary>A speed map improved by fitting the waveforms, or the reason why it was left as it was.</summary>
public sealed class Refinement
{
    internal Refinement(
        SpeedMap start, SpeedMap speed, IReadOnlyList<RefinementStep> history, bool isFinished, string outcome) =>
        (Start, Speed, History, IsFinished, Outcome) = (start, speed, history, isFinished, outcome);

    /// <summary>
    /// The speed map that it was given. A fit of shot records may begin from the speed at their line instead, and
    /// <see cref="Outcome"/> then says so.
    /// </summary>
    public SpeedMap Start { get; }

    /// <summary>
    /// The refined speed, with its own error estimate. It is <see cref="Start"/> if that could not be bettered.
    /// </summary>
    public SpeedMap Speed { get; }

    /// <summary>Whether data that were held out of the fit show an improvement.</summary>
    public bool IsImproved => Speed != Start;

    /// <summary>False while it runs, and if the time budget ended it early.</summary>
    public bool IsFinished { get; }

    /// <summary>In words, why it stopped and what it gained.</summary>
    public string Outcome { get; }

    /// <summary>The misfit at the start of each stage and after each iteration.</summary>
    public IReadOnlyList<RefinementStep> History { get; }

    /// <summary>Says so if the start was returned, if the time ran out, or if the data were fitted poorly.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}

/// <summary>The RMS difference between simulated and measured signals, relative to the RMS signal.</summary>
/// <param name="Stage">
/// The stage of the fit, counted from 0. Each has its own filter and time window, so misfits jump between stages.
/// </param>
/// <param name="Misfit">The misfit of the data that are fitted.</param>
/// <param name="HeldOutMisfit">The misfit of the data that are held out, to judge the fit.</param>
/// <param name="NoiseMisfit">The misfit that noise alone would leave.</param>
public sealed record RefinementStep(int Stage, double Misfit, double HeldOutMisfit, double NoiseMisfit);
