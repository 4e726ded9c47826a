namespace BcNotebooks;

/// <summary>
/// From the solved systems to the images: the paper's section 3.5, and the end of step 1 in its section 4.1.
/// </summary>
/// <remarks>
/// <para>
/// Keep only the part of a harmonic function a that lies below the depth ξ, and send it to the boundary as a wave. The
/// jump at the cut travels up the rays, and arrives at γ with the amplitude β(γ, ξ) a(x(γ, ξ)). That is the image ã,
/// and the factor β is the same for every function. The paper's key relation gives it from the boundary data:
///
///     ã(γ, ξ) = (C^T f^T − C^T f^ξ)(γ, t)    just before t = T − ξ.
///
/// Here C^T is the connecting operator for the time T, and f^ξ is the control whose wave equals a down to the depth ξ.
/// </para>
/// <para>
/// The controls of layer i act at that very time, so we take the products of this relation with them. Its first term
/// gives B_i, their rows of B. Its second term gives G_i c_{i−1}: their rows of G, times the solution for the layer
/// above. The difference is the part of B_i that the shallower layers do not explain:
///
///     r_i = B_i − G_i c_{i−1}.
///
/// The entries of r_i are thus the products of the image with the shapes φ_l, times a gain g_i that the pulse causes.
/// The mass matrix M of the shapes turns such products into coefficients:
///
///     ã(γ, ξ′_i) = Σ_l (M⁻¹ r_i)_l φ_l(γ) / g_i.
///
/// <see cref="PulseCalibration"/> finds that gain, and the depth ξ′_i that the layer shows, a little short of ξ_i.
/// </para>
/// </remarks>
public static class AmplitudeFormula
{
    /// <summary>
    /// The images of 1, x¹ and x²: their values along the rays, each times the same unknown factor β. They have a row
    /// for each travel time and a column for each ray. Divided by the image of 1, the other two are lengths.
    /// </summary>
    /// <example><code>var rawImages = solution.Images();</code></example>
    /// <seealso href="docs/method.md#from-formula-to-code">The steps of the method</seealso>
    public static Images Images(this Solution solution)
    {
        var gram = solution.Gram;
        var survey = gram.Survey;
        int rays = RayMap.RaysFor(gram.ShapeCount);
        var starts = survey.Boundary.Resampled(survey.Aperture, rays);

        // M is symmetric, so Σ_l (M⁻¹ r)_l φ_l = Σ_l r_l (M⁻¹ φ)_l. The dual shapes M⁻¹ φ serve every layer.
        var shapes = survey.Boundary.Interpolate(survey.Shapes, starts);
        var dualShapes = gram.Mass.Cholesky().Solve(shapes);

        var layers = PulseCalibration.Layers(survey, solution.Alpha);
        var jumps = Array.ConvertAll(layers, layer => Unexplained(solution, layer.Index) / layer.Gain);
        var travelTimes = layers.Select(layer => layer.Depth);
        var images = new Images(starts, travelTimes, one: Image(0), x1: Image(1), x2: Image(2), survey.ObservationTime)
        {
            Procedure = solution.Procedure,
        };
        return images.LoweredBy(solution.Procedure.LineDepth);

        Matrix<double> Image(int function)
        {
            var rowForEachLayer = Matrix<double>.Build.DenseOfRowVectors(jumps.Select(jump => jump.Column(function)));
            return rowForEachLayer * dualShapes;
        }
    }

    /// <summary>r_i = B_i − G_i c_{i−1}, with a row for each shape and a column for each harmonic function.</summary>
    private static Matrix<double> Unexplained(Solution solution, int layer)
    {
        var gram = solution.Gram;
        int firstRow = layer * gram.ShapeCount;
        var products = gram.HarmonicProducts.SubMatrix(firstRow, gram.ShapeCount, 0, HarmonicFunction.All.Count);
        if (layer == 0) return products;
        return products - gram.Matrix.RowsTimes(firstRow, gram.ShapeCount, solution.Coefficients[layer - 1]);
    }
}
