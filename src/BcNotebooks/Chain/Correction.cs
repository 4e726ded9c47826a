namespace BcNotebooks;

/// <summary>
/// A direct result less the error that the method makes in a medium like it, or the reason why it was left as it was.
/// <c>direct.Correct()</c> makes it.
/// </summary>
public sealed class Correction
{
    internal Correction(
        Reconstruction direct, SpeedMap speed, int rounds, IEnumerable<double> mismatches, Finding outcome) =>
        (Direct, Speed, Rounds, Mismatches, Finding) = (direct, speed, rounds, [.. mismatches], outcome);

    /// <summary>The direct result that it started from.</summary>
    public Reconstruction Direct { get; }

    /// <summary>The corrected speed, with its own error estimate; the direct one if no round helped.</summary>
    public SpeedMap Speed { get; }

    /// <summary>The number of rounds that were kept.</summary>
    public int Rounds { get; }

    /// <summary>
    /// Before the first round and after each one that was tried: the median relative difference between what the
    /// method recovers from the data, and what it recovers from a survey of the speed so far. For the true speed it
    /// would be zero.
    /// </summary>
    public IReadOnlyList<double> Mismatches { get; }

    /// <summary>In words, why it stopped and what it gained.</summary>
    public string Outcome => Finding.Sentence;

    /// <summary>Says so if the direct result was left as it was.</summary>
    public IReadOnlyList<string> Warnings => Finding.IsWarning ? [Outcome] : [];

    internal Finding Finding { get; }
}
