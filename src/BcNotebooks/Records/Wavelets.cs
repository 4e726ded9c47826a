namespace BcNotebooks;

/// <summary>
/// The usual wavelets w(t) of point sources, with a peak of 1. Unless a centre is given, they are centred on the time
/// 1 / f, and so start with a jump of 0.1 %. A centre of 1.5 / f avoids that jump.
/// </summary>
public static class Wavelets
{
    /// <summary>Our simulations centre a wavelet after so many periods, so that it starts with no jump.</summary>
    internal const double PeriodsToPeak = 1.5;

    /// <summary>The second derivative of a Gaussian, whose spectrum peaks at the frequency f.</summary>
    public static Func<double, double> Ricker(double frequency, double? center = null) =>
        Of(frequency, center, phase => (1 - 2 * phase * phase) * Math.Exp(-phase * phase));

    /// <summary>
    /// The first derivative of the Ricker wavelet's Gaussian. Its spectrum peaks at f / √2, and holds far more of the
    /// low frequencies.
    /// </summary>
    public static Func<double, double> GaussianDerivative(double frequency, double? center = null) =>
        Of(frequency, center, phase => -Math.Sqrt(2 * Math.E) * phase * Math.Exp(-phase * phase));

    private static Func<double, double> Of(double frequency, double? center, Func<double, double> shape)
    {
        Check.Positive(frequency, "The frequency of the wavelet");
        double peak = Check.Positive(center ?? 1 / frequency, "The centre of the wavelet");
        return t => shape(Math.PI * frequency * (t - peak));
    }
}
