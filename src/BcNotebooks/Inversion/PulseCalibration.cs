namespace BcNotebooks;

/// <summary>
/// A pulse of finite length reads the jump of the amplitude formula a little above the depth iΔ, and not at full height.
/// Both follow from the pulse alone: run the method on a uniform string, where the waves are θ(ξ − z) and the answer is known.
/// </summary>
internal static class PulseCalibration
{
    private const int PointsPerStep = 24;

    /// <summary>The layers that carry an image, from shallow to deep.</summary>
    public static Layer[] Layers(Survey survey, double alpha)
    {
        var all = OnUniformString(survey, alpha);
        // Before a late pulse has begun the layers see nothing, and would only show the errors of the data.
        List<Layer> kept = [all[^1]];
        foreach (var layer in Enumerable.Reverse(all))
            if (layer.Gain / all[^1].Gain > 0.1 && layer.Depth < kept[0].Depth - survey.Step / 4) kept.Insert(0, layer);
        Check.That(kept.Count >= 3,
            $"The pulse leaves fewer than three layers to image. It must be short against T, and its integral must not vanish.");
        return [.. kept];
    }

    private static Layer[] OnUniformString(Survey survey, double alpha)
    {
        var pulse = new Field("pulse", survey.Times, new(0, 1, 1), survey.Pulse.ToRowMatrix());
        double dz = survey.Step / PointsPerStep;
        double[] depths = new Axis(dz / 2, dz, survey.Shifts * PointsPerStep).ToArray();
        double[][] waves = [.. Enumerable.Range(1, survey.Shifts).Select(i =>
            Array.ConvertAll(depths, depth => pulse.At(Math.Max(0, i * survey.Step - depth), 0)))];

        // The lower triangle of the string's Gram matrix. The factor overwrites it.
        double[][] rows = [.. waves.Select((wave, i) => Array.ConvertAll(waves[..(i + 1)], other => dz * Simd.Dot(wave, other)))];
        double penalty = Math.Max(alpha, 1e-9) * rows.Average(row => row[^1]);
        foreach (var row in rows) row[^1] += penalty;
        var factor = new CholeskyFactor(rows);
        double[] imageOfOne = factor.Forward([.. waves.Select(wave => dz * wave.Sum())]);
        double[] imageOfDepth = factor.Forward([.. waves.Select(wave => dz * Simd.Dot(wave, depths))]);
        return [.. rows.Select((row, i) => new Layer(i, imageOfDepth[i] / imageOfOne[i], row[^1] * imageOfOne[i]))];
    }

    /// <summary>A layer, the travel time that it shows, and the amplitude that it reads for the function 1.</summary>
    internal readonly record struct Layer(int Index, double Depth, double Gain);
}
