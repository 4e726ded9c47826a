using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>All that the method needs of a response: its integrals along the boundary, each a series in time.</summary>
/// <param name="Kernel">K_lk = ∫ φ_k R_l dγ for each <see cref="Pair"/> of shapes, up to 2T.</param>
/// <param name="HarmonicFluxes">
/// ∫ a R_l dγ, indexed [harmonic function][shape], over every receiver, also beside σ. It holds up to T.
/// </param>
internal sealed record Projections(double[][] Kernel, double[][][] HarmonicFluxes)
{
    /// <summary>By reciprocity K_lk = K_kl, so the two are averaged. That halves the variance of their noise.</summary>
    public static Projections Of(Survey survey, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount, samples = survey.RecordLength;
        var boundary = survey.Boundary;
        double[][] profiles = (survey.Shapes * boundary.Weight).ToRowArrays();
        double[][] harmonics = [.. HarmonicFunction.All.Select(a => (a.On(boundary) * boundary.Weight).ToArray())];
        var supports = Array.ConvertAll(profiles, Survey.NonZero);
        int pairs = shapes * (shapes + 1) / 2;
        var result = new Projections(Series(pairs), Array.ConvertAll(harmonics, _ => Series(shapes)));
        Work.For(shapes, () => (new double[boundary.Count], new double[shapes * samples]), Project, cancellation);
        return result;

        double[][] Series(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[samples])];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Project(int l, (double[] Row, double[] Halves) scratch)
        {
            var (row, halves) = scratch;
            for (int n = 0; n < samples; n++)
            {
                Simd.Widen(survey.Snapshot(l, n), row);
                for (int a = 0; n <= samples / 2 && a < harmonics.Length; a++)
                    result.HarmonicFluxes[a][l][n] = Simd.Dot(row, harmonics[a]);
                for (int k = 0; k < shapes; k++)
                {
                    var (from, to) = supports[k];
                    halves[k * samples + n] = Simd.Dot(profiles[k].AsSpan(from..to), row.AsSpan(from)) / 2;
                }
            }
            // Two terms sum to the same whichever thread comes first.
            lock (result)
                for (int k = 0; k < shapes; k++)
                    Simd.AddScaled(result.Kernel[Pair(l, k)], l == k ? 2 : 1, halves.AsSpan(k * samples, samples));
        }
    }

    /// <summary>The index of an unordered pair of shapes.</summary>
    public static int Pair(int l, int k) => l >= k ? l * (l + 1) / 2 + k : k * (k + 1) / 2 + l;
}
