using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace BcNotebooks;

/// <summary>What a survey's own controls would record over a uniform medium, in closed form.</summary>
internal static class UniformResponse
{
    /// <summary>The survey of a uniform medium, with the controls and the receivers of another survey.</summary>
    public static Survey Like(Survey survey, double speed)
    {
        var samples = new Deferred<float[][]>(token => Of(survey.Receivers, survey.Shapes, survey, speed, token).Samples);
        return new(survey.Boundary, survey.Times, survey.Shapes, survey.Pulse, samples,
            survey.ObservationTime, survey.Shifts, survey.Aperture)
        {
            Projections = new(token => Projected(survey, speed, token)),
        };
    }

    /// <summary>
    /// The projections of that response, on a line with no ends. By Parseval's identity they are sums over the wavenumbers, and
    /// the response itself is not needed.
    /// </summary>
    private static Projections Projected(Survey survey, double speed, CancellationToken cancellation)
    {
        var ((first, end), step) = (survey.Sources, survey.Receivers.Step);
        double[][] waves = Waves(survey, speed, end - first, cancellation), byTime = Simd.Transposed(waves);
        int period = 2 * (waves.Length - 1), shapes = survey.Shapes.RowCount;
        var spectra = Work.Map(shapes, l =>
        {
            var spectrum = new Complex[period];
            for (int i = first; i < end; i++) spectrum[i - first] = survey.Shapes.At(l, i);
            Fourier.Forward(spectrum, FourierOptions.Matlab);
            return spectrum;
        }, cancellation);
        var pairs = spectra.SelectMany((one, l) => spectra[..(l + 1)].Select(other => (one, other))).Chunk(128).ToArray();
        var kernel = Work.Map(pairs.Length, at => MatrixProduct.Of(Array.ConvertAll(pairs[at], Power), byTime), cancellation);
        var fluxes = HarmonicFunction.All.Select(a => Plane(survey.Shapes * a.On(survey.Boundary)));
        return new([.. kernel.SelectMany(chunk => chunk)], [.. fluxes]);

        double[][] Plane(IEnumerable<double> sums) =>
            [.. sums.Select(sum => Array.ConvertAll(waves[0], value => step * sum * value))];

        // All wavenumbers but the first and the last stand for their negatives too.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        double[] Power((Complex[] A, Complex[] B) pair)
        {
            var power = new double[waves.Length];
            for (int k = 0; k < power.Length; k++)
                power[k] = (k == 0 || 2 * k == period ? 1 : 2) * step / period * (pair.A[k] * Complex.Conjugate(pair.B[k])).Real;
            return power;
        }
    }

    /// <summary>The response for these receivers and shapes, with the survey's pulse and times.</summary>
    public static Survey Of(Axis receivers, Matrix<double> shapes, Survey survey, double speed, CancellationToken cancellation)
    {
        var (first, end) = Survey.NonZeroColumns(shapes);
        double[][] profiles = shapes.ToRowArrays(), spike = ToSpike(survey, speed, receivers.Count, cancellation);
        var supports = Array.ConvertAll(profiles, Survey.NonZero);
        float[][] samples = [.. profiles.Select(_ => new float[receivers.Count * survey.Times.Count])];
        Work.For(spike.Length, () => new double[receivers.Count], Superpose, cancellation);
        var (time, shifts, aperture) = (survey.ObservationTime, survey.Shifts, survey.Aperture);
        return new(receivers, survey.Times, shapes, survey.Pulse, samples, time, shifts, aperture);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Superpose(int n, double[] row)
        {
            var (from, to) = n <= survey.RecordLength / 2 ? (0, receivers.Count) : (first, end);
            for (int l = 0; l < profiles.Length; l++)
            {
                Array.Clear(row);
                for (int i = supports[l].First; i < supports[l].End; i++)
                    Simd.AddScaled(row.AsSpan(from), profiles[l][i], spike[n].AsSpan(receivers.Count - i + from, to - from));
                for (int i = from; i < to; i++) samples[l][n * receivers.Count + i] = (float)row[i];
            }
        }
    }

    /// <summary>For each time, the response to a control at one receiver, at offsets from −reach to reach − 1.</summary>
    private static double[][] ToSpike(Survey survey, double speed, int reach, CancellationToken cancellation)
    {
        var (waves, spike) = (Waves(survey, speed, reach, cancellation), new double[survey.RecordLength][]);
        int period = 2 * (waves.Length - 1);
        Work.For(spike.Length, () => new Complex[period], [MethodImpl(MethodImplOptions.AggressiveOptimization)] (n, spectrum) =>
        {
            for (int k = 0; k < period; k++) spectrum[k] = waves[Math.Min(k, period - k)][n];
            Fourier.Inverse(spectrum, FourierOptions.Matlab);
            spike[n] = new double[2 * reach];
            for (int i = 0; i < 2 * reach; i++) spike[n][i] = spectrum[Math.Abs(i - reach)].Real;
        }, cancellation);
        return spike;
    }

    /// <summary>The responses to the cosines of a period so long that no wave comes round to within the reach.</summary>
    private static double[][] Waves(Survey survey, double speed, int reach, CancellationToken cancellation)
    {
        double step = survey.Receivers.Step;
        int period = (int)BitOperations.RoundUpToPowerOf2((uint)(reach + 2.2 * speed * survey.ObservationTime / step));
        double[] pulse = [.. survey.Pulse];
        pulse = pulse[..Survey.NonZero(pulse).End];
        return Work.Map(period / 2 + 1,
            k => ToCosine(Wavenumber(2 * Math.PI * k / period) / step, speed, pulse, survey.Times.Step, survey.RecordLength),
            cancellation);

        // That of fourth-order differences. The exact one has a corner at the receivers' Nyquist limit, which would ring.
        static double Wavenumber(double angle) =>
            Math.Sqrt(Math.Max(0, 30 - 32 * Math.Cos(angle) + 2 * Math.Cos(2 * angle)) / 12);
    }

    /// <summary>
    /// The response to cos(kx) θ(t) is √(k² + ∂_t² / c²) θ. With the time derivatives of a leapfrog scheme, as the boundary
    /// identities need them, the root is w/(2c dt) · z √(1 − 2x z⁻² + z⁻⁴) in the shift z, where w = 1 + (ck dt)²/2 and
    /// x = 2/w² − 1. Its coefficients are the Gegenbauer polynomials of x of order −½.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] ToCosine(double wavenumber, double speed, double[] pulse, double dt, int samples)
    {
        double w = 1 + Math.Pow(speed * wavenumber * dt, 2) / 2, x = 2 / (w * w) - 1, current = 1, previous = 0;
        var sum = new double[samples + pulse.Length + 2];
        for (int m = 0; 2 * m <= samples; m++)
        {
            Simd.AddScaled(sum.AsSpan(2 * m), current * w / (2 * speed * dt), pulse);
            (previous, current) = (current, ((2 * m - 1) * x * current - (m - 2) * previous) / (m + 1));
        }
        return sum[1..(samples + 1)];
    }
}
