namespace BcNotebooks;

/// <summary>
/// A pulse of finite length reads the jump of the amplitude formula a little above the depth iΔ, and not at full height.
/// Both follow from the pulse alone: run the method on a uniform string, where the waves are θ(ξ − z) and the answer is known.
/// </summary>
internal static class PulseCalibration
{
    /// <summary>The layers that carry an image, each with the travel time that it shows and the amplitude that it reads for 1.</summary>
    public static (int Index, double Depth, double Gain)[] Layers(Survey survey, double alpha)
    {
        const int PointsPerStep = 24;
        var (pulse, z) = (new Field("pulse", survey.Times, new(0, 1, 1), survey.Pulse.ToRowMatrix()), survey.Step / PointsPerStep);
        double[] depths = new Axis(z / 2, z, survey.Shifts * PointsPerStep).ToArray();
        double[][] waves = [.. Enumerable.Range(1, survey.Shifts).Select(i =>
            Array.ConvertAll(depths, depth => pulse.At(Math.Max(0, i * survey.Step - depth), 0)))];
        double[][] rows = [.. waves.Select((wave, i) => Array.ConvertAll(waves[..(i + 1)], other => z * Simd.Dot(wave, other)))];
        double penalty = Math.Max(alpha, 1e-9) * rows.Average(row => row[^1]);
        foreach (var row in rows) row[^1] += penalty;
        var factor = new CholeskyFactor(rows);
        double[] one = factor.Forward([.. waves.Select(wave => z * wave.Sum())]);
        double[] depth = factor.Forward([.. waves.Select(wave => z * Simd.Dot(wave, depths))]);
        var all = rows.Select((row, i) => (Index: i, Depth: depth[i] / one[i], Gain: row[^1] * one[i])).ToArray();

        // Before a late pulse has begun the layers see nothing, and would only show the errors of the data.
        List<(int Index, double Depth, double Gain)> kept = [all[^1]];
        foreach (var layer in Enumerable.Reverse(all))
            if (layer.Gain / all[^1].Gain > 0.1 && layer.Depth < kept[0].Depth - survey.Step / 4) kept.Insert(0, layer);
        Check.That(kept.Count >= 3, $"The pulse leaves fewer than three layers to image. It must be short against T, and its integral must not vanish.");
        return [.. kept];
    }
}
