using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// How far to trust a recovered speed, from the data alone. A result that is right does not move when the settings or the
/// noise change a little, and its rays meet its wave fronts at right angles. Where it shows detail, smoothing has lost more.
/// </summary>
internal static class ErrorEstimate
{
    /// <summary>The relative error to expect at each node, as a fraction.</summary>
    /// <remarks>The weights are fixed. They were fitted once, so that about nine errors in ten lie within the estimate.</remarks>
    /// <param name="result">The reconstruction.</param>
    /// <param name="withSmoothing">Its rays with another smoothing.</param>
    /// <param name="solveAgain">Its rays from other products or with another α.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Field Of(Reconstruction result, Func<Smoothing, RayMap> withSmoothing, Func<GramSystem, double, RayMap> solveAgain,
        CancellationToken cancellation)
    {
        var (speed, smoothing, survey, alpha) = (result.Speed.Speed, result.Images.Smoothing!, result.Survey, result.Solution.Alpha);
        var (grid, halfWidth, rows) = (new TubeGrid(speed.X1, speed.X2), survey.Aperture.HalfWidth, speed.X2.Count - 1.0);
        double[] medians = [.. speed.Values.EnumerateRows().Select(row => row.Where(double.IsFinite).Median())];
        // Rough data are smoothed more, so the fine detail that is left stands for more. Their broad errors show in α and the noise.
        bool rough = result.Solution.IsRough;
        var wider = Smoothing.ByDepth(depth => Math.Min(2, 1.4 * smoothing.LateralAt(depth)), smoothing.Temporal);
        List<Matrix<double>> signs =
        [
            0.45 * Local(Change(withSmoothing(wider))),
            (rough ? 0.57 : 1.4) * Local(grid.Paint("", result.Rays, Skew(result.Rays)).Values),
            (rough ? 4.3 : 0.65) * CarriedDown(Local(Detail(0.08 * halfWidth, -0.05 * speed.X2.End))),
        ];
        if (!rough)
        {
            signs.Add(1.1 * Local(Detail(0.3 * halfWidth, 0).MapIndexed((j, _, detail) => detail * Math.Sqrt(j / rows))));
            signs.Add(0.16 * Local(speed.Values.MapIndexed((j, _, value) => (value / medians[j] - 1) * j / rows)));
        }
        if (alpha > 1e-5) signs.Add(1.85 * Local(Change(solveAgain(result.Gram, 3 * alpha))));
        // Noise moves the result in a few broad patterns, and one draw can miss them.
        for (int draw = 0; draw < 2 && survey.IsNoisy; draw++)
        {
            var noisier = GramSystem.From(survey.WithNoise(survey.SlowNoiseLevel, seed: -7919 - draw), cancellation);
            signs.Add(1.52 * Local(Change(solveAgain(noisier, alpha))));
        }
        var sum = signs.Select(sign => sign.PointwisePower(2)).Aggregate((a, b) => a + b).PointwiseSqrt();
        double floor = 0.3 * sum.Enumerate().Where(double.IsFinite).Median();
        return new("error estimate", speed.X1, speed.X2, sum.Map(value => Math.Min(1, double.Hypot(value, floor)), Zeros.Include));

        Matrix<double> Change(RayMap other) => grid.Paint("", other, other.Speeds()).Values.PointwiseDivide(speed.Values) - 1;

        Matrix<double> Detail(double lateral, double vertical) => speed.Values.PointwiseDivide(Gaussian.Smooth(speed, lateral, vertical).Values) - 1;

        // The size of a sign around each node, so that its own zeros do not pass for certainty.
        Matrix<double> Local(Matrix<double> sign) => Gaussian.Smooth(
            new Field("", speed.X1, speed.X2, speed.Values.MapIndexed((j, i, value) => 0 * value + Math.Min(1, double.MaxNumber(0, Math.Abs(sign.At(j, i)))))),
            0.08 * halfWidth, -0.05 * speed.X2.End).Values;
    }

    /// <summary>What distorts the waves at one depth distorts them at all depths below.</summary>
    private static Matrix<double> CarriedDown(Matrix<double> sign)
    {
        var largest = new double[sign.ColumnCount];
        for (int i = 0; i < sign.ColumnCount; i++)
            for (int j = 0; j < sign.RowCount; j++) sign.At(j, i, largest[i] = double.MaxNumber(largest[i], sign.At(j, i)));
        return sign;
    }

    /// <summary>The cosine of the angle between ray and wave front, which should be 0; 1 where the mesh is folded.</summary>
    private static Matrix<double> Skew(RayMap rays)
    {
        var skew = Matrix<double>.Build.Dense(rays.TravelTimes.Count, rays.Starts.Count, (i, k) =>
        {
            int above = Math.Max(i - 1, 0), below = Math.Min(i + 1, rays.TravelTimes.Count - 1);
            int left = Math.Max(k - 1, 0), right = Math.Min(k + 1, rays.Starts.Count - 1);
            double ray = Math.Atan2(rays.X2.At(below, k) - rays.X2.At(above, k), rays.X1.At(below, k) - rays.X1.At(above, k));
            return Math.Cos(ray - Math.Atan2(rays.X2.At(i, right) - rays.X2.At(i, left), rays.X1.At(i, right) - rays.X1.At(i, left)));
        });
        foreach (var (row, ray) in rays.Folds) skew[row, ray] = skew[row + 1, ray + 1] = 1;
        return skew;
    }
}
