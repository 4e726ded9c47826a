using MathNet.Numerics.Optimization;

namespace BcNotebooks;

/// <summary>Calibrates our solver on the reference of the records, before it is asked for their echoes.</summary>
/// <remarks>
/// The speed, the gain and the delay were read from the first arrivals near the sources, where a coarse grid or a
/// sponge can bias them by a percent or two. Here they are corrected by the reference over several wavelengths. Under
/// an open top, a sponge is fitted too. No sponge or PML lets out the low frequencies, nor the waves that graze it.
/// What it sends back also lights the medium, so a fit that left it out would take it for a part of the medium.
/// </remarks>
internal sealed class ReferenceFit
{
    /// <summary>A correction is at most this many times the misfit of the first arrivals: a generous bound.</summary>
    private const double CorrectionPerMisfit = 3;

    /// <summary>Cells to the distance that a wave covers in a pulse width. The speed is then right to 0.05 %.</summary>
    private const double CellsPerWidth = 3.3;

    /// <summary>The wavelet and the filter together last about this many pulse widths.</summary>
    private const double WidthsOfPulse = 12;

    private readonly EchoTraces _echoes;
    private readonly Box _box;
    private readonly Axis _steps;
    private readonly GridPoint _source;
    private readonly GridPoint[] _receivers;
    private readonly double[] _wavelet, _measured;
    private readonly double _pulseWidth;
    private readonly CancellationToken _cancellation;

    private ReferenceFit(EchoTraces echoes, BandFilter band, double pulseWidth, CancellationToken cancellation)
    {
        (_echoes, _pulseWidth, _cancellation) = (echoes, pulseWidth, cancellation);
        var (records, reference) = (echoes.Records, echoes.Reference!);
        double speed = echoes.LineSpeed, longestOffset = reference.Receivers[^1];
        double cell = speed * pulseWidth / CellsPerWidth;
        double duration = Math.Min(records.Times.End, longestOffset / speed + WidthsOfPulse * pulseWidth);
        double depth = Math.Max(records.SourceDepth, records.ReceiverDepth);
        _box = Box.Around(Medium.FromSpeed((_, _) => speed), new(-cell, longestOffset + cell), anchor: 0, duration / 2,
            cell, ActiveRegion.Tile, depth, cancellation);
        if (echoes.Top == Top.Open) _box = _box.Opened(speed * duration / 2);
        _source = PointAt(0, records.SourceDepth);
        _receivers = [.. reference.Receivers.Select(x1 => PointAt(x1, records.ReceiverDepth))];

        double timeStep = GridPlan.LongestStep(cell, speed * Math.Exp(MostCorrection));
        _steps = new(0, timeStep, (int)(duration / timeStep));
        var filter = new ResamplingFilter(records.Times, _steps, band, pulseWidth);
        _wavelet = filter.Apply([.. records.Wavelet!])[0];
        _measured = Joined(filter.Apply(reference.Traces.ToRowArrays()));

        GridPoint PointAt(double x1, double below) => new(_box, echoes.Top, new(x1, -below));
    }

    /// <summary>The largest relative change of the speed or the gain, and the largest delay in pulse widths.</summary>
    private double MostCorrection => CorrectionPerMisfit * _echoes.DirectWaveMisfit;

