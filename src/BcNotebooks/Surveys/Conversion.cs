namespace BcNotebooks;

/// <summary>What a survey that was converted from shot records keeps besides its samples.</summary>
/// <param name="Noise">
/// The level of its noise, in the measure of <see cref="Survey.HarmfulNoise"/>. The conversion made that noise
/// reciprocal, so it cannot be measured again.
/// </param>
/// <param name="Echoes">The traces that it was made from. Null if a file of release 2 did not keep them.</param>
internal sealed record Conversion(double Noise, Deferred<EchoTraces>? Echoes)
{
    /// <summary>Whether the user has switched off the check of direct results against those traces.</summary>
    public bool SkipsCheck { get; init; }

    /// <summary>
    /// The depth in the records at which the survey's boundary lies. The survey and its traces count depths from there,
    /// but images, rays and speeds are given in the frame of the records.
    /// </summary>
    public double LineDepth { get; init; }

    /// <summary>Whether a direct result gets a second opinion from the traces.</summary>
    public bool IsChecked => Echoes is not null && !SkipsCheck;

    /// <summary>What to say of a direct result that is not checked.</summary>
    public Finding Unchecked => Finding.Caution(
        "The result has not been checked against the recorded traces, "
        + (SkipsCheck ? "as asked. " : "since the survey was saved without them. Invert the shot records instead. ")
        + "Its error estimate leaves out the errors of the conversion, which can be large.");

    /// <summary>Noise that is added to the survey is added to its traces too, at the same level.</summary>
    public Conversion WithNoise(double level, int seed) =>
        this with { Echoes = Echoes?.Then((echoes, _) => echoes.WithNoise(level, seed)) };
}
