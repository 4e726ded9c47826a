using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// A speed map as a medium that waves can be sent through: continued beyond its tube, and rid of wild values.
/// </summary>
internal static class RecoveredMedium
{
    /// <summary>Beyond this part of L from the middle, the ripples from the ends of σ spoil a direct result.</summary>
    public const double EdgeOfDirectResult = 0.7;

    /// <summary>
    /// A value whose log c is further than this from the typical one is wild, and counts for nothing.
    /// </summary>
    private const double MostLogContrast = 2;

    /// <summary>
    /// The medium of a trial stays within this factor of the typical speed, or it would take very long.
    /// </summary>
    private const double MostContrastInTrial = 3;

    /// <summary>
    /// The neighbourhoods under a line, from the largest. They are wide, since media are mostly layered.
    /// </summary>
    private static readonly Scale[] ScalesUnderLine =
        [new(64, 24, 1e-9), new(32, 3, 1e-3), new(8, 3, 1e-2), new(2, 0.8, 0.2)];

    private static readonly Scale[] ScalesInRing = [new(24, 24, 1e-9), new(8, 8, 1e-2), new(3, 3, 0.1), new(1, 1, 0.2)];

    /// <summary>A map as a medium, made of weighted averages of its values.</summary>
    /// <param name="map">The speed map.</param>
    /// <param name="trustAt">The weight of a point, from 0 to 1.</param>
    /// <param name="widthAt">A further smoothing along the boundary, as a length for each x².</param>
    public static Medium From(SpeedMap map, Func<double, double, double> trustAt, Func<double, double> widthAt)
    {
        if (map.Bath is { } bath) return InDisk(map, bath, trustAt);

        // The grid reaches well beyond the waves: these multiples of the distance that they travel in T.
        const double Beside = 2, Below = 2.5;
        const int Columns = 241, Rows = 121;
        double typical = Typical(map), depth = typical * map.ObservationTime;
        double margin = Beside * Math.Max(depth, map.Aperture.HalfWidth);
        var x1 = Axis.Between(map.Aperture.From - margin, map.Aperture.To + margin, Columns);
        var x2 = Axis.Between(0 - map.LineDepth, -map.LineDepth - Below * depth, Rows);

        var logs = Filled(Field.From("", x1, x2, (x, z) => Math.Log(map.At(x, z) / typical)), trustAt, ScalesUnderLine);
        for (int row = 0; row < Rows; row++)
            logs.SetRow(row, Gaussian.Smooth(logs.Row(row).ToArray(), widthAt(x2[row]) / x1.Step));

        // A last smoothing, in cells, softens the corners that interpolation between the nodes will have.
        const double Across = 0.7, Down = 0.6;
        return Continued(new("", x1, x2, typical * Gaussian.Smooth(logs, Across, Down).PointwiseExp()));
    }

    /// <summary>A result as the known medium of a trial.</summary>
    /// <remarks>
    /// A result is poorest at the sides, and waves feel the medium there and beyond. So from an edge outwards this
    /// medium follows the trend further in, levelling off. A ring has no sides.
    /// </remarks>
    /// <param name="result">The speed map.</param>
    /// <param name="edge">How far from the middle the map is believed, as a part of L.</param>
    public static Medium ForTrial(SpeedMap result, double edge = EdgeOfDirectResult)
    {
        // As parts of L: the distance over which the trend is read, and that over which it levels off.
        const double Trend = 0.2, Levelling = 0.3;
        var medium = From(result, trustAt: (_, _) => 1, widthAt: _ => 0);
        var aperture = result.Aperture;
        double typical = Typical(result);
        if (result.Bath is { } bath) return Medium.From(bath, (x1, x2) => Bounded(medium.SpeedAt(x1, x2)));
        return Medium.FromSpeed((x1, x2) =>
        {
            double side = Math.CopySign(aperture.HalfWidth, x1 - aperture.Center);
            double beyond = (x1 - aperture.Center) / side - edge;
            double atEdge = medium.SpeedAt(aperture.Center + edge * side, x2);
            double furtherIn = medium.SpeedAt(aperture.Center + (edge - Trend) * side, x2);
            double continued = atEdge * Math.Pow(atEdge / furtherIn, Levelling / Trend * Math.Tanh(beyond / Levelling));
            double shareOfContinued = Math.Clamp(0.5 + beyond / Trend, 0, 1);
            return Bounded(double.Lerp(medium.SpeedAt(x1, x2), continued, shareOfContinued));
        });

        double Bounded(double speed) => Math.Clamp(speed, typical / MostContrastInTrial, MostContrastInTrial * typical);
    }

    /// <summary>A speed on a grid as a medium, which keeps its edge values beyond the grid.</summary>
    public static Medium Continued(Field speed, Bath? bath = null) =>
        Medium.From(bath, speed.AtNearest, "the recovered medium");

    /// <summary>The median speed.</summary>
    public static double Typical(SpeedMap map)
    {
        double median = map.Speed.Values.Enumerate().Where(speed => speed > 0 && double.IsFinite(speed)).Median();
        Check.That(median > 0, $"The speed map holds no positive speed.");
        return median;
    }

    /// <summary>Inside a ring the averages fill the hole at the centre. Outside it the water is known.</summary>
    private static Medium InDisk(SpeedMap map, Bath bath, Func<double, double, double> trustAt)
    {
        var (x1, x2) = bath.Ring.GridWithWater();
        var given = Field.From("", x1, x2, (x, z) => IsWater(x, z) ? 0 : Math.Log(map.At(x, z) / bath.WaterSpeed));
        var logs = Filled(given, trustAt, ScalesInRing)
            .MapIndexed((row, column, log) => IsWater(x1[column], x2[row]) ? 0 : log);
        return Continued(new("", x1, x2, bath.WaterSpeed * logs.PointwiseExp()), bath);

        bool IsWater(double x, double z) => bath.Ring.RadiiFromCenter(x, z) >= 1;
    }

    /// <summary>
    /// Averages log c over ever smaller neighbourhoods, each point with its weight. Where a neighbourhood holds too
    /// little weight, the average over the larger one stands. That also continues the speed beyond the tube.
    /// </summary>
    private static Matrix<double> Filled(Field logs, Func<double, double, double> trustAt, Scale[] scales)
    {
        // Just above the greatest weight, so that rounding cannot make what is lacking negative.
        const double FullWeight = 1.0001;
        var weights = logs.Values.MapIndexed(
            (row, column, log) => Math.Abs(log) < MostLogContrast ? trustAt(logs.X1[column], logs.X2[row]) : 0,
            Zeros.Include);
        var weighted = logs.Values.Map2((log, weight) => weight > 0 ? log * weight : 0, weights);
        var average = Matrix<double>.Build.Dense(weights.RowCount, weights.ColumnCount);
        foreach (var (across, down, leastWeight) in scales)
        {
            var held = Gaussian.Smooth(weights, across, down);
            var lacking = leastWeight * (FullWeight - held);
            var sum = Gaussian.Smooth(weighted, across, down) + lacking.PointwiseMultiply(average);
            average = sum.PointwiseDivide(held + lacking);
        }
        return average;
    }

    /// <summary>
    /// A Gaussian neighbourhood: its standard deviations in cells, and the weight below which it holds too little. The
    /// values are empirical.
    /// </summary>
    private sealed record Scale(double Across, double Down, double LeastWeight);
}
