using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The speed of the water and the wavelet as it was sent, from a ring's scan of water alone.</summary>
/// <remarks>
/// In water, the trace at the distance d is the wavelet times K₀(pd/c)/2π. So each distance gives the wavelet, and the
/// right speed c is the one for which they all give the same. This measured wavelet is the one to divide by, for it has
/// passed the same elements, or the same points of a solver, as the echoes have.
/// </remarks>
internal sealed class WaterFit
{
    /// <summary>The number of distances that are compared.</summary>
    private const int Distances = 12;

    /// <summary>
    /// The shortest of them spans this part of the ring, which is a fifth of the radius. Nearer to the source, a
    /// solver's wave depends on its grid.
    /// </summary>
    private const double ShortestArc = 1.0 / 32;

    /// <summary>A generous bound on the misfit of any scan of water.</summary>
    private const double MostUnexplained = 0.5;

    private readonly Axis _times;
    private readonly Contour _contour;
    private readonly double[] _distances;

    /// <summary>The spectrum of the typical trace at each distance.</summary>
    private readonly double[][] _spectra;

    /// <summary>The typical trace at the shortest distance. Its band stands in for that of the wavelet.</summary>
    private readonly WaveletBand _nearest;

    /// <param name="water">The water scan.</param>
    /// <param name="times">The times of its samples.</param>
    /// <param name="givenWavelet">The wavelet that the user gave, at those times.</param>
    /// <param name="givenSpeed">The speed, if the user gave it.</param>
    public WaterFit(RingTraces water, Axis times, double[]? givenWavelet, double? givenSpeed)
    {
        var ring = water.Ring;
        var evenlySpread = Axis.Between(Math.Ceiling(ShortestArc * ring.Elements), ring.Elements / 2, Distances);
        int[] separations = [.. evenlySpread.ToArray().Select(separation => (int)separation).Distinct()];
        double[][] traces = Array.ConvertAll(separations, water.Typical);
        _times = times;
        _distances = Array.ConvertAll(separations, water.Distance);

        double roughSpeed = RoughSpeed(traces);
        _nearest = new(traces[0], times);
        double period = _nearest.Period;
        Check.That(_nearest.Centre + (_distances[^1] - _distances[0]) / roughSpeed + period / 2 < times.End,
            $"The records end at t = {times.End:G4}, before the wave in water has crossed the ring. " +
            $"Record for longer.");

        // The transform weighs early samples most, so the noise ahead of each wave is taken out.
        foreach (var (trace, distance) in traces.Zip(_distances))
            Array.Clear(trace, 0, (int)Math.Clamp(times.IndexOf(distance / roughSpeed - period), 0, times.Count));
        _contour = new(ring.Radius / roughSpeed, TraceSplitter.CutAboveBand * _nearest.Highest, times.Step);
        _spectra = _contour.Forward(times, fading: period / 2)(traces);

        double speed = Check.Positive(givenSpeed ?? roughSpeed, "The speed of the water");
        Direct = Fitted(new(Top.Open, SourceDepth: 0, ReceiverDepth: 0, speed), fitsSpeed: givenSpeed is null);
        Check.That(Direct.Misfit < MostUnexplained,
            $"The reference is no scan of water alone: the wave of a point source in two dimensions, at a speed of " +
            $"{Speed:G5}, leaves {100 * Direct.Misfit:F0} % of it unexplained. " +
            $"Were the two files exchanged? Are the positions those of the traces?");

        double[] measured = WaveletFrom(trace: 0, Direct);
        if (givenWavelet is not null) (Gain, WaveletMisfit) = Match(givenWavelet, measured);
        Wavelet = new(Simd.Scaled(1 / Gain, InTime(measured)), times);
    }

    /// <summary>The speed and the dispersion, and the part of the scan that they leave unexplained.</summary>
    public DirectWave Direct { get; }

    public double Speed => Direct.Speed;

    /// <summary>The factor between the water scan and the wave of the given wavelet; 1 if none was given.</summary>
    public double Gain { get; } = 1;

    /// <summary>The wavelet as it was measured, on the clock of the records, with the gain divided out.</summary>
    public WaveletBand Wavelet { get; }

    /// <summary>The part of the measured wavelet that the given one leaves unexplained; 0 if none was given.</summary>
    public double WaveletMisfit { get; }

    /// <summary>The mean time of a trace, weighed by its fourth power so that only its strong part counts.</summary>
    public static double Arrival(double[] trace, Axis times)
    {
        double peak = Simd.Peak(trace);
        double[] weights = Array.ConvertAll(trace, value => Math.Pow(value / peak, 4));
        return Simd.Dot(weights, times.ToArray()) / weights.Sum();
    }

    /// <summary>A first guess, from the times at which the wave arrives at the nearer half of the distances.</summary>
    private double RoughSpeed(double[][] traces)
    {
        double[] arrivals = [.. traces.Take(traces.Length / 2 + 1).Select(trace => Arrival(trace, _times))];
        var (_, slowness) = Fit.Line(_distances[..arrivals.Length], arrivals);
        Check.That(slowness > 0,
            $"In the water scan the waves do not arrive later at elements further away. " +
            $"Check the positions of the traces.");
        return 1 / slowness;
    }

