namespace BcNotebooks;

/// <summary>Chooses the grid of a simulation, refuses one that is too large, and finds what is doubtful about it.</summary>
internal static class Planning
{
    // Cells per finest detail of a shape, and per distance that the slowest wave covers in one step Δ: wanted, and least.
    public const double CellsPerFeature = 6, CellsPerStep = 2;
    private const double LeastPerFeature = 3, LeastPerStep = 1;

    private const int LeastSamplesPerStep = 4;
    private const string Cure = "Use larger cells (--cell), a shorter time (--time) or fewer shapes (--shapes)";

    /// <summary>The box, the number of time steps in one step Δ, and the receivers.</summary>
    public static (Box Box, int SamplesPerStep, Thinning Line) Grid(
        Medium medium, Controls controls, double? givenCell, Scheme scheme, bool thin, CancellationToken cancellation)
    {
        var (shapes, support) = (controls.Shapes, controls.Shapes.Support());
        double cell = givenCell is { } given
            ? Check.Positive(given, "The cell size")
            : ChooseCell(medium, controls, CellsPerStep, cancellation);

        // Sampling the medium on a very fine grid takes long, so a part of the cost that is known already is tested first.
        double leastSteps = 2.0 * controls.Shifts * LeastSamplesPerStep, leastColumns = 2 * support.HalfWidth / cell;
        if (thin) leastColumns = Math.Min(leastColumns, 2 * support.HalfWidth * CellsPerFeature / shapes.FeatureWidth);
        Limits.Require($"With {shapes.Count} shots and cells of {cell:G4}, the record on the aperture alone", Cure,
            sizeof(float) * shapes.Count * leastSteps * leastColumns);

        var box = Box.Around(
            medium, support, shapes.Aperture.From, controls.ObservationTime, cell, ActiveRegion.Tile, cancellation);
        double stable = Math.Ceiling(box.Fastest * controls.Step / (Leapfrog.Courant * cell) - 1e-9);
        double samplesPerStep = Math.Max(LeastSamplesPerStep, stable);
        double steps = 2 * controls.Shifts * samplesPerStep + 1;
        var line = thin ? Thinning.For(box.X1, shapes, steps) : new(box.X1, 1);
        RequireAffordable(box, shapes.Count, steps, scheme, line);
        return (box, (int)samplesPerStep, line);
    }

    public static IEnumerable<string> Doubts(Medium medium, Controls controls, Box box)
    {
        double perFeature = controls.Shapes.FeatureWidth / box.Cell, perStep = box.Slowest * controls.Step / box.Cell;
        if (perFeature <= 0.999 * LeastPerFeature || perStep <= 0.999 * LeastPerStep)
            yield return Invariant($"Cells of {box.Cell:G3} are too coarse: the finest detail of a shape spans {perFeature:F1} ")
                + Invariant($"cells (at least {LeastPerFeature} are needed), and the slowest wave, at speed {box.Slowest:G3}, ")
                + Invariant($"covers {perStep:F1} cells in a step (at least {LeastPerStep}). ")
                + Invariant($"Use cells of {Advised(controls, box):G2} or less (--cell).");
        foreach (string doubt in Overhang(medium, controls.Shapes.Aperture)) yield return doubt;
    }

    /// <summary>The largest cell that resolves the shapes and the pulse well.</summary>
    public static double Advised(Controls controls, Box box) =>
        Math.Min(controls.Shapes.FeatureWidth / CellsPerFeature, box.Slowest * controls.Step / CellsPerStep);

    public static IEnumerable<string> Overhang(Medium medium, Aperture aperture)
    {
        if (medium is not GriddedModel { Speed.X1: var model }) yield break;
        double overhang = Math.Max(model.Start - aperture.From, aperture.To - model.End);
        if (overhang > Math.Max(model.Step, 0.2 * aperture.HalfWidth))
            yield return Invariant($"The aperture, from {aperture.From:G6} to {aperture.To:G6}, reaches beyond the model, ")
                + Invariant($"from {model.Start:G6} to {model.End:G6}, whose edge values are repeated there. ")
                + "Check the aperture (--aperture) and the unit of length.";
    }

    /// <summary>The cell that divides a length into this many, or up to twice as many for a gridded model's own detail.</summary>
    public static double Divide(double length, double cells, Medium medium)
    {
        double own = medium is GriddedModel { Speed: var grid } ? Math.Min(grid.X1.Step, -grid.X2.Step) : length;
        return length / Math.Clamp(Math.Ceiling(length / own - 1e-6), cells, 2 * cells);
    }

    /// <summary>On one core, for each step and each node of the box, of which about a third is updated.</summary>
    public static double SecondsPerNode(Scheme scheme) =>
        scheme == Scheme.Weno ? 1e-8 : Stencil.Best == Instructions.Vector512 ? 0.8e-10 : 1.3e-10;

    private static void RequireAffordable(Box box, int shots, double steps, Scheme scheme, Thinning line)
    {
        double bytesPerNode = scheme == Scheme.Weno ? 200 : 16;
        double nodes = (double)box.X1.Count * box.X2.Count, samples = steps * box.X1.Count;
        double bytes = sizeof(float) * shots * samples / line.Stride + nodes * bytesPerNode * (1 + Environment.ProcessorCount);
        Limits.Require($"Simulating {shots} shots of {steps:N0} steps on {box.X1.Count} × {box.X2.Count} nodes", Cure,
            bytes, shots * steps * nodes * SecondsPerNode(scheme));
        Check.That(samples < Array.MaxLength,
            $"A record of {steps:N0} samples at {box.X1.Count} receivers is too long. Use larger cells (--cell).");
    }

    /// <summary>
    /// A cell that resolves the shapes and the pulse and divides a shape's width, so that corners lie on nodes.
    /// </summary>
    public static double ChooseCell(Medium medium, Controls controls, double cellsPerStep, CancellationToken cancellation)
    {
        var support = controls.Shapes.Support();
        double feature = controls.Shapes.FeatureWidth, reach = medium.SpeedAt(support.Center, 0) * controls.ObservationTime;
        double probe = double.MaxNumber(support.HalfWidth / 256, reach / 32);
        double slowest = Box.Around(medium, support, support.From, controls.ObservationTime, probe, 1, cancellation).Slowest;
        double cells = Math.Max(CellsPerFeature, Math.Ceiling(feature * cellsPerStep / (slowest * controls.Step) - 1e-6));
        return Divide(feature, cells, medium);
    }
}
