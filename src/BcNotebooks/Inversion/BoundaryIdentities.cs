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
    /// <returns>The rows of the lower triangle of G, down to a number of layers.</returns>
    public static double[][] GramRows(Survey survey, double[][] kernel, int layers, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount;
        var weights = new TimeWeights(survey);
        var rows = new double[layers * shapes][];
        // Left to itself, the collector lets earlier factors lie until the memory has doubled.
        if (rows.Length > 4096) GC.Collect();
        Work.For(layers, j => Layer(layers - 1 - j), cancellation);
        return rows;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Layer(int j)
        {
            double[][] pairWeights = [.. Enumerable.Range(0, j + 1).Select(i => weights.ForGram(i, j))];
            double[][] products = MatrixProduct.Of(kernel, pairWeights, pairWeights[0].Length);
            for (int l = 0; l < shapes; l++)
            {
                var row = rows[j * shapes + l] = new double[j * shapes + l + 1];
                for (int k = 0; k < shapes; k++)
                {
                    double[] byLayer = products[Projections.Pair(l, k)];
                    for (int i = 0, at = k; at < row.Length; i++, at += shapes) row[at] = byLayer[i];
                }
            }
        }
    }

    /// <summary>The trace of G.</summary>
    public static double GramTrace(Survey survey, double[][] kernel)
    {
        var weights = new TimeWeights(survey);
        return Enumerable.Range(0, survey.Shifts).Select(i => weights.ForGram(i, i)).Sum(weight =>
            Enumerable.Range(0, survey.Shapes.RowCount).Sum(l => Simd.Dot(weight, kernel[Projections.Pair(l, l)])));
    }

    /// <summary>
    /// For a harmonic a, (a, U_l(ξ)) = ∫₀^ξ (ξ − t) ∫_Γ (a R_l − a_ν φ_l θ) dγ dt, over every receiver, also beside σ.
    /// On the boundary x² = 0 and its normal derivative is 1, so that column needs no response at all.
    /// </summary>
    public static Matrix<double> HarmonicProducts(Survey survey, Projections response)
    {
        int shapes = survey.Shapes.RowCount;
        double[][] layers = [.. Enumerable.Range(0, survey.Shifts).Select(new TimeWeights(survey).ForHarmonic)];
        var (pulse, areas) = (survey.Pulse.ToArray(), survey.Shapes.RowSums() * survey.Receivers.Step);
        return Matrix<double>.Build.Dense(shapes * survey.Shifts, 3, (row, function) => function switch
        {
            0 => Simd.Dot(layers[row / shapes], response.Flux[row % shapes]),
            1 => Simd.Dot(layers[row / shapes], response.Moment[row % shapes]),
            _ => -areas[row % shapes] * Simd.Dot(layers[row / shapes], pulse),
        });
    }
}
