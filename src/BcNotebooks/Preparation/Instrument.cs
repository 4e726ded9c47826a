using MathNet.Numerics.Statistics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// What the recording did to the response. A ripple cos kx that changes slowly sends no wave: it only fades downwards, and its
/// flux is √(k² + p²/c²) ≈ k times itself in any medium. So the measured flux over that one is the instrument's own filter H(p).
/// </summary>
/// <param name="Gain">The logarithm of the size of H.</param>
/// <param name="Sign">Its sign.</param>
/// <param name="Delay">The lag that its phase shows.</param>
/// <param name="Corner">About the angular frequency below which it falls off.</param>
internal sealed record Instrument(Instrument.Reading Gain, int Sign, Instrument.Reading Delay, Instrument.Reading Corner)
{
    /// <summary>Re p, times T. Less would hear the end of the record.</summary>
    private const double Damping = 4;

    /// <summary>Zero for a whole response of gain 1, also if it has a solver's error of the order k².</summary>
    public double Surplus { get; init; }

    public bool IsLowCut => Corner is { IsClear: true, Value: > 0 };

    /// <summary>Null if no shapes are fine enough against T for their changes to count as slow.</summary>
    public static Instrument? Of(Survey survey)
    {
        var (aperture, damping) = (survey.Aperture, Damping / survey.ObservationTime);
        double finest = Math.Min(0.4 * Math.PI * survey.Shapes.RowCount / aperture.HalfWidth, 0.7 / survey.Receivers.Step);
        // The young response gives the speed over the gain, so the two are found in turn.
        double apparent = Math.Abs(SurfaceSpeed.Mean(survey)), speed = aperture.HalfWidth / survey.ObservationTime;
        if (!double.IsNormal(apparent)) return null;
        var first = new Ripple(survey, finest, aperture.Center, 0);
        for (int round = 0; round < 3; round++)
            speed = Math.Min(apparent * first.Filter(damping, speed).Magnitude, 30 * aperture.HalfWidth / survey.ObservationTime);
        // A low cut passes for a small gain, and so for a low speed. Then only the cut can be looked for.
        bool slow = speed * finest > 2.5 * damping;
        speed = slow ? speed : apparent;
        if (!(speed * finest > 2.5 * damping)) return null;

        // Two wavenumbers show a solver's own error, and the scatter between places shows the noise and the medium's part.
        double k = Math.Min(finest, 10 * damping / speed);
        var (fine, coarse) = (Fits(k), Fits(0.7 * k));
        var (gain, delay, corner) = (Read(0, 1), Read(1, 1 / damping), Read(3, damping));
        // A first-order solver's flux is too small in proportion to k, so the gain is taken at k = 0.
        var found = new Instrument(
            new(gain.Value - gain.Change / 0.3, Math.Max(0.03, 1.5 * Math.Abs(gain.Change) + gain.Scatter)),
            first.Filter(damping, speed).Real < 0 ? -1 : 1,
            new(delay.Value, Math.Max(0.4 * survey.Times.Step, 4 * Math.Abs(delay.Change) + delay.Scatter)),
            new(corner.Value, Math.Clamp(4 * Math.Abs(corner.Change) + corner.Scatter, 0.08 * damping, 0.6 * damping)))
        {
            Surplus = (1 - 0.7 * 0.7) * gain.Value - gain.Change,
        };
        return slow || found.IsLowCut ? found : null;

        double[][] Fits(double wavenumber) => Work.Map(7, i =>
            new Ripple(survey, wavenumber, aperture.Center + (i - 3) * aperture.HalfWidth / 7, (i - 3) * Math.PI / 2)
                .Fitted(damping, speed));

        (double Value, double Change, double Scatter) Read(int term, double unit)
        {
            double[] values = [.. fine.Select(fit => unit * fit[term])];
            return (values.Median(), values.Median() - unit * coarse.Select(fit => fit[term]).Median(),
                values.InterquartileRange() + 0.2 * unit * survey.HarmfulNoise);
        }
    }

    /// <summary>A value, and the size up to which clean data could give it.</summary>
    internal readonly record struct Reading(double Value, double Doubt)
    {
        public bool IsClear => Math.Abs(Value) > Doubt;
    }

