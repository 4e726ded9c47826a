namespace BcNotebooks;

/// <summary>Splits traces, in time, into what a uniform medium would have returned and the echo.</summary>
/// <remarks>
/// The split is made on spectra, since records, reference and closed form may all be sampled differently. On the way
/// back, all that lies far above the wavelet's band fades out, in the traces and in the wavelet alike.
/// </remarks>
internal sealed class TraceSplitter
{
    private readonly UniformRecord _uniform;
    private readonly Func<double[][], double[][]> _forward, _inverse;
    private readonly double _gain;

    public TraceSplitter(ShotRecords records, LineFit fit)
    {
        // The period of the transform is twice the record.
        var contour = new Contour(records.Times.End / 1.5, cut: 1.5 * fit.Wavelet.Highest, records.Times.Step);

        // The times begin before the source does, also if the records are early.
        double start = Math.Min(0, fit.Direct.Delay) - fit.Wavelet.Period / 4;
        double step = Math.PI / contour.P[^1].Imaginary;
        Times = new(start, step, (int)((records.Times.End - start) / step) + 1);

        (_uniform, _gain) = (new(records, fit, contour), fit.Direct.Gain);
        (_forward, _inverse) = (contour.Forward(records.Times, fit.Fading), contour.Inverse(Times));
    }

    /// <summary>The times of what it returns, on the clock of the records.</summary>
    public Axis Times { get; }

    /// <summary>The wavelet as it was sent.</summary>
    public double[] Sent => _inverse([_uniform.Sent])[0];

    public bool HasMeasuredDirectWaveOf(RecordedTrace trace) => _uniform.HasMeasured(trace);

    public double[][] DirectWaves(RecordedTrace[] traces) => _inverse(_uniform.Of(traces));

    /// <summary>The wave in the uniform medium at these distances, whatever the place.</summary>
    public double[][] DirectWaves(double[] distances) =>
        _inverse(Work.Map(distances.Length, at => _uniform.At(distances[at])));

    public double[][] Echoes(RecordedTrace[] traces)
    {
        double[][] spectra = _forward(Array.ConvertAll(traces, trace => trace.Values(_gain)));
        foreach (var (spectrum, uniform) in spectra.Zip(_uniform.Of(traces))) Simd.AddScaled(spectrum, -1, uniform);
        return _inverse(spectra);
    }
}
