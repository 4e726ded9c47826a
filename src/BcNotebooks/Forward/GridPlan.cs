namespace BcNotebooks;

/// <summary>
/// Work for the <see cref="Propagator"/>: a box, its time steps and a number of shots. Surveys, shot records and the
/// refinement differ in the cell that they need and in their sources and receivers. The rest of their plans is this.
/// </summary>
internal sealed class GridPlan
{
    /// <summary>Refuses work that is too large.</summary>
    /// <param name="box">The medium on the grid.</param>
    /// <param name="timeStep">The time step, which must be stable in that box.</param>
    /// <param name="steps">The number of times, with the time 0.</param>
    /// <param name="shots">The number of waves that are sent.</param>
    /// <param name="kept">The number of single-precision values that are kept of them.</param>
    /// <param name="cure">How the user can make the work smaller.</param>
    /// <param name="scheme">The scheme that does the work.</param>
    public GridPlan(
        Box box, double timeStep, double steps, int shots, double kept, string cure, Scheme scheme = Scheme.Leapfrog)
    {
        Cost = CostOf(box.Speeds.Length, steps, shots, kept, scheme);
        string grid = Invariant($"{box.X1.Count} × {box.X2.Count} nodes with cells of {box.Cell:G4}");
        Limits.Require($"Simulating {shots} shots of {steps:N0} steps on {grid}", cure, Cost.Bytes, Cost.CoreSeconds);
        Check.That(steps < Array.MaxLength, $"{steps:G3} time steps are too many. {cure}.");
        Box = box;
        Steps = new(0, timeStep, (int)steps);
        Shots = shots;
    }

    public Box Box { get; }

    public Axis Steps { get; }

    public int Shots { get; }

    public Cost Cost { get; }

    /// <summary>The longest time step that is stable.</summary>
    public static double LongestStep(double cell, double fastest) => Leapfrog.Courant * cell / fastest;

    /// <summary>The least number of stable steps into which an interval of time can be divided.</summary>
    public static double StepsIn(double interval, double cell, double fastest) =>
        Math.Max(1, Tolerant.Ceiling(interval / LongestStep(cell, fastest), tolerance: 1e-9));

    /// <summary>
    /// The cell that divides a length into a number of cells. If a gridded model has finer cells of its own, the
    /// number is raised to match them, but at most doubled.
    /// </summary>
    public static double CellDividing(double length, double cells, Medium medium)
    {
        if (medium is not GriddedModel { Speed: var grid }) return length / cells;
        double modelCell = Math.Min(grid.X1.Step, -grid.X2.Step);
        return length / Math.Clamp(Tolerant.Ceiling(length / modelCell), cells, 2 * cells);
    }

    /// <summary>The cost of a plan of this size, for a check before the medium is sampled.</summary>
    public static Cost CostOf(double nodes, double steps, int shots, double kept, Scheme scheme = Scheme.Leapfrog)
    {
        // The time on one core for a step and a node of the box, of which about a third is updated. These rates and
        // sizes are estimates; the benchmark prints the forecasts that follow from them beside what it measures.
        const double WenoSeconds = 1e-8, Avx512Seconds = 0.8e-10, OtherSeconds = 1.3e-10;
        double leapfrogSeconds = Stencil.Best == Instructions.Vector512 ? Avx512Seconds : OtherSeconds;
        double seconds = scheme == Scheme.Weno ? WenoSeconds : leapfrogSeconds;

        // A node takes this memory once for the shared speeds and weights, and once more for the wave of each core.
        const double WenoBytes = 200, LeapfrogBytes = 16;
        double bytesPerNode = (scheme == Scheme.Weno ? WenoBytes : LeapfrogBytes) * (1 + Environment.ProcessorCount);
        var waves = new Cost(shots * steps * nodes * seconds, nodes * bytesPerNode);
        return waves + new Cost(2 * Cost.PerNumber * kept, sizeof(float) * kept);
    }
}
