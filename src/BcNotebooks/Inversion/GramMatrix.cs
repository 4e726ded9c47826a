using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Paper, sections 3.1 and 3.2; step 1 of section 4.1: the Gram matrix, from the response alone.</summary>
/// <remarks>
/// <para>
/// A control is a shape φ_l(γ) times the pulse θ(t). Let U_l(t) be its wave, and R_l its response on the boundary. By
/// Green's formula, the products w_lk(t, s) = (U_l(t), U_k(s)) solve a wave equation of their own, from rest:
///
///     w_tt − w_ss = K_lk(t) θ(s) − θ(t) K_lk(s),    where K_lk(t) = ∫ φ_k R_l dγ.
///
/// This is Blagoveshchenskii's identity. Its solution is the paper's connecting operator C^T = ½ S* R J S. By
/// reciprocity K_lk = K_kl, so the survey keeps one series for each pair of shapes.
/// </para>
/// <para>
/// The waves of layer i have travelled for the time ξ_i = (i + 1) Δ. Their products with those of layer j are a
/// weighted sum over the time samples n of the data:
///
///     G[(i, k), (j, l)] = w_lk(ξ_i, ξ_j) = Σ_n W_ij(n) K_lk(n).
///
/// The weights W depend on the pulse alone. They are the leapfrog solution of the equation on the data's own samples,
/// written out. Resampling the data, or any other quadrature, leaves G far from positive definite.
/// </para>
/// </remarks>
internal static class GramMatrix
{
    public static Matrix<double> Of(Survey survey, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount;
        int layers = survey.Shifts;
        double[][] kernel = survey.Projections.Get(cancellation).Kernel;
        double[] pulseSums = AlternateSums(survey.Pulse);
        var gram = Matrix<double>.Build.Dense(layers * shapes, layers * shapes);

        // The deepest layers take longest, so the cores start with them.
        Work.For(layers, fromBottom => FillColumns(layers - 1 - fromBottom), cancellation);
        gram.MirrorUpperTriangle();
        return gram;

        // The products of the waves of layer j with those of the layers 0 to j.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void FillColumns(int j)
        {
            double[][] weights = [.. Enumerable.Range(0, j + 1).Select(i => Weights(survey, pulseSums, i, j))];

            // Σ_n W_ij(n) K_lk(n), indexed [pair of shapes][i]. Samples after the time 2ξ_j have no weight.
            double[][] sums = MatrixProduct.Of(kernel, weights, length: weights[0].Length);
            for (int l = 0; l < shapes; l++)
            {
                var column = gram.ColumnSpan(j * shapes + l);
                for (int k = 0; k < shapes; k++)
                {
                    double[] byLayer = sums[Projections.Pair(l, k)];
                    for (int i = 0; i <= j; i++) column[i * shapes + k] = byLayer[i];
                }
            }
        }
    }

    /// <summary>The weights W_ij(n), for a layer i that is no deeper than j.</summary>
    /// <remarks>
    /// The time ξ of a layer usually falls on a sample, which then has the share 1. Otherwise w is interpolated from
    /// four samples around it.
    /// </remarks>
    private static double[] Weights(Survey survey, double[] pulseSums, int i, int j)
    {
        double dt = survey.Times.Step;
        var shallow = survey.SamplesAtDepthOf(i);
        var deep = survey.SamplesAtDepthOf(j);
        var weights = new double[2 * deep[^1].Sample];
        foreach (var (t, shareOfT) in shallow)
            foreach (var (s, shareOfS) in deep)
                AddCone(weights, pulseSums, Math.Min(t, s), Math.Max(t, s), shareOfT * shareOfS * dt * dt);
        return weights;
    }

    /// <summary>
    /// Leapfrog gives w(t, s) as the sum of the source K(n) θ(m) − θ(n) K(m) over every other point (n, m) of the cone
    /// |m − s| &lt; t − n. This adds the weight that each sample of K has in that sum, for t ≤ s.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCone(double[] weights, double[] pulseSums, int t, int s, double factor)
    {
        for (int n = 0; n < t; n++)
        {
            // At the time n the cone reaches from m = left to m = right.
            int left = s - (t - 1 - n);
            int right = s + (t - 1 - n);

            // In the first term, K(n) meets θ(left) + θ(left + 2) + … + θ(right).
            double beforeCone = left >= 2 ? pulseSums[left - 2] : 0;
            weights[n] += factor * (pulseSums[right] - beforeCone);

            // In the second, K at either edge meets θ at all earlier times: θ(n) + θ(n − 2) + ….
            weights[left] -= factor * pulseSums[n];
            if (right > left) weights[right] -= factor * pulseSums[n];
        }
    }

    /// <summary>θ(n) + θ(n − 2) + θ(n − 4) + …, for every sample n.</summary>
    private static double[] AlternateSums(Vector<double> pulse)
    {
        double[] sums = pulse.ToArray();
        for (int n = 2; n < sums.Length; n++) sums[n] += sums[n - 2];
        return sums;
    }
}
