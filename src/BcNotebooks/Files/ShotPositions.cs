namespace BcNotebooks;

/// <summary>The sources and receivers that two arrays of a file give, each as x, or as x and the depth.</summary>
internal sealed class ShotPositions
{
    private readonly (string Name, Layout Layout) _sources, _receivers;
    private readonly List<string> _notes;

    /// <summary>
    /// Reads both arrays. Two numbers may be two sources, or one with its depth; the shots tell which.
    /// </summary>
    /// <param name="sources">The array of the sources.</param>
    /// <param name="receivers">The array of the receivers.</param>
    /// <param name="fitsShots">Whether the array of shots allows these numbers of sources and of receivers.</param>
    /// <param name="mayHaveUnused">Whether an absurd position may stand for an unused trace.</param>
    /// <param name="notes">Receives what had to be assumed.</param>
    public ShotPositions(StoredArray sources, StoredArray receivers, Func<int, int, bool> fitsShots,
        bool mayHaveUnused, List<string> notes)
    {
        var layouts = Layouts(sources.Shape, receivers.Shape).ToArray();
        Check.That(layouts.Length > 0,
            $"{sources.Name} is {sources.Size} and {receivers.Name} is {receivers.Size}, but they must hold S and R " +
            $"lateral positions, or S × R for receivers that move. A last axis of two may hold x and the depth.");
        var best = layouts.MaxBy(pair => fitsShots(pair.Sources.Points, pair.Receivers.Points));
        _sources = (sources.Name, best.Sources);
        _receivers = (receivers.Name, best.Receivers);
        _notes = notes;
        PlaneVector[] sourcePoints = Read(sources, best.Sources, "sources")[0];
        PlaneVector[][] receiverRows = Read(receivers, best.Receivers, "receivers");

        var all = sourcePoints.Concat(receiverRows.SelectMany(row => row));
        var isStray = mayHaveUnused ? UnusedTraces.StrayAmong(all.Select(Lateral), notes) : _ => false;
        Station[][] spreads =
            Array.ConvertAll(receiverRows, row => Array.FindAll(InUse(row), one => !double.IsNaN(one.Point.X1)));
        Shots = Array.ConvertAll(InUse(sourcePoints), source => (source, spreads[source.Index % spreads.Length]));
        Check.That(Shots.Length > 0 && Shots.All(shot => shot.Receivers.Length > 0),
            $"{receivers.Name} is NaN or unused throughout for a shot. Leave that shot out.");
        if (best.Sources.HasDepth && best.Receivers.HasDepth) Ring = TraceGeometry.RingOf([.. SourcePoints], Spreads);

        // Only x tells an unused trace, since a line may lie at any depth.
        static PlaneVector Lateral(PlaneVector point) => point with { X2 = 0 };

        Station[] InUse(PlaneVector[] points) =>
            [.. points.Select((point, index) => new Station(index, point)).Where(one => !isStray(Lateral(one.Point)))];
    }

    /// <summary>The numbers of sources and receivers in the arrays, with the unused ones.</summary>
    public (int Sources, int Receivers) Counts => (_sources.Layout.Points, _receivers.Layout.Points);

    public (Station Source, Station[] Receivers)[] Shots { get; }

    /// <summary>The ring on which they lie; null for a line.</summary>
    public Ring? Ring { get; }

    /// <summary>The mean lateral distance between neighbouring receivers.</summary>
    public double Spacing => TraceGeometry.Spacing(Spreads.Select(spread => spread.Select(point => point.X1)));

    private IEnumerable<PlaneVector> SourcePoints => Shots.Select(shot => shot.Source.Point);

    /// <summary>The receivers of each shot, or of one shot if all have the same.</summary>
    private IEnumerable<IEnumerable<PlaneVector>> Spreads =>
        Shots.Take(_receivers.Layout.Rows).Select(shot => shot.Receivers.Select(receiver => receiver.Point));

    /// <summary>The ways in which arrays of two shapes may be sources and their receivers.</summary>
    public static IEnumerable<(Layout Sources, Layout Receivers)> Layouts(long[] sources, long[] receivers) =>
        from ofSources in Layouts(sources, shots: 1)
        from ofReceivers in Layouts(receivers, shots: ofSources.Points)
        select (ofSources, ofReceivers);

    /// <summary>The position along the line or the ring.</summary>
    public double PositionOf(Station one) => Ring is null ? one.Point.X1 : RingLayout.PositionOf(Ring, one.Point);

    /// <summary>The depths of the line. Those given here overrule any in the arrays of positions.</summary>
    public DepthReading Depths(double? ofSources, double? ofReceivers)
    {
        if (_sources.Layout.HasDepth) ofSources = Depth(ofSources, _sources.Name, SourcePoints);
        var receiverPoints = Spreads.SelectMany(spread => spread);
        if (_receivers.Layout.HasDepth) ofReceivers = Depth(ofReceivers, _receivers.Name, receiverPoints);
        return new(ofSources ?? 0, ofReceivers ?? ofSources ?? 0);
    }

    private static IEnumerable<Layout> Layouts(long[] shape, int shots) =>
        from columns in Enumerable.Range(1, 2)
        from rows in shape.Length < 2 ? [1] : new[] { 1, shots }
        let layout = new Layout(rows, (int)(StoredArray.CountOf(shape) / rows / columns), HasDepth: columns == 2)
        where Cube.Fits(shape, layout.Sizes)
        select layout;

    private double Depth(double? stated, string name, IEnumerable<PlaneVector> points)
    {
        const double Rounding = 1e-6; // About the precision of float32.
        var depths = points.Select(point => -point.X2);
        double level = Math.Abs(TraceGeometry.Level(depths, Spacing, $"{name}, its second column,", _notes));
        if (stated is not { } depth) return level;
        if (Math.Abs(level - depth) > Rounding * level)
            _notes.Add(Invariant($"{name} gives the depth {level:G6} in its second column, but {depth:G6} is used."));
        return depth;
    }

    private PlaneVector[][] Read(StoredArray array, Layout layout, string what)
    {
        const int BytesPerValue = 6 * sizeof(double); // The point, and the station that holds a copy of it.
        double count = array.Count;
        Limits.Require($"Reading {count:N0} positions", "Keep fewer shots or receivers", BytesPerValue * count);
        PlaneVector[][] points = [.. Enumerable.Range(0, layout.Rows).Select(_ => new PlaneVector[layout.Points])];
        new Cube(array, layout.Sizes, ["sources", what, "(x, depth)"], _notes).Read((at, axis, values) =>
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
    internal sealed record Station(int Index, PlaneVector Point);

    /// <summary>How an array holds positions: in one row, or in one row for each shot.</summary>
    internal sealed record Layout(int Rows, int Points, bool HasDepth)
    {
        public int[] Sizes => [Rows, Points, HasDepth ? 2 : 1];
    }
}
