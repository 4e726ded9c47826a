using MathNet.Numerics.Optimization;

namespace BcNotebooks;

/// <summary>Sets up our solver so that it gives the reference of the records, before it is asked for their echoes.</summary>
/// <remarks>
/// The speed, the gain and the delay were read from the first arrivals near the sources, where a coarse grid or a
/// sponge can bias them by a percent or two. Here they are corrected by the reference over several wavelengths. Under
/// an open top, a sponge is fitted too. No sponge or PML lets out the low frequencies, nor the waves that graze it.
/// What it sends back also lights the medium, so a fit that left it out would take it for a part of the medium.
/// </remarks>
internal sealed class ReferenceFit
{
    /// <summary>A correction is at most this many times the part of the first arrivals that was left unexplained.</summary>
    private const double MostCorrection = 3;

    /// <summary>Cells to the distance that a wave covers in a width of the wavelet. The speed is then right to 0.05 %.</summary>
    private const double CellsPerWidth = 3.3;

    private readonly EchoTraces _echoes;
    private readonly Box _box;
    private readonly Axis _steps;
    private readonly GridPoint _source;
    private readonly GridPoint[] _receivers;
    private readonly double[] _wavelet, _measured;
    private readonly double _width;
    private readonly CancellationToken _cancellation;

    private ReferenceFit(EchoTraces echoes, Gather reference, BandFilter filter, double width, CancellationToken cancellation)
    {
        (_echoes, _width, _cancellation) = (echoes, width, cancellation);
        var (records, speed, longest) = (echoes.Records, echoes.LineSpeed, reference.Receivers[^1]);

        // The wavelet and the filter together last about twelve widths.
        double cell = speed * width / CellsPerWidth, duration = Math.Min(records.Times.End, longest / speed + 12 * width);
        _box = Box.Around(Medium.FromSpeed((_, _) => speed), new(-cell, longest + cell), anchor: 0, duration / 2, cell,
            ActiveRegion.Tile, Math.Max(records.SourceDepth, records.ReceiverDepth), cancellation);
        if (echoes.Top == Top.Open) _box = _box.Opened(speed * duration / 2);
        _source = new(_box, echoes.Top, new(0, -records.SourceDepth));
        _receivers = [.. reference.Receivers.Select(x1 => new GridPoint(_box, echoes.Top, new(x1, -records.ReceiverDepth)))];

        double timeStep = GridPlan.LongestStep(cell, speed * Math.Exp(MostCorrection * echoes.DirectWaveMisfit));
        _steps = new(0, timeStep, (int)(duration / timeStep));
        var band = new Band(records.Times, _steps, filter, width);
        (_wavelet, _measured) = (band.Apply([.. records.Wavelet!])[0], Joined(band.Apply(reference.Traces.ToRowArrays())));
    }

