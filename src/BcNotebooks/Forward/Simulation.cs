using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The forward problem, ready to solve: a medium on a grid, and the controls to send into it.</summary>
public sealed class Simulation
{
    // Cells per finest detail of a shape, and per distance that the slowest wave covers in one step Δ: wanted, and least.
    private const double CellsPerFeature = 6, LeastPerFeature = 3, CellsPerStep = 2, LeastPerStep = 1;

    private readonly Matrix<double> _shapes;
    private readonly double[] _pulse;

    private Simulation(Medium medium, Controls controls, Scheme scheme, Box box, int samplesPerStep)
    {
        (Medium, Controls, Scheme, Box, SamplesPerStep) = (medium, controls, scheme, box, samplesPerStep);
        Times = new(0, controls.Step / samplesPerStep, 2 * controls.Shifts * samplesPerStep + 1);
        _shapes = controls.Shapes.Sample(box.X1);
        _pulse = [.. Enumerable.Range(0, Times.Count).Select(n => controls.Pulse.At((double)n / samplesPerStep))];
        int empty = Array.FindIndex(_shapes.ToRowArrays(), shape => shape.All(value => value == 0));
        Check.That(empty < 0, $"Shape {empty} is zero at every node of a grid with cells of {box.Cell:G4}. Use smaller cells (--cell).");
        double perFeature = controls.Shapes.FeatureWidth / box.Cell, perStep = box.Slowest * controls.Step / box.Cell;
        Warnings = perFeature > 0.999 * LeastPerFeature && perStep > 0.999 * LeastPerStep ? [] : [Invariant(
            $"Cells of {box.Cell:G3} are too coarse: the finest detail of a shape spans {perFeature:F1} cells (at least {LeastPerFeature} are needed), and the slowest wave, at speed {box.Slowest:G3}, covers {perStep:F1} cells in a step (at least {LeastPerStep}). Use cells of {box.Cell * Math.Min(perFeature / CellsPerFeature, perStep / CellsPerStep):G2} or less.")];
    }

    /// <summary>The medium.</summary>
    public Medium Medium { get; }

    /// <summary>The controls.</summary>
    public Controls Controls { get; }

    /// <summary>The method that solves the equation.</summary>
    public Scheme Scheme { get; }

    /// <summary>The grid's columns, which are also the receivers. Their step is the cell size h.</summary>
    public Axis X1 => Box.X1;

    /// <summary>The grid's rows.</summary>
    public Axis X2 => Box.X2;

    /// <summary>The time steps, from 0 to 2T.</summary>
    public Axis Times { get; }

    /// <summary>The speed on the grid.</summary>
    public Field Speed => Medium.Sample(X1, X2);

    /// <summary>Says so, with numbers, if the grid is too coarse.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Box Box { get; }

    internal int SamplesPerStep { get; }

    /// <summary>Chooses the box, the time step and, unless it is given, the cell size. Nothing is solved yet.</summary>
    public static Simulation Plan(Medium medium, Controls controls, double? cell = null, Scheme scheme = Scheme.Leapfrog,
        CancellationToken cancellation = default)
    {
        Check.That(Enum.IsDefined(scheme), $"There is no scheme {scheme}. Choose Scheme.Leapfrog or Scheme.Weno.");
        var (shapes, support) = (controls.Shapes, controls.Shapes.Support());
        double size = cell is { } given ? Check.Positive(given, "The cell size") : ChooseCell(medium, controls, support, cancellation);
        var box = Box.Around(medium, support, shapes.Aperture.From, controls.ObservationTime, size, ActiveRegion.Tile, cancellation);
        double samplesPerStep = Math.Max(4, Math.Ceiling(box.Fastest * controls.Step / (Leapfrog.Courant * size) - 1e-9));
        var (steps, nodes) = (2 * controls.Shifts * samplesPerStep + 1, (double)box.X1.Count * box.X2.Count);
        var (bytesPerNode, secondsPerUpdate) = scheme == Scheme.Weno ? (200, 1e-8) : (16, 2e-10);
        Limits.Require($"Simulating {shapes.Count} shots of {steps:N0} steps on {box.X1.Count} × {box.X2.Count} nodes",
            "Use larger cells (--cell), a shorter time (--time) or fewer shapes (--shapes)",
            4 * shapes.Count * steps * box.X1.Count + nodes * bytesPerNode * (1 + Environment.ProcessorCount), shapes.Count * steps * nodes * secondsPerUpdate);
        Check.That(steps * box.X1.Count < Array.MaxLength, $"A record of {steps:N0} samples at {box.X1.Count} receivers is too long. Use larger cells (--cell).");
        return new(medium, controls, scheme, box, (int)samplesPerStep);
    }

