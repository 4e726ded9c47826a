namespace BcNotebooks;

/// <summary>
/// The shots of a spread, ready to solve. It chooses the grid, refuses one that is too large, and warns of one that is
/// too coarse. One more shot, in a uniform medium, becomes the reference of the records.
/// </summary>
internal sealed class ShotPlan
{
    private readonly Top _top;
    private readonly Box _uniformBox;
    private readonly double[] _referenceOffsets;

    public ShotPlan(
        Medium medium, Spread spread, Top top, double? cell = null, CancellationToken cancellation = default)
    {
        Check.That(Enum.IsDefined(top), $"There is no top {top}. Choose Top.Free, Top.Rigid or Top.Open.");
        Check.That(top != Top.Free || spread.Depth > 0,
            $"The wave is zero on a free top, so a line at depth 0 records nothing. " +
            $"Give it a depth, or choose another top.");
        Spread = spread;
        _top = top;
        var (sources, receivers, times, wavelet, depth) = spread;

        // An allowance for each sample of the wavelet, whose spectrum is taken next.
        const double SpectrumBytes = 100;
        double traces = (double)sources.Count * receivers.Count;
        PointShots.RequireRoom(traces, times, "Use fewer sources, receivers or samples", SpectrumBytes * times.Count);
        double highest = PointShots.HighestFrequency(wavelet, times);
        double lineSpeed = medium.CheckedSpeedAt((sources.Start + sources.End) / 2, -depth);
        double from = Math.Min(sources.Start, receivers.Start), to = Math.Max(sources.End, receivers.End);
        double cellSize = cell is { } given ? Check.Positive(given, "The cell size") : DefaultCell();
        _referenceOffsets = DistinctOffsets(cellSize);
        traces += _referenceOffsets.Length;

        // Sampling the medium on a very fine grid takes long, so the cost of the waves near the line is checked first.
        int shots = sources.Count + 1;
        double cellsCrossed = lineSpeed * times.End / 2 / cellSize;
        double leastNodes = ((to - from) / cellSize + cellsCrossed) * cellsCrossed / 2;
        var least = GridPlan.CostOf(leastNodes, steps: cellsCrossed, shots, traces * times.Count);
        Limits.Require(
            $"Simulating {sources.Count} shots with cells of {cellSize:G4}", Cure, least.Bytes, least.CoreSeconds);

        var box = WithTop(BoxAround(medium, from, to, sources.Start, cellSize));
        var uniform = Medium.FromSpeed((_, _) => lineSpeed);
        _uniformBox = WithTop(BoxAround(uniform, _referenceOffsets[0], _referenceOffsets[^1], anchor: 0, cellSize));
        Grid = PointShots.Plan(box, Math.Max(box.Fastest, lineSpeed), times, shots, traces, Cure);
        var overhang = sources.Count > 1 ? Planning.OverhangWarnings(medium, new(sources.Start, sources.End)) : [];
        Warnings = [.. PointShots.ResolutionWarnings(box, times, highest), .. overhang];

        // A wall that waves need half the record to reach from any source or receiver sends its echo too late.
        Box BoxAround(Medium of, double left, double right, double anchor, double size, int tile = ActiveRegion.Tile) =>
            Box.Around(of, new(left - size, right + size), anchor, times.End / 2, size, tile, depth, cancellation);

        Box WithTop(Box closed) => top == Top.Open ? closed.Opened(closed.FastestOnTop * times.End / 2) : closed;

        double DefaultCell()
        {
            // The slowest speed that the waves meet is found on a rough grid. It has at most so many cells along the
            // line, and across the distance that a wave covers during the record.
            const int RoughCellsOnLine = 512, RoughCellsInRecord = 128;
            double length = to - from + depth;
            double roughCell = Math.Max(length / RoughCellsOnLine, lineSpeed * times.End / RoughCellsInRecord);
            double slowest = BoxAround(medium, from, to, anchor: from, roughCell, tile: 1).Slowest;
            double advised = PointShots.AdvisedCell(slowest, highest);

            // With all positions on nodes, the direct wave is the same in every shot and in the reference. So the cell
            // divides the receivers' spacing, or else the sources', unless that would more than halve it.
            var spacings = new[] { receivers, sources }.Where(line => line.Count > 1).Select(line => line.Step);
            double spacing = spacings.FirstOrDefault(step => step > advised / 2, advised);
            return GridPlan.CellDividing(spacing, Tolerant.Ceiling(spacing / advised), medium);
        }
    }

    public Spread Spread { get; }

    public double Cell => Grid.Box.Cell;

    /// <summary>The work of the shots and the reference. Under an open top its box reaches above x² = 0.</summary>
    public GridPlan Grid { get; }

    public IReadOnlyList<string> Warnings { get; }

    private static string Cure =>
        $"Use larger cells ({Argument.Cell}), a shorter time ({Argument.Time}), " +
        $"fewer sources ({Argument.Sources}) or a lower frequency ({Argument.Frequency})";

    /// <summary>Fires each source, on all cores, and then the reference.</summary>
    public ShotRecords Run(IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        var shots = new PointShots(Grid, _top, Spread.Wavelet, Spread.Times, progress, cancellation);
        double[] wavelet = PointShots.Sample(Spread.Wavelet, Spread.Times);
        var gathers = Fire(Grid.Box, Spread.Sources.ToArray(), Spread.Receivers.ToArray());
        return new(gathers, Spread.Times, wavelet, Spread.Depth)
        {
            Reference = new(Fire(_uniformBox, [0], _referenceOffsets), Spread.Times, wavelet, Spread.Depth),
            FindingList = Finding.Cautions(Warnings),
        };

        Gather[] Fire(Box box, double[] sources, double[] receivers)
        {
            float[][][] traces = shots.Fire(box, OnLine(sources), OnLine(receivers));
            return [.. sources.Select((x1, shot) => new Gather(x1, receivers, traces[shot]))];
        }

        PlaneVector[] OnLine(double[] positions) => [.. positions.Select(x1 => new PlaneVector(x1, -Spread.Depth))];
    }

    /// <summary>Every distance from a source to a receiver, once with each sign, in ascending order.</summary>
    private double[] DistinctOffsets(double cell)
    {
        // Distances that differ only by rounding error, far less than a cell, count as one.
        const double PartsPerCell = 1e6;
        double[] receivers = Spread.Receivers.ToArray();
        var distances = Spread.Sources.ToArray()
            .SelectMany(source => receivers.Select(receiver => Math.Abs(receiver - source)))
            .DistinctBy(distance => Math.Round(PartsPerCell * distance / cell));
        var offsets = distances.SelectMany(
            distance => distance < cell / PartsPerCell ? [0] : new[] { -distance, distance });
        return [.. offsets.Distinct().Order()];
    }
}
