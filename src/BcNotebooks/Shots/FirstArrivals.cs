namespace BcNotebooks;

/// <summary>
/// The first arrivals at about a wavelength from the sources, averaged over the shots, and the direct wave that fits them.
/// Nearer traces depend on the solver, and further ones on the medium.
/// </summary>
internal sealed class FirstArrivals
{
    private readonly ShotRecords _records;
    private readonly WaveletBand _wavelet;
    private readonly double _speed, _delay;
    private readonly (double Offset, int Count)[] _windows;
    private readonly Contour _contour;
    private readonly double[] _spectrum;
    private readonly Func<double[][], double[][]> _inverse;
    private readonly Vector<double> _measured;
    private readonly double[] _nearest;

    public FirstArrivals(ShotRecords records, WaveletBand wavelet)
    {
        var (times, near) = (records.Times, Near(records, wavelet.Period));
        var (start, slowness) = MathNet.Numerics.Fit.Line(
            [.. near.Select(trace => trace.Offset)], [.. near.Select(trace => trace.Onset)]);
        Check.That(slowness > 0, $"The first arrivals do not get later with the offset. Check the positions of the traces.");
        (_records, _wavelet, _speed, _nearest) = (records, wavelet, 1 / slowness, near[0].Samples);
        _delay = start - Onset(wavelet.Samples, wavelet.Times, wavelet.Period);
        // Each window ends just after the wavelet's centre, ahead of any echo.
        double end = wavelet.Centre + _delay + 0.2 * wavelet.Period;
        _windows = Array.ConvertAll(near,
            trace => (trace.Offset, (int)Math.Min(times.Count, Math.Max(4, times.IndexOf(end + trace.Offset * slowness)))));
        var longest = times with { Count = _windows[^1].Count };
        _contour = new(Math.Max(longest.End, 2 * wavelet.Period), wavelet.Highest, times.Step);
        (_inverse, _spectrum) = (_contour.Inverse(longest), _contour.SpectrumOf(wavelet));
        _measured = Windowed(_contour.Forward(times, wavelet.Period)([.. near.Select(trace => trace.Samples)]));
    }

    /// <summary>
    /// Half a period off, the wave of the other sign fits nearly as well. So the best start of each sign is tried.
    /// </summary>
    public DirectWave Best(Top top, double? speed = null)
    {
        var wave = new DirectWave(top, _records.SourceDepth, _records.ReceiverDepth, speed ?? _speed);
        var starts = Enumerable.Range(-6, 13).Select(k => wave with { Delay = _delay + k * _wavelet.Period / 8 })
            .Select(start => (Wave: start, Match: Model(start).Normalize(2) * _measured))
            .OrderByDescending(start => Math.Abs(start.Match)).DistinctBy(start => start.Match > 0).ToArray();
        var first = Improved(starts[0].Wave, speed is null);
        var second = first.Misfit > LineFit.Tolerance ? Improved(starts[^1].Wave, speed is null) : first;
        return second.Misfit < first.Misfit ? second : first;
    }

    /// <summary>The share of a wave's lowest frequencies that the nearest of the traces holds.</summary>
    public double SlowShare(DirectWave wave)
    {
        var slow = new Contour(_records.Times.End / 2, cut: 1 / _records.Times.End, _records.Times.Step);
        var sent = wave.Sent(Contour.At(slow.SpectrumOf(_wavelet), 0), slow.P[0]);
        return (Contour.At(slow.Forward(_records.Times, _wavelet.Period)([_nearest])[0], 0)
            / (wave.Gain * sent * wave.Green(_windows[0].Offset, slow.P[0]))).Real;
    }

