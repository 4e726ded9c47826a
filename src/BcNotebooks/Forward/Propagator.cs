using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The time loop: one wave on its way through the box, from any sources to any receivers. A thread reuses it for shot
/// after shot.
/// </summary>
internal sealed unsafe class Propagator(Leapfrog scheme)
{
    /// <summary>A step updates this many rows in turn, so that their neighbours are in the fastest cache.</summary>
    private const int RowsAtOnce = 24;

    /// <summary>
    /// The value of the wave at rest. Ahead of the front a wave that rests at zero decays into denormal numbers, which
    /// .NET cannot flush and which slow many processors a hundredfold. Added to this constant, they are rounded away.
    /// The constant itself solves the equation, and is far too small to matter beside a wave of size 1.
    /// </summary>
    public const float Rest = 1f / (1L << 50);

    private readonly PaddedGrid[] _waves = [new(scheme.Box), new(scheme.Box)];
    private readonly (int First, int End)[] _columns = new (int, int)[scheme.TileRows];
    private ISources _sources = null!;
    private IReceivers? _receivers;
    private ActiveRegion _region = null!;

    /// <summary>
    /// The steps that are made in one pass down the rows, each two rows behind the one before, while the rows are in
    /// cache. The nodes to update are found once for each pass, so this number affects the last bit of the wave.
    /// </summary>
    public int StepsPerPass { get; init; } = 12;

    /// <summary>The step that the wave has reached.</summary>
    public int Step { get; private set; }

    /// <summary>The number of node updates since the start.</summary>
    public long Updates { get; private set; }

    /// <summary>The wave at the current step, divided by the source's scale.</summary>
    public PaddedGrid Wave => _waves[Step & 1];

    /// <summary>The wave one step earlier.</summary>
    public PaddedGrid Before => _waves[~Step & 1];

    /// <summary>The columns of a row that the latest step has updated. Elsewhere the wave does not matter.</summary>
    public (int First, int End) ActiveColumns(int row) => _columns[row / ActiveRegion.Tile];

    /// <summary>The wave at the current step, times a factor.</summary>
    public Field Snapshot(string name, double factor)
    {
        Axis x1 = scheme.Box.X1, x2 = scheme.Box.X2;
        var values = new double[x1.Count * x2.Count];
        for (int j = 0; j < x2.Count; j++)
        {
            var row = Wave.Row(j);
            for (int i = 0; i < x1.Count; i++) values[i * x2.Count + j] = row[i] * factor;
        }
        return new(name, x1, x2, Matrix<double>.Build.Dense(x2.Count, x1.Count, values));
    }

    /// <summary>Puts the wave at rest, at step 0.</summary>
    /// <param name="sources">What sends the wave.</param>
    /// <param name="receivers">What records it, if anything does.</param>
    /// <param name="region">The nodes to update.</param>
    public void Start(ISources sources, IReceivers? receivers, ActiveRegion region)
    {
        _sources = sources;
        _receivers = receivers;
        _region = region;
        Step = 0;
        Updates = 0;
        foreach (var wave in _waves) wave.Fill(Rest);
        DriveAndRecord(0, 0, scheme.Box.X2.Count);
    }

    /// <summary>Sends a wave from points to points, from rest to the last step.</summary>
    public void Run(ISources sources, PointReceivers receivers, int lastStep, CancellationToken cancellation)
    {
        Start(sources, receivers, scheme.Region(sources.Nodes, scheme.StepsFrom(receivers.Nodes), lastStep));
        AdvanceTo(lastStep, cancellation);
    }

    /// <summary>Advances the wave to a step, in passes of <see cref="StepsPerPass"/> steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(int lastStep, CancellationToken cancellation = default)
    {
        int firstRow = _sources.FirstRow;
        while (Step < lastStep)
        {
            cancellation.ThrowIfCancelled();
            int steps = Math.Min(StepsPerPass, lastStep - Step), rows = FindActiveColumns(steps);
            for (int top = firstRow; top < rows + Stencil.Reach * (steps - 1); top += RowsAtOnce)
                for (int ahead = 0; ahead < steps; ahead++)
                {
                    int fromRow = Math.Max(firstRow, top - Stencil.Reach * ahead);
                    int toRow = Math.Min(rows, top + RowsAtOnce - Stencil.Reach * ahead);
                    if (fromRow < toRow) AdvanceRows(Step + ahead + 1, fromRow, toRow);
                }
            Step += steps;
        }
    }

    /// <summary>
    /// Finds the columns that matter during the next steps, and returns the number of rows that have any.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindActiveColumns(int steps)
    {
        // The top needs its first rows at every step, whether a wave is there or not.
        int rows = Stencil.Reach + 1;
        for (int tileRow = 0; tileRow < _columns.Length; tileRow++)
        {
            _columns[tileRow] = _region.Columns(tileRow, Step, Step + steps);
            if (_columns[tileRow].End > 0) rows = Math.Min((tileRow + 1) * ActiveRegion.Tile, scheme.Box.X2.Count);
        }
        return rows;
    }

    /// <summary>Brings a range of rows to a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceRows(int step, int fromRow, int toRow)
    {
        var instructions = scheme.Instructions;
        PaddedGrid weights = scheme.Weights, now = _waves[~step & 1], next = _waves[step & 1];
        for (int j = fromRow; j < toRow; j++)
        {
            var (first, end) = _columns[j / ActiveRegion.Tile];
            float damping = scheme.Damping[j];

            // With a = η dt / 2, a damped row solves (1 + a) u⁺ = 2u − (1 − a) u⁻ + k Δu.
            if (damping > 0) Stencil.Scale(next[j] + first, 1 - damping, end - first);
            Stencil.Row(instructions, weights[j] + first, now[j] + first, next[j] + first, weights.Pitch, end - first);
            if (damping > 0) Stencil.Scale(next[j] + first, 1 / (1 + damping), end - first);
            Updates += end - first;
        }
        DriveAndRecord(step, fromRow, toRow);
    }

    private void DriveAndRecord(int step, int fromRow, int toRow)
    {
        _sources.Drive(_waves[step & 1], step, fromRow, toRow);
        _receivers?.Record(_waves[step & 1], step, fromRow, toRow);
    }
}
