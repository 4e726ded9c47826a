namespace BcNotebooks.Views;

/// <summary>Shows a gridded model as it was read.</summary>
internal static class ModelPlots
{
    /// <summary>The whole model, with its size and range in the title.</summary>
    internal static Figure Whole(GriddedModel model)
    {
        string title = $"{model.Name}: {model.Speed.X2.Count} × {model.Speed.X1.Count} nodes, "
            + $"speed {Numbers.Text(model.Range.Min, 4)} to {Numbers.Text(model.Range.Max, 4)}";
        var map = new Figure(Panel.Map(title, MapPlots.Sample(model.Speed, columns: 2 * Raster.MostNodes)));
        return model.HasCellSize ? map : map.WithLabels("x¹ [cells]", "x² [cells]");
    }

    /// <summary>The section of a report that shows the model, and on it the aperture or the ring of a result.</summary>
    internal static Section Section(GriddedModel model, SpeedMap? result = null)
    {
        var figure = result is null ? Whole(model) : Whole(model).WithCurves(Sources(result));
        string caption = result?.Ring is null
            ? "The boundary is the top edge, and depth runs downwards. "
                + "Beyond its edges the model continues with its edge values."
            : "Only what lies inside the ring counts. Outside it there is water.";
        return new Section("The model as it was read")
            .WithText($"{model.Description}.")
            .WithWarnings(model.Warnings)
            .WithFigure(figure, caption);
    }

    private static Curve Sources(SpeedMap result) => result.Ring is { } ring
        ? Curve.Bundle("ring", [RingPlots.Circle(ring, radii: 1)], CurveStyle.Thick, Palette.Red)
        : MapPlots.ApertureLine(result.Aperture, result.LineDepth);
}
