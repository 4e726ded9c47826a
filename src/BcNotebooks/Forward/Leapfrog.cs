namespace BcNotebooks;

/// <summary>The scheme for ρ u_tt = Δu on one box: fourth order in space, leapfrog in time. Shared by all shots.</summary>
internal sealed class Leapfrog
{
    /// <summary>The largest c dt / h in use. The scheme is stable up to √(3/8) = 0.612.</summary>
    public const double Courant = 0.58;

    private readonly Eikonal _tiles;

    public Leapfrog(Box box, double timeStep, Sponge? sponge = null)
    {
        (Box, TimeStep) = (box, timeStep);
        Damping = Array.ConvertAll(box.X2.ToArray(), x2 => (float)Math.Min(1e3, (sponge?.RateAt(x2) ?? 0) * timeStep / 2));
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

    /// <summary>η dt / 2 in every row. It is zero outside a sponge.</summary>
    public float[] Damping { get; }

    public int TileRows => _tiles.Rows;

    public Instructions Instructions { get; init; } = Stencil.Best;

    /// <summary>For each tile, a step before which nothing passes between it and a block of nodes.</summary>
    /// <remarks>The margin of two tiles covers the error of the coarse travel times and the toe of the numerical front.</remarks>
    public float[] StepsFrom(NodeBlock nodes)
    {
        const int Tile = ActiveRegion.Tile;
        float[] steps = _tiles.From(
            nodes.FirstColumn / Tile, (nodes.EndColumn - 1) / Tile, nodes.FirstRow / Tile, (nodes.EndRow - 1) / Tile);
        return _tiles.Widened(_tiles.Widened(steps));
    }

    /// <summary>The nodes that a wave from these sources reaches while they can be heard by the last step.</summary>
    public ActiveRegion Region(NodeBlock sources, float[] stepsToReceivers, int lastStep) =>
        new(_tiles.Columns, StepsFrom(sources), Array.ConvertAll(stepsToReceivers, steps => lastStep - steps));

    /// <summary>Every node at every step.</summary>
    public ActiveRegion Everywhere()
    {
        int tiles = _tiles.Columns * _tiles.Rows;
        return new(_tiles.Columns, opens: new float[tiles], closes: [.. Enumerable.Repeat(float.MaxValue, tiles)]);
    }
}
