using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The wave of a boundary control, by the central-upwind scheme and the third-order Runge–Kutta steps of Shu and Osher.
/// </summary>
internal sealed unsafe class WenoShot(CentralUpwind scheme) : IBoundaryShot
{
    /// <summary>
    /// The value of the state at rest, which keeps denormal numbers away as <see cref="Propagator.Rest"/> does. It is
    /// larger than that, because this scheme squares differences.
    /// </summary>
    private const float Rest = 1f / (1L << 32);

    /// <summary>The parts of the state: u, and the components of w along the boundary and downwards.</summary>
    private const int U = 0, Lateral = 1, Down = 2, Parts = 3;

    private const int Stages = 3;

    /// <summary>The state from which each stage starts. The first is that at the current step.</summary>
    private readonly PaddedGrid[][] _stages = [State(scheme.Box), State(scheme.Box), State(scheme.Box)];

    /// <summary>Room for the eight rows of values and fluxes on faces that <see cref="Sweep"/> works with.</summary>
    private readonly PaddedGrid _faces = new(scheme.Box.X1.Count, 8 * Parts);

    /// <summary>Room for the six rows along the boundary that are named below.</summary>
    private readonly PaddedGrid _boundary = new(scheme.Box.X1.Count, 6);

    private BoundaryValues _values = null!;
    private ActiveRegion _region = null!;
    private int _step;

    /// <summary>The flux at a step is a central difference that reads this many steps on each side.</summary>
    public int ExtraSteps => 2;

    /// <summary>The value of f that the current stage imposes.</summary>
    private Span<float> Imposed => _boundary.Row(0);

    /// <summary>The downward component of w on the boundary, at the start of the latest step.</summary>
    private Span<float> Inflow => _boundary.Row(1);

    // The control at this step and the next, and its second differences in time and along the boundary.
    private Span<float> Now => _boundary.Row(2);

    private Span<float> Next => _boundary.Row(3);

    private Span<float> InTime => _boundary.Row(4);

    private Span<float> Along => _boundary.Row(5);

