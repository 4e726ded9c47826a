namespace BcNotebooks.Views;

/// <summary>Shows a gridded model as it was read.</summary>
internal static class ModelPlots
{
    /// <summary>The whole model, with its size and range in the title.</summary>
    internal static Figure Whole(GriddedModel model)
    {
        var (x1, x2) = (model.Speed.X1, model.Speed.X2);
        var map = new Figure(Panel.Map(
            $"{model.Name}: {x2.Count} × {x1.Count} nodes, "
            + $"speed {Numbers.Text(model.Range.Min, 4)} to {Numbers.Text(model.Range.Max, 4)}",
            MapPlots.Sample(model.Speed, ColorScale.Sequential, columns: 512)));
        return model.HasCellSize ? map : map.WithLabels("x¹ [cells]", "x² [cells]");
    }

    internal static Section Section(GriddedModel model, SpeedMap? result = null) => new Section("The model as it was read")
        .WithText($"{model.Description}.")
        .WithWarnings(model.Warnings)
        .WithFigure(result is null ? Whole(model) : Whole(model).WithCurves(Sources(result)), result?.Ring is null
            ? "The boundary is the top edge, and depth runs downwards. Beyond its edges the model continues with its edge values."
            : "Only what lies inside the ring counts. Outside it there is water.");

    private static Curve Sources(SpeedMap result) => result.Ring is { } ring
        ? Curve.Bundle("ring", [RingPlots.Circle(ring, radii: 1)], CurveStyle.Thick, Palette.Red)
        : new("aperture σ", [result.Aperture.From, result.Aperture.To], [0 - result.LineDepth, 0 - result.LineDepth],
            CurveStyle.Thick, Palette.Red);
}