    /// <summary>Sends each shape once, on all cores, and records the flux at the boundary from 0 to 2T.</summary>
    public Survey Run(IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Run(new Leapfrog(Box, Times.Step), skip: true, progress, cancellation);

    /// <summary>The wave of one shape inside the medium, at every step Δ from 0 to T.</summary>
    public Wave Wave(int shape, CancellationToken cancellation = default) =>
        Watch(Source(Check.Between(shape, 0, _shapes.RowCount - 1)), cancellation);

    /// <summary>
    /// The wave of a sum of controls, at every step Δ from 0 to T. The coefficients are in the order of the Gram matrix:
    /// first every shape acting for one step before T, then for two, and so on. The deeper layers may be left out.
    /// </summary>
    public Wave Wave(Vector<double> coefficients, CancellationToken cancellation = default)
    {
        int shapes = _shapes.RowCount;
        Check.That(coefficients.Count % shapes == 0 && coefficients.Count <= shapes * Controls.Shifts,
            $"There must be {shapes} coefficients for each of at most {Controls.Shifts} layers, but there are {coefficients.Count}.");
        return Watch(new(Enumerable.Range(0, shapes).Select(l =>
        {
            var signal = new double[Times.Count];
            for (int layer = 0; layer < coefficients.Count / shapes; layer++)
            {
                int delay = (Controls.Shifts - 1 - layer) * SamplesPerStep;
                Simd.AddScaled(signal.AsSpan(delay), coefficients[layer * shapes + l], _pulse.AsSpan(..^delay));
            }
            return (_shapes.Row(l).ToArray(), signal);
        })), cancellation);
    }

    internal Survey Run(Leapfrog scheme, bool skip, IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        var (samples, sources, last, done) = (new float[_shapes.RowCount][], Survey.NonZeroColumns(_shapes), Times.Count - 1, 0);
        var (stepsToSources, upwind) = (scheme.StepsFrom(sources), Upwind());
        int lastNeeded = upwind is null ? last : last + WenoShot.Overrun;
        new WorkStatus("Simulating", 0).SendTo(progress);
        if (upwind is not null)
            Shoot(() => new WenoShot(upwind), (shot, source, region, record) => shot.Record(source, region, record, sources, cancellation));
        else
            Shoot(() => new Shot(scheme), (shot, source, region, record) =>
            {
                float scale = (float)(source.Scale / (12 * Box.Cell));
                shot.Start(source, region, (step, flux) =>
                {
                    var (first, end) = step <= last / 2 ? (0, X1.Count) : sources;
                    CopyScaled(flux[first..end], scale, record.AsSpan(step * X1.Count + first));
                });
                shot.AdvanceTo(last, cancellation);
            });
        return new(X1, Times, _shapes, _pulse, samples, Controls.ObservationTime, Controls.Shifts, Controls.Shapes.Aperture)
        {
            Warnings = Warnings,
        };

        void Shoot<TShot>(Func<TShot> create, Action<TShot, BoundaryValues, ActiveRegion, float[]> record) =>
            Work.For(samples.Length, create, (l, shot) =>
            {
                var source = Source(l);
                var region = skip ? scheme.Region(source.Columns, stepsToSources, lastNeeded) : scheme.Everywhere();
                record(shot, source, region, samples[l] = new float[X1.Count * Times.Count]);
                new WorkStatus("Simulating", (double)Interlocked.Increment(ref done) / samples.Length).SendTo(progress);
            }, cancellation);
    }

    /// <summary>A cell that resolves the shapes and the pulse and divides a shape's width, so that corners lie on nodes.</summary>
    private static double ChooseCell(Medium medium, Controls controls, Aperture support, CancellationToken cancellation)
    {
        double feature = controls.Shapes.FeatureWidth, reach = medium.SpeedAt(support.Centre, 0) * controls.ObservationTime;
        double probe = double.MaxNumber(support.HalfWidth / 256, reach / 32);
        double slowest = Box.Around(medium, support, support.From, controls.ObservationTime, probe, 1, cancellation).Slowest;
        double cells = Math.Max(CellsPerFeature, Math.Ceiling(feature * CellsPerStep / (slowest * controls.Step) - 1e-6));
        // A gridded model has detail of its own, which gets cells up to twice as fine.
        double own = medium is GriddedModel { Speed: var grid } ? Math.Min(grid.X1.Step, -grid.X2.Step) : feature;
        return feature / Math.Clamp(Math.Ceiling(feature / own - 1e-6), cells, 2 * cells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyScaled(ReadOnlySpan<float> from, float scale, Span<float> to)
    {
        int i = 0, lanes = System.Numerics.Vector<float>.Count;
        for (; i + lanes <= from.Length; i += lanes) (new System.Numerics.Vector<float>(from[i..]) * scale).CopyTo(to[i..]);
        for (; i < from.Length; i++) to[i] = from[i] * scale;
    }

    private BoundaryValues Source(int shape) => new([(_shapes.Row(shape).ToArray(), _pulse)]);

    private CentralUpwind? Upwind() => Scheme != Scheme.Weno ? null
        : new(Medium, Box, Times.Step, Math.Min(Controls.Shapes.FeatureWidth, Box.Slowest * Controls.Step));

    private Wave Watch(BoundaryValues source, CancellationToken cancellation)
    {
        var scheme = new Leapfrog(Box, Times.Step);
        var times = new Axis(0, Controls.Step, Controls.Shifts + 1);
        if (Upwind() is { } upwind)
            return new(times, new WenoShot(upwind).Watch(source, scheme.Everywhere(), SamplesPerStep, times.Count, cancellation));
        var (shot, snapshots) = (new Shot(scheme), new Field[times.Count]);
        shot.Start(source, scheme.Everywhere());
        for (int k = 0; k < snapshots.Length; k++)
        {
            shot.AdvanceTo(k * SamplesPerStep, cancellation);
            var values = new double[X1.Count * X2.Count];
            for (int j = 0; j < X2.Count; j++)
            {
                var row = shot.Wave.Row(j);
                for (int i = 0; i < X1.Count; i++) values[i * X2.Count + j] = row[i] * source.Scale;
            }
            snapshots[k] = new("wave", X1, X2, Matrix<double>.Build.Dense(X2.Count, X1.Count, values));
        }
        return new(times, snapshots);
    }
}
