using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The two consequences of Green's formula that turn boundary data into integrals over the interior.</summary>
internal static class BoundaryIdentities
{
    /// <summary>
    /// Blagoveshchenskii's identity. The products w_lk(t, s) = (U_l(t), U_k(s)) of the waves of φ_l θ and φ_k θ solve
    /// w_tt − w_ss = K_lk(t) θ(s) − θ(t) K_kl(s) from rest, and G[(i,l),(j,k)] = w_lk(iΔ, jΔ). This is the paper's ½ S* R J S.
    /// K is symmetric, so the solution is a weighted sum over time, Σ_n W_ij(n) K_lk(n), with weights from the pulse alone.
    /// </summary>
    public static Matrix<double> GramMatrix(Survey survey, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount, order = shapes * survey.Shifts;
        double[][] kernel = Kernel(survey, cancellation);
        var weights = new TimeWeights(survey);
        var gram = new double[order * order];
        Work.For(survey.Shifts, j =>
        {
            double[][] pairWeights = [.. Enumerable.Range(0, j + 1).Select(i => weights.ForGram(i, j))];
            double[][] blocks = [.. pairWeights.Select(_ => new double[kernel.Length])];
            Simd.AddProducts(blocks, 0, 1, pairWeights, kernel, Math.Min(kernel[0].Length, weights.SamplesNeeded(j)));
            for (int i = 0; i <= j; i++) Place(blocks[i], i * shapes, j * shapes);
        }, cancellation);
        return Matrix<double>.Build.Dense(order, order, gram);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Place(double[] block, int row, int column)
        {
            for (int l = 0; l < shapes; l++)
                for (int k = 0; k < shapes; k++)
                    gram[(row + l) * order + column + k] = gram[(column + l) * order + row + k] = block[Pair(l, k)];
        }
    }

    /// <summary>
    /// For a harmonic a, (a, U_l(ξ)) = ∫₀^ξ (ξ − t) ∫_Γ (a R_l − a_ν φ_l θ) dγ dt, over every receiver, also beside σ.
    /// On the boundary x² = 0 and its normal derivative is 1, so that column needs no response at all.
    /// </summary>
    public static Matrix<double> HarmonicProducts(Survey survey)
    {
        int shapes = survey.Shapes.RowCount;
        var weights = new TimeWeights(survey);
        double[][] layers = [.. Enumerable.Range(0, survey.Shifts).Select(weights.ForHarmonic)];
        double[] x = survey.Receivers.ToArray(), ones = [.. x.Select(_ => 1.0)], pulse = survey.Pulse.ToArray();
        var products = Matrix<double>.Build.Dense(shapes * survey.Shifts, 3);
        Work.For(shapes, l =>
        {
            int samples = layers[^1].Length;
            double[] row = new double[x.Length], flux = new double[samples], moment = new double[samples];
            for (int n = 0; n < samples; n++)
            {
                Simd.Widen(survey.Snapshot(l, n), row);
                flux[n] = Simd.Dot(row, ones);
                moment[n] = Simd.Dot(row, x);
            }
            double area = survey.Shapes.Row(l).Sum();
            for (int i = 0; i < layers.Length; i++)
            {
                double[] weight = layers[i];
                double withOne = Simd.Dot(weight, flux), withX1 = Simd.Dot(weight, moment);
                double withX2 = -area * Simd.Dot(weight, pulse);
                products.SetRow(i * shapes + l, [withOne, withX1, withX2]);
            }
        });
        return products * survey.Receivers.Step;
    }

    /// <summary>
    /// K_lk(t) = ∫ φ_k R_l dγ, one time series for each <see cref="Pair"/> of shapes. By reciprocity K_lk = K_kl, so the two
    /// are averaged, which also halves the variance of their noise.
    /// </summary>
    public static double[][] Kernel(Survey survey, CancellationToken cancellation = default)
    {
        int shapes = survey.Shapes.RowCount, samples = survey.RecordLength;
        var (first, end) = survey.Sources;
        double[][] profiles = survey.Shapes.ToRowArrays();
        var supports = Array.ConvertAll(profiles, Survey.NonZero);
        double[][] kernel = [.. Enumerable.Range(0, shapes * (shapes + 1) / 2).Select(_ => new double[samples])];
        Work.For(shapes, () => (new double[survey.Receivers.Count], new double[shapes * samples]), (l, scratch) =>
        {
            var (row, products) = scratch;
            for (int n = 0; n < samples; n++)
            {
                Simd.Widen(survey.Snapshot(l, n)[first..end], row.AsSpan(first));
                for (int k = 0; k < shapes; k++)
                {
                    var (from, to) = supports[k];
                    products[k * samples + n] = Simd.Dot(profiles[k].AsSpan(from..to), row.AsSpan(from));
                }
            }
            // Multiplied first and added after, two terms sum to the same whichever thread comes first.
            foreach (ref double product in products.AsSpan()) product *= survey.Receivers.Step / 2;
            lock (kernel)
                for (int k = 0; k < shapes; k++)
                    Simd.AddScaled(kernel[Pair(l, k)], l == k ? 2 : 1, products.AsSpan(k * samples, samples));
        }, cancellation);
        return kernel;
    }

    /// <summary>The index of an unordered pair of shapes.</summary>
    public static int Pair(int l, int k) => l >= k ? l * (l + 1) / 2 + k : k * (k + 1) / 2 + l;
}
