namespace BcNotebooks;

/// <summary>Chooses the grid and the receivers of a survey, and warns if they do not suit the controls.</summary>
internal static class Planning
{
    /// <summary>
    /// The default grid has this many cells across the finest detail of a shape, and across the distance that the
    /// slowest wave covers in one step Δ.
    /// </summary>
    public const double CellsPerFeature = 6, CellsPerStep = 2;

    /// <summary>A grid with fewer than half as many cells draws a warning.</summary>
    private const double LeastPerFeature = CellsPerFeature / 2, LeastPerStep = CellsPerStep / 2;

    /// <summary>The pulse is sampled this often in a step Δ, even where longer time steps would be stable.</summary>
    private const int LeastSamplesPerStep = 4;

    private static string Cure =>
        $"Use larger cells ({Argument.Cell}), a shorter time ({Argument.Time}) or fewer shapes ({Argument.Shapes})";

    /// <summary>The grid and its receivers. Every column has one, unless a very large record is decimated.</summary>
    public static (GridPlan Grid, ReceiverDecimation Decimation) Grid(
        Medium medium, Controls controls, double? givenCell, Scheme scheme, bool decimate,
        CancellationToken cancellation)
    {
        var shapes = controls.Shapes;
        var support = shapes.Support();
        double cell = givenCell is { } given
            ? Check.Positive(given, "The cell size")
            : ChooseCell(medium, controls, CellsPerStep, cancellation);

        // Sampling the medium on a very fine grid takes long, so the part of the cost that is known is checked first.
        double width = 2 * support.HalfWidth, leastReceivers = width / cell;
        if (decimate) leastReceivers = Math.Min(leastReceivers, width * CellsPerFeature / shapes.FeatureWidth);
        double leastSteps = 2.0 * controls.Shifts * LeastSamplesPerStep;
        Limits.Require($"With {shapes.Count} shots and cells of {cell:G4}, the record on the aperture alone", Cure,
            sizeof(float) * shapes.Count * leastSteps * leastReceivers);

        var box = Box.Around(
            medium, support, shapes.Aperture.From, controls.ObservationTime, cell, ActiveRegion.Tile, cancellation);
        double samplesPerStep = Math.Max(LeastSamplesPerStep, GridPlan.StepsIn(controls.Step, cell, box.Fastest));
        double steps = 2 * controls.Shifts * samplesPerStep + 1;
        var decimation = decimate ? ReceiverDecimation.For(box.X1, shapes, steps) : new(box.X1, Stride: 1);
        double recorded = shapes.Count * steps * decimation.Receivers.Count;
        var grid = new GridPlan(box, controls.Step / samplesPerStep, steps, shapes.Count, recorded, Cure, scheme);
        Check.That(steps * box.X1.Count < Array.MaxLength,
            $"A record of {steps:N0} samples at {box.X1.Count} receivers is too long. " +
            $"Use larger cells ({Argument.Cell}).");
        return (grid, decimation);
    }

    /// <summary>
    /// A cell that resolves the shapes and the pulse and divides a shape's width, so that corners lie on nodes.
    /// </summary>
    public static double ChooseCell(
        Medium medium, Controls controls, double cellsPerStep, CancellationToken cancellation)
    {
        // The slowest speed that the waves meet is found on a rough grid. It has at most so many cells across half the
        // shapes, and across the distance that a wave covers in T at the speed of the boundary.
        const int RoughCellsInHalfWidth = 256, RoughCellsInReach = 32;
        var support = controls.Shapes.Support();
        double time = controls.ObservationTime, reach = medium.SpeedAt(support.Center, 0) * time;
        double roughCell = double.MaxNumber(support.HalfWidth / RoughCellsInHalfWidth, reach / RoughCellsInReach);
        double slowest = Box.Around(medium, support, support.From, time, roughCell, tile: 1, cancellation).Slowest;

        double feature = controls.Shapes.FeatureWidth;
        double cellsForPulse = Tolerant.Ceiling(feature * cellsPerStep / (slowest * controls.Step));
        return GridPlan.CellDividing(feature, Math.Max(CellsPerFeature, cellsForPulse), medium);
    }

    /// <summary>The largest cell that resolves the shapes and the pulse well.</summary>
    public static double AdvisedCell(Controls controls, Box box) =>
        Math.Min(controls.Shapes.FeatureWidth / CellsPerFeature, box.Slowest * controls.Step / CellsPerStep);

    /// <summary>A warning if the cells are too coarse for the controls, and otherwise none.</summary>
    public static IEnumerable<string> CoarseGridWarnings(Controls controls, Box box)
    {
        // A cell that lies on the limit, but for its last digits, draws no warning.
        const double Leeway = 0.999;
        double perFeature = controls.Shapes.FeatureWidth / box.Cell, perStep = box.Slowest * controls.Step / box.Cell;
        if (perFeature <= Leeway * LeastPerFeature || perStep <= Leeway * LeastPerStep)
            yield return Invariant($"Cells of {box.Cell:G3} are too coarse: the finest detail of a shape spans ")
                + Invariant($"{perFeature:F1} cells (at least {LeastPerFeature} are needed), and the slowest wave, ")
                + Invariant($"at speed {box.Slowest:G3}, covers {perStep:F1} cells in a step ")
                + Invariant($"(at least {LeastPerStep}). ")
                + Invariant($"Use cells of {AdvisedCell(controls, box):G2} or less ({Argument.Cell}).");
    }

    /// <summary>A warning if the aperture reaches well beyond a gridded model, and otherwise none.</summary>
    public static IEnumerable<string> OverhangWarnings(Medium medium, Aperture aperture)
    {
        // An overhang of one of the model's cells, or of a tenth of the aperture, is no sign of a mistake.
        const double ToleratedHalfWidths = 0.2;
        if (medium is not GriddedModel { Speed.X1: var model }) yield break;
        double overhang = Math.Max(model.Start - aperture.From, aperture.To - model.End);
        if (overhang > Math.Max(model.Step, ToleratedHalfWidths * aperture.HalfWidth))
            yield return Invariant($"The aperture, from {aperture.From:G6} to {aperture.To:G6}, reaches beyond the ")
                + Invariant($"model, from {model.Start:G6} to {model.End:G6}, whose edge values are repeated there. ")
                + $"Check the aperture ({Argument.Aperture}) and the unit of length.";
    }
}