    /// <summary>The echoes with their speed and wavelet corrected, and the sponge if there is one.</summary>
    /// <param name="echoes">The traces. If they have no reference, they are returned as they are.</param>
    /// <param name="band">The filter of the band in which to fit.</param>
    /// <param name="pulseWidth">The width of the filtered wavelet.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static (EchoTraces, Sponge?) Of(
        EchoTraces echoes, BandFilter band, double pulseWidth, CancellationToken cancellation)
    {
        if (echoes.Reference is null) return (echoes, null);
        var fit = new ReferenceFit(echoes, band, pulseWidth, cancellation);
        var best = fit.Search([0]);
        if (echoes.Top == Top.Open)
        {
            // A sponge is believed if it explains most of what is left without one.
            var damped = fit.Search(fit.RoughSponge());
            if (damped.Unexplained < best.Unexplained / 2) best = damped;
        }
        return (fit.Corrected(best), best.Sponge);
    }

    /// <summary>The parameters of the best of a few sponges, near and far, thin and thick.</summary>
    private double[] RoughSponge()
    {
        double[] starts = [0, 2, 4], logThicknesses = [0, 0.7, 1.4, 2.1];
        double[][] points = [.. starts.SelectMany(_ => logThicknesses, (start, log) => new[] { 0, start, log, 0 })];
        double[] unexplained = Work.Map(points.Length, at => Try(points[at]).Unexplained, _cancellation);
        return points[Array.IndexOf(unexplained, unexplained.Min())];
    }

    /// <summary>The Nelder–Mead search, which ends when the misfits at its corners agree to a few percent.</summary>
    private Candidate Search(double[] start)
    {
        // The parameters are scaled to be of order one, so one first step suits them all.
        const double FirstStep = 0.2, Tolerance = 0.01;

        // Each iteration simulates the reference, so their number is bounded.
        const int MostIterations = 150;
        var best = Try(start);
        var objective = ObjectiveFunction.Value(point =>
        {
            var candidate = Try([.. point]);
            if (candidate.Unexplained < best.Unexplained) best = candidate;
            return candidate.Unexplained;
        });
        try
        {
            Vector<double> first = CreateVector.Dense(start), steps = CreateVector.Dense(start.Length, FirstStep);
            NelderMeadSimplex.Minimum(objective, first, steps, Tolerance, MostIterations);
        }
        catch (MaximumIterationsException)
        {
            // The best candidate so far will do.
        }
        return best;
    }

    /// <summary>Simulates the reference, and fits its gain and delay by least squares.</summary>
    /// <param name="parameters">
    /// The change of the speed. For a sponge there follow its start and the logarithm of its thickness, both in pulse
    /// lengths, and the logarithm of half its power.
    /// </param>
    private Candidate Try(double[] parameters)
    {
        double speed = _echoes.LineSpeed * Math.Exp(MostCorrection * Math.Tanh(parameters[0]));
        double length = _echoes.LineSpeed * _pulseWidth;
        var sponge = parameters is [_, var start, var logThickness, var logPower]
            ? new Sponge(length * start, length * Math.Exp(logThickness), Rate: 1 / _pulseWidth, 2 * Math.Exp(logPower))
            : null;

        // A gain adds a share of the wave itself, and a delay takes off a share of its derivative.
        double[][] traces = Simulate(speed, sponge);
        double[] wave = Joined(traces), slope = Joined(traces.Select(trace => Derivative(trace, _steps.Step)));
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
        double gain = Math.Clamp(best.Gain, 1 - MostCorrection, 1 + MostCorrection);
        double delay = Math.Clamp(best.Delay, -MostCorrection * _pulseWidth, MostCorrection * _pulseWidth);
        double[] sent = [.. _echoes.Records.Wavelet!], wavelet = Simd.Scaled(gain, sent);
        Simd.AddScaled(wavelet, -delay, Derivative(sent, _echoes.Records.Times.Step));
        return _echoes.WithWavelet(wavelet) with { LineSpeed = best.Speed };
    }

    private static double[] Derivative(double[] series, double step)
    {
        var slopes = new double[series.Length];
        for (int n = 1; n < series.Length - 1; n++) slopes[n] = (series[n + 1] - series[n - 1]) / (2 * step);
        return slopes;
    }

    private static double[] Joined(IEnumerable<double[]> traces) => traces.SelectMany(trace => trace).ToArray();

    /// <summary>A uniform medium and its top, with the part of the reference's energy that is unexplained.</summary>
    private sealed record Candidate(double Speed, Sponge? Sponge, double Gain, double Delay, double Unexplained);
}
