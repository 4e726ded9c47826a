namespace BcNotebooks;

/// <summary>A result with no gaps, as a starting model for other programs or as a medium.</summary>
/// <remarks>
/// log c is a <see cref="Membrane"/> that each recovered value pulls by how far it is trusted. Sound values stay as they are,
/// and doubtful ones give way to their neighbours.
/// </remarks>
public static class Continuing
{
    /// <summary>
    /// A value whose error estimate is 1 is smoothed over this part of L in depth, and a better one in proportion.
    /// </summary>
    private const double SmoothingOfUnknown = 0.05;

    /// <summary>Below a line, media are mostly layered. So a value reaches this many times further sideways than down.</summary>
    private const double Layering = 10;

    /// <summary>
    /// The outer rays ripple, and the whole continuation would hang on them. So the smoothing grows towards each side of the
    /// tube, up to this factor.
    /// </summary>
    private const double SmoothingAtSide = 5;

    /// <summary>The membrane overhangs the map by this part of its size, over which it levels off.</summary>
    private const double Overhang = 0.15;

    /// <summary>
    /// The speed on any regular grid, with no gaps. It is continued smoothly beyond the tube, and with the speed at the line
    /// above it; outside a ring there is water. Where the result knows nothing, the error estimate is 1.
    /// </summary>
    /// <param name="map">The result.</param>
    /// <param name="x1">The positions of the columns.</param>
    /// <param name="x2">Those of the rows, which are negative below the top.</param>
    /// <example><c>result.Speed.OnGrid(new(0, 10, 601), new(0, -10, 201)).Save("start.npy")</c></example>
    public static SpeedMap OnGrid(this SpeedMap map, Axis x1, Axis x2)
    {
        Check.That(x1.Count > 0 && x2.Count > 0 && x1.Step * x2.Step != 0 && double.IsFinite(x1.End + x2.End),
            $"The grid needs one or more nodes along each axis, and finite steps other than 0.");
        double bytes = 6.0 * sizeof(double) * x1.Count * x2.Count;
        Limits.Require($"A grid of {x2.Count} × {x1.Count} nodes", "Use fewer nodes", bytes);
        Check.That((double)x1.Count * x2.Count <= Array.MaxLength, $"The grid has more nodes than an array can hold.");
        var (whole, estimate) = (Whole(map), map.ErrorEstimate);
        var speed = Field.From("speed", x1, x2, (x, z) => IsWater(map, x, z) ? map.Bath!.WaterSpeed : whole.AtNearest(x, z));
        var onGrid = new SpeedMap(speed, map.Aperture, map.ObservationTime)
        {
            Bath = map.Bath,
            LineDepth = map.LineDepth,
            FindingList = [.. map.FindingList, .. Missing(map, x1, x2)],
        };
        return estimate is null ? onGrid
            : onGrid.WithErrorEstimate(_ => Field.From(estimate.Name, x1, x2, (x, z) => double.MinNumber(1, estimate.At(x, z))));
    }

    /// <summary>The same continued speed as a medium, on the result's own grid.</summary>
    public static GriddedModel ToMedium(this SpeedMap map) => GriddedModel.Of(map.OnGrid(map.Speed.X1, map.Speed.X2).Speed);

    /// <summary>Whether no recovered value lies within a grid.</summary>
    internal static bool Misses(SpeedMap map, Axis x1, Axis x2) => !map.Speed.KnownNodes().Any(node =>
        IsWithin(x1, map.Speed.X1[node.Column]) && IsWithin(x2, map.Speed.X2[node.Row]));

    private static bool IsWithin(Axis axis, double position) => axis.IndexOf(position) is var at && at > -1 && at < axis.Count;

    private static IEnumerable<Finding> Missing(SpeedMap map, Axis x1, Axis x2)
    {
        if (Misses(map, x1, x2))
            yield return Finding.Caution("The grid lies outside the result, so all of its speeds are mere continuation. "
                + "Check its origin and its unit. Below the top, x² is negative.");
    }

    private static bool IsWater(SpeedMap map, double x1, double x2) => map.Ring?.RadiiFromCenter(x1, x2) >= 1;

    /// <summary>The speed on the map's grid and its overhang.</summary>
    private static Field Whole(SpeedMap map)
    {
        var (speed, typical) = (map.Speed, RecoveredMedium.Typical(map));
        int beside = (int)(Overhang * speed.X1.Count), below = (int)(Overhang * speed.X2.Count);
        var x1 = new Axis(speed.X1[-beside], speed.X1.Step, speed.X1.Count + 2 * beside);
        var x2 = speed.X2 with { Count = speed.X2.Count + below };
        Matrix<double> logs = Matrix<double>.Build.Dense(x2.Count, x1.Count), pulls = logs.Clone();

        var lengths = SmoothingLengths(map, typical);
        foreach (var (row, column) in speed.KnownNodes().Where(node => double.IsFinite(lengths[node.Row, node.Column])))
            Hold(row, beside + column, speed.Values[row, column], lengths[row, column]);
        for (int row = 0; row < x2.Count; row++)
            for (int column = 0; column < x1.Count; column++)
                if (IsWater(map, x1[column], x2[row])) Hold(row, column, map.Bath!.WaterSpeed, length: 0);

        double reach = map.Ring is null ? Layering : 1;
        var fitted = Membrane.Fit(logs, pulls, across: Math.Pow(reach / x1.Step, 2), down: Math.Pow(1 / x2.Step, 2));
        return new("speed", x1, x2, typical * fitted.PointwiseExp());

        // A thousandth of a cell is as good as no smoothing, and keeps the pull finite.
        void Hold(int row, int column, double value, double length) => (logs[row, column], pulls[row, column]) =
            (Math.Log(value / typical), 1 / Math.Pow(Math.Max(length, 1e-3 * Math.Abs(x2.Step)), 2));
    }

    /// <summary>The length over which each value is smoothed. It is infinite for one that counts for nothing.</summary>
    private static Matrix<double> SmoothingLengths(SpeedMap map, double typical)
    {
        const double Poor = 0.5, WildFactor = 3;
        var (speed, estimate) = (map.Speed, map.ErrorEstimate?.Values);
        double sideWidth = (1 - RecoveredMedium.EdgeOfDirectResult) * map.Size / Math.Abs(speed.X1.Step);
        var lengths = Matrix<double>.Build.Dense(speed.X2.Count, speed.X1.Count, double.PositiveInfinity);
        foreach (var row in speed.KnownNodes().GroupBy(node => node.Row, node => node.Column))
        {
            var (first, last) = (row.First(), row.Last());
            foreach (int column in row)
            {
                double error = double.MinNumber(1, estimate?[row.Key, column] ?? 0);
                double contrast = Math.Abs(Math.Log(speed.Values[row.Key, column] / typical));
                if (!double.IsFinite(contrast) || (error > Poor && contrast > Math.Log(WildFactor))) continue;
                double inwards = map.Ring is null ? Math.Min(1, Math.Min(column - first, last - column) / sideWidth) : 1;
                lengths[row.Key, column] = SmoothingOfUnknown * map.Size * error * double.Lerp(SmoothingAtSide, 1, inwards);
            }
        }
        return lengths;
    }
}