    /// <summary>The spectrum of the wavelet, as the typical trace with this index gives it.</summary>
    private double[] WaveletFrom(int trace, DirectWave wave) =>
        _contour.Spectrum((k, p) => Contour.At(_spectra[trace], k) / wave.Green(_distances[trace], p));

    /// <summary>Improves the speed and the dispersion by Gauss–Newton steps, until the wavelets agree.</summary>
    /// <remarks>
    /// A change of the slowness turns the wavelet from the distance d by the phase p d times that change, and a change
    /// of the dispersion by p³ d / c times it.
    /// </remarks>
    private DirectWave Fitted(DirectWave wave, bool fitsSpeed)
    {
        const int Iterations = 5;

        // The unknowns are the dispersion over the square of the period, and the relative change of the slowness. Their
        // steps are kept small, since the phases are linearised.
        const double MostDispersionStep = 1e-4, MostSlownessStep = 0.01;
        double period = _nearest.Period;
        for (int iteration = 0; ; iteration++)
        {
            double[][] wavelets = [.. _distances.Select((_, trace) => WaveletFrom(trace, wave))];
            var scatter = LessMean(wavelets);
            double energy = wavelets.Sum(wavelet => Simd.Dot(wavelet, wavelet));
            wave = wave with { Misfit = scatter.L2Norm() / Math.Sqrt(energy) };
            if (iteration == Iterations || !double.IsFinite(wave.Misfit)) return wave;

            List<Vector<double>> slopes = [Slope(p => p * period * p * period)];
            if (fitsSpeed) slopes.Add(Slope(_ => 1));
            var step = CreateMatrix.DenseOfColumnVectors(slopes).QR().Solve(-scatter);
            double dispersionStep = Math.Clamp(step[0], -MostDispersionStep, MostDispersionStep);
            double slownessStep = fitsSpeed ? Math.Clamp(step[1], -MostSlownessStep, MostSlownessStep) : 0;
            wave = wave with
            {
                Dispersion = wave.Dispersion + dispersionStep * period * period,
                Speed = wave.Speed / (1 + slownessStep),
            };

            Vector<double> Slope(Func<Complex, Complex> factor) => LessMean([.. wavelets.Zip(_distances, (wavelet, d) =>
                _contour.Spectrum((k, p) => Contour.At(wavelet, k) * p * d / wave.Speed * factor(p)))]);
        }
    }

    /// <summary>The differences of some spectra from their mean, one after the other.</summary>
    private static Vector<double> LessMean(double[][] spectra)
    {
        var mean = new double[spectra[0].Length];
        foreach (double[] spectrum in spectra) Simd.AddScaled(mean, 1.0 / spectra.Length, spectrum);
        var differences = spectra.SelectMany(spectrum => spectrum.Zip(mean, (one, all) => one - all));
        return CreateVector.DenseOfEnumerable(differences);
    }

    /// <summary>The gain and the misfit of a given wavelet against the measured spectrum, at its best delay.</summary>
    private (double Gain, double Misfit) Match(double[] given, double[] measured)
    {
        // The delay is sought on a grid, and then between the neighbours of its best point. Both are in periods.
        const double LongestDelay = 4, GridStep = 1.0 / 8;
        double period = _nearest.Period;
        double[] spectrum = _contour.Forward(_times, _times.Step)([given])[0];
        var delays = new Axis(-LongestDelay * period, GridStep * period, (int)(2 * LongestDelay / GridStep) + 1);
        double rough = delays.ToArray().MinBy(delay => At(delay).Misfit);
        double periods = FindMinimum.OfScalarFunctionConstrained(
            more => At(rough + more * period).Misfit, -GridStep, GridStep);
        return At(rough + periods * period);

        (double Gain, double Misfit) At(double delay)
        {
            double[] delayed = _contour.Multiplied(spectrum, p => Complex.Exp(-p * delay));
            double product = Simd.Dot(delayed, measured), gain = product / Simd.Dot(delayed, delayed);
            return (gain, Math.Sqrt(Math.Max(0, 1 - gain * product / Simd.Dot(measured, measured))));
        }
    }

    /// <summary>The wavelet from its spectrum. What comes long after it is an echo of the tank or a sponge.</summary>
    private double[] InTime(double[] spectrum)
    {
        // The wavelet lasts as long after its centre as before. One period later, it is faded out over another.
        double centre = _nearest.Centre - _distances[0] / Speed;
        double end = 2 * centre + 2 * _nearest.Period;
        var early = _times with { Count = (int)Math.Clamp(_times.IndexOf(end), 1, _times.Count) };
        var wavelet = new double[_times.Count];
        foreach (var (n, value) in _contour.Inverse(early)([spectrum])[0].Index())
            wavelet[n] = value * Ramp.At((end - _times[n]) / _nearest.Period);
        return wavelet;
    }
}
