namespace BcNotebooks;

/// <summary>Splits traces into what a uniform medium would have returned and the echo, both in time.</summary>
/// <remarks>
/// The split is made on spectra, since records, reference and closed form may all be sampled differently. On the way
/// back, all that lies far above the wavelet's band fades out, in the traces and in the wavelet alike.
/// </remarks>
internal sealed class TraceSplitter
{
    /// <summary>The cut lies at this multiple of the end of the wavelet's band, so that the band is intact.</summary>
    public const double CutAboveBand = 1.5;

    private readonly Func<double[][], double[][]> _forward, _inverse;
    private readonly double _gain;

    public TraceSplitter(ShotRecords records, LineFit fit)
    {
        // The period of the transform is twice the record.
        double observationTime = 2 * records.Times.End / Contour.Period;
        var contour = new Contour(observationTime, CutAboveBand * fit.Wavelet.Highest, records.Times.Step);

        // The times begin a quarter of a period before the source does, also if the records are early.
        double start = Math.Min(0, fit.Direct.Delay) - fit.Wavelet.Period / 4;
        double step = Math.PI / contour.P[^1].Imaginary;
        Times = new(start, step, (int)((records.Times.End - start) / step) + 1);

        Uniform = new(records, fit, contour);
        _gain = fit.Direct.Gain;
        _forward = contour.Forward(records.Times, fit.Wavelet.Fading);
        _inverse = contour.Inverse(Times);
    }

    /// <summary>The times of all that it returns, on the clock of the records.</summary>
    public Axis Times { get; }

    public UniformRecord Uniform { get; }

    /// <summary>The wavelet as it was sent.</summary>
    public double[] Sent => _inverse([Uniform.Sent])[0];

    /// <summary>What these traces would have been in the uniform medium.</summary>
    public double[][] DirectWaves(RecordedTrace[] traces) => _inverse(Uniform.Of(traces));

    /// <summary>The wave in the uniform medium at these distances, whatever the place.</summary>
    public double[][] DirectWaves(double[] distances) =>
        _inverse(Work.Map(distances.Length, at => Uniform.At(distances[at])));

    /// <summary>These traces less their direct waves, with a gain of 1.</summary>
    public double[][] Echoes(RecordedTrace[] traces)
    {
        double[][] spectra = _forward(Array.ConvertAll(traces, trace => trace.Values(_gain)));
        Uniform.SubtractFrom(spectra, traces);
        return _inverse(spectra);
    }
}
