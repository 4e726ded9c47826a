namespace BcNotebooks;

/// <summary>The amplitude formula of the paper's section 3.5, made true for a pulse that has a length.</summary>
/// <remarks>
/// <para>
/// The formula reads the jump at the instant of its arrival. A real pulse reads it a little above the depth ξ_i, and
/// not at its full height. Both effects depend on the pulse and α alone, so we measure them by running the method on a
/// uniform string 0 ≤ z ≤ T of speed 1. There the waves are θ(ξ − z), and the images of 1 and z must be 1 and ξ.
/// </para>
/// <para>
/// Let C be the Cholesky factor of the string's own G + αP, and b the products of its waves with a function. The part
/// of b_i that the shallower layers do not explain is then r_i = C_ii (C⁻¹ b)_i. The gain g_i of the layer is r_i for
/// the function 1. The depth that the layer shows is r_i for the function z, divided by that gain.
/// </para>
/// </remarks>
internal static class PulseCalibration
{
    /// <summary>The string has this many points in each layer. So fine a sampling costs next to nothing.</summary>
    private const int PointsPerStep = 24;

    /// <summary>A layer with less than this part of the deepest one's gain would show only errors.</summary>
    private const double LeastGain = 0.1;

    /// <summary>The speed is a difference quotient of the rows, so they keep this distance, in steps Δ.</summary>
    private const double LeastSpacing = 0.25;

    /// <summary>A central difference needs three rows.</summary>
    private const int LeastLayers = 3;

    /// <summary>Keeps the string's matrix definite when the user's α is zero.</summary>
    private const double LeastAlpha = 1e-9;

    /// <summary>
    /// The layers that carry an image, from shallow to deep. If the pulse begins late, the waves of the first layers
    /// are all but zero, and those layers are left out.
    /// </summary>
    public static Layer[] Layers(Survey survey, double alpha)
    {
        var all = OnUniformString(survey, alpha);
        var deepest = all[^1];
        List<Layer> kept = [deepest];
        foreach (var layer in Enumerable.Reverse(all))
        {
            bool isAudible = layer.Gain / deepest.Gain > LeastGain;
            bool showsNewDepth = layer.Depth < kept[0].Depth - LeastSpacing * survey.Step;
            if (isAudible && showsNewDepth) kept.Insert(0, layer);
        }
        Check.That(kept.Count >= LeastLayers,
            $"The pulse leaves fewer than three layers to image. " +
            $"It must be short against T, and its integral must not vanish.");
        return [.. kept];
    }

    private static Layer[] OnUniformString(Survey survey, double alpha)
    {
        double dz = survey.Step / PointsPerStep;
        double[] z = new Axis(dz / 2, dz, survey.Shifts * PointsPerStep).ToArray();

        // The deepest layer's wave is θ(T − z). That of a shallower layer is the same, moved up by whole steps.
        double[] deepestWave = Array.ConvertAll(z, depth => survey.PulseAt(survey.ObservationTime - depth));
        double[][] waves = [.. Enumerable.Range(1, survey.Shifts).Select(i => deepestWave[^(i * PointsPerStep)..])];

        // These are the rows of the lower triangle of G + αP. On a string, P is the mean of G's diagonal times I.
        var rows = new double[waves.Length][];
        for (int i = 0; i < rows.Length; i++) rows[i] = [.. waves[..(i + 1)].Select(wave => Product(wave, waves[i]))];
        double penalty = Math.Max(alpha, LeastAlpha) * rows.Average(row => row[^1]);
        foreach (double[] row in rows) row[^1] += penalty;
        var factor = new CholeskyFactor(rows);

        double[] gains = Unexplained(Array.ConvertAll(z, _ => 1.0));
        double[] gainsTimesDepths = Unexplained(z);
        return [.. gains.Select((gain, i) => new Layer(i, Depth: gainsTimesDepths[i] / gain, gain))];

        // The array of a wave ends at its front, and so does the sum.
        double Product(double[] wave, double[] function) => dz * Simd.Dot(wave, function);

        double[] Unexplained(double[] function)
        {
            double[] products = Array.ConvertAll(waves, wave => Product(wave, function));
            return [.. factor.Forward(products).Select((value, i) => factor.Diagonal(i) * value)];
        }
    }

    /// <summary>A layer, the travel time that it shows, and the amplitude that it reads for the function 1.</summary>
    internal readonly record struct Layer(int Index, double Depth, double Gain);
}
