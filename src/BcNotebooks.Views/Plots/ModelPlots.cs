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

    internal static Section Section(GriddedModel model, Aperture? aperture = null) => new Section("The model as it was read")
        .WithText($"{model.Description}.")
        .WithWarnings(model.Warnings)
        .WithFigure(
            aperture is null ? Whole(model) : Whole(model).WithCurves(
                new Curve("aperture σ", [aperture.From, aperture.To], [0, 0], CurveStyle.Thick, Palette.Red)),
            "The boundary is the top edge, and depth runs downwards. Beyond its edges the model continues with its edge values.");
}
