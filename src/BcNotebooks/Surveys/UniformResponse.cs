using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace BcNotebooks;

/// <summary>What a survey's own controls would record over a uniform medium, in closed form.</summary>
internal static class UniformResponse
{
    /// <summary>The survey of a uniform medium, with the controls and the receivers of another survey.</summary>
    /// <remarks>The method needs only its projections, so its samples are made only if they are read.</remarks>
    public static Survey Like(Survey survey, double speed) => new(
        survey.Boundary, survey.Times, survey.Shapes, survey.Pulse,
        samples: new(token => Of(survey.Receivers, survey.Shapes, survey, speed, token).Samples),
        survey.ObservationTime, survey.Shifts, survey.Aperture)
    {
        Projections = new(token => Projected(survey, speed, token)),
    };

    /// <summary>
    /// The survey of a uniform medium for these receivers and shapes, with another's pulse and times.
    /// </summary>
    public static Survey Of(
        Axis receivers, Matrix<double> shapes, Survey like, double speed, CancellationToken cancellation)
    {
        int count = receivers.Count;
        var sources = Survey.NonZeroColumns(shapes);
        double[][] profiles = shapes.ToRowArrays(), point = PointResponse(like, speed, count, cancellation);
        var supports = Array.ConvertAll(profiles, Survey.NonZero);
        float[][] samples = [.. profiles.Select(_ => new float[count * like.Times.Count])];
        Work.For(point.Length, () => new double[count], Superpose, cancellation);
        return like.OnLine(receivers, shapes, samples);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Superpose(int n, double[] row)
        {
            // After the time T, only the receivers under the shapes are needed.
            var (from, to) = n <= like.RecordLength / 2 ? (0, count) : sources;
            for (int l = 0; l < profiles.Length; l++)
            {
                Array.Clear(row);
                for (int i = supports[l].First; i < supports[l].End; i++)
                    Simd.AddScaled(row.AsSpan(from), profiles[l][i], point[n].AsSpan(count - i + from, to - from));
                for (int i = from; i < to; i++) samples[l][n * count + i] = (float)row[i];
            }
        }
    }

    /// <summary>
    /// The projections of the response, on a line with no ends. By Parseval's identity they are sums over the
    /// wavenumbers, and the response itself is not needed.
    /// </summary>
    private static Projections Projected(Survey survey, double speed, CancellationToken cancellation)
    {
        var (first, end) = survey.Sources;
        double step = survey.Receivers.Step;
        double[][] cosines = CosineResponses(survey, speed, end - first, cancellation);
        double[][] byTime = Simd.Transposed(cosines);
        int period = 2 * (cosines.Length - 1);
        var spectra = Work.Map(survey.Shapes.RowCount, l =>
        {
            var spectrum = new Complex[period];
            for (int i = first; i < end; i++) spectrum[i - first] = survey.Shapes.At(l, i);
            Fourier.Forward(spectrum, FourierOptions.Matlab);
            return spectrum;
        }, cancellation);

        // The pairs are taken in batches, so that their cross spectra need not all be held at once.
        const int Batch = 128;
        var pairs = spectra.SelectMany((one, l) => spectra[..(l + 1)].Select(other => (one, other)));
        var batches = pairs.Chunk(Batch).ToArray();
        var kernel = Work.Map(
            batches.Length, at => MatrixProduct.Of(Array.ConvertAll(batches[at], CrossSpectrum), byTime), cancellation);
        return new([.. kernel.SelectMany(batch => batch)], [.. HarmonicFunction.All.Select(Fluxes)]);

        // A harmonic function is linear along the line, so only the response at k = 0 counts.
        double[][] Fluxes(HarmonicFunction a) =>
            [.. (survey.Shapes * a.On(survey.Boundary)).Select(sum => Simd.Scaled(step * sum, cosines[0]))];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        double[] CrossSpectrum((Complex[] A, Complex[] B) pair)
        {
            var power = new double[cosines.Length];
            for (int k = 0; k < power.Length; k++)
            {
                // All wavenumbers but the first and the last stand for their negatives too.
                int copies = k == 0 || 2 * k == period ? 1 : 2;
                power[k] = copies * step / period * (pair.A[k] * Complex.Conjugate(pair.B[k])).Real;
            }
            return power;
        }
    }

    /// <summary>
    /// For each time, the response to a control at one receiver, at offsets from −reach to reach − 1.
    /// </summary>
    private static double[][] PointResponse(Survey survey, double speed, int reach, CancellationToken cancellation)
    {
        double[][] cosines = CosineResponses(survey, speed, reach, cancellation);
        int period = 2 * (cosines.Length - 1);
        var response = new double[survey.RecordLength][];
        Work.For(response.Length, () => new Complex[period], Transform, cancellation);
        return response;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Transform(int n, Complex[] spectrum)
        {
            for (int k = 0; k < period; k++) spectrum[k] = cosines[Math.Min(k, period - k)][n];
            Fourier.Inverse(spectrum, FourierOptions.Matlab);
            response[n] = new double[2 * reach];
            for (int i = 0; i < 2 * reach; i++) response[n][i] = spectrum[Math.Abs(i - reach)].Real;
        }
    }

    /// <summary>
    /// The responses to the cosines of a periodic line, indexed [wavenumber][time]. The period is so long that no wave
    /// comes round to within the reach, which is given in receivers.
    /// </summary>
    private static double[][] CosineResponses(Survey survey, double speed, int reach, CancellationToken cancellation)
    {
        // Waves travel for 2T, and a tenth is added as a margin.
        const double TravelTime = 2.2;
        double step = survey.Receivers.Step, travelled = TravelTime * speed * survey.ObservationTime / step;
        int period = (int)BitOperations.RoundUpToPowerOf2((uint)(reach + travelled));
        double[] pulse = [.. survey.Pulse];
        pulse = pulse[..Survey.NonZero(pulse).End];
        return Work.Map(period / 2 + 1, k =>
        {
            double wavenumber = Wavenumber(2 * Math.PI * k / period) / step;
            return CosineResponse(wavenumber, speed, pulse, survey.Times.Step, survey.RecordLength);
        }, cancellation);

        // This is the wavenumber as fourth-order differences see it. The exact one has a corner at the receivers'
        // Nyquist limit, which would ring.
        static double Wavenumber(double angle) =>
            Math.Sqrt(Math.Max(0, 30 - 32 * Math.Cos(angle) + 2 * Math.Cos(2 * angle)) / 12);
    }

    /// <summary>The response to cos(kx) θ(t), which is √(k² + ∂_t² / c²) θ.</summary>
    /// <remarks>
    /// The boundary identities need the time derivatives of a leapfrog scheme. With those, the root is
    /// w/(2c dt) · z √(1 − 2x z⁻² + z⁻⁴) in the shift z, where w = 1 + (ck dt)²/2 and x = 2/w² − 1. Its coefficients
    /// are the Gegenbauer polynomials of x of order −½, which a recurrence gives.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] CosineResponse(double wavenumber, double speed, double[] pulse, double dt, int samples)
    {
        double w = 1 + Math.Pow(speed * wavenumber * dt, 2) / 2, x = 2 / (w * w) - 1;
        double current = 1, previous = 0;
        var sum = new double[samples + pulse.Length + 2];
        for (int m = 0; 2 * m <= samples; m++)
        {
            Simd.AddScaled(sum.AsSpan(2 * m), current * w / (2 * speed * dt), pulse);
            (previous, current) = (current, ((2 * m - 1) * x * current - (m - 2) * previous) / (m + 1));
        }
        return sum[1..(samples + 1)];
    }
}
