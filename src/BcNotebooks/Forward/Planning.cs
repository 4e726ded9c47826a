namespace BcNotebooks;

/// <summary>Chooses the cell and the receivers of a survey, and finds what is doubtful about them.</summary>
internal static class Planning
{
    // Cells per finest detail of a shape, and per distance that the slowest wave covers in one step Δ: wanted, and least.
    public const double CellsPerFeature = 6, CellsPerStep = 2;
    private const double LeastPerFeature = 3, LeastPerStep = 1;

    private const int LeastSamplesPerStep = 4;

    private static string Cure =>
        $"Use larger cells ({Argument.Cell}), a shorter time ({Argument.Time}) or fewer shapes ({Argument.Shapes})";

    /// <summary>The grid, and the receivers on it.</summary>
    public static (GridPlan Grid, Thinning Line) Grid(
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
        double samplesPerStep = Math.Max(LeastSamplesPerStep, GridPlan.StepsIn(controls.Step, cell, box.Fastest));
        double steps = 2 * controls.Shifts * samplesPerStep + 1;
        var line = thin ? Thinning.For(box.X1, shapes, steps) : new(box.X1, 1);
        double recorded = shapes.Count * steps * line.Receivers.Count;
        var grid = new GridPlan(box, controls.Step / samplesPerStep, steps, shapes.Count, recorded, Cure, scheme);
        Check.That(steps * box.X1.Count < Array.MaxLength,
            $"A record of {steps:N0} samples at {box.X1.Count} receivers is too long. " +
            $"Use larger cells ({Argument.Cell}).");
        return (grid, line);
    }

    public static IEnumerable<string> Doubts(Medium medium, Controls controls, Box box)
    {
        double perFeature = controls.Shapes.FeatureWidth / box.Cell, perStep = box.Slowest * controls.Step / box.Cell;
        if (perFeature <= 0.999 * LeastPerFeature || perStep <= 0.999 * LeastPerStep)
            yield return Invariant($"Cells of {box.Cell:G3} are too coarse: the finest detail of a shape spans {perFeature:F1} ")
                + Invariant($"cells (at least {LeastPerFeature} are needed), and the slowest wave, at speed {box.Slowest:G3}, ")
                + Invariant($"covers {perStep:F1} cells in a step (at least {LeastPerStep}). ")
                + Invariant($"Use cells of {Advised(controls, box):G2} or less ({Argument.Cell}).");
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
                + $"Check the aperture ({Argument.Aperture}) and the unit of length.";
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
        return GridPlan.CellDividing(feature, cells, medium);
    }
}
