namespace BcNotebooks;

/// <summary>The forward problem, ready to solve: a medium on a grid, and the controls to send into it.</summary>
public sealed class Simulation
{
    private Simulation(Medium medium, Controls controls, Scheme scheme, GridPlan grid, ReceiverDecimation decimation)
    {
        Medium = medium;
        Controls = controls;
        Scheme = scheme;
        Grid = grid;
        Decimation = decimation;
        ShapesAtReceivers = controls.Shapes.Sample(decimation.Receivers);
        Shapes = decimation.Interpolate(ShapesAtReceivers);
        int empty = Array.IndexOf([.. Shapes.RowAbsoluteSums()], 0);
        Check.That(empty < 0,
            $"Shape {empty} is zero at every node of a grid with cells of {Box.Cell:G4}. " +
            $"Use smaller cells ({Argument.Cell}).");
        Pulse = controls.Pulse.Sample(SamplesPerStep, Times.Count);
        var overhang = Planning.OverhangWarnings(medium, controls.Shapes.Aperture);
        Warnings = [.. Planning.CoarseGridWarnings(controls, Box), .. overhang];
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
    public Axis Times => Grid.Steps;

    /// <summary>The speed on the grid.</summary>
    public Field Speed => Medium.Sample(X1, X2);

    /// <summary>Warnings that the grid is too coarse, or that the aperture lies beside a gridded model.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal GridPlan Grid { get; }

    internal Box Box => Grid.Box;

    /// <summary>The number of time steps in one step Δ.</summary>
    internal int SamplesPerStep => (Times.Count - 1) / (2 * Controls.Shifts);

    /// <summary>The number of values that are recorded.</summary>
    internal double RecordSize => (double)Grid.Shots * Times.Count * Decimation.Receivers.Count;

    /// <summary>The receivers, which lie on every column or on every few.</summary>
    internal ReceiverDecimation Decimation { get; }

    /// <summary>The shapes φ_l at the receivers, indexed [shape, receiver].</summary>
    internal Matrix<double> ShapesAtReceivers { get; }

    /// <summary>The shapes φ_l at the columns, indexed [shape, column].</summary>
    internal Matrix<double> Shapes { get; }

    /// <summary>The pulse θ at the times.</summary>
    internal double[] Pulse { get; }

    /// <summary>Chooses the box, the time step and, unless it is given, the cell size. Nothing is solved yet.</summary>
    /// <param name="medium">The speed, in the units of length and time that the controls have.</param>
    /// <param name="controls">What is sent in.</param>
    /// <param name="cell">
    /// The cell size of the grid, in your unit of length. Unless it is given, a shape is six cells wide or more, and a
    /// wave takes at most half a step Δ to cross a cell.
    /// </param>
    /// <param name="scheme">The solver. The paper's is slower and less accurate.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var wave = Simulation.Plan(Media.Test1, controls).Wave(shape: 9);</code></example>
    /// <seealso href="docs/method.md#the-forward-solver">The forward solver</seealso>
    public static Simulation Plan(Medium medium, Controls controls, double? cell = null,
        Scheme scheme = Scheme.Leapfrog, CancellationToken cancellation = default) =>
        Planned(medium, controls, cell, scheme, decimate: false, cancellation);

    /// <summary>Sends each shape once, on all cores, and records the flux at the boundary from 0 to 2T.</summary>
    public Survey Run(IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Recording.Run(this, new Leapfrog(Box, Times.Step), skip: true, progress, cancellation);

    /// <summary>The wave of one shape inside the medium, at every step Δ from 0 to T.</summary>
    public Wave Wave(int shape, CancellationToken cancellation = default) =>
        WaveOf(ValuesOf(Check.Between(shape, 0, Shapes.RowCount - 1)), cancellation);

    /// <summary>
    /// The wave of a sum of controls, at every step Δ from 0 to T. The coefficients are in the order of the Gram
    /// matrix: first every shape acting for one step before T, then for two, and so on. The deeper layers may be left
    /// out.
    /// </summary>
    public Wave Wave(Vector<double> coefficients, CancellationToken cancellation = default)
    {
        int shapes = Shapes.RowCount;
        Check.That(coefficients.Count % shapes == 0 && coefficients.Count <= shapes * Controls.Shifts,
            $"There must be {shapes} coefficients for each of at most {Controls.Shifts} layers, " +
            $"but there are {coefficients.Count}.");
        var terms = Enumerable.Range(0, shapes).Select(l => (Shapes.Row(l).ToArray(), Signal(l)));
        return WaveOf(new(terms), cancellation);

        double[] Signal(int shape)
        {
            var signal = new double[Times.Count];
            for (int layer = 0; layer < coefficients.Count / shapes; layer++)
            {
                int delay = (Controls.Shifts - 1 - layer) * SamplesPerStep;
                Simd.AddScaled(signal.AsSpan(delay), coefficients[layer * shapes + shape], Pulse.AsSpan(..^delay));
            }
            return signal;
        }
    }

    /// <summary>Plans a simulation, in which a very large record may be decimated to fewer receivers.</summary>
    internal static Simulation Planned(
        Medium medium, Controls controls, double? cell, Scheme scheme, bool decimate, CancellationToken cancellation)
    {
        Check.That(Enum.IsDefined(scheme), $"There is no scheme {scheme}. Choose Scheme.Leapfrog or Scheme.Weno.");
        var (grid, decimation) = Planning.Grid(medium, controls, cell, scheme, decimate, cancellation);
        return new(medium, controls, scheme, grid, decimation);
    }

    /// <summary>Refuses a grid too coarse to tell the shapes apart. Its survey could not be inverted.</summary>
    internal void RequireDistinctShapes()
    {
        // Shapes whose detail spans two cells pass unchecked. Others fail if their Gram matrix is singular, but for
        // rounding error.
        const double Singular = 1e-12;
        if (Controls.Shapes.FeatureWidth >= 2 * Box.Cell) return;
        double[] singularValues = [.. Shapes.TransposeAndMultiply(Shapes).Svd(computeVectors: false).S];
        Check.That(singularValues[^1] > Singular * singularValues[0],
            $"Cells of {Box.Cell:G4} are too coarse to tell the {Shapes.RowCount} shapes apart. " +
            $"Use cells of {Planning.AdvisedCell(Controls, Box):G2} or less ({Argument.Cell}), " +
            $"or fewer shapes ({Argument.Shapes}).");
    }

    /// <summary>The control φ_l θ of one shape.</summary>
    internal BoundaryValues ValuesOf(int shape) => new([(Shapes.Row(shape).ToArray(), Pulse)]);

    /// <summary>Makes solvers of the chosen scheme, one for each thread, which share its coefficients.</summary>
    internal Func<IBoundaryShot> ShotFactory(Leapfrog leapfrog)
    {
        if (Scheme == Scheme.Leapfrog) return () => new LeapfrogShot(leapfrog);
        double detail = Math.Min(Controls.Shapes.FeatureWidth, Box.Slowest * Controls.Step);
        var upwind = new CentralUpwind(Medium, Box, Times.Step, detail);
        return () => new WenoShot(upwind);
    }

    private Wave WaveOf(BoundaryValues values, CancellationToken cancellation)
    {
        var leapfrog = new Leapfrog(Box, Times.Step);
        var times = new Axis(0, Controls.Step, Controls.Shifts + 1);
        var steps = Enumerable.Range(0, times.Count).Select(shift => shift * SamplesPerStep);
        var shot = ShotFactory(leapfrog).Invoke();
        return new(times, [.. shot.Snapshots(values, leapfrog.Everywhere(), steps, cancellation)]);
    }
}
