namespace BcNotebooks;

/// <summary>The part of a survey that was converted from shot records which its samples cannot hold.</summary>
/// <param name="Noise">
/// The level of its noise, in the measure of <see cref="Survey.HarmfulNoise"/>. The conversion made that noise
/// reciprocal, so it cannot be measured again.
/// </param>
/// <param name="RecordedBand">
/// If noise spoils the low frequencies: the response to a pulse that lacks them, which a refinement should fit.
/// </param>
internal sealed record Conversion(double Noise, Survey? RecordedBand = null);
