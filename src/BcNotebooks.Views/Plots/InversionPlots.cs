using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Views;

/// <summary>Figures of the steps from the Gram matrix to the images.</summary>
public static class InversionPlots
{
    /// <summary>
    /// The work for a whole spectrum, or for condition numbers at all depths, grows with the cube of the unknowns.
    /// Beyond this many, the figure that a step draws of itself shows a part.
    /// </summary>
    private const int MostUnknowns = 1024, FewDepths = 6;

    /// <summary>
    /// The Gram matrix beside its spectrum. If it has more than 1024 unknowns, only the shallowest layers are shown.
    /// </summary>
    public static Figure Plot(this GramSystem gram)
    {
        int layers = Math.Clamp(MostUnknowns / gram.ShapeCount, 1, gram.Depths.Count);
        string part = layers < gram.Depths.Count ? $", {layers} of {gram.Depths.Count} layers" : "";
        var block = gram.Matrix.SubMatrix(0, layers * gram.ShapeCount, 0, layers * gram.ShapeCount);
        return Figure.Row(MatrixFigure(block, part), SpectrumFigure(Spectrum.All(block.LowerRows()), part));
    }

    /// <summary>The whole Gram matrix. A large one is averaged over blocks, and the largest entries saturate.</summary>
    public static Figure PlotMatrix(this GramSystem gram) => MatrixFigure(gram.Matrix, part: "");

    /// <summary>The sizes of all eigenvalues of G, relative to the largest. Negative ones are marked.</summary>
    public static Figure PlotSpectrum(this GramSystem gram) => SpectrumFigure(gram.Eigenvalues(), part: "");

    /// <summary>The products of the waves with 1, x¹ and x², by shape and depth.</summary>
    public static Figure PlotProducts(this GramSystem gram)
    {
        double[] shapes = Numbers.Indices(gram.ShapeCount), depths = gram.Depths.ToArray();
        return new(PanelOf(0, "1", "[time²]"), PanelOf(1, "x¹", "[length·time²]"), PanelOf(2, "x²", "[length·time²]"));

        Panel PanelOf(int function, string name, string unit)
        {
            double Product(int layer, int shape) => gram.HarmonicProducts.At(layer * gram.ShapeCount + shape, function);
            var raster = Raster.Sample(shapes, depths, Product, $"B {unit}", ScaleOf(function));
            return Panel.Downwards($"Products with {name}", "shape l", Labels.Depth, raster);
        }
    }

    /// <summary>
    /// The residual beside the condition number, against depth. With more than 1024 unknowns, six depths are shown.
    /// </summary>
    public static Figure Plot(this Solution solution)
    {
        int all = solution.Gram.Depths.Count;
        int count = all * solution.Gram.ShapeCount > MostUnknowns ? FewDepths : all;
        int[] layers = [.. Enumerable.Range(0, count).Select(i => i * (all - 1) / (count - 1)).Distinct()];
        return Figure.Row(Residuals(solution, layers), ConditionNumbers(solution, layers));
    }

    /// <summary>The relative residual at every depth.</summary>
    public static Figure PlotResiduals(this Solution solution) => Residuals(solution, layers: null);

    /// <summary>The condition number of the regularised matrix at every depth.</summary>
    public static Figure PlotConditionNumbers(this Solution solution) => ConditionNumbers(solution, layers: null);

    /// <summary>
    /// The images of 1, x¹ and x². In raw images the extremes saturate, or ripples would take up the colour scale.
    /// </summary>
    public static Figure Plot(this Images images)
    {
        return new(PanelOf(0, images.One, "1"), PanelOf(1, images.X1, "x¹"), PanelOf(2, images.X2, "x²"));

        Panel PanelOf(int function, Matrix<double> image, string name)
        {
            string label = function == 0 ? "β" : $"β {name}";
            var panel = images.Plot(image, $"Image of {name}", ScaleOf(function)).WithLabels(color: label).Panels[0];
            return images.Smoothing is null ? panel with { Raster = panel.Raster!.Trimmed(share: 0.04) } : panel;
        }
    }

    /// <summary>
    /// One image, such as <c>images.Plot(images.One)</c>, or any other matrix indexed [travel time, ray].
    /// </summary>
    public static Figure Plot(
        this Images images, Matrix<double> image, string title = "", ColorScale scale = ColorScale.Automatic)
    {
        var (starts, label) = RingPlots.Coordinate(images.Boundary);
        var figure = Figure.Heatmap(image, starts, images.TravelTimes, label, Labels.Depth, "", scale);
        return new(Panel.Downwards(title, label, Labels.Depth, figure.Panels[0].Raster!));
    }

    /// <summary>The harmonic functions 1, x¹ and x² have the indices 0, 1 and 2. Only the first is positive.</summary>
    private static ColorScale ScaleOf(int function) => function == 0 ? ColorScale.Sequential : ColorScale.Diverging;

    private static Figure MatrixFigure(Matrix<double> gram, string part)
    {
        var panel = Figure.Heatmap(gram, "G [time²]", ColorScale.Diverging).WithLabels("control", "control").Panels[0];
        var clipped = panel.Raster!.Clipped(quantile: 0.96);
        return new(panel with { Title = $"Gram matrix{part}, colours clipped", Raster = clipped });
    }

    /// <summary>The eigenvalues are given in descending order.</summary>
    private static Figure SpectrumFigure(double[] values, string part)
    {
        double[] numbers = Numbers.Spaced(1, values.Length, values.Length);
        double[] sizes = Array.ConvertAll(values, value => Math.Abs(value / values[0]));
        int positive = values.Count(value => value >= 0);
        bool anyNegative = positive < values.Length;
        List<Curve> curves = [new(anyNegative ? "positive" : "", numbers[..positive], sizes[..positive])];
        if (anyNegative) curves.Add(new("negative", numbers[positive..], sizes[positive..], CurveStyle.Markers));
        return Figure.Lines("number of the eigenvalue", "|λ| / largest λ", curves)
            .WithLogAxes().WithTitle($"Spectrum{part}");
    }

    private static Figure Residuals(Solution solution, int[]? layers) =>
        ByDepth(solution, layers, solution.Residual, "‖Gc − B‖ / ‖B‖", "Residual");

    private static Figure ConditionNumbers(Solution solution, int[]? layers) =>
        ByDepth(solution, layers, solution.Conditioning.ConditionNumber, "condition number", "Condition number");

    /// <summary>A value against depth, at the given layers or else at all.</summary>
    private static Figure ByDepth(Solution solution, int[]? layers, Func<int, double> value, string label, string title)
    {
        var depths = solution.Gram.Depths;
        layers ??= [.. Enumerable.Range(0, depths.Count)];
        // The deepest take longest, so they go first.
        var values = Work.Map(layers.Length, at => value(layers[^(at + 1)])).Reverse();
        var curve = new Curve("", layers.Select(layer => depths[layer]), values, CurveStyle.LineAndMarkers);
        return Figure.Lines(Labels.Depth, label, curve)
            .WithLogAxes().WithTitle($"{title}, α = {Numbers.Text(solution.Alpha, 2)}");
    }
}
