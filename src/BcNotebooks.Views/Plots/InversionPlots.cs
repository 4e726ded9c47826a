using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Views;

/// <summary>The steps from the Gram matrix to the images.</summary>
public static class InversionPlots
{
    /// <summary>The Gram matrix beside its spectrum.</summary>
    public static Figure Plot(this GramSystem gram) => Figure.Row(gram.PlotMatrix(), gram.PlotSpectrum());

    /// <summary>The Gram matrix. A large one is averaged over blocks.</summary>
    public static Figure PlotMatrix(this GramSystem gram) =>
        Figure.Heatmap(gram.Matrix, "G [time²]", ColorScale.Diverging).WithLabels("control", "control").WithTitle("Gram matrix");

    /// <summary>The sizes of the eigenvalues of G, relative to the largest. Negative ones are marked.</summary>
    public static Figure PlotSpectrum(this GramSystem gram)
    {
        var values = gram.Eigenvalues();
        var (numbers, positive) = (Numbers.Spaced(1, values.Length, values.Length), values.Count(value => value >= 0));
        var sizes = Array.ConvertAll(values, value => Math.Abs(value / values[0]));
        Curve[] curves = positive == values.Length
            ? [new("", numbers, sizes)]
            : [new("positive", numbers[..positive], sizes[..positive]), new("negative", numbers[positive..], sizes[positive..], CurveStyle.Markers)];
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
                (i, l) => gram.HarmonicProducts.At(i * gram.ShapeCount + l, function), $"B {unit}", ColorScale.Diverging),
        };
    }

    /// <summary>The residuals beside the condition numbers.</summary>
    public static Figure Plot(this Solution solution) => Figure.Row(solution.PlotResiduals(), solution.PlotConditionNumbers());

    /// <summary>The relative residual against depth.</summary>
    public static Figure PlotResiduals(this Solution solution) => ByDepth(solution, solution.Residuals, "‖Gc − B‖ / ‖B‖", "Residual");

    /// <summary>The condition number of the regularised matrix against depth.</summary>
    public static Figure PlotConditionNumbers(this Solution solution) =>
        ByDepth(solution, solution.ConditionNumbers, "condition number", "Condition number");

    /// <summary>The images of 1, x¹ and x², side by side.</summary>
    public static Figure Plot(this Images images) => Figure.Row(
        images.Plot(images.One, "Image of 1", ColorScale.Diverging),
        images.Plot(images.X1, "Image of x¹", ColorScale.Diverging),
        images.Plot(images.X2, "Image of x²", ColorScale.Diverging));

    /// <summary>One image, such as <c>images.Plot(images.One)</c>, or any other matrix indexed [travel time, ray].</summary>
    public static Figure Plot(this Images images, Matrix<double> image, string title = "", ColorScale scale = ColorScale.Automatic)
    {
        var figure = Figure.Heatmap(image, images.Starts.ToArray(), images.TravelTimes, Labels.Position, Labels.Depth, "", scale);
        return new(figure.Panels[0] with { Title = title, Y = new(Labels.Depth, Reversed: true) });
    }

    private static Figure ByDepth(Solution solution, IEnumerable<double> values, string label, string title) => Figure
        .Lines(Labels.Depth, label, new Curve("", solution.Gram.Depths.ToArray(), values, CurveStyle.LineAndMarkers))
        .WithLogAxes()
        .WithTitle($"{title}, α = {Numbers.Text(solution.Alpha, 2)}");
}
