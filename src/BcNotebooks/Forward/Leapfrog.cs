namespace BcNotebooks;

/// <summary>
/// The scheme for ρ u_tt = Δu on one box, which all shots share: fourth order in space, and leapfrog in time.
/// </summary>
internal sealed class Leapfrog
{
    /// <summary>The largest c dt / h in use. The scheme is stable up to √(3/8) = 0.612.</summary>
    public const double Courant = 0.58;

    /// <summary>A generous bound on η dt / 2, which a steep sponge could take beyond single precision.</summary>
    private const double MostDamping = 1e3;

    /// <summary>
    /// On the grid short waves outrun sound: along the diagonal by 12.5 % at the Courant limit, and far less below it.
    /// The travel times allow for this part, times the fourth power of c dt / h over its limit.
    /// </summary>
    private const double ExcessSpeed = 0.13;

    private readonly Eikonal _tiles;

    public Leapfrog(Box box, double timeStep, Sponge? sponge = null)
    {
        Box = box;
        TimeStep = timeStep;
        var rates = box.X2.ToArray().Select(x2 => sponge?.RateAt(x2) ?? 0);
        Damping = [.. rates.Select(rate => (float)Math.Min(MostDamping, rate * timeStep / 2))];
        Weights = new(box);
        for (int j = 0; j < box.X2.Count; j++)
        {
            var row = Weights.Row(j);
            for (int i = 0; i < box.X1.Count; i++)
            {
                double courant = box.Speeds[j * box.X1.Count + i] * timeStep / box.Cell;
                row[i] = (float)(courant * courant / Stencil.Denominator);
            }
        }
        _tiles = Eikonal.OfSpeeds(box.Speeds, box.X1.Count, ActiveRegion.Tile, box.Cell, DistancePerStep);

        double DistancePerStep(double speed) =>
            speed * timeStep * (1 + ExcessSpeed * Math.Pow(speed * timeStep / box.Cell / Courant, 4));
    }

    public Box Box { get; }

    public double TimeStep { get; }

    /// <summary>The stencil's weight k = (c dt / h)² / 12 at every node.</summary>
    public PaddedGrid Weights { get; }

    /// <summary>The damping η dt / 2 in every row. It is zero outside a sponge.</summary>
    public float[] Damping { get; }

    public int TileRows => _tiles.Rows;

    public Instructions Instructions { get; init; } = Stencil.Best;

    /// <summary>For each tile, a step before which nothing passes between it and a block of nodes.</summary>
    /// <remarks>
    /// The margin of two tiles covers the error of the coarse travel times, and the faint start of the numerical front.
    /// </remarks>
    public float[] StepsFrom(NodeBlock nodes)
    {
        const int Tile = ActiveRegion.Tile;
        float[] steps = _tiles.TravelTimes(
            firstColumn: nodes.FirstColumn / Tile, lastColumn: (nodes.EndColumn - 1) / Tile,
            firstRow: nodes.FirstRow / Tile, lastRow: (nodes.EndRow - 1) / Tile);
        return _tiles.Widened(_tiles.Widened(steps));
    }

    /// <summary>The nodes through which a wave from these sources can reach the receivers by the last step.</summary>
    public ActiveRegion Region(NodeBlock sources, float[] stepsToReceivers, int lastStep) =>
        new(_tiles.Columns, StepsFrom(sources), Array.ConvertAll(stepsToReceivers, steps => lastStep - steps));

    /// <summary>The region that has every node at every step.</summary>
    public ActiveRegion Everywhere()
    {
        int tiles = _tiles.Columns * _tiles.Rows;
        return new(_tiles.Columns, opens: new float[tiles], closes: [.. Enumerable.Repeat(float.MaxValue, tiles)]);
    }
}
