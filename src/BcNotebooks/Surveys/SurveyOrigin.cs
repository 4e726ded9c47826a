namespace BcNotebooks;

/// <summary>What the maker of a survey knows of it, and its samples cannot show.</summary>
/// <param name="Noise">
/// The level of a noise that was made reciprocal, in the measure of <see cref="Survey.HarmfulNoise"/>.
/// </param>
/// <param name="Doubt">
/// The relative error that may be hidden in the data at the greatest depth, although they fit a medium.
/// </param>
/// <param name="RecordedBand">
/// If noise spoils the low frequencies: the response to a pulse that lacks them, which is what a refinement should fit.
/// </param>
/// <param name="IsConverted">Whether it was made from shot records, whose faults were mended before.</param>
internal sealed record SurveyOrigin(double Noise = 0, double Doubt = 0, Survey? RecordedBand = null, bool IsConverted = false);
