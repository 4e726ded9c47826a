namespace BcNotebooks;

/// <summary>
/// Paper, section 3.4; step 1 of section 4.1: the products B of the waves with the harmonic functions 1, x¹ and x².
/// </summary>
/// <remarks>
/// <para>
/// For a harmonic function a, Green's formula leaves only terms on the boundary:
///
///     (a, U_l(ξ)) = ∫₀^ξ (ξ − t) q_l(t) dt,    where q_l(t) = ∫_Γ (a R_l − ∂a/∂ν φ_l θ) dγ.
///
/// The wave U_l and its response R_l are as in <see cref="GramMatrix"/>, and ν is the outward normal. The integral over
/// Γ takes in every receiver that the wave reaches, also beside σ.
/// </para>
/// <para>
/// If the time ξ_i of layer i falls on the sample N, then B[(i, l), a] = Σ_{n &lt; N} (N − n) dt² q_l(n).
/// This is again the leapfrog solution, so that B and G belong to the same waves.
/// </para>
/// </remarks>
internal static class RightHandSides
{
    public static Matrix<double> Of(Survey survey, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount;
        int functions = HarmonicFunction.All.Count;
        double[][] weights = [.. Enumerable.Range(0, survey.Shifts).Select(layer => Weights(survey, layer))];
        var products = Matrix<double>.Build.Dense(survey.Shifts * shapes, functions);
        for (int function = 0; function < functions; function++)
        {
            double[][] q = BoundaryTerms(survey, function, cancellation);
            for (int i = 0; i < survey.Shifts; i++)
                for (int l = 0; l < shapes; l++) products[i * shapes + l, function] = Simd.Dot(weights[i], q[l]);
        }
        return products;
    }

    /// <summary>q_l(n) for one harmonic function, indexed [shape][sample].</summary>
    private static double[][] BoundaryTerms(Survey survey, int function, CancellationToken cancellation)
    {
        // The first term is ∫ a R_l dγ, and the second is θ times ∫ ∂a/∂ν φ_l dγ.
        double[][] fluxes = survey.Projections.Get(cancellation).HarmonicFluxes[function];
        var normalDerivative = HarmonicFunction.All[function].NormalDerivativeOn(survey.Boundary);
        var shapeIntegrals = survey.Shapes * normalDerivative * survey.Boundary.Weight;
        double[] pulse = survey.Pulse.ToArray();
        double[][] q = Array.ConvertAll(fluxes, flux => flux.ToArray());
        for (int l = 0; l < q.Length; l++) Simd.AddScaled(q[l], -shapeIntegrals[l], pulse.AsSpan(0, q[l].Length));
        return q;
    }

    /// <summary>The weights (N − n) dt² of a layer. A time between samples is interpolated, as for G.</summary>
    private static double[] Weights(Survey survey, int layer)
    {
        double dt = survey.Times.Step;
        var samples = survey.SamplesAtDepthOf(layer);
        var weights = new double[samples[^1].Sample];
        foreach (var (last, share) in samples)
            for (int n = 0; n < last; n++) weights[n] += share * (last - n) * dt * dt;
        return weights;
    }
}