    /// <summary>
    /// By Gauss–Newton steps, each of at most the size that its quantity may have. The dispersion and the kick are slight, and
    /// are moved only as far as they stand out from what is unexplained.
    /// </summary>
    private DirectWave Improved(DirectWave wave, bool withSpeed)
    {
        const int Rounds = 6, Slight = 2;
        const double Nudge = 1e-4;
        Func<DirectWave, double, DirectWave>[] moves =
        [
            (w, step) => w with { Dispersion = w.Dispersion + step * Math.Pow(0.01 * _wavelet.Period, 2) },
            (w, step) => w with { Kick = w.Kick + step * _wavelet.Jump },
            (w, step) => w with { Delay = w.Delay + step * 0.1 * _wavelet.Period },
            (w, step) => w with { Speed = w.Speed * Math.Exp(withSpeed ? 0.1 * step : 0) },
        ];
        var moved = new double[moves.Length];
        for (int round = 0; ; round++)
        {
            var model = Model(wave);
            double gain = model * _measured / (model * model);
            var residual = _measured - gain * model;
            wave = wave with { Gain = gain, Misfit = residual.L2Norm() / _measured.L2Norm() };
            if (round == Rounds || !double.IsNormal(gain)) return wave;
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(
                [.. moves.Select(move => gain * (Model(move(wave, Nudge)) - model) / Nudge), gain * model]);
            var (normal, right) = (slopes.TransposeThisAndMultiply(slopes), residual * slopes);
            for (int i = 0; i < moves.Length; i++)
            {
                double restraint = i < Slight ? residual * residual : 0;
                normal[i, i] += restraint + 1e-14 * normal[moves.Length, moves.Length];
                right[i] -= restraint * moved[i];
            }
            foreach (var (i, step) in normal.Solve(right).Take(moves.Length).Select(step => Math.Clamp(step, -1, 1)).Index())
                (wave, moved[i]) = (moves[i](wave, step), moved[i] + step);
        }
    }

    private Vector<double> Model(DirectWave wave) => Windowed([.. _windows.Select(window => _contour.Spectrum(
        (k, p) => wave.Sent(Contour.At(_spectrum, k), p) * wave.Green(window.Offset, p)))]);

    private Vector<double> Windowed(double[][] spectra) => Vector<double>.Build.DenseOfEnumerable(
        _inverse(spectra).SelectMany((trace, i) => trace.Take(_windows[i].Count)));

    /// <summary>Up to six mean traces. The wavelength is not known yet, so they are chosen by how late they start.</summary>
    private static (double Offset, double[] Samples, double Onset)[] Near(ShotRecords records, double period)
    {
        double bin = RecordedTrace.ReceiverSpacing(records) / 16;
        List<(double Offset, double[] Samples, double Onset)> traces = [];
        foreach (var group in records.Traces.Where(trace => !trace.IsSilent)
            .GroupBy(trace => Math.Round(trace.Distance / bin)).OrderBy(group => group.Key))
        {
            var mean = new double[records.Times.Count];
            foreach (var trace in group) Simd.AddScaled(mean, 1.0 / group.Count(), trace.Values());
            traces.Add((group.Average(trace => trace.Distance), mean, Onset(mean, records.Times, period)));
            if (traces.Count > 2 && traces[^1].Onset > traces[0].Onset + period) break;
        }
        Check.That(traces.Count > 2, $"The records need live traces at three or more distances from a source.");
        var near = traces[Math.Min(traces.Count - 2, traces.FindIndex(trace => trace.Offset > 0.3 * traces[^1].Offset))..];
        return [.. near.Where((_, i) => (near.Count - 1 - i) % (1 + (near.Count - 1) / 6) == 0)];
    }

    /// <summary>
    /// The time by which a quarter of the first wave has come, where only its strong part counts. Under a free top a later echo
    /// can be stronger.
    /// </summary>
    private static double Onset(double[] signal, Axis times, double period)
    {
        double peak = Simd.Peak(signal), sum = 0;
        if (peak == 0) return double.NaN;
        double end = Array.FindIndex(signal, value => Math.Abs(value) > 0.15 * peak) + 1.2 * period / times.Step;
        double[] weights = [.. signal.Select((value, n) => n <= end ? Math.Pow(value / peak, 4) : 0)];
        double quarter = weights.Sum() / 4;
        int n = Array.FindIndex(weights, weight => (sum += weight) >= quarter);
        return times[n] + times.Step * (0.5 - (sum - quarter) / weights[n]);
    }
}
