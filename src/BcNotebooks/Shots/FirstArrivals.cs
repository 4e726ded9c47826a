namespace BcNotebooks;

/// <summary>
/// The first arrivals at about a wavelength from the sources, averaged over the shots, and the direct wave that fits
/// them. Nearer traces depend on the solver, and further ones on the medium.
/// </summary>
internal sealed class FirstArrivals
{
    /// <summary>In periods. A first arrival is used up to this long after its centre, ahead of any echo.</summary>
    public const double WindowEnd = 0.2;

    private const int LeastSamples = 4;

    private readonly ShotRecords _records;
    private readonly WaveletBand _wavelet;
    private readonly double _roughSpeed, _roughDelay;

    /// <summary>For each mean trace, its distance from the source and the number of samples that are used.</summary>
    private readonly (double Distance, int Count)[] _windows;
    private readonly Contour _contour;
    private readonly double[] _waveletSpectrum, _nearestTrace;
    private readonly Func<double[][], double[][]> _inverse;

    /// <summary>The samples in all windows, one window after the other.</summary>
    private readonly Vector<double> _measured;

    public FirstArrivals(ShotRecords records, WaveletBand wavelet)
    {
        (_records, _wavelet) = (records, wavelet);
        var times = records.Times;
        var near = MeanTrace.NearSources(records, wavelet.Period);
        _nearestTrace = near[0].Samples;

        // A straight line through the onsets gives the first guess.
        var (onsetAtSource, slowness) = MathNet.Numerics.Fit.Line(
            [.. near.Select(trace => trace.Distance)], [.. near.Select(trace => trace.Onset)]);
        Check.That(slowness > 0,
            $"The first arrivals do not get later with the offset. Check the positions of the traces.");
        _roughSpeed = 1 / slowness;
        _roughDelay = onsetAtSource - MeanTrace.OnsetOf(wavelet.Samples, wavelet.Times, wavelet.Period);

        double endAtSource = wavelet.Centre + _roughDelay + WindowEnd * wavelet.Period;
        _windows = Array.ConvertAll(near, trace =>
        {
            double samples = times.IndexOf(endAtSource + trace.Distance * slowness);
            return (trace.Distance, (int)Math.Min(times.Count, Math.Max(LeastSamples, samples)));
        });
        var longest = times with { Count = _windows[^1].Count };
        _contour = new(Math.Max(longest.End, 2 * wavelet.Period), wavelet.Highest, times.Step);
        _inverse = _contour.Inverse(longest);
        _waveletSpectrum = _contour.SpectrumOf(wavelet);
        _measured = Windowed(_contour.Forward(times, wavelet.Period)([.. near.Select(trace => trace.Samples)]));
    }

    /// <summary>The direct wave under this top that fits best. Its speed is fitted too, unless it is given.</summary>
    public DirectWave BestFit(Top top, double? speed = null)
    {
        // The fit starts from the best of some delays, up to three quarters of a period either side of the guess.
        const int DelaysPerPeriod = 8, DelaysEachSide = 6;
        var guess = new DirectWave(top, _records.SourceDepth, _records.ReceiverDepth, speed ?? _roughSpeed);
        var start = Enumerable.Range(-DelaysEachSide, 2 * DelaysEachSide + 1)
            .Select(k => guess with { Delay = _roughDelay + k * _wavelet.Period / DelaysPerPeriod })
            .MaxBy(wave => Math.Abs(Model(wave).Normalize(2) * _measured))!;
        return Fitted(start, fitsSpeed: speed is null);
    }

    /// <summary>The lowest frequencies in the nearest trace, as a share of those that the direct wave has.</summary>
    public double LowFrequencyShare(DirectWave wave)
    {
        var times = _records.Times;
        var lowest = new Contour(times.End / 2, cut: 1 / times.End, times.Step);
        var p = lowest.P[0];
        var sent = wave.Sent(Contour.At(lowest.SpectrumOf(_wavelet), 0), p);
        var recorded = Contour.At(lowest.Forward(times, _wavelet.Period)([_nearestTrace])[0], 0);
        return (recorded / (wave.Gain * sent * wave.Green(_windows[0].Distance, p))).Real;
    }

