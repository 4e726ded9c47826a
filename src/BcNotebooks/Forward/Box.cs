using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// A medium on a grid that holds all that waves reach from the sources in a given time. Its walls need not absorb:
/// an echo from further than the travel time T does not come back within 2T.
/// </summary>
/// <param name="X1">The columns.</param>
/// <param name="X2">The rows. Row 0 is the boundary, unless the box is <see cref="Opened"/> or around a ring.</param>
/// <param name="Speeds">
/// The speeds, row by row. Beyond the waves' reach they are held between the slowest and the fastest within it.
/// </param>
internal sealed record Box(Axis X1, Axis X2, double[] Speeds)
{
    /// <summary>Generous figures for refusing a grid early. <see cref="GridPlan"/> has the closer estimate.</summary>
    private const double BytesPerNode = 40, SecondsPerUpdate = 2e-10;

    public double Cell => X1.Step;

    public double Slowest { get; } = Speeds.Min();

    public double Fastest { get; } = Speeds.Max();

    public double FastestOnTop => Speeds[..X1.Count].Max();

    /// <summary>The box around sources on the boundary.</summary>
    public static Box Around(Medium medium, Aperture sources, double anchor, double time, double cell, int tile,
        CancellationToken cancellation = default) =>
        Around(medium, sources, anchor, time, cell, tile, sourceDepth: 0, cancellation);

