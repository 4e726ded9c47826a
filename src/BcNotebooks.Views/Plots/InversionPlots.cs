using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Views;

/// <summary>The steps from the Gram matrix to the images.</summary>
public static class InversionPlots
{
    /// <summary>The Gram matrix beside its spectrum.</summary>
    public static Figure Plot(this GramSystem gram) => Figure.Row(gram.PlotMatrix(), gram.PlotSpectrum());

    /// <summary>The Gram matrix. A large one is averaged over blocks, and the largest entries saturate.</summary>
    public static Figure PlotMatrix(this GramSystem gram)
    {
        var panel = Figure.Heatmap(gram.Matrix, "G [time²]", ColorScale.Diverging).WithLabels("control", "control").Panels[0];
        return new(panel with { Title = "Gram matrix, colours clipped", Raster = panel.Raster!.Clipped(0.96) });
    }

    /// <summary>The sizes of the eigenvalues of G, relative to the largest. Negative ones are marked.</summary>
    public static Figure PlotSpectrum(this GramSystem gram)
    {
        var values = gram.Eigenvalues();
        var (numbers, positive) = (Numbers.Spaced(1, values.Length, values.Length), values.Count(value => value >= 0));
        var sizes = Array.ConvertAll(values, value => Math.Abs(value / values[0]));
        List<Curve> curves = [new(positive < values.Length ? "positive" : "", numbers[..positive], sizes[..positive])];
        if (positive < values.Length) curves.Add(new("negative", numbers[positive..], sizes[positive..], CurveStyle.Markers));
        return Figure.Lines("number of the eigenvalue", "|λ| / largest λ", curves).WithLogAxes().WithTitle("Spectrum");
    }

    /// <summary>The products of the waves with 1, x¹ and x², by shape and depth.</summary>
    public static Figure PlotProducts(this GramSystem gram)
    {
        var shapes = Numbers.Spaced(0, gram.ShapeCount - 1, gram.ShapeCount);
        return new(Of(0, "1", "[time²]"), Of(1, "x¹", "[length·time²]"), Of(2, "x²", "[length·time²]"));

        Panel Of(int function, string name, string unit) => new(new("shape l"), new(Labels.Depth, Reversed: true))
        {
            Title = $"Products with {name}",
            Raster = Raster.Sample(shapes, gram.Depths.ToArray(),
                (i, l) => gram.HarmonicProducts.At(i * gram.ShapeCount + l, function), $"B {unit}", ScaleOf(function)),
        };
    }

    /// <summary>The residuals beside the condition numbers.</summary>
    public static Figure Plot(this Solution solution) => Figure.Row(solution.PlotResiduals(), solution.PlotConditionNumbers());

    /// <summary>The relative residual against depth.</summary>
    public static Figure PlotResiduals(this Solution solution) =>
        ByDepth(solution, solution.Residuals, "‖Gc − B‖ / ‖B‖", "Residual");

    /// <summary>The condition number of the regularised matrix against depth.</summary>
    public static Figure PlotConditionNumbers(this Solution solution) =>
        ByDepth(solution, solution.ConditionNumbers, "condition number", "Condition number");

    /// <summary>The images of 1, x¹ and x². In raw ones the extremes saturate, or ripples would take up the scale.</summary>
    public static Figure Plot(this Images images)
    {
        return new(Of(0, images.One, "1"), Of(1, images.X1, "x¹"), Of(2, images.X2, "x²"));

        Panel Of(int function, Matrix<double> image, string name)
        {
            var panel = images.Plot(image, $"Image of {name}", ScaleOf(function)).Panels[0];
            return images.Smoothing is null ? panel with { Raster = panel.Raster!.Trimmed(0.04) } : panel;
        }
    }

    /// <summary>One image, such as <c>images.Plot(images.One)</c>, or any other matrix indexed [travel time, ray].</summary>
    public static Figure Plot(
        this Images images, Matrix<double> image, string title = "", ColorScale scale = ColorScale.Automatic)
    {
        var figure = Figure.Heatmap(image, images.Starts.ToArray(), images.TravelTimes, Labels.Position, Labels.Depth, "", scale);
        return new(figure.Panels[0] with { Title = title, Y = new(Labels.Depth, Reversed: true) });
    }

    private static ColorScale ScaleOf(int function) => function == 0 ? ColorScale.Sequential : ColorScale.Diverging;

    private static Figure ByDepth(Solution solution, IEnumerable<double> values, string label, string title) => Figure
        .Lines(Labels.Depth, label, new Curve("", solution.Gram.Depths.ToArray(), values, CurveStyle.LineAndMarkers))
        .WithLogAxes()
        .WithTitle($"{title}, α = {Numbers.Text(solution.Alpha, 2)}");
}
