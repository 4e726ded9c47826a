namespace BcNotebooks;

/// <summary>
/// The first arrivals at about a wavelength from the sources, averaged over the shots, and the direct wave that fits them.
/// Nearer traces depend on the solver, and further ones on the medium.
/// </summary>
internal sealed class FirstArrivals
{
    private readonly ShotRecords _records;
    private readonly double _period, _speed, _delay, _jump;
    private readonly Contour _contour;
    private readonly (double Offset, int Count)[] _windows;
    private readonly double[] _wavelet;
    private readonly Func<double[][], double[][]> _inverse;
    private readonly Vector<double> _measured;

    public FirstArrivals(ShotRecords records, WaveletBand band)
    {
        var (times, near) = (records.Times, Near(records, band.Period));
        var (start, slowness) = MathNet.Numerics.Fit.Line([.. near.Select(trace => trace.Offset)], [.. near.Select(trace => trace.Onset)]);
        Check.That(slowness > 0, $"The first arrivals do not get later with the offset. Check the positions of the traces.");
        (_records, _period, _speed, _delay) = (records, band.Period, 1 / slowness, start - Onset(band.Samples, band.Times));
        _windows = [.. near.Select(trace => (trace.Offset,
            Math.Clamp((int)times.IndexOf(band.Centre + _delay + 0.2 * _period + trace.Offset * slowness), 4, times.Count)))];
        var longest = times with { Count = _windows[^1].Count };
        _contour = new(longest.End, band.Highest, times.Step);
        _inverse = _contour.Inverse(longest);
        _wavelet = band.On(_contour);
        _measured = Windowed(_contour.Forward(times, _period)([.. near.Select(trace => trace.Samples)]));
        _jump = band.Jump;
    }

    /// <summary>By Gauss–Newton steps. The dispersion and the kick are small, and are moved only as far as the misfit can tell.</summary>
    public DirectWave Fit(Top top, double? speed = null)
    {
        var wave = new DirectWave(top, _records.SourceDepth, _records.ReceiverDepth, speed ?? _speed) { Misfit = 1 };
        // Whole trials come first, since the steps could settle half a period off, with the other sign.
        wave = Enumerable.Range(-4, 9).Select(k => wave with { Delay = _delay + k * _period / 10 })
            .MaxBy(trial => Math.Abs(Model(trial).Normalize(2) * _measured))!;
        Func<DirectWave, double, DirectWave>[] moves =
        [
            (w, step) => w with { Dispersion = w.Dispersion + step * 1e-4 * _period * _period },
            (w, step) => w with { Kick = w.Kick + step * _jump },
            (w, step) => w with { Delay = w.Delay + step * 0.1 * _period },
            (w, step) => w with { Speed = speed ?? w.Speed * Math.Exp(0.1 * step) },
        ];
        var moved = new double[2];
        for (int round = 0; round < 6; round++)
        {
            var model = Model(wave);
            double gain = model * _measured / (model * model);
            var residual = _measured - gain * model;
            wave = wave with { Gain = gain, Misfit = residual.L2Norm() / _measured.L2Norm() };
            if (round == 5) break;
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(
                [.. moves.Select(move => gain * (Model(move(wave, 1e-4)) - model) / 1e-4), gain * model]);
            var (normal, right) = (slopes.TransposeThisAndMultiply(slopes), residual * slopes);
            for (int i = 0; i < moves.Length; i++)
            {
                double restraint = i < moved.Length ? residual * residual : 0;
                normal[i, i] += restraint + 1e-14 * normal[moves.Length, moves.Length];
                right[i] -= restraint * moved.ElementAtOrDefault(i);
            }
            foreach (var (i, step) in normal.Solve(right).Take(moves.Length).Select(step => Math.Clamp(step, -1, 1)).Index())
            {
                wave = moves[i](wave, step);
                if (i < moved.Length) moved[i] += step;
            }
        }
        return wave;
    }

    private Vector<double> Model(DirectWave wave) => Windowed([.. _windows.Select(window => _contour.Spectrum(
        (k, p) => wave.Sent(Contour.At(_wavelet, k), p) * wave.Green(window.Offset, p)))]);

    private Vector<double> Windowed(double[][] spectra) => Vector<double>.Build.DenseOfEnumerable(
        _inverse(spectra).SelectMany((trace, i) => trace.Take(_windows[i].Count)));

    /// <summary>Up to six mean traces. The wavelength is not known yet, so they are chosen by how late they start.</summary>
    private static (double Offset, double[] Samples, double Onset)[] Near(ShotRecords records, double period)
    {
        double bin = RecordedTrace.ReceiverSpacing(records) / 16;
        List<(double Offset, double[] Samples, double Onset)> traces = [];
        foreach (var group in records.Gathers.SelectMany(RecordedTrace.Of)
            .GroupBy(trace => Math.Round(trace.Distance / bin)).OrderBy(group => group.Key))
        {
            var mean = new double[records.Times.Count];
            foreach (var trace in group) Simd.AddScaled(mean, 1.0 / group.Count(), trace.Values());
            traces.Add((group.Average(trace => trace.Distance), mean, Onset(mean, records.Times)));
            if (traces.Count > 2 && traces[^1].Onset > traces[0].Onset + period) break;
        }
        Check.That(traces.Count > 2, $"The records need live traces at three or more distances from a source.");
        var near = traces[Math.Min(traces.Count - 2, traces.FindIndex(trace => trace.Offset > 0.3 * traces[^1].Offset))..];
        return [.. near.Where((_, i) => (near.Count - 1 - i) % (1 + (near.Count - 1) / 6) == 0)];
    }

    /// <summary>The time by which a quarter of a signal has come, where only its strong part counts.</summary>
    private static double Onset(double[] signal, Axis times)
    {
        double peak = Simd.Peak(signal), sum = 0;
        double[] weights = Array.ConvertAll(signal, value => Math.Pow(value / peak, 4));
        double quarter = weights.Sum() / 4;
        int n = Array.FindIndex(weights, weight => (sum += weight) >= quarter);
        return times[n] + times.Step * (0.5 - (sum - quarter) / weights[n]);
    }
}
