using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The speed of the water and the wavelet as it was sent, from a ring's scan of water alone.</summary>
/// <remarks>
/// In water, the trace at the distance d is the wavelet times K₀(pd/c)/2π. So each distance gives the wavelet, and the
/// right speed c is the one for which they all give the same. This measured wavelet is the one to divide by, for it has
/// passed the same elements as the echoes have. A solver's points blunt it too.
/// </remarks>
internal sealed class WaterFit
{
    /// <summary>The number of distances that are compared.</summary>
    private const int Distances = 12;

    private readonly Axis _times;
    private readonly Contour _contour;
    private readonly double[] _distances;
    private readonly double[][] _spectra;

    /// <param name="water">The water scan.</param>
    /// <param name="times">The times of its samples.</param>
    /// <param name="givenWavelet">The wavelet that the user gave, at those times.</param>
    /// <param name="givenSpeed">The speed, if the user gave it.</param>
    public WaterFit(RingTraces water, Axis times, double[]? givenWavelet, double? givenSpeed)
    {
        // Within a fifth of the radius, a solver's wave depends on its grid.
        var ring = water.Ring;
        int[] separations = [.. Axis.Between(Math.Ceiling(ring.Elements / 32.0), ring.Elements / 2, Distances).ToArray()
            .Select(separation => (int)separation).Distinct()];
        double[][] traces = Array.ConvertAll(separations, water.Typical);
        (_times, _distances) = (times, Array.ConvertAll(separations, separation => ring.Chord(ring.Positions[separation])));

        double roughSpeed = RoughSpeed(traces);
        var nearest = new WaveletBand(traces[0], times);
        Check.That(nearest.Centre + (_distances[^1] - _distances[0]) / roughSpeed + nearest.Period / 2 < times.End,
            $"The records end at t = {times.End:G4}, before the wave in water has crossed the ring. Record for longer.");

        // The transform weighs early samples most, so the noise ahead of each wave is taken out.
        foreach (var (trace, distance) in traces.Zip(_distances))
            Array.Clear(trace, 0, (int)Math.Clamp(times.IndexOf(distance / roughSpeed - nearest.Period), 0, times.Count));
        _contour = new(ring.Radius / roughSpeed, cut: 1.5 * nearest.Highest, times.Step);
        _spectra = _contour.Forward(times, fading: nearest.Period / 2)(traces);

        double speed = Check.Positive(givenSpeed ?? roughSpeed, "The speed of the water");
        Direct = Improved(new(Top.Open, SourceDepth: 0, ReceiverDepth: 0, speed), withSpeed: givenSpeed is null, nearest.Period);
        Check.That(Direct.Misfit < 0.5,
            $"The reference is no scan of water alone: the wave of a point source in two dimensions, at a speed of " +
            $"{Speed:G5}, leaves {100 * Direct.Misfit:F0} % of it unexplained. " +
            $"Were the two files exchanged? Are the positions those of the traces?");

        double[] measured = WaveletAt(distance: 0, Direct);
        (Gain, WaveletMisfit) = givenWavelet is null ? (1, null) : Match(givenWavelet, measured, nearest.Period);
        Wavelet = new(Simd.Scaled(1 / Gain, InTime(measured, nearest)), times);
    }

    /// <summary>The speed and the dispersion, and the part of the scan that they leave unexplained.</summary>
    public DirectWave Direct { get; }

    public double Speed => Direct.Speed;

    /// <summary>The factor between the water scan and the wave of the given wavelet; 1 if none was given.</summary>
    public double Gain { get; }

    /// <summary>As it was measured, on the clock of the records, with the gain divided out.</summary>
    public WaveletBand Wavelet { get; }

    /// <summary>The part of the measured wavelet that the given one leaves unexplained; null if none was given.</summary>
    public double? WaveletMisfit { get; }

    /// <summary>The mean time of the strong part of a trace.</summary>
    public static double Arrival(double[] trace, Axis times)
    {
        double peak = Simd.Peak(trace);
        double[] weights = Array.ConvertAll(trace, value => Math.Pow(value / peak, 4));
        return Simd.Dot(weights, times.ToArray()) / weights.Sum();
    }

