using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Paper, sections 3.1 and 3.2; step 1 of section 4.1: the Gram matrix, from the response alone.</summary>
/// <remarks>
/// <para>
/// Let U_l(t) be the wave of the control φ_l θ, and R_l its response on the boundary. By Green's formula, the products
/// w_lk(t, s) = (U_l(t), U_k(s)) solve a wave equation of their own, from rest:
///
///     w_tt − w_ss = K_lk(t) θ(s) − θ(t) K_lk(s),    where K_lk(t) = ∫ φ_k R_l dγ.
///
/// This is Blagoveshchenskii's identity. Its solution is the paper's connecting operator C^T = ½ S* R J S.
/// </para>
/// <para>
/// The waves of layer i have travelled for the time ξ_i = (i + 1) Δ. Their products with those of layer j are a
/// weighted sum over the time samples n of the data:
///
///     G[(i, k), (j, l)] = w_lk(ξ_i, ξ_j) = Σ_n W_ij(n) K_lk(n).
///
/// The weights W depend on the pulse alone. They are the leapfrog solution of the equation, written out. Any other
/// quadrature leaves G far from positive definite.
/// </para>
/// </remarks>
internal static class GramMatrix
{
    public static Matrix<double> Of(Survey survey, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount, layers = survey.Shifts;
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

    /// <summary>W_ij, for a layer i that is no deeper than j.</summary>
    /// <remarks>A depth is usually one sample, with the share 1. One between samples is shared among four.</remarks>
    private static double[] Weights(Survey survey, double[] pulseSums, int i, int j)
    {
        double dt = survey.Times.Step;
        var (shallow, deep) = (survey.SamplesAtDepthOf(i), survey.SamplesAtDepthOf(j));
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
            int left = s - (t - 1 - n), right = s + (t - 1 - n);

            // In the first term, K(n) meets θ(left) + θ(left + 2) + … + θ(right).
            weights[n] += factor * (pulseSums[right] - (left >= 2 ? pulseSums[left - 2] : 0));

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
