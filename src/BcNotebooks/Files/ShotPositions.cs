namespace BcNotebooks;

/// <summary>The sources and receivers that two arrays of a file give, each as x, or as x and the depth.</summary>
internal sealed class ShotPositions
{
    private readonly Layout _sources, _receivers;
    private readonly List<string> _notes;

    /// <summary>Reads both arrays. Two numbers may be two sources, or one with its depth; the traces tell which.</summary>
    /// <param name="sources">The array of the sources.</param>
    /// <param name="receivers">That of the receivers.</param>
    /// <param name="fitsTraces">Whether the traces allow these numbers of sources and of receivers.</param>
    /// <param name="hasUnused">Whether an absurd position may stand for an unused trace.</param>
    /// <param name="notes">Receives what had to be assumed.</param>
    public ShotPositions(
        StoredArray sources, StoredArray receivers, Func<int, int, bool> fitsTraces, bool hasUnused, List<string> notes)
    {
        var pairs = Layouts(sources, receivers).ToArray();
        Check.That(pairs.Length > 0,
            $"{sources.Name} is {sources.Size} and {receivers.Name} is {receivers.Size}, but they must hold S and R " +
            $"lateral positions, or S × R for receivers that move. A last axis of two may hold x and the depth.");
        (_sources, _receivers) = pairs.MaxBy(pair => fitsTraces(pair.Sources.Points, pair.Receivers.Points));
        _notes = notes;
        var (from, to) = (Read(_sources, "sources")[0], Read(_receivers, "receivers"));

        // Only x tells an unused trace, since a line may lie at any depth.
        var all = from.Concat(to.SelectMany(row => row)).Select(point => point with { X2 = 0 });
        var isWild = hasUnused ? UnusedTraces.WildAmong(all, notes) : _ => false;
        Used[] NotWild(PlaneVector[] points) =>
            [.. points.Select((point, index) => new Used(index, point)).Where(one => !isWild(one.Point with { X2 = 0 }))];

        Used[][] spreads = Array.ConvertAll(to, row => Array.FindAll(NotWild(row), one => !double.IsNaN(one.Point.X1)));
        Shots = Array.ConvertAll(NotWild(from), source => (source, spreads[source.Index % spreads.Length]));
        Check.That(Shots.Length > 0 && Shots.All(shot => shot.Receivers.Length > 0),
            $"{receivers.Name} is NaN or unused throughout for a shot. Leave that shot out.");
        if (_sources.HasDepth && _receivers.HasDepth) Ring = TraceGeometry.RingOf([.. SourcePoints], Spreads);
    }

    /// <summary>The numbers of sources and receivers in the arrays, with the unused ones.</summary>
    public (int Sources, int Receivers) Counts => (_sources.Points, _receivers.Points);

    public (Used Source, Used[] Receivers)[] Shots { get; }

    /// <summary>Null for a line.</summary>
    public Ring? Ring { get; }

    public double Spacing => TraceGeometry.Spacing(Spreads.Select(spread => spread.Select(point => point.X1)));

    private IEnumerable<PlaneVector> SourcePoints => Shots.Select(shot => shot.Source.Point);

    private IEnumerable<IEnumerable<PlaneVector>> Spreads =>
        Shots.Take(_receivers.Rows).Select(shot => shot.Receivers.Select(receiver => receiver.Point));

    /// <summary>The ways in which two arrays may be sources and their receivers.</summary>
    public static IEnumerable<(Layout Sources, Layout Receivers)> Layouts(StoredArray sources, StoredArray receivers) =>
        from ofSources in Layouts(sources, shots: 1)
        from ofReceivers in Layouts(receivers, shots: ofSources.Points)
        select (ofSources, ofReceivers);

    /// <summary>The position along the line or the ring.</summary>
    public double PositionOf(Used one) => Ring is null ? one.Point.X1 : RingLayout.PositionOf(Ring, one.Point);

    /// <summary>The depths that a file states apart from its positions come first.</summary>
    public DepthReading Depths(double? ofSources, double? ofReceivers)
    {
        double source = Depth(ofSources, _sources, SourcePoints) ?? 0;
        return new(source, Depth(ofReceivers, _receivers, Spreads.SelectMany(spread => spread)) ?? source);
    }

    private static IEnumerable<Layout> Layouts(StoredArray array, int shots) =>
        from columns in Enumerable.Range(1, 2)
        from rows in array.Shape.Length < 2 ? [1] : new[] { 1, shots }
        let layout = new Layout(array, rows, (int)(array.Count / rows / columns), HasDepth: columns == 2)
        where Cube.Fits(array, layout.Sizes)
        select layout;

    private double? Depth(double? stated, Layout layout, IEnumerable<PlaneVector> points)
    {
        if (!layout.HasDepth) return stated;
        string name = layout.Array.Name;
        var depths = points.Select(point => -point.X2);
        double level = Math.Abs(TraceGeometry.Level(depths, Spacing, $"{name}, its second column,", _notes));
        if (Math.Abs(level - (stated ?? level)) > 1e-6 * level)
            _notes.Add(Invariant($"{name} gives the depth {level:G6} in its second column, but {stated:G6} is used."));
        return stated ?? level;
    }

    private PlaneVector[][] Read(Layout layout, string what)
    {
        double count = layout.Array.Count;
        Limits.Require($"Reading {count:N0} positions", "Keep fewer shots or receivers", 6 * sizeof(double) * count);
        PlaneVector[][] points = [.. Enumerable.Range(0, layout.Rows).Select(_ => new PlaneVector[layout.Points])];
        new Cube(layout.Array, layout.Sizes, ["sources", what, "(x, depth)"], _notes).Read((at, axis, values) =>
        {
            for (int k = 0; k < values.Length; k++, at[axis]++)
            {
                ref var point = ref points[at[0]][at[1]];
                point = at[2] == 0 ? point with { X1 = values[k] } : point with { X2 = -values[k] };
            }
        });
        return points;
    }

    /// <summary>A source or a receiver that is in use, with its index in its array.</summary>
    internal sealed record Used(int Index, PlaneVector Point);

    /// <summary>How an array holds positions: in one row, or in one row for each shot.</summary>
    internal sealed record Layout(StoredArray Array, int Rows, int Points, bool HasDepth)
    {
        public int[] Sizes => [Rows, Points, HasDepth ? 2 : 1];
    }
}
