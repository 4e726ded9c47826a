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
    public static Images Images(this Solution solution) => solution.KeptImages ??= Read(solution);

    private static Images Read(Solution solution)
    {
        var survey = solution.Gram.Survey;
        int shapes = solution.Gram.ShapeCount;
        var starts = survey.Aperture.Points(Math.Max(LeastRays, 2 * shapes + 1));
        var dualShapes = solution.Gram.Mass.Cholesky().Solve(ShapesAt(survey, starts));
        var layers = PulseCalibration.Layers(survey, solution.Alpha);
        var travelTimes = layers.Select(layer => layer.Depth);
        return new(starts, travelTimes, Image(0), Image(1), Image(2), survey.ObservationTime)
        {
            Noise = solution.Gram.Preparation.Mended.HarmfulNoise,
            Alpha = solution.Alpha,
            UniformImages = solution.Uniform is not { } uniform ? null
                : new(uniform.Then((twin, _) => twin.Images()), solution.Gram.Preparation.SurfaceSpeed),
        };

        Matrix<double> Image(int function)
        {
            var unexplained = Matrix<double>.Build.Dense(layers.Length, shapes, (i, l) =>
                solution.Unexplained[function][layers[i].Index * shapes + l] / layers[i].Gain);
            return unexplained * dualShapes;
        }
    }

    /// <summary>φ_l(γ), indexed [shape, point].</summary>
    private static Matrix<double> ShapesAt(Survey survey, Axis points)
    {
        var shapes = new Field("shapes", survey.Receivers, new(0, 1, survey.Shapes.RowCount), survey.Shapes);
        return Matrix<double>.Build.Dense(survey.Shapes.RowCount, points.Count,
            (l, k) => shapes.At(Math.Clamp(points[k], survey.Receivers.Start, survey.Receivers.End), l));
    }
}