    /// <summary>
    /// The unknowns of the fit besides the gain. A step of 1 changes each by about as much as it can plausibly be off.
    /// </summary>
    private Unknown[] Unknowns(bool fitsSpeed)
    {
        // Rough sizes: the root of the dispersion and the delay in periods, and the relative change of the speed.
        const double DispersionSize = 0.01, DelaySize = 0.1, SpeedSize = 0.1;

        // The tail of a Ricker wavelet falls by a factor of e in about this part of a period.
        const int TailsPerPeriod = 12;
        double period = _wavelet.Period, dispersion = Math.Pow(DispersionSize * period, 2);
        double areaBeforeStart = Math.Abs(_wavelet.Samples[0]) * period / TailsPerPeriod;
        return
        [
            new((wave, step) => wave with { Dispersion = wave.Dispersion + step * dispersion }, IsSlight: true),
            new((wave, step) => wave with { InitialImpulse = wave.InitialImpulse + step * areaBeforeStart },
                IsSlight: true),
            new((wave, step) => wave with { Delay = wave.Delay + step * DelaySize * period }),
            new((wave, step) => wave with { Speed = wave.Speed * Math.Exp(fitsSpeed ? SpeedSize * step : 0) }),
        ];
    }

    /// <summary>Improves a wave by Gauss–Newton steps of at most 1 in each unknown.</summary>
    private DirectWave Fitted(DirectWave wave, bool fitsSpeed)
    {
        const int Iterations = 6;

        // The step of the finite differences, and a ridge that keeps the equations solvable if an unknown is idle.
        const double Difference = 1e-4, Ridge = 1e-14;
        var unknowns = Unknowns(fitsSpeed);
        int gainColumn = unknowns.Length;
        var totalSteps = new double[unknowns.Length];
        for (int iteration = 0; ; iteration++)
        {
            var model = Model(wave);
            double gain = model * _measured / (model * model);
            var residual = _measured - gain * model;
            wave = wave with { Gain = gain, Misfit = residual.L2Norm() / _measured.L2Norm() };
            if (iteration == Iterations || !double.IsNormal(gain)) return wave;

            var movedModels = unknowns.Select(unknown => Model(unknown.Move(wave, Difference)));
            var slopes = movedModels.Select(moved => gain * (moved - model) / Difference);
            var jacobian = Matrix<double>.Build.DenseOfColumnVectors([.. slopes, gain * model]);
            var normal = jacobian.TransposeThisAndMultiply(jacobian);
            var right = residual * jacobian;
            for (int i = 0; i < unknowns.Length; i++)
            {
                double penalty = unknowns[i].IsSlight ? residual * residual : 0;
                normal[i, i] += penalty + Ridge * normal[gainColumn, gainColumn];
                right[i] -= penalty * totalSteps[i];
            }
            var steps = normal.Solve(right);
            for (int i = 0; i < unknowns.Length; i++)
            {
                double step = Math.Clamp(steps[i], -1, 1);
                wave = unknowns[i].Move(wave, step);
                totalSteps[i] += step;
            }
        }
    }

    /// <summary>The samples that a wave would give in the windows, with a gain of 1.</summary>
    private Vector<double> Model(DirectWave wave) => Windowed(Array.ConvertAll(_windows, window =>
        _contour.Spectrum((k, p) => wave.Sent(Contour.At(_waveletSpectrum, k), p) * wave.Green(window.Distance, p))));

    private Vector<double> Windowed(double[][] spectra) =>
        CreateVector.DenseOfEnumerable(_inverse(spectra).SelectMany((trace, i) => trace.Take(_windows[i].Count)));

    /// <param name="Move">Changes the unknown in a wave by a step.</param>
    /// <param name="IsSlight">Whether it leaves zero only as far as its effect stands out from the misfit.</param>
    private sealed record Unknown(Func<DirectWave, double, DirectWave> Move, bool IsSlight = false);
}
