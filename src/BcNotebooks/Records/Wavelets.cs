namespace BcNotebooks;

/// <summary>The usual wavelets w(t) of point sources. Both are centred on the time 1 / f, and have a peak of 1.</summary>
public static class Wavelets
{
    /// <summary>The second derivative of a Gaussian, whose spectrum peaks at the frequency f.</summary>
    public static Func<double, double> Ricker(double frequency)
    {
        Check.Positive(frequency, "The frequency of the wavelet");
        return t => Math.Pow(Math.PI * (frequency * t - 1), 2) is var square ? (1 - 2 * square) * Math.Exp(-square) : 0;
    }

    /// <summary>
    /// The first derivative of the same Gaussian. Its spectrum peaks at f / √2, and holds far more of the low frequencies.
    /// </summary>
    public static Func<double, double> GaussianDerivative(double frequency)
    {
        Check.Positive(frequency, "The frequency of the wavelet");
        return t => Math.PI * (frequency * t - 1) is var phase ? -Math.Sqrt(2 * Math.E) * phase * Math.Exp(-phase * phase) : 0;
    }
}