    /// <summary>The mixture ψ of the shapes that is nearest to a short train of ripples, and its response ∫ ψ R dγ.</summary>
    private sealed class Ripple
    {
        private readonly Survey _survey;
        private readonly double _wavenumber;
        private readonly double[] _response;
        private readonly (double Wavenumber, double Power)[] _spectrum;

        public Ripple(Survey survey, double wavenumber, double position, double phase)
        {
            double width = Math.Max(survey.Aperture.HalfWidth / 5, 3 / wavenumber);
            var shares = SurfaceSpeed.SharesOf(survey,
                x => Math.Exp(-Math.Pow((x - position) / width, 2) / 2) * Math.Cos(wavenumber * (x - position) + phase));
            var (first, end) = survey.Sources;
            double[] profile = (shares * survey.Shapes).ToArray()[first..end];
            (_survey, _wavenumber, _response) = (survey, wavenumber, new double[survey.RecordLength]);
            double[][] kernel = survey.Projections.Get().Kernel;
            for (int l = 0; l < shares.Count; l++)
                for (int k = 0; k <= l; k++)
                    Simd.AddScaled(_response, (k < l ? 2 : 1) * shares[l] * shares[k] / survey.Receivers.Step,
                        kernel[Projections.Pair(l, k)]);
            var waves = new Complex[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * profile.Length))];
            for (int i = 0; i < profile.Length; i++) waves[i] = profile[i];
            MathNet.Numerics.IntegralTransforms.Fourier.Forward(waves);
            _spectrum = [.. waves.Take(waves.Length / 2).Select((wave, m) =>
                (2 * Math.PI * m / (waves.Length * survey.Receivers.Step), (m > 0 ? 2 : 1) * Math.Pow(wave.Magnitude, 2)))];
        }

        public Complex Filter(Complex p, double speed)
        {
            Complex response = 0, pulse = 0, flux = 0, phasor = 1, turn = Complex.Exp(-p * _survey.Times.Step);
            for (int n = 0; n < _response.Length; n++, phasor *= turn)
                (response, pulse) = (response + phasor * _response[n], pulse + phasor * _survey.Pulse[n]);
            foreach (var (k, power) in _spectrum) flux += power * Complex.Sqrt(k * k + p / speed * (p / speed));
            return response / (pulse * flux);
        }

        /// <summary>
        /// The terms of log H = a − b s + c s² − d / s in s = p / Re p: the gain, the delay, what the medium adds, and a low cut.
        /// The first three are fitted without the last.
        /// </summary>
        public double[] Fitted(double damping, double speed)
        {
            // The third term tells the speed at this place, with which the flux is known better.
            double[] terms = Terms(damping, speed);
            for (int round = 0; round < 2; round++)
            {
                speed /= Math.Sqrt(Math.Clamp(1 + 2 * terms[2] * Math.Pow(speed * _wavenumber / damping, 2), 0.5, 2));
                terms = Terms(damping, speed);
            }
            return terms;
        }

        private double[] Terms(double damping, double speed)
        {
            Complex[] s = [.. Enumerable.Range(0, 9).Select(i => new Complex(1, i * 0.05 * speed * _wavenumber / damping))];
            Complex[] filter = Array.ConvertAll(s, value => Filter(value * damping, speed));
            List<Complex> logs = [Math.Log(filter[0].Magnitude)];
            for (int i = 1; i < s.Length; i++) logs.Add(logs[^1] + Complex.Log(filter[i] / filter[i - 1]));
            var terms = Matrix<double>.Build.DenseOfRowArrays(s.Select(value => new[] { 1, -value, value * value, -1 / value })
                .SelectMany(row => new[] { Array.ConvertAll(row, z => z.Real), Array.ConvertAll(row, z => z.Imaginary) }));
            var wanted = Vector<double>.Build.DenseOfEnumerable(logs.SelectMany(z => new[] { z.Real, z.Imaginary }));
            return [.. terms.RemoveColumn(3).QR().Solve(wanted), terms.QR().Solve(wanted)[3]];
        }
    }
}
