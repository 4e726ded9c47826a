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
/// The integral over Γ takes in every receiver that the wave reaches, also beside σ.
/// </para>
/// <para>
/// If the depth of layer i is that of the sample N, then B[(i, l), a] = Σ_{n &lt; N} (N − n) dt² q_l(n).
/// This is again the leapfrog solution, so that B and G belong to the same waves.
/// </para>
/// </remarks>
internal static class RightHandSides
{
    public static Matrix<double> Of(Survey survey, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount, functions = HarmonicFunction.All.Count;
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
        double[][] fluxes = survey.Projections.Get(cancellation).HarmonicFluxes[function];
        var normalDerivative = HarmonicFunction.All[function].NormalDerivativeOn(survey.Boundary);
        var shapeIntegrals = survey.Shapes * normalDerivative * survey.Boundary.Weight;
        double[] pulse = survey.Pulse.ToArray();
        return [.. fluxes.Select((flux, l) => Term(flux, shapeIntegrals[l]))];

        double[] Term(double[] flux, double shapeIntegral)
        {
            double[] term = [.. flux];
            Simd.AddScaled(term, -shapeIntegral, pulse.AsSpan(0, term.Length));
            return term;
        }
    }

    /// <summary>(N − n) dt² for every sample n before the depth of a layer.</summary>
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
