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
    /// Averages log c over ever smaller neighbourhoods, each point by how far it is trusted. Where a neighbourhood
    /// holds too little, the larger one stands, which also continues the speed beyond the tube.
    /// </summary>
    /// <param name="map">The speed map.</param>
    /// <param name="trustAt">The weight of a point, from 0 to 1.</param>
    /// <param name="widthAt">A further smoothing along the boundary, as a length for each x².</param>
    public static Medium From(SpeedMap map, Func<double, double, double> trustAt, Func<double, double> widthAt)
    {
        if (map.Bath is { } bath) return InDisk(map, bath, trustAt);
        var aperture = map.Aperture;
        double typical = Typical(map), depth = typical * map.ObservationTime, lateral = Math.Max(depth, aperture.HalfWidth);
        var x1 = Axis.Between(aperture.From - 2 * lateral, aperture.To + 2 * lateral, 241);
        var x2 = Axis.Between(0 - map.LineDepth, -map.LineDepth - 2.5 * depth, 121);
        var logs = Field.From("", x1, x2, (x, z) => Math.Log(map.At(x, z) / typical)).Values;
        var trust = logs.MapIndexed((j, i, log) => Math.Abs(log) < 2 ? trustAt(x1[i], x2[j]) : 0, Zeros.Include);
        var model = Filled(logs, trust, [(64, 24, 1e-9), (32, 3, 1e-3), (8, 3, 1e-2), (2, 0.8, 0.2)]);
        for (int j = 0; j < x2.Count; j++) model.SetRow(j, Gaussian.Smooth(model.Row(j).ToArray(), widthAt(x2[j]) / x1.Step));
        return Continued(new("", x1, x2, typical * Gaussian.Smooth(model, 0.7, 0.6).PointwiseExp()));
    }

    /// <summary>
    /// A result is poorest at the sides, and waves feel the medium there and beyond. So from an edge outwards the
    /// medium of a trial follows the trend further in, levelling off. Absurd speeds are cut, since they would make the
    /// trial take very long. A ring has no sides.
    /// </summary>
    /// <param name="result">The speed map.</param>
    /// <param name="edge">How far from the middle the map is believed, as a part of L.</param>
    public static Medium ForTrial(SpeedMap result, double edge = EdgeOfDirectResult)
    {
        // As parts of L: the distance over which the trend is read, and that over which it levels off.
        const double Trend = 0.2, Levelling = 0.3;
        var (medium, aperture) = (From(result, (_, _) => 1, _ => 0), result.Aperture);
        double typical = Typical(result);
        double Sensible(double speed) => Math.Clamp(speed, typical / 3, 3 * typical);
        if (result.Bath is { } bath) return Medium.From(bath, (x1, x2) => Sensible(medium.SpeedAt(x1, x2)));
        return Medium.FromSpeed((x1, x2) =>
        {
            double side = Math.CopySign(aperture.HalfWidth, x1 - aperture.Center);
            double beyond = (x1 - aperture.Center) / side - edge;
            double atEdge = medium.SpeedAt(aperture.Center + edge * side, x2);
            double furtherIn = medium.SpeedAt(aperture.Center + (edge - Trend) * side, x2);
            double continued = atEdge * Math.Pow(atEdge / furtherIn, Levelling / Trend * Math.Tanh(beyond / Levelling));
            double speed = double.Lerp(medium.SpeedAt(x1, x2), continued, Math.Clamp(0.5 + beyond / Trend, 0, 1));
            return Sensible(speed);
        });
    }

    /// <summary>A speed on a grid as a medium, which keeps its edge values beyond the grid.</summary>
    public static Medium Continued(Field speed, Bath? bath = null) => Medium.From(bath, speed.AtNearest, "the recovered medium");

    /// <summary>The median speed.</summary>
    public static double Typical(SpeedMap map)
    {
        double median = map.Speed.Values.Enumerate().Where(speed => speed > 0 && double.IsFinite(speed)).Median();
        Check.That(median > 0, $"The speed map holds no positive speed.");
        return median;
    }

    /// <summary>The same averages inside a ring. They fill the hole at its centre, and outside it the water is known.</summary>
    private static Medium InDisk(SpeedMap map, Bath bath, Func<double, double, double> trustAt)
    {
        var (x1, x2) = bath.Ring.Grid(nodes: 177, radii: 1.1);
        bool IsOutside(double x, double z) => bath.Ring.RadiiFromCenter(x, z) >= 1;
        var logs = Field.From("", x1, x2, (x, z) => IsOutside(x, z) ? 0 : Math.Log(map.At(x, z) / bath.WaterSpeed)).Values;
        var trust = logs.MapIndexed((j, i, log) => Math.Abs(log) < 2 ? trustAt(x1[i], x2[j]) : 0, Zeros.Include);
        var model = Filled(logs, trust, [(24, 24, 1e-9), (8, 8, 1e-2), (3, 3, 0.1), (1, 1, 0.2)]);
        var speeds = bath.WaterSpeed * model.MapIndexed((j, i, log) => IsOutside(x1[i], x2[j]) ? 0 : log).PointwiseExp();
        return Continued(new("", x1, x2, speeds), bath);
    }

    /// <param name="logs">log c, where it is known.</param>
    /// <param name="trust">The weight of each node.</param>
    /// <param name="scales">
    /// The neighbourhoods from the largest: their deviations in cells, and the weight below which one holds too little.
    /// </param>
    private static Matrix<double> Filled(
        Matrix<double> logs, Matrix<double> trust, (double Across, double Down, double Least)[] scales)
    {
        var weighted = logs.MapIndexed((j, i, log) => trust.At(j, i) > 0 ? log * trust.At(j, i) : 0);
        var model = Matrix<double>.Build.Dense(logs.RowCount, logs.ColumnCount);
        foreach (var (across, down, least) in scales)
        {
            var known = Gaussian.Smooth(trust, across, down);
            var lacking = least * (1.0001 - known);
            model = (Gaussian.Smooth(weighted, across, down) + lacking.PointwiseMultiply(model)).PointwiseDivide(known + lacking);
        }
        return model;
    }
}