    /// <remarks>The flux is u_ν = −w_t / c₀, with w_t = (8 (w₁ − w₋₁) − (w₂ − w₋₂)) / 12 dt.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(BoundaryValues values, ActiveRegion region, float[] record, (int First, int End) lateColumns,
        CancellationToken cancellation)
    {
        Start(values, region);
        int columns = scheme.Box.X1.Count, lastStep = record.Length / columns - 1;

        // The inflow is laid out like the record, with extra steps before the time 0 and after the end.
        int margin = ExtraSteps * columns;
        var w = new float[record.Length + 2 * margin];
        for (int step = 0; step <= lastStep + ExtraSteps; step++)
        {
            AdvanceTo(step + 1, cancellation);
            Inflow[..columns].CopyTo(w.AsSpan(margin + step * columns));
        }

        double scale = -values.Scale / (12 * scheme.Box.Fastest * scheme.TimeStep);
        for (int step = 0; step <= lastStep; step++)
        {
            // The difference would give the step before the time 0 the value −w₁. That is added to the first sample.
            double nearWeight = step == 0 ? 7 : 8;
            var (first, end) = step <= lastStep / 2 ? (0, columns) : lateColumns;
            for (int at = step * columns + first; at < step * columns + end; at++)
            {
                float near = w[margin + at + columns] - w[margin + at - columns];
                float far = w[margin + at + 2 * columns] - w[margin + at - 2 * columns];
                record[at] = (float)(scale * (nearWeight * near - far));
            }
        }
    }

    public IEnumerable<Field> Snapshots(
        BoundaryValues values, ActiveRegion region, IEnumerable<int> steps, CancellationToken cancellation)
    {
        Start(values, region);
        foreach (int step in steps)
        {
            AdvanceTo(step, cancellation);
            yield return Snapshot();
        }
    }

    /// <summary>The wave on the nodes: f on the boundary, and below it the cubic through four cells.</summary>
    private Field Snapshot()
    {
        Axis x1 = scheme.Box.X1, x2 = scheme.Box.X2;
        var u = _stages[0][U];
        _values.Write(_step, Now, InTime, Along);
        Extrapolate(u, 0, u.Width);
        var wave = Matrix<double>.Build.Dense(x2.Count, x1.Count, (j, i) => _values.Scale * AtNode(j, i));
        return new("wave", x1, x2, wave);

        float AtNode(int j, int i) =>
            j == 0 ? Now[i] : (9 * (u[j - 1][i] + u[j][i]) - (u[j - 2][i] + u[j + 1][i])) / 16 - Rest;
    }

    private static PaddedGrid[] State(Box box) => [.. Enumerable.Range(0, Parts).Select(_ => new PaddedGrid(box))];

    /// <summary>Continues the top three rows by a parabola into a ghost row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Extrapolate(PaddedGrid grid, int first, int end)
    {
        float* ghost = grid[-1], top = grid[0], second = grid[1], third = grid[2];
        for (int i = first; i < end; i++) ghost[i] = 3 * (top[i] - second[i]) + third[i];
    }

    private void Start(BoundaryValues values, ActiveRegion region)
    {
        _values = values;
        _region = region;
        _step = 0;
        _boundary.Fill(0);
        foreach (var grid in _stages.SelectMany(stage => stage)) grid.Fill(Rest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceTo(int lastStep, CancellationToken cancellation)
    {
        for (; _step < lastStep; _step++)
        {
            cancellation.ThrowIfCancelled();
            var (first, end, rows) = ActiveRectangle();
            Span<float> now = Now, next = Next, inTime = InTime, imposed = Imposed;
            _values.Write(_step + 1, next, inTime, Along);
            _values.Write(_step, now, inTime, Along);
            for (int stage = 0; stage < Stages; stage++)
            {
                // Each stage gets the f that the method itself would predict. The true f would cost an order.
                for (int i = _values.Columns.First; i < _values.Columns.End; i++)
                    imposed[i] = stage switch
                    {
                        0 => now[i],
                        1 => next[i] - inTime[i] / 2,
                        _ => (now[i] + next[i]) / 2,
                    };
                Sweep(stage, first, end, rows);
            }
        }
    }

    /// <summary>The rectangle around the cells that matter at this step.</summary>
    private (int First, int End, int Rows) ActiveRectangle()
    {
        int first = _boundary.Width, end = 0, rows = 0;
        for (int j = 0; j < scheme.Box.X2.Count; j += ActiveRegion.Tile)
        {
            var columns = _region.Columns(j / ActiveRegion.Tile, _step, _step + 1);
            if (columns.End == 0) continue;
            first = Math.Min(first, columns.First);
            end = Math.Max(end, columns.End);
            rows = j + ActiveRegion.Tile;
        }
        return (Math.Min(first, end), end, Math.Min(rows, scheme.Box.X2.Count));
    }

    /// <summary>One stage, from the top row down. Each row hands its lower faces to the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int stage, int first, int end, int rows)
    {
        PaddedGrid[] start = _stages[0], from = _stages[stage], to = _stages[(stage + 1) % Stages];
        nint pitch = _faces.Pitch, count = end - first;
        float epsilon = scheme.Epsilon;

        // Shu and Osher's weight of each stage's Euler step, against the state at the start of the time step.
        float share = stage switch { 0 => 1, 1 => 1f / 4, _ => 2f / 3 };

        // Left, right, top and bottom are values on the faces of a row of cells. Sides, above and below are the fluxes
        // through its faces. Each has one row for each part of the state.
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
                WenoRows.Reconstruct(
                    from[p][j] + first - 1, 1, epsilon, left + p * pitch - 1, right + p * pitch - 1, count + 2);
                WenoRows.Reconstruct(
                    from[p][j + 1] + first, pitch, epsilon, top + p * pitch, nextBottom + p * pitch, count);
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
    /// The flux through the boundary. There u is given, and the characteristic u + (c / c₀) w arrives from below, which
    /// fixes w. In conservative differences the value on a face falls short of the point value by a 24th of the second
    /// difference.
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
