namespace BcNotebooks;

/// <summary>
/// Shot records less their direct wave, with a gain of 1. Nothing has been divided by the wavelet, so these traces
/// keep none of the errors that a conversion magnifies. They are what a refinement fits.
/// </summary>
/// <param name="Records">The echoes, and the wavelet as it was really sent.</param>
/// <param name="Top">What lies above the line.</param>
/// <param name="LineSpeed">The speed of the uniform medium whose direct wave was taken out.</param>
/// <param name="Unevenness">The relative difference of the first arrivals from those in that medium.</param>
/// <param name="RecordPower">The mean square of the whole records, times their sampling interval.</param>
/// <param name="NoiseDensity">The variance of the noise in a sample, times the sampling interval.</param>
internal sealed record EchoTraces(
    ShotRecords Records, Top Top, double LineSpeed, double Unevenness, double RecordPower, double NoiseDensity)
{
    /// <summary>The wave in the uniform medium, as a reference has measured it, for a source at x¹ = 0.</summary>
    public Gather? Reference { get; init; }

    /// <summary>The relative misfit of the direct wave. The speed at the line and the gain may be as far off.</summary>
    public double DirectWaveMisfit { get; init; }

    /// <summary>The ring and its water; null for the echoes of a line.</summary>
    public Bath? Bath => Records.Ring is { } ring ? new(ring, LineSpeed) : null;

    public EchoTraces WithWavelet(IEnumerable<double> wavelet) =>
        this with { Records = Records.With(Records.Gathers, wavelet) };

    /// <summary>The echoes of records that have more white noise, at a level relative to their RMS.</summary>
    public EchoTraces WithNoise(double level, int seed)
    {
        double density = level * level * RecordPower;
        var noisy = Records.WithNoiseOfDeviation(Math.Sqrt(density / Records.Times.Step), seed);
        return this with { Records = noisy, NoiseDensity = NoiseDensity + density };
    }
}
