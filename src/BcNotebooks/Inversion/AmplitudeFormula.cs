namespace BcNotebooks;

/// <summary>From the solved systems to the images.</summary>
public static class AmplitudeFormula
{
    private const int LeastRays = 81;

    /// <summary>
    /// The amplitude formula: cut a harmonic function a off above the depth ξ, and the jump at the cut arrives at γ with the
    /// amplitude β a(x(γ, ξ)). Tested against the controls of layer i, that is r_i = B_i − G_i,&lt;i c_i−1, the part of B_i which
    /// the shallower layers do not explain. The image is Σ_l (M⁻¹ r_i)_l φ_l(γ).
    /// </summary>
    public static Images Images(this Solution solution)
    {
        var (gram, survey) = (solution.Gram, solution.Gram.Survey);
        var starts = survey.Aperture.Points(Math.Max(LeastRays, 2 * gram.ShapeCount + 1));
        var shapes = new Field("shapes", survey.Receivers, new(0, 1, gram.ShapeCount), survey.Shapes);
        var dualShapes = gram.Mass.Cholesky().Solve(Matrix<double>.Build.Dense(gram.ShapeCount, starts.Count,
            (l, k) => shapes.At(Math.Clamp(starts[k], survey.Receivers.Start, survey.Receivers.End), l)));
        var layers = PulseCalibration.Layers(survey, solution.Alpha);
        return new(starts, layers.Select(layer => layer.Depth), Image(0), Image(1), Image(2), survey.ObservationTime) { IsRough = solution.IsRough };

        Matrix<double> Image(int function) => Matrix<double>.Build.Dense(layers.Length, gram.ShapeCount, (i, l) =>
            solution.Unexplained(layers[i].Index - 1, layers[i].Index * gram.ShapeCount + l, function) / layers[i].Gain) * dualShapes;
    }
}
