namespace BcNotebooks;

/// <summary>The shots of a spread, ready to solve: chooses the grid, refuses one that is too large, and finds doubts.</summary>
internal sealed class ShotPlan
{
    private static string Cure =>
        $"Use larger cells ({Argument.Cell}), a shorter time ({Argument.Time}), " +
        $"fewer sources ({Argument.Sources}) or a lower frequency ({Argument.Frequency})";

    private readonly Box _uniform;
    private readonly double[] _offsets;

    public ShotPlan(Medium medium, Spread spread, Top top, double? cell = null, CancellationToken cancellation = default)
    {
        Check.That(Enum.IsDefined(top), $"There is no top {top}. Choose Top.Free, Top.Rigid or Top.Open.");
        Check.That(top != Top.Free || spread.Depth > 0,
            $"The wave is zero on a free top, so a line at depth 0 records nothing. Give it a depth, or choose another top.");
        (Spread, Top) = (spread, top);
        var (sources, receivers, times, depth) = (spread.Sources, spread.Receivers, spread.Times, spread.Depth);
        double traces = (double)sources.Count * receivers.Count, middle = (sources.Start + sources.End) / 2;
        Limits.Require($"Recording {traces:N0} traces of {times.Count:N0} samples", "Use fewer sources, receivers or samples",
            traces * (4.0 * times.Count + 40) + 100.0 * times.Count);
        double speed = medium.SpeedAt(middle, -depth), highest = PointShots.HighestFrequency(spread.Wavelet, times);
        if (!(speed > 0 && double.IsFinite(speed))) throw medium.NoSpeedAt(middle, -depth);
        double from = Math.Min(sources.Start, receivers.Start), to = Math.Max(sources.End, receivers.End);
        Cell = cell is { } given ? Check.Positive(given, "The cell size") : ChooseCell();

        _offsets = [.. sources.ToArray().SelectMany(source => receivers.ToArray().Select(x => Math.Abs(x - source)))
            .DistinctBy(offset => Math.Round(1e6 * offset / Cell))
            .SelectMany(offset => offset < 1e-6 * Cell ? [0] : new[] { -offset, offset }).Distinct().Order()];
        // Sampling the medium on a very fine grid takes long, so the cost of the waves next to the line is tested first.
        double reach = speed * times.End / 2 / Cell;
        double recorded = (traces + _offsets.Length) * times.Count, leastNodes = ((to - from) / Cell + reach) * reach / 2;
        var least = GridPlan.CostOf(leastNodes, steps: reach, sources.Count + 1, recorded);
        Limits.Require($"Simulating {sources.Count} shots with cells of {Cell:G4}", Cure, least.Bytes, least.CoreSeconds);

        var box = Around(medium, from, to, sources.Start, Cell, ActiveRegion.Tile);
        _uniform = Around(Medium.FromSpeed((_, _) => speed), _offsets[0], _offsets[^1], 0, Cell, ActiveRegion.Tile);
        if (top == Top.Open) (box, _uniform) = (Opened(box), Opened(_uniform));
        double stepsPerSample = GridPlan.StepsIn(times.Step, Cell, Math.Max(box.Fastest, speed));
        Grid = new(box, times.Step / stepsPerSample, stepsPerSample * (times.Count - 1) + 1, sources.Count + 1, recorded, Cure);
        var overhang = sources.Count > 1 ? Planning.Overhang(medium, new(sources.Start, sources.End)) : [];
        Warnings = [.. PointShots.Doubts(box, times, highest), .. overhang];

        // An echo from further than half the record from every source and receiver comes too late.
        Box Around(Medium of, double left, double right, double anchor, double size, int tile) =>
            Box.Around(of, new(left - size, right + size), anchor, times.End / 2, size, tile, depth, cancellation);

        Box Opened(Box closed) => closed.Opened(closed.FastestOnTop * times.End / 2);

        // With all positions on nodes, the direct wave is the same in every shot and in the reference.
        double ChooseCell()
        {
            double probe = Math.Max((to - from + depth) / 512, speed * times.End / 128);
            double wanted = Around(medium, from, to, from, probe, 1).Slowest / highest / PointShots.CellsPerWave;
            double spacing = new[] { receivers, sources }.Where(line => line.Count > 1).Select(line => line.Step)
                .FirstOrDefault(step => step > wanted / 2, wanted);
            return GridPlan.CellDividing(spacing, Math.Ceiling(spacing / wanted - 1e-6), medium);
        }
    }

    public Spread Spread { get; }

    public Top Top { get; }

    public double Cell { get; }

    /// <summary>
    /// The shots and the reference. Under an open top the box reaches above x² = 0. A whole number of time steps lies
    /// between two samples.
    /// </summary>
    public GridPlan Grid { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Fires each source, on all cores, and then the reference.</summary>
    public ShotRecords Run(IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        var shots = new PointShots(Grid, Top, Spread.Wavelet, Spread.Times, progress, cancellation);
        double[] recorded = PointShots.Sample(Spread.Wavelet, Spread.Times);
        var gathers = Fire(Grid.Box, Spread.Sources.ToArray(), Spread.Receivers.ToArray());
        return new(gathers, Spread.Times, recorded, Spread.Depth)
        {
            Reference = new(Fire(_uniform, [0], _offsets), Spread.Times, recorded, Spread.Depth),
            FindingList = Finding.Cautions(Warnings),
        };

        Gather[] Fire(Box box, double[] sources, double[] receivers) =>
            [.. shots.Fire(box, OnLine(sources), OnLine(receivers))
                .Zip(sources, (traces, x1) => new Gather(x1, receivers, traces))];

        PlaneVector[] OnLine(double[] positions) => Array.ConvertAll(positions, x1 => new PlaneVector(x1, -Spread.Depth));
    }
}
