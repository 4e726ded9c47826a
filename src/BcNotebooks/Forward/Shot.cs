using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>One wave on its way through the box. A thread reuses it for shot after shot.</summary>
internal sealed unsafe class Shot(Leapfrog scheme)
{
    /// <summary>Steps made in one pass down the rows, each two rows behind the one before, while the rows are in cache.</summary>
    private const int StepsPerPass = 12;

    /// <summary>Rows that a step does in turn, so that it finds their neighbours in the fastest cache.</summary>
    private const int RowsAtOnce = 24;

    /// <summary>
    /// The wave at rest. A constant solves the equation, and rounding against this one wipes out the denormal numbers
    /// ahead of the front, which .NET cannot flush and which slow many processors a hundredfold.
    /// </summary>
    public const float Rest = 1f / (1L << 50);

    private readonly PaddedGrid[] _waves = [new(scheme.Box), new(scheme.Box)];
    private readonly (int First, int End)[] _columns = new (int, int)[scheme.TileRows];
    private readonly PaddedGrid _edge = new(scheme.Box.X1.Count, 4);
    private BoundaryValues _source = null!;
    private ActiveRegion _region = null!;
    private Recorder? _recorder;
    private bool _transposed;

    /// <summary>Receives the outward flux at every column, times 12h / Scale.</summary>
    public delegate void Recorder(int step, ReadOnlySpan<float> flux);

    /// <summary>The step that the wave has come to.</summary>
    public int Step { get; private set; }

    /// <summary>The number of node updates since the start.</summary>
    public long Updates { get; private set; }

    /// <summary>The wave at the current step, divided by the source's scale.</summary>
    public PaddedGrid Wave => _waves[Step & 1];

    /// <summary>The same, one step earlier.</summary>
    public PaddedGrid Before => _waves[~Step & 1];

    /// <summary>The wave at the current step, times a factor.</summary>
    public Field Snapshot(string name, double factor)
    {
        var (x1, x2) = (scheme.Box.X1, scheme.Box.X2);
        var values = new double[x1.Count * x2.Count];
        for (int j = 0; j < x2.Count; j++)
        {
            var row = Wave.Row(j);
            for (int i = 0; i < x1.Count; i++) values[i * x2.Count + j] = row[i] * factor;
        }
        return new(name, x1, x2, Matrix<double>.Build.Dense(x2.Count, x1.Count, values));
    }

    /// <summary>Puts the wave at rest, at step 0.</summary>
    /// <param name="source">The boundary values f.</param>
    /// <param name="region">The nodes to update.</param>
    /// <param name="recorder">Receives the flux.</param>
    /// <param name="transposed">Sends f through the transpose of the flux formula, times −½, as an adjoint wave needs it.</param>
    public void Start(BoundaryValues source, ActiveRegion region, Recorder? recorder = null, bool transposed = false)
    {
        (_source, _region, _recorder, _transposed) = (source, region, recorder, transposed);
        (Step, Updates) = (0, 0);
        _edge.Fill(0);
        foreach (var wave in _waves) wave.Fill(Rest);
        ApplyBoundary(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceTo(int lastStep, CancellationToken cancellation = default)
    {
        var (weights, instructions) = (scheme.Weights, scheme.Instructions);
        while (Step < lastStep)
        {
            cancellation.ThrowIfStopped();
            int steps = Math.Min(StepsPerPass, lastStep - Step), rows = 3;
            for (int tileRow = 0; tileRow < _columns.Length; tileRow++)
            {
                _columns[tileRow] = _region.Columns(tileRow, Step, Step + steps);
                if (_columns[tileRow].End > 0) rows = Math.Min((tileRow + 1) * ActiveRegion.Tile, scheme.Box.X2.Count);
            }
            for (int top = 1; top < rows + 2 * (steps - 1); top += RowsAtOnce)
                for (int ahead = 0; ahead < steps; ahead++)
                {
                    PaddedGrid now = _waves[(Step + ahead) & 1], next = _waves[~(Step + ahead) & 1];
                    for (int j = Math.Max(1, top - 2 * ahead); j < Math.Min(rows, top + RowsAtOnce - 2 * ahead); j++)
                    {
                        var (first, end) = _columns[j / ActiveRegion.Tile];
                        int count = end - first;
                        Stencil.Row(instructions, weights[j] + first, now[j] + first, next[j] + first, weights.Pitch, count);
                        Updates += count;
                        if (j == 2) ApplyBoundary(Step + ahead + 1);
                    }
                }
            Step += steps;
        }
    }

    /// <summary>
    /// Sets the boundary row to f and the ghost row above it to 2f − u₁ + q, where q = h² (ρ f_tt − f_xx) stands for h² u_zz,
    /// and records the outward flux u_ν = (14f − 16u₁ + 2u₂ + 4q) / 12h.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyBoundary(int step)
    {
        var wave = _waves[step & 1];
        _source.Write(step, _edge.Row(0), _edge.Row(1), _edge.Row(2));
        Span<Lanes> f = _edge.Lanes(0), inTime = _edge.Lanes(1), along = _edge.Lanes(2), flux = _edge.Lanes(3);
        Span<Lanes> ghost = wave.Lanes(-1), top = wave.Lanes(0), first = wave.Lanes(1), second = wave.Lanes(2);
        var k = scheme.Weights.Lanes(0);
        for (int i = 0; i < f.Length; i++)
        {
            // The spare columns have k = 0 and f = 0; the small term keeps their quotient a number.
            var q = _transposed ? 6 * f[i] : inTime[i] / (12 * k[i] + new Lanes(Rest)) - along[i];
            top[i] = f[i] + new Lanes(Rest);
            ghost[i] = 2 * top[i] - first[i] + q;
            flux[i] = 14 * top[i] - 16 * first[i] + 2 * second[i] + 4 * q;
        }
        _recorder?.Invoke(step, _edge.Row(3));
    }
}