    /// <summary>Grows a box until the waves reach none of its walls, then trims it to what they do reach.</summary>
    /// <param name="medium">The medium.</param>
    /// <param name="sources">The interval of x¹ that holds the sources.</param>
    /// <param name="anchor">An x¹ on which a column must lie.</param>
    /// <param name="time">How long the waves travel.</param>
    /// <param name="cell">The cell size.</param>
    /// <param name="tile">Travel times are found on tiles of this many cells a side. It also sets the margin.</param>
    /// <param name="sourceDepth">The sources lie between the boundary and this depth.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Box Around(Medium medium, Aperture sources, double anchor, double time, double cell, int tile,
        double sourceDepth, CancellationToken cancellation)
    {
        // The first box allows for waves somewhat faster than at the boundary, and each wall that they reach is moved
        // out. The box is trimmed in the end, so these numbers only need to keep the tries few.
        const double FirstSpeedUp = 1.3, SpareTiles = 4, Growth = 1.6;
        double surfaceSpeed = medium.CheckedSpeedAt(sources.Center, 0), tileSize = tile * cell;
        double origin = anchor + cell * Math.Floor((sources.From - anchor) / cell);

        // The box is measured in tiles: those under the sources, those on either side of them, and those in depth.
        double middle = Math.Ceiling((sources.To - origin + cell) / tileSize);
        double left = Math.Ceiling(FirstSpeedUp * surfaceSpeed * time / tileSize) + SpareTiles, right = left;
        double depth = left + Math.Ceiling(sourceDepth / tileSize);

        // A box that cannot hold even the ray straight down is refused now, not after it has grown for a long while.
        for (double down = 0, elapsed = 0; elapsed < time; down++)
        {
            double speed = medium.SpeedAt(sources.Center, -down * tileSize);
            if (!Medium.IsSpeed(speed)) break;
            if (down > depth) RequireRoomDownTo(down);
            elapsed += tileSize / speed;
        }

        while (true)
        {
            RequireRoomDownTo(depth);
            var columns = new Axis(origin - left * tileSize, cell, (int)(left + middle + right) * tile);
            var box = Sample(medium, columns, new(0, -cell, (int)depth * tile), cancellation);
            var tiles = Eikonal.OfSpeeds(box.Speeds, box.X1.Count, tile, cell, speed => speed);
            var arrivals = tiles.Widened(
                tiles.TravelTimes((int)left, (int)(left + middle) - 1, lastRow: (int)(sourceDepth / tileSize)));
            int[] reached = [.. Enumerable.Range(0, arrivals.Length).Where(at => arrivals[at] <= time)];
            int first = reached.Min(at => at % tiles.Columns), last = reached.Max(at => at % tiles.Columns);
            int deepest = reached[^1] / tiles.Columns;
            var (slowest, fastest) = box.SpeedRange(reached, tile, medium);
            if (first > 0 && last < tiles.Columns - 1 && deepest < tiles.Rows - 1)
                return box.Trimmed((first - 1) * tile, (last + 2) * tile, (deepest + 2) * tile, slowest, fastest);
            if (first == 0) left = Math.Ceiling(Growth * left);
            if (last == tiles.Columns - 1) right = Math.Ceiling(Growth * right);
            if (deepest == tiles.Rows - 1) depth = Math.Ceiling(Growth * depth);
        }

        void RequireRoomDownTo(double tileRows)
        {
            // Every shot passes over these nodes at least as many times as there are rows.
            double rows = tileRows * tile, nodes = (left + middle + right) * tile * rows;
            string cure = $"use larger cells ({Argument.Cell}) or a shorter time ({Argument.Time})";
            RequireRoom($"A grid with cells of {cell:G4} for the waves in '{medium.Name}' up to the time {time:G4}",
                cure, nodes, passes: rows);
        }
    }

    /// <summary>A square with a node at a ring's centre, and as much water around the ring as waves cross.</summary>
    public static Box AroundRing(Medium medium, Bath bath, double time, double cell, CancellationToken cancellation)
    {
        double radius = bath.Ring.Radius;
        double cellsToWall = Math.Ceiling((radius + bath.WaterSpeed * time) / cell) + ActiveRegion.Tile;
        RequireRoom($"A grid with cells of {cell:G4} around a ring of radius {radius:G4}",
            $"or use larger cells ({Argument.Cell})", nodes: Math.Pow(2 * cellsToWall + 1, 2), passes: 0);
        var (x1, x2) = bath.Ring.Grid(2 * (int)cellsToWall + 1, radii: cellsToWall * cell / radius);
        var box = Sample(medium, x1, x2, cancellation);
        int bad = Array.FindIndex(box.Speeds, double.IsNaN);
        return bad < 0 ? box : throw medium.NoSpeedAt(x1[bad % x1.Count], x2[bad / x1.Count]);
    }

    /// <summary>The same grid with other speeds.</summary>
    public Box With(double[] speeds) => new(X1, X2, speeds);

    /// <summary>The box for an open top: the boundary's speeds are repeated up to a height and a margin.</summary>
    public Box Opened(double height)
    {
        double[] boundary = Speeds[..X1.Count];
        int rows = (int)Math.Max(0, height / Cell) + 2 * ActiveRegion.Tile;
        var above = Enumerable.Repeat(boundary, rows).SelectMany(row => row);
        return new(X1, new(rows * Cell, -Cell, rows + X2.Count), [.. above, .. Speeds]);
    }

    /// <summary>Refuses a grid that is too large to hold, or to pass over so many times.</summary>
    private static void RequireRoom(FormattableString job, string cure, double nodes, double passes)
    {
        double seconds = SecondsPerUpdate * nodes * passes;
        Limits.Require(job, $"Check the units of speed and length, {cure}", BytesPerNode * nodes, seconds);
        Check.That(nodes < Array.MaxLength,
            $"A grid of {nodes:G3} nodes is too large. Use larger cells ({Argument.Cell}).");
    }

    /// <summary>Samples the medium. A value that is no speed becomes NaN, and is an error only if reached.</summary>
    private static Box Sample(Medium medium, Axis x1, Axis x2, CancellationToken cancellation)
    {
        var speeds = new double[x1.Count * x2.Count];
        for (int j = 0; j < x2.Count; j++)
        {
            cancellation.ThrowIfCancelled();
            for (int i = 0; i < x1.Count; i++)
            {
                double speed = medium.SpeedAround(x1[i], x2[j], x1.Step);
                speeds[j * x1.Count + i] = speed is > 0 and < double.MaxValue ? speed : double.NaN;
            }
        }
        return new(x1, x2, speeds);
    }

    /// <summary>The range of the speeds on some tiles. Refuses a medium that has no speed at a node there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Slowest, double Fastest) SpeedRange(int[] tiles, int tile, Medium medium)
    {
        double slowest = double.MaxValue, fastest = 0;
        foreach (int at in tiles)
        {
            var (row, column) = Math.DivRem(at, X1.Count / tile);
            for (int j = row * tile; j < (row + 1) * tile; j++)
                for (int i = column * tile; i < (column + 1) * tile; i++)
                {
                    double speed = Speeds[j * X1.Count + i];
                    if (double.IsNaN(speed)) throw medium.NoSpeedAt(X1[i], X2[j]);
                    slowest = Math.Min(slowest, speed);
                    fastest = Math.Max(fastest, speed);
                }
        }
        return (slowest, fastest);
    }

    /// <summary>Some columns of the top rows. Speeds are clamped to a range, and NaN becomes the slowest.</summary>
    private Box Trimmed(int first, int end, int rows, double slowest, double fastest)
    {
        var speeds = new double[(end - first) * rows];
        for (int j = 0, at = 0; j < rows; j++)
            for (int i = first; i < end; i++)
                speeds[at++] = double.MinNumber(fastest, double.MaxNumber(slowest, Speeds[j * X1.Count + i]));
        return new(new(X1[first], Cell, end - first), X2 with { Count = rows }, speeds);
    }
}
