namespace BcNotebooks;

/// <summary>The scheme for ρ u_tt = Δu on one box: fourth order in space, leapfrog in time. Shared by all shots.</summary>
internal sealed class Leapfrog
{
    /// <summary>The largest c dt / h in use. The scheme is stable up to √(3/8) = 0.612.</summary>
    public const double Courant = 0.58;

    private readonly Eikonal _tiles;

    public Leapfrog(Box box, double timeStep)
    {
        (Box, TimeStep) = (box, timeStep);
        Weights = new(box);
        for (int j = 0; j < box.X2.Count; j++)
        {
            var row = Weights.Row(j);
            for (int i = 0; i < box.X1.Count; i++)
            {
                double courant = box.Speeds[j * box.X1.Count + i] * timeStep / box.Cell;
                row[i] = (float)(courant * courant / 12);
            }
        }
        // On the grid short waves outrun sound: along the diagonal by 12.5 % at the Courant limit, and far less below it.
        _tiles = Eikonal.OfSpeeds(box.Speeds, box.X1.Count, ActiveRegion.Tile, box.Cell,
            speed => speed * timeStep * (1 + 0.13 * Math.Pow(speed * timeStep / box.Cell / Courant, 4)));
    }

    public Box Box { get; }

    public double TimeStep { get; }

    /// <summary>(c dt / h)² / 12 at every node.</summary>
    public PaddedGrid Weights { get; }

    public int TileRows => _tiles.Rows;

    public Instructions Instructions { get; init; } = Stencil.Best;

    /// <summary>For each tile, a step before which nothing passes between it and a range of columns in a row.</summary>
    /// <remarks>The margin of two tiles covers the error of the coarse travel times and the toe of the numerical front.</remarks>
    public float[] StepsFrom((int First, int End) columns, int row = 0)
    {
        const int Tile = ActiveRegion.Tile;
        float[] steps = _tiles.From(columns.First / Tile, (columns.End - 1) / Tile, row / Tile, row / Tile);
        return _tiles.Widened(_tiles.Widened(steps));
    }

    /// <summary>The nodes that a wave from these columns reaches while they can be heard by the last step.</summary>
    public ActiveRegion Region((int First, int End) source, float[] stepsToReceivers, int lastStep, int row = 0) =>
        new(_tiles.Columns, StepsFrom(source, row), Array.ConvertAll(stepsToReceivers, steps => lastStep - steps));

    /// <summary>Every node at every step.</summary>
    public ActiveRegion Everywhere()
    {
        int tiles = _tiles.Columns * _tiles.Rows;
        return new(_tiles.Columns, opens: new float[tiles], closes: [.. Enumerable.Repeat(float.MaxValue, tiles)]);
    }
}
