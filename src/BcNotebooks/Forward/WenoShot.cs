using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>One wave of the central-upwind scheme, advanced by the third-order Runge–Kutta method of Shu and Osher.</summary>
internal sealed unsafe class WenoShot(CentralUpwind scheme)
{
    /// <summary>The steps beyond the record's end that its last differences need.</summary>
    public const int Overrun = 2;

    /// <summary>The state at rest. Rounding against it keeps the squares of differences clear of denormal numbers.</summary>
    private const float Rest = 1f / (1L << 32);

    // The parts of the state: u, and w along the boundary and downwards.
    private const int U = 0, Lateral = 1, Down = 2, Parts = 3;

    private readonly PaddedGrid[][] _stages = [State(scheme.Box), State(scheme.Box), State(scheme.Box)];
    private readonly PaddedGrid _faces = new(scheme.Box.X1.Count, 8 * Parts), _edge = new(scheme.Box.X1.Count, 6);
    private BoundaryValues _source = null!;
    private ActiveRegion _region = null!;
    private int _step;

    private Span<float> Imposed => _edge.Row(0);

    private Span<float> Inflow => _edge.Row(1);

    /// <summary>Writes the outward flux at every column, one step after the other, until the record is full.</summary>
    /// <remarks>
    /// u_ν = −w_t / c₀, by a central difference of fourth order. What would fall before time 0 goes to sample 0.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(BoundaryValues source, ActiveRegion region, float[] record, (int First, int End) lateColumns,
        CancellationToken cancellation)
    {
        Start(source, region);
        int columns = scheme.Box.X1.Count, last = record.Length / columns - 1;
        double scale = -source.Scale / (12 * scheme.Box.Fastest * scheme.TimeStep);
        var w = new float[(last + 5) * columns];
        for (int step = 0; step <= last + Overrun; step++)
        {
            AdvanceTo(step + 1, cancellation);
            for (int i = 0; i < columns; i++) w[(step + 2) * columns + i] = Inflow[i];
        }
        for (int step = 0; step <= last; step++)
        {
            var (first, end) = step <= last / 2 ? (0, columns) : lateColumns;
            for (int at = step * columns + first; at < step * columns + end; at++)
                record[at] = (float)(scale *
                    ((step == 0 ? 7.0 : 8.0) * (w[at + 3 * columns] - w[at + columns]) - (w[at + 4 * columns] - w[at])));
        }
    }

    /// <summary>The wave on the nodes of the box, at steps that are <paramref name="interval"/> apart.</summary>
    public Field[] Watch(BoundaryValues source, ActiveRegion region, int interval, int count, CancellationToken cancellation)
    {
        Start(source, region);
        var (snapshots, u, box) = (new Field[count], _stages[0][U], scheme.Box);
        for (int k = 0; k < count; k++)
        {
            AdvanceTo(k * interval, cancellation);
            source.Write(_step, _edge.Row(2), _edge.Row(3), _edge.Row(5));
            Extrapolate(u, 0, u.Width);
            snapshots[k] = new("wave", box.X1, box.X2, Matrix<double>.Build.Dense(box.X2.Count, box.X1.Count, (j, i) =>
                source.Scale * (j == 0 ? _edge[2][i] : AtNode(j, i))));
        }
        return snapshots;

        float AtNode(int j, int i) => (9 * (u[j - 1][i] + u[j][i]) - (u[j - 2][i] + u[j + 1][i])) / 16 - Rest;
    }

    private static PaddedGrid[] State(Box box) =>
        [.. Enumerable.Range(0, Parts).Select(_ => new PaddedGrid(box))];

    /// <summary>Continues the top three rows by a parabola into a ghost row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Extrapolate(PaddedGrid grid, int first, int end)
    {
        float* ghost = grid[-1], top = grid[0], second = grid[1], third = grid[2];
        for (int i = first; i < end; i++) ghost[i] = 3 * (top[i] - second[i]) + third[i];
    }

    private void Start(BoundaryValues source, ActiveRegion region)
    {
        (_source, _region, _step) = (source, region, 0);
        _edge.Fill(0);
        foreach (var grid in _stages.SelectMany(stage => stage)) grid.Fill(Rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceTo(int lastStep, CancellationToken cancellation)
    {
        for (; _step < lastStep; _step++)
        {
            cancellation.ThrowIfCancelled();
            var (first, end, rows) = Active();
            Span<float> now = _edge.Row(2), bend = _edge.Row(3), next = _edge.Row(4), imposed = Imposed;
            _source.Write(_step + 1, next, bend, _edge.Row(5));
            _source.Write(_step, now, bend, _edge.Row(5));
            for (int stage = 0; stage < 3; stage++)
            {
                // Each stage gets the f that the method itself would predict. The true f at its time would cost an order.
                for (int i = _source.Columns.First; i < _source.Columns.End; i++)
                    imposed[i] = stage == 0 ? now[i] : stage == 1 ? next[i] - bend[i] / 2 : (now[i] + next[i]) / 2;
                Sweep(stage, first, end, rows);
            }
        }
    }

    /// <summary>The rectangle around the cells that matter at this step.</summary>
    private (int First, int End, int Rows) Active()
    {
        var (first, end, rows) = (_edge.Width, 0, 0);
        for (int j = 0; j < scheme.Box.X2.Count; j += ActiveRegion.Tile)
            if (_region.Columns(j / ActiveRegion.Tile, _step, _step + 1) is { End: > 0 } columns)
                (first, end, rows) = (Math.Min(first, columns.First), Math.Max(end, columns.End), j + ActiveRegion.Tile);
        return (Math.Min(first, end), end, Math.Min(rows, scheme.Box.X2.Count));
    }

    /// <summary>One stage, from the top row down. Each row hands the values and the flux on its lower face to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int stage, int first, int end, int rows)
    {
        PaddedGrid[] start = _stages[0], from = _stages[stage], to = _stages[(stage + 1) % 3];
        nint pitch = _faces.Pitch, count = end - first;
        float share = stage == 0 ? 1 : stage == 1 ? 1f / 4 : 2f / 3, epsilon = scheme.Epsilon;
        float* left = _faces[0] + first, right = left + Parts * pitch, sides = right + Parts * pitch;
        float* top = sides + Parts * pitch, bottom = top + Parts * pitch, nextBottom = bottom + Parts * pitch;
        float* above = nextBottom + Parts * pitch, below = above + Parts * pitch;
        for (int p = 0; p < Parts; p++)
        {
            Extrapolate(from[p], first, end);
            WenoRows.Reconstruct(from[p][0] + first, pitch, epsilon, top + p * pitch, bottom + p * pitch, count);
        }
        BoundaryFlux(from, top - first, above - first, first, end, keepInflow: stage == 0);
        for (int j = 0; j < rows; j++)
        {
            for (int p = 0; p < Parts; p++)
            {
                WenoRows.Reconstruct(from[p][j] + first - 1, 1, epsilon, left + p * pitch - 1, right + p * pitch - 1, count + 2);
                WenoRows.Reconstruct(from[p][j + 1] + first, pitch, epsilon, top + p * pitch, nextBottom + p * pitch, count);
            }
            float* speeds = scheme.Speeds[j] + first;
            WenoRows.Flux(right - 1, left, sides - 1, Lateral * pitch, Down * pitch, speeds - 1, 1, count + 1);
            WenoRows.Flux(bottom, top, below, Down * pitch, Lateral * pitch, speeds, pitch, count);
            for (int p = 0; p < Parts; p++)
                WenoRows.Stage(start[p][j] + first, from[p][j] + first, to[p][j] + first, share,
                    (p == U ? scheme.Rates[j] : scheme.UnitRate[0]) + first,
                    sides + p * pitch, above + p * pitch, below + p * pitch, count);
            Swap(ref bottom, ref nextBottom);
            Swap(ref above, ref below);
        }

        static void Swap(ref float* a, ref float* b)
        {
            float* kept = a;
            a = b;
            b = kept;
        }
    }

    /// <summary>
    /// On the boundary u is given and u + (c / c₀) w arrives from below, which fixes w. In conservative differences the value
    /// on a face falls short of the point value by a 24th of the second difference.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BoundaryFlux(PaddedGrid[] state, float* inside, float* flux, int first, int end, bool keepInflow)
    {
        nint pitch = _faces.Pitch;
        float* u = state[U][0], w = state[Down][0], speeds = scheme.Speeds[-1];
        Span<float> imposed = Imposed, inflow = Inflow;
        for (int i = first; i < end; i++)
        {
            float value = imposed[i] + Rest - (u[i] - 2 * u[i + pitch] + u[i + 2 * pitch]) / 24;
            float flow = inside[Down * pitch + i] + (inside[i] - value) / speeds[i];
            (flux[i], flux[Lateral * pitch + i], flux[Down * pitch + i]) = (2 * flow, 0, 2 * value);
            if (keepInflow) inflow[i] = flow - Rest + (w[i] - 2 * w[i + pitch] + w[i + 2 * pitch]) / 24;
        }
    }
}
