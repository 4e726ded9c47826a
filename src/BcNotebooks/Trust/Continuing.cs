namespace BcNotebooks;

/// <summary>A result with no gaps, as a starting model for other programs or as a medium.</summary>
/// <remarks>
/// log c is fitted by a <see cref="Membrane"/>, which each recovered value pulls the harder, the smaller its error
/// estimate is. Sound values stay as they are, and doubtful ones give way to their neighbours.
/// </remarks>
public static class Continuing
{
    /// <summary>
    /// A value whose error estimate is 1 is smoothed over this part of L in depth, and a better one in proportion.
    /// </summary>
    private const double SmoothingOfUnknown = 0.05;

    /// <summary>Below a line, media are mostly layered. So smoothing reaches so many times further sideways.</summary>
    private const double Layering = 10;

    /// <summary>
    /// The outer rays ripple, and the whole continuation would hang on them. So the smoothing grows towards each side
    /// of the tube, up to this factor.
    /// </summary>
    private const double SmoothingAtSide = 5;

    /// <summary>The membrane overhangs the map by this part of its size, over which it levels off.</summary>
    private const double Overhang = 0.15;

    /// <summary>
    /// The speed on any regular grid, with no gaps. It is continued smoothly beyond the tube, and with the speed at
    /// the line above it; outside a ring there is water. Where the result knows nothing, the error estimate is 1.
    /// </summary>
    /// <param name="map">The result.</param>
    /// <param name="x1">The positions of the columns.</param>
    /// <param name="x2">The positions of the rows, which are negative below the top.</param>
    /// <example><c>result.Speed.OnGrid(new(0, 10, 601), new(0, -10, 201)).Save("start.npy")</c></example>
    public static SpeedMap OnGrid(this SpeedMap map, Axis x1, Axis x2)
    {
        Check.That(x1.Count > 0 && x2.Count > 0 && x1.Step * x2.Step != 0 && double.IsFinite(x1.End + x2.End),
            $"The grid needs one or more nodes along each axis, and finite steps other than 0.");

        // The speed, its estimate and their working copies take about six doubles at each node.
        const int BytesPerNode = 6 * sizeof(double);
        double nodes = (double)x1.Count * x2.Count;
        Limits.Require($"A grid of {x2.Count} × {x1.Count} nodes", "Use fewer nodes", BytesPerNode * nodes);
        Check.That(nodes <= Array.MaxLength, $"The grid has more nodes than an array can hold.");

        var fitted = Fitted(map);
        var speed = Field.From("speed", x1, x2,
            (x, z) => IsWater(map, x, z) ? map.Bath!.WaterSpeed : fitted.AtNearest(x, z));
        const string Outside = "The grid lies outside the result, so all of its speeds are mere continuation. "
            + "Check its origin and its unit. Below the top, x² is negative.";
        var onGrid = map.WithSpeed(speed, Misses(map, x1, x2) ? [Finding.Caution(Outside)] : []);
        if (map.ErrorEstimate is not { } estimate) return onGrid;
        return onGrid.WithErrorEstimate(
            _ => Field.From(estimate.Name, x1, x2, (x, z) => double.MinNumber(1, estimate.At(x, z))));
    }

    /// <summary>
    /// The speed as a medium with no gaps. It is continued as by <c>OnGrid</c>, on the result's grid.
    /// </summary>
    public static GriddedModel ToMedium(this SpeedMap map) =>
        GriddedModel.Of(map.OnGrid(map.Speed.X1, map.Speed.X2).Speed);

    /// <summary>Whether no recovered value lies within a grid.</summary>
    internal static bool Misses(SpeedMap map, Axis x1, Axis x2) => !map.Speed.KnownNodes().Any(node =>
        IsWithin(x1, map.Speed.X1[node.Column]) && IsWithin(x2, map.Speed.X2[node.Row]));

    private static bool IsWithin(Axis axis, double position) =>
        axis.IndexOf(position) > -1 && axis.IndexOf(position) < axis.Count;

    private static bool IsWater(SpeedMap map, double x1, double x2) => map.Ring?.RadiiFromCenter(x1, x2) >= 1;

    /// <summary>The membrane's speed on the map's grid and its overhang.</summary>
    private static Field Fitted(SpeedMap map)
    {
        var (speed, typical) = (map.Speed, RecoveredMedium.Typical(map));
        int beside = (int)(Overhang * speed.X1.Count), below = (int)(Overhang * speed.X2.Count);
        var x1 = new Axis(speed.X1[-beside], speed.X1.Step, speed.X1.Count + 2 * beside);
        var x2 = speed.X2 with { Count = speed.X2.Count + below };
        Matrix<double> logs = Matrix<double>.Build.Dense(x2.Count, x1.Count), pulls = logs.Clone();

        foreach (var (row, column, length) in SmoothingLengths(map, typical))
            Hold(row, beside + column, speed.Values[row, column], length);
        for (int row = 0; row < x2.Count; row++)
            for (int column = 0; column < x1.Count; column++)
                if (IsWater(map, x1[column], x2[row])) Hold(row, column, map.Bath!.WaterSpeed, length: 0);

        double reach = map.Ring is null ? Layering : 1;
        var fitted = Membrane.Fit(logs, pulls, across: Math.Pow(reach / x1.Step, 2), down: Math.Pow(1 / x2.Step, 2));
        return new("speed", x1, x2, typical * fitted.PointwiseExp());

        void Hold(int row, int column, double value, double length)
        {
            // This part of a cell is as good as no smoothing, and keeps the pull finite.
            const double LeastLength = 1e-3;
            logs[row, column] = Math.Log(value / typical);
            pulls[row, column] = 1 / Math.Pow(Math.Max(length, LeastLength * Math.Abs(x2.Step)), 2);
        }
    }

    /// <summary>The nodes whose values count, each with the length over which it is smoothed.</summary>
    private static IEnumerable<(int Row, int Column, double Length)> SmoothingLengths(SpeedMap map, double typical)
    {
        // A value counts for nothing if its estimate is this poor, and it is this factor away from the typical speed.
        const double PoorEstimate = 0.5, WildFactor = 3;
        var (speed, estimate) = (map.Speed, map.ErrorEstimate?.Values);
        double sideWidth = (1 - RecoveredMedium.EdgeOfDirectResult) * map.Size / Math.Abs(speed.X1.Step);
        foreach (var row in speed.KnownNodes().GroupBy(node => node.Row, node => node.Column))
        {
            var (first, last) = (row.First(), row.Last());
            foreach (int column in row)
            {
                double error = double.MinNumber(1, estimate?[row.Key, column] ?? 0);
                double contrast = Math.Abs(Math.Log(speed.Values[row.Key, column] / typical));
                if (!double.IsFinite(contrast) || (error > PoorEstimate && contrast > Math.Log(WildFactor))) continue;

                // A ring has no sides.
                int fromSide = Math.Min(column - first, last - column);
                double inwards = map.Ring is null ? Math.Min(1, fromSide / sideWidth) : 1;
                double length = SmoothingOfUnknown * map.Size * error * double.Lerp(SmoothingAtSide, 1, inwards);
                if (double.IsFinite(length)) yield return (row.Key, column, length);
            }
        }
    }
}
