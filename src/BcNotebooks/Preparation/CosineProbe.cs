using MathNet.Numerics.IntegralTransforms;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// The mixture ψ of the shapes that is nearest to a cosine under a Gaussian window, and its response ∫ ψ R dγ. It
/// measures the <see cref="TransferFunction"/> at one place and one wavenumber.
/// </summary>
internal sealed class CosineProbe
{
    private readonly Survey _survey;
    private readonly double _wavenumber;
    private readonly double[] _response;
    private readonly (double Wavenumber, double Power)[] _spectrum;

    public CosineProbe(Survey survey, double wavenumber, double position, double phase)
    {
        (_survey, _wavenumber) = (survey, wavenumber);

        // The window's standard deviation is a fifth of L, but at least three radians, or about half a period.
        double width = Math.Max(survey.Aperture.HalfWidth / 5, 3 / wavenumber);
        var shares = SurfaceSpeed.SharesOf(survey,
            x => Gaussian.At((x - position) / width) * Math.Cos(wavenumber * (x - position) + phase));

        // The kernel holds each pair of different shapes once, so such a pair counts twice.
        _response = new double[survey.RecordLength];
        double[][] kernel = survey.Projections.Get().Kernel;
        for (int l = 0; l < shares.Count; l++)
            for (int k = 0; k <= l; k++)
            {
                double weight = (k < l ? 2 : 1) * shares[l] * shares[k] / survey.Receivers.Step;
                Simd.AddScaled(_response, weight, kernel[Projections.Pair(l, k)]);
            }

        var (first, end) = survey.Sources;
        _spectrum = PowerSpectrum((shares * survey.Shapes).ToArray()[first..end], survey.Receivers.Step);
    }

    /// <summary>H(p): the Laplace transform of the response, over that in a uniform medium of this speed.</summary>
    public Complex Filter(Complex p, double speed)
    {
        Complex response = 0, pulse = 0, flux = 0, phasor = 1, turn = Complex.Exp(-p * _survey.Times.Step);
        for (int n = 0; n < _response.Length; n++, phasor *= turn)
        {
            response += phasor * _response[n];
            pulse += phasor * _survey.Pulse[n];
        }
        foreach (var (k, power) in _spectrum) flux += power * Complex.Sqrt(k * k + p / speed * (p / speed));
        return response / (pulse * flux);
    }

    /// <summary>Fits log H on the line Re p = damping, and improves the given speed as it goes.</summary>
    public Terms Fit(double damping, double speed)
    {
        // The curvature tells the ratio of the true 1/c² at this place to the assumed one. A round may change that by
        // a factor of two at most.
        const int Rounds = 2;
        var terms = FitFor(damping, speed);
        for (int round = 0; round < Rounds; round++)
        {
            double ratio = 1 + 2 * terms.Curvature * Math.Pow(speed * _wavenumber / damping, 2);
            speed /= Math.Sqrt(Math.Clamp(ratio, 0.5, 2));
            terms = FitFor(damping, speed);
        }
        return terms;
    }

    private Terms FitFor(double damping, double speed)
    {
        // The frequencies go up in steps of this part of c k. They stay well below c k, where waves would set out.
        const double Step = 0.05;
        const int Frequencies = 9;
        Complex[] points =
            [.. Enumerable.Range(0, Frequencies).Select(i => new Complex(1, i * Step * speed * _wavenumber / damping))];
        Complex[] filter = Array.ConvertAll(points, s => Filter(s * damping, speed));

        // Adding up the logarithms of ratios unwraps the phase.
        List<Complex> logs = [Math.Log(filter[0].Magnitude)];
        for (int i = 1; i < Frequencies; i++) logs.Add(logs[^1] + Complex.Log(filter[i] / filter[i - 1]));

        var design = Matrix<double>.Build.DenseOfColumns(
            [Parts(_ => 1), Parts(s => -s), Parts(s => s * s), Parts(s => -1 / s)]);
        var wanted = Vector<double>.Build.DenseOfEnumerable(logs.SelectMany(RealAndImaginary));
        var withoutCut = design.RemoveColumn(3).QR().Solve(wanted);
        return new(withoutCut[0], withoutCut[1], withoutCut[2], Corner: design.QR().Solve(wanted)[3]);

        IEnumerable<double> Parts(Func<Complex, Complex> term) => points.Select(term).SelectMany(RealAndImaginary);

        static double[] RealAndImaginary(Complex z) => [z.Real, z.Imaginary];
    }

    /// <summary>The power at each wavenumber from 0 up. A positive one stands for its negative too.</summary>
    private static (double, double)[] PowerSpectrum(double[] profile, double spacing)
    {
        var waves = new Complex[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * profile.Length))];
        for (int i = 0; i < profile.Length; i++) waves[i] = profile[i];
        Fourier.Forward(waves);
        return [.. waves.Take(waves.Length / 2).Select((wave, m) =>
            (2 * Math.PI * m / (waves.Length * spacing), (m > 0 ? 2 : 1) * Math.Pow(wave.Magnitude, 2)))];
    }

    /// <summary>
    /// The terms of log H = LogGain − Delay s + Curvature s² − Corner / s, in s = p / Re p. The curvature comes from
    /// the medium, and the last term from a low cut. The first three are fitted without the last.
    /// </summary>
    internal sealed record Terms(double LogGain, double Delay, double Curvature, double Corner);
}