    /// <summary>From the times at which the wave arrives. The nearer half of the distances is enough.</summary>
    private double RoughSpeed(double[][] traces)
    {
        double[] arrivals = [.. traces.Take(traces.Length / 2 + 1).Select(trace => Arrival(trace, _times))];
        var (_, slowness) = Fit.Line(_distances[..arrivals.Length], arrivals);
        Check.That(slowness > 0,
            $"In the water scan the waves do not arrive later at elements further away. Check the positions of the traces.");
        return 1 / slowness;
    }

    /// <summary>The spectrum of the wavelet, as the trace at one of the distances gives it.</summary>
    private double[] WaveletAt(int distance, DirectWave wave) =>
        _contour.Spectrum((k, p) => Contour.At(_spectra[distance], k) / wave.Green(_distances[distance], p));

    /// <summary>
    /// By Gauss–Newton steps. A change of the slowness turns the wavelet from the distance d by the phase p d times that
    /// change, and one of the dispersion by p³ d / c times it.
    /// </summary>
    private DirectWave Improved(DirectWave wave, bool withSpeed, double period)
    {
        const int Rounds = 5;
        for (int round = 0; ; round++)
        {
            double[][] wavelets = [.. _distances.Select((_, distance) => WaveletAt(distance, wave))];
            var scatter = LessMean(wavelets);
            wave = wave with { Misfit = scatter.L2Norm() / Math.Sqrt(wavelets.Sum(wavelet => Simd.Dot(wavelet, wavelet))) };
            if (round == Rounds || !double.IsFinite(wave.Misfit)) return wave;

            // The unknowns are the relative change of the slowness, and the dispersion over the square of the period.
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(Slope(p => p * period * p * period), Slope(_ => 1));
            var step = (withSpeed ? slopes : slopes.RemoveColumn(1)).QR().Solve(-scatter);
            wave = wave with
            {
                Dispersion = wave.Dispersion + Math.Clamp(step[0], -1e-4, 1e-4) * period * period,
                Speed = withSpeed ? wave.Speed / (1 + Math.Clamp(step[1], -0.01, 0.01)) : wave.Speed,
            };

            Vector<double> Slope(Func<Complex, Complex> factor) => LessMean([.. wavelets.Zip(_distances, (wavelet, distance) =>
                _contour.Spectrum((k, p) => Contour.At(wavelet, k) * p * distance / wave.Speed * factor(p)))]);
        }
    }

    /// <summary>The differences of some spectra from their mean, one after the other.</summary>
    private static Vector<double> LessMean(double[][] spectra)
    {
        var mean = new double[spectra[0].Length];
        foreach (double[] spectrum in spectra) Simd.AddScaled(mean, 1.0 / spectra.Length, spectrum);
        var differences = spectra.SelectMany(spectrum => spectrum.Zip(mean, (one, all) => one - all));
        return Vector<double>.Build.DenseOfEnumerable(differences);
    }

    /// <summary>
    /// The gain with which a given wavelet, at its best delay, comes closest to the measured one; and what is left.
    /// </summary>
    private (double Gain, double? Misfit) Match(double[] given, double[] measured, double period)
    {
        double[] spectrum = _contour.Forward(_times, _times.Step)([given])[0];
        double rough = new Axis(-4 * period, period / 8, 65).ToArray().MinBy(delay => With(delay).Misfit);
        double periods = FindMinimum.OfScalarFunctionConstrained(more => With(rough + more * period).Misfit, -0.125, 0.125);
        return With(rough + periods * period);

        (double Gain, double Misfit) With(double delay)
        {
            double[] delayed = _contour.Spectrum((k, p) => Contour.At(spectrum, k) * Complex.Exp(-p * delay));
            double product = Simd.Dot(delayed, measured), gain = product / Simd.Dot(delayed, delayed);
            return (gain, Math.Sqrt(Math.Max(0, 1 - gain * product / Simd.Dot(measured, measured))));
        }
    }

    /// <summary>What comes long after the wavelet is an echo of the tank or of a sponge, and is faded out.</summary>
    private double[] InTime(double[] spectrum, WaveletBand nearest)
    {
        double end = 2 * (nearest.Centre - _distances[0] / Speed) + 2 * nearest.Period;
        var early = _times with { Count = (int)Math.Clamp(_times.IndexOf(end), 1, _times.Count) };
        var wavelet = new double[_times.Count];
        foreach (var (n, value) in _contour.Inverse(early)([spectrum])[0].Index())
            wavelet[n] = value * Ramp.At((end - _times[n]) / nearest.Period);
        return wavelet;
    }
}
