using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Views;

/// <summary>The steps from the Gram matrix to the images.</summary>
public static class InversionPlots
{
    /// <summary>
    /// The work for a whole spectrum, or for condition numbers at all depths, grows with the cube of the unknowns. Beyond this
    /// many, the figure that a step draws of itself shows a part.
    /// </summary>
    private const int MostUnknowns = 1024, FewDepths = 6;

    /// <summary>The Gram matrix beside its spectrum. Of more than 1024 unknowns, only the shallowest layers are shown.</summary>
    public static Figure Plot(this GramSystem gram)
    {
        int layers = Math.Clamp(MostUnknowns / gram.ShapeCount, 1, gram.Depths.Count);
        string part = layers < gram.Depths.Count ? $", {layers} of {gram.Depths.Count} layers" : "";
        var block = gram.Matrix.SubMatrix(0, layers * gram.ShapeCount, 0, layers * gram.ShapeCount);
        return Figure.Row(Heatmap(block, part), Sizes(Spectrum.All(block.LowerRows()), part));
    }

    /// <summary>The whole Gram matrix. A large one is averaged over blocks, and the largest entries saturate.</summary>
    public static Figure PlotMatrix(this GramSystem gram) => Heatmap(gram.Matrix, "");

    /// <summary>The sizes of all eigenvalues of G, relative to the largest. Negative ones are marked.</summary>
    public static Figure PlotSpectrum(this GramSystem gram) => Sizes(gram.Eigenvalues(), "");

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

    /// <summary>The residuals beside the condition numbers. Of more than 1024 unknowns, only six depths are shown.</summary>
    public static Figure Plot(this Solution solution)
    {
        int all = solution.Gram.Depths.Count, count = all * solution.Gram.ShapeCount > MostUnknowns ? FewDepths : all;
        int[] layers = [.. Enumerable.Range(0, count).Select(i => i * (all - 1) / (count - 1)).Distinct()];
        return Figure.Row(Residuals(solution, layers), ConditionNumbers(solution, layers));
    }

    /// <summary>The relative residual at every depth.</summary>
    public static Figure PlotResiduals(this Solution solution) => Residuals(solution, null);

    /// <summary>The condition number of the regularised matrix at every depth.</summary>
    public static Figure PlotConditionNumbers(this Solution solution) => ConditionNumbers(solution, null);

    /// <summary>The images of 1, x¹ and x². In raw ones the extremes saturate, or ripples would take up the scale.</summary>
    public static Figure Plot(this Images images)
    {
        return new(Of(0, images.One, "1"), Of(1, images.X1, "x¹"), Of(2, images.X2, "x²"));

        Panel Of(int function, Matrix<double> image, string name)
        {
            string factor = function == 0 ? "β" : $"β {name}";
            var panel = images.Plot(image, $"Image of {name}", ScaleOf(function)).WithLabels(color: factor).Panels[0];
            return images.Smoothing is null ? panel with { Raster = panel.Raster!.Trimmed(0.04) } : panel;
        }
    }

    /// <summary>One image, such as <c>images.Plot(images.One)</c>, or any other matrix indexed [travel time, ray].</summary>
    public static Figure Plot(
        this Images images, Matrix<double> image, string title = "", ColorScale scale = ColorScale.Automatic)
    {
        var (starts, label) = RingPlots.Coordinate(images.Boundary);
        var figure = Figure.Heatmap(image, starts, images.TravelTimes, label, Labels.Depth, "", scale);
        return new(figure.Panels[0] with { Title = title, Y = new(Labels.Depth, Reversed: true) });
    }

    private static ColorScale ScaleOf(int function) => function == 0 ? ColorScale.Sequential : ColorScale.Diverging;

    private static Figure Heatmap(Matrix<double> gram, string part)
    {
        var panel = Figure.Heatmap(gram, "G [time²]", ColorScale.Diverging).WithLabels("control", "control").Panels[0];
        return new(panel with { Title = $"Gram matrix{part}, colours clipped", Raster = panel.Raster!.Clipped(0.96) });
    }

    private static Figure Sizes(double[] values, string part)
    {
        var (numbers, positive) = (Numbers.Spaced(1, values.Length, values.Length), values.Count(value => value >= 0));
        var sizes = Array.ConvertAll(values, value => Math.Abs(value / values[0]));
        List<Curve> curves = [new(positive < values.Length ? "positive" : "", numbers[..positive], sizes[..positive])];
        if (positive < values.Length) curves.Add(new("negative", numbers[positive..], sizes[positive..], CurveStyle.Markers));
        return Figure.Lines("number of the eigenvalue", "|λ| / largest λ", curves).WithLogAxes().WithTitle($"Spectrum{part}");
    }

    private static Figure Residuals(Solution solution, int[]? layers) =>
        ByDepth(solution, layers, solution.Residual, "‖Gc − B‖ / ‖B‖", "Residual");

    private static Figure ConditionNumbers(Solution solution, int[]? layers) =>
        ByDepth(solution, layers, solution.Conditioning.ConditionNumber, "condition number", "Condition number");

    private static Figure ByDepth(Solution solution, int[]? layers, Func<int, double> value, string label, string title)
    {
        var depths = solution.Gram.Depths;
        layers ??= [.. Enumerable.Range(0, depths.Count)];
        // The deepest take longest, so they go first.
        var values = Work.Map(layers.Length, at => value(layers[^(at + 1)])).Reverse();
        return Figure.Lines(Labels.Depth, label, new Curve("", layers.Select(i => depths[i]), values, CurveStyle.LineAndMarkers))
            .WithLogAxes().WithTitle($"{title}, α = {Numbers.Text(solution.Alpha, 2)}");
    }
}
