using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// How far to trust a recovered speed, from the data alone. A result that is right does not move when the settings or the
/// noise change a little, and its rays meet its wave fronts at right angles. Where it shows detail, smoothing has lost more.
/// </summary>
internal static class ErrorEstimate
{
    /// <summary>The relative error to expect at each node, as a fraction.</summary>
    /// <remarks>The weights were fitted once, so that about nine errors in ten lie within the estimate.</remarks>
    /// <param name="result">The reconstruction.</param>
    /// <param name="withSmoothing">Its rays with another smoothing.</param>
    /// <param name="solveAgain">Its rays from other products or with another α.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Field Of(Reconstruction result, Func<Smoothing, RayMap> withSmoothing,
        Func<GramSystem, double, RayMap> solveAgain, CancellationToken cancellation)
    {
        var speed = result.Speed.Speed;
        var smoothing = result.Images.Smoothing!;
        var survey = result.Survey;
        var grid = new TubeGrid(speed.X1, speed.X2);
        double alpha = result.Solution.Alpha, halfWidth = survey.Aperture.HalfWidth, rows = speed.X2.Count - 1;
        double[] medians = [.. speed.Values.EnumerateRows().Select(row => row.Where(double.IsFinite).Median())];
        // Rough data are smoothed more, so the detail that is left stands for more. Their broad errors show in α and the noise.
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
        return Combined(speed, signs, floorShare: 0.3, leastFloor: 0);

        Matrix<double> Change(RayMap other) => grid.Paint("", other, other.Speeds()).Values.PointwiseDivide(speed.Values) - 1;

        Matrix<double> Detail(double lateral, double vertical) =>
            speed.Values.PointwiseDivide(Gaussian.Smooth(speed, lateral, vertical).Values) - 1;

        // The size of a sign around each node, so that its own zeros do not pass for certainty.
        Matrix<double> Local(Matrix<double> sign)
        {
            var sizes = speed.Values.MapIndexed((j, i, value) =>
                double.IsFinite(value) ? Math.Min(1, double.MaxNumber(0, Math.Abs(sign.At(j, i)))) : double.NaN);
            return Gaussian.Smooth(new Field("", speed.X1, speed.X2, sizes), 0.08 * halfWidth, -0.05 * speed.X2.End).Values;
        }
    }

    /// <summary>Adds signs of error as if independent, with a floor that is a share of their median. At most 100 %.</summary>
    public static Field Combined(Field speed, IEnumerable<Matrix<double>> signs, double floorShare, double leastFloor)
    {
        var sum = signs.Select(sign => sign.PointwisePower(2)).Aggregate((a, b) => a + b).PointwiseSqrt();
        double floor = Math.Max(leastFloor, floorShare * sum.Enumerate().Where(double.IsFinite).Median());
        var estimate = sum.Map(value => Math.Min(1, double.Hypot(value, floor)), Zeros.Include);
        return new("error estimate", speed.X1, speed.X2, estimate);
    }

    /// <summary>What distorts the waves at one depth distorts them at all depths below.</summary>
    private static Matrix<double> CarriedDown(Matrix<double> sign)
    {
        for (int i = 0; i < sign.ColumnCount; i++)
        {
            double largest = 0;
            for (int j = 0; j < sign.RowCount; j++)
            {
                largest = double.MaxNumber(largest, sign.At(j, i));
                sign.At(j, i, largest);
            }
        }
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
            double front = Math.Atan2(rays.X2.At(i, right) - rays.X2.At(i, left), rays.X1.At(i, right) - rays.X1.At(i, left));
            return Math.Cos(ray - front);
        });
        foreach (var (row, ray) in rays.Folds) skew[row, ray] = skew[row + 1, ray + 1] = 1;
        return skew;
    }
}