    /// <summary>The echoes with their speed and wavelet corrected, and the sponge if there is one.</summary>
    /// <param name="echoes">The traces, with their reference.</param>
    /// <param name="filter">The filter of the band in which to fit.</param>
    /// <param name="width">The width of the filtered wavelet.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (EchoTraces Echoes, Sponge? Sponge) Of(
        EchoTraces echoes, BandFilter filter, double width, CancellationToken cancellation)
    {
        if (echoes.Reference is not { } reference) return (echoes, null);
        var fit = new ReferenceFit(echoes, reference, filter, width, cancellation);
        var best = fit.Search([0]);

        // A sponge is believed if it explains most of what is left without one.
        if (echoes.Top == Top.Open && fit.Search(fit.RoughSponge()) is var damped && damped.Unexplained < best.Unexplained / 2)
            best = damped;
        return (fit.Corrected(best), best.Sponge);
    }

    /// <summary>The best of a few sponges, near and far, thin and thick.</summary>
    private double[] RoughSponge()
    {
        double[][] points = [.. from start in (double[])[0, 2, 4]
                                from thickness in (double[])[0, 0.7, 1.4, 2.1]
                                select new[] { 0, start, thickness, 0 }];
        double[] unexplained = Work.Map(points.Length, at => Try(points[at]).Unexplained, _cancellation);
        return points[unexplained.Index().MinBy(tried => tried.Item).Index];
    }

    /// <summary>The simplex method, which ends when the misfits at its corners agree to a few percent.</summary>
    private Candidate Search(double[] start)
    {
        var best = Try(start);
        var objective = ObjectiveFunction.Value(point =>
        {
            var candidate = Try([.. point]);
            if (candidate.Unexplained < best.Unexplained) best = candidate;
            return candidate.Unexplained;
        });
        try
        {
            var (first, steps) = (Vector<double>.Build.Dense(start), Vector<double>.Build.Dense(start.Length, 0.2));
            NelderMeadSimplex.Minimum(objective, first, steps, convergenceTolerance: 0.01, maximumIterations: 150);
        }
        catch (MaximumIterationsException)
        {
            // The best candidate so far will do.
        }
        return best;
    }

    /// <summary>A point holds the change of the speed, and perhaps the start, the thickness and the power of a sponge.</summary>
    private Candidate Try(double[] point)
    {
        double speed = _echoes.LineSpeed * Math.Exp(MostCorrection * _echoes.DirectWaveMisfit * Math.Tanh(point[0]));
        double length = _echoes.LineSpeed * _width;
        var sponge = point is [_, var start, var thickness, var power]
            ? new Sponge(length * start, length * Math.Exp(thickness), Rate: 1 / _width, 2 * Math.Exp(power))
            : null;

        // A gain adds a share of the wave itself, and a delay takes off a share of its derivative.
        double[][] traces = Simulate(speed, sponge);
        double[] wave = Joined(traces), slope = Joined(Array.ConvertAll(traces, trace => Derivative(trace, _steps.Step)));
        double[] residual = [.. _measured];
        double gain = Simd.Dot(residual, wave) / Simd.Dot(wave, wave);
        Simd.AddScaled(residual, -gain, wave);
        double delay = -Simd.Dot(residual, slope) / Simd.Dot(slope, slope);
        Simd.AddScaled(residual, delay, slope);
        return new(speed, sponge, gain, delay, Simd.Dot(residual, residual) / Simd.Dot(_measured, _measured));
    }

    private double[][] Simulate(double speed, Sponge? sponge)
    {
        var scheme = new Leapfrog(_box.With(Array.ConvertAll(_box.Speeds, _ => speed)), _steps.Step, sponge);
        var sources = new PointSources(scheme, _echoes.Top, [_source], [_wavelet]);
        var receivers = new PointReceivers(_receivers, _steps.Count, stepsPerSample: 1, sources.Scale);
        new Propagator(scheme).Run(sources, receivers, _steps.Count - 1, _cancellation);
        return receivers.Traces;
    }

    private EchoTraces Corrected(Candidate best)
    {
        var (records, most) = (_echoes.Records, MostCorrection * _echoes.DirectWaveMisfit);
        double gain = Math.Clamp(best.Gain, 1 - most, 1 + most), delay = Math.Clamp(best.Delay, -most * _width, most * _width);
        double[] sent = [.. records.Wavelet!], wavelet = Simd.Scaled(gain, sent);
        Simd.AddScaled(wavelet, -delay, Derivative(sent, records.Times.Step));
        return _echoes.WithWavelet(wavelet) with { LineSpeed = best.Speed };
    }

    private static double[] Derivative(double[] series, double step)
    {
        var slopes = new double[series.Length];
        for (int n = 1; n < series.Length - 1; n++) slopes[n] = (series[n + 1] - series[n - 1]) / (2 * step);
        return slopes;
    }

    private static double[] Joined(double[][] traces)
    {
        var all = new double[traces.Length * traces[0].Length];
        for (int at = 0; at < traces.Length; at++) traces[at].CopyTo(all, at * traces[0].Length);
        return all;
    }

    /// <summary>A uniform medium and its top, with the part of the reference's energy that they leave unexplained.</summary>
    private sealed record Candidate(double Speed, Sponge? Sponge, double Gain, double Delay, double Unexplained);
}
