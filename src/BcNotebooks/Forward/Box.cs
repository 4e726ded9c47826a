using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// A medium on a grid that holds all that waves reach from the sources in a given time. Its walls need not absorb:
/// an echo from further than the travel time T does not come back within 2T.
/// </summary>
/// <param name="X1">The columns.</param>
/// <param name="X2">The rows. Row 0 is the boundary, unless the box is <see cref="Opened"/> or around a ring.</param>
/// <param name="Speeds">Row by row. Beyond the waves' reach they are held between the slowest and the fastest within it.</param>
internal sealed record Box(Axis X1, Axis X2, double[] Speeds)
{
    public double Cell => X1.Step;

    public double Slowest { get; } = Speeds.Min();

    public double Fastest { get; } = Speeds.Max();

    public double FastestOnTop => Speeds[..X1.Count].Max();

    /// <summary>Grows a box until no wall is reached, then trims it. One column lies at <paramref name="anchor"/>.</summary>
    /// <remarks>Travel times are found on tiles of <paramref name="tile"/> cells, which also sets the margin.</remarks>
    public static Box Around(Medium medium, Aperture sources, double anchor, double time, double cell, int tile,
        CancellationToken cancellation = default) => Around(medium, sources, anchor, time, cell, tile, 0, cancellation);

    /// <summary>The same for sources that reach from the boundary down to a depth.</summary>
    public static Box Around(Medium medium, Aperture sources, double anchor, double time, double cell, int tile,
        double sourceDepth, CancellationToken cancellation)
    {
        double surface = medium.SpeedAt(sources.Center, 0), size = tile * cell;
        if (!(surface > 0 && double.IsFinite(surface))) throw medium.NoSpeedAt(sources.Center, 0);
        double origin = anchor + cell * Math.Floor((sources.From - anchor) / cell);
        double inner = Math.Ceiling((sources.To - origin + cell) / size), left, right, depth;
        left = right = depth = Math.Ceiling(1.3 * surface * time / size) + 4;
        depth += Math.Ceiling(sourceDepth / size);

        // A box that cannot hold even the ray straight down is refused now, and not after it has grown for a long while.
        double down = 0;
        for (double elapsed = 0; elapsed < time; down++)
        {
            double speed = medium.SpeedAt(sources.Center, -down * size);
            if (!(speed > 0 && double.IsFinite(speed))) break;
            if (down > depth) RequireRoom(down);
            elapsed += size / speed;
        }

        while (true)
        {
            RequireRoom(depth);
            var box = Sample(medium, new(origin - left * size, cell, (int)(left + inner + right) * tile),
                new(0, -cell, (int)depth * tile), cancellation);
            var tiles = Eikonal.OfSpeeds(box.Speeds, box.X1.Count, tile, cell, speed => speed);
            var arrival = tiles.Widened(tiles.From((int)left, (int)(left + inner) - 1, lastRow: (int)(sourceDepth / size)));
            int[] reached = [.. Enumerable.Range(0, arrival.Length).Where(at => arrival[at] <= time)];
            int first = reached.Min(at => at % tiles.Columns), last = reached.Max(at => at % tiles.Columns);
            int deepest = reached[^1] / tiles.Columns;
            var (slowest, fastest) = box.RangeOn(reached, tile, medium);
            if (first > 0 && last < tiles.Columns - 1 && deepest < tiles.Rows - 1)
                return box.Trimmed((first - 1) * tile, (last + 2) * tile, (deepest + 2) * tile, slowest, fastest);
            if (first == 0) left = Math.Ceiling(1.6 * left);
            if (last == tiles.Columns - 1) right = Math.Ceiling(1.6 * right);
            if (deepest == tiles.Rows - 1) depth = Math.Ceiling(1.6 * depth);
        }

        void RequireRoom(double rowsOfTiles)
        {
            double nodes = (left + inner + right) * rowsOfTiles * tile * tile;
            // Every shot passes over these nodes at least as many times as there are rows.
            Limits.Require($"A grid with cells of {cell:G4} for the waves in '{medium.Name}' up to the time {time:G4}",
                $"Check the units of speed and length, use larger cells ({Argument.Cell}) " +
                $"or a shorter time ({Argument.Time})",
                bytes: 40 * nodes, coreSeconds: 2e-10 * nodes * rowsOfTiles * tile);
            Check.That(nodes < Array.MaxLength, $"A grid of {nodes:G3} nodes is too large. " +
                $"Use larger cells ({Argument.Cell}).");
        }
    }

    /// <summary>A square with a node at the centre of a ring, and as much water around that as waves cross in a time.</summary>
    public static Box AroundRing(Medium medium, Bath bath, double time, double cell, CancellationToken cancellation)
    {
        double cells = Math.Ceiling((bath.Ring.Radius + bath.WaterSpeed * time) / cell) + ActiveRegion.Tile;
        double nodes = Math.Pow(2 * cells + 1, 2);
        Limits.Require($"A grid with cells of {cell:G4} around a ring of radius {bath.Ring.Radius:G4}",
            $"Check the units of speed and length, or use larger cells ({Argument.Cell})", bytes: 40 * nodes);
        Check.That(nodes < Array.MaxLength, $"A grid of {nodes:G3} nodes is too large. Use larger cells ({Argument.Cell}).");
        var (x1, x2) = bath.Ring.Grid(2 * (int)cells + 1, radii: cells * cell / bath.Ring.Radius);
        var box = Sample(medium, x1, x2, cancellation);
        int bad = Array.FindIndex(box.Speeds, double.IsNaN);
        return bad < 0 ? box : throw medium.NoSpeedAt(x1[bad % x1.Count], x2[bad / x1.Count]);
    }

    /// <summary>The same grid with other speeds.</summary>
    public Box With(double[] speeds) => new(X1, X2, speeds);

    /// <summary>The box with more rows above the boundary, which repeat its speeds up to a height and a margin.</summary>
    public Box Opened(double height)
    {
        double[] boundary = Speeds[..X1.Count];
        int rows = (int)Math.Max(0, height / Cell) + 2 * ActiveRegion.Tile;
        return new(X1, new(rows * Cell, -Cell, rows + X2.Count),
            [.. Enumerable.Repeat(boundary, rows).SelectMany(row => row), .. Speeds]);
    }

    /// <summary>A value that is no speed becomes NaN. That is an error only if waves reach it.</summary>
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Slowest, double Fastest) RangeOn(int[] tiles, int tile, Medium medium)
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
                    (slowest, fastest) = (Math.Min(slowest, speed), Math.Max(fastest, speed));
                }
        }
        return (slowest, fastest);
    }

    private Box Trimmed(int first, int end, int rows, double slowest, double fastest)
    {
        var speeds = new double[(end - first) * rows];
        for (int j = 0, at = 0; j < rows; j++)
            for (int i = first; i < end; i++)
                speeds[at++] = double.MinNumber(fastest, double.MaxNumber(slowest, Speeds[j * X1.Count + i]));
        return new(new(X1[first], Cell, end - first), X2 with { Count = rows }, speeds);
    }
}
