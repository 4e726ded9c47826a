using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BcNotebooks.Views;

/// <summary>
/// Makes a figure with sliders for α and the smoothing width. It holds all its pictures, so it needs no kernel.
/// </summary>
public static class Explorer
{
    /// <summary>The size of each picture. It is small, since the figure holds one for every pair of stops.</summary>
    private const int Columns = 100, Rows = 40;

    private const int MostStops = 12;

    private static readonly double[] UsualWidths = [0, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3];

    /// <summary>
    /// The images and the speed for each α and each width, and with a true medium also the error and the score.
    /// </summary>
    /// <param name="survey">The boundary data.</param>
    /// <param name="truth">The true medium, if it is known. It is used only to draw and score the results.</param>
    /// <param name="alphas">Up to 12 values of α. By default 8, from the one that the data call for upwards.</param>
    /// <param name="smoothings">
    /// Up to 12 widths σ_γ / L of a Gaussian, each the same at every depth. By default 8, from 0 to 0.3.
    /// </param>
    /// <param name="progress">Receives reports.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Figure Explore(
        this Survey survey, Medium? truth = null, IEnumerable<double>? alphas = null,
        IEnumerable<double>? smoothings = null, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default)
    {
        var widths = Stops(smoothings ?? UsualWidths, "smoothings");
        var asked = alphas is null ? null : Stops(alphas, "alphas");
        Smoothing.Constant(widths[^1]); // Refuses too wide a smoothing before any work.

        new WorkStatus("Exploring", 0, "Gram matrix").SendTo(progress);
        var gram = GramSystem.From(survey, cancellation);
        var usual = asked is null ? gram.Solve(null, cancellation) : null;
        asked ??= AlphasFrom(usual!.Alpha);
        List<View> views = [];
        foreach (var (index, alpha) in asked.Index())
        {
            double done = (index + 1.0) / (asked.Length + 1);
            new WorkStatus("Exploring", done, $"α = {Numbers.Text(alpha)}").SendTo(progress);
            var solution = index == 0 && usual is not null ? usual : gram.Solve(alpha, cancellation);
            views.AddRange(Work.Map(widths.Length, w => ViewOf(solution, alpha, widths[w], truth), cancellation));
        }
        new WorkStatus("Exploring", 1).SendTo(progress);

        var alphaSlider = SliderOver("α", asked, start: usual is null ? asked.Length / 2 : 0);
        var widthSlider = SliderOver("smoothing σ / L", widths, start: widths.Length / 2);
        var sliders = new Sliders([alphaSlider, widthSlider], [.. views.Select(view => view.Caption)]);
        var maps = MapPanels(views, sliders.Start, truth).Select(panel => panel with { FillsRow = true });
        return new(new Drawing([.. ImagePanels(views, sliders.Start), .. maps], Columns: 3) { Sliders = sliders });

        static Slider SliderOver(string name, double[] stops, int start) =>
            new(name, Array.ConvertAll(stops, stop => Numbers.Text(stop)), start);
    }

    private static double[] Stops(IEnumerable<double> values, string name)
    {
        const int MostRead = 1000; // The sequence might be endless.
        var checkedValues = values.Take(MostRead).Select(value => Check.NotNegative(value, $"Each of the {name}"));
        double[] stops = [.. checkedValues.Distinct().Order()];
        Check.That(stops.Length is > 0 and <= MostStops,
            $"A slider has from 1 to {MostStops} stops, but there are {stops.Length} {name}. For more, run a study.");
        return stops;
    }

    /// <summary>A geometric series from this α up to 1, or further if that is too short a range to see much.</summary>
    private static double[] AlphasFrom(double alpha)
    {
        const int Count = 8, LeastRatio = 30;
        double ratio = Math.Max(1 / alpha, LeastRatio);
        return Array.ConvertAll(Numbers.Spaced(0, 1, Count), share => alpha * Math.Pow(ratio, share));
    }

    private static View ViewOf(Solution solution, double asked, double width, Medium? truth)
    {
        var raw = solution.Images();
        var smoothing = Smoothing.OfWidth(width);
        double temporal = SmoothingChoice.Temporal(raw);
        string caption = $"α = {Numbers.Text(solution.Alpha)}";
        if (solution.Alpha > asked)
            caption += $" (raised from {Numbers.Text(asked)}, which leaves the matrix indefinite)";
        caption += $", σ / L = {Numbers.Text(width)}";
        caption += temporal > 0 ? $", and in time σ / T = {Numbers.Text(temporal)}. " : ". ";
        Reconstruction result;
        try
        {
            result = Reconstruction.From(solution, smoothing);
        }
        catch (InputException failure)
        {
            return new(raw.Smooth(smoothing), null, caption + failure.Message);
        }
        if (truth is not null) caption += $"Core error: {ScorePlots.InWords(result.CompareWith(truth).Core)}. ";
        if (result.Rays.Folds.Count > 0) caption += "The recovered rays fold.";
        return new(result.Images, result.Speed.Speed, caption.TrimEnd());
    }

    private static IEnumerable<Panel> ImagePanels(List<View> views, int start)
    {
        // Smoothing in time moves the rows, so all images are read at the same travel times.
        var shown = views[start].Images;
        double[] starts = shown.Starts.ToArray();
        double[] times = Numbers.Spaced(
            shown.TravelTimes[0], shown.TravelTimes[^1], Math.Min(shown.TravelTimes.Count, Rows));
        yield return PanelOf("1", images => images.One, ColorScale.Sequential);
        yield return PanelOf("x¹", images => images.X1, ColorScale.Diverging);
        yield return PanelOf("x²", images => images.X2, ColorScale.Diverging);

        Panel PanelOf(string name, Func<Images, Matrix<double>> image, ColorScale scale)
        {
            var raster = WithVariants(views, start, view =>
            {
                var rows = Array.ConvertAll(times, time => RowAt(view.Images.TravelTimes, image(view.Images), time));
                return Raster.Sample(starts, times, (i, k) => rows[i][k], "", scale, mostColumns: Columns);
            });
            return Panel.Downwards($"Image of {name}", Labels.Position, Labels.Depth, raster);
        }
    }

    /// <summary>The row of an image at any travel time, by linear interpolation.</summary>
    private static Vector<double> RowAt(IReadOnlyList<double> times, Matrix<double> image, double time)
    {
        var above = Math.Clamp(times.Count(earlier => earlier <= time) - 1, 0, times.Count - 2);
        var share = Math.Clamp((time - times[above]) / (times[above + 1] - times[above]), 0, 1);
        return (1 - share) * image.Row(above) + share * image.Row(above + 1);
    }

    private static IEnumerable<Panel> MapPanels(List<View> views, int start, Medium? truth)
    {
        Field[] speeds = [.. views.Select(view => view.Speed).OfType<Field>()];
        Check.That(speeds.Length > 0, $"None of these settings gives a speed. {views[start].Caption}");

        // The maps share one grid. Medians keep a few wild results from setting its size.
        const double DepthMargin = 1.05;
        double left = speeds.Select(map => map.X1.Start).Median(), right = speeds.Select(map => map.X1.End).Median();
        double top = speeds[0].X2.Start, bottom = speeds.Select(map => map.X2.End).Median();
        var x1 = Axis.Between(left, right, Columns);
        var x2 = Axis.Between(top, top + DepthMargin * (bottom - top), Rows);

        var speed = WithVariants(views, start, view => MapPlots.Sample(Field.From("speed", x1, x2, view.SpeedAt)));
        if (truth is null) return [Panel.Map("Recovered speed", speed)];

        // Some settings give very large errors, so many values may saturate. The limits are in percent.
        const double ErrorQuantile = 0.8, LeastLimit = 1, MostLimit = 50;
        var error = WithVariants(views, start, view => MapPlots.Sample(ErrorOf(view), ColorScale.Diverging));
        double typical = Numbers.SizeQuantile(error.Variants.SelectMany(rows => rows), ErrorQuantile);
        double limit = Math.Clamp(typical, LeastLimit, MostLimit);
        return
        [
            Panel.Map("Recovered speed", speed with { Range = MapPlots.Sample(truth.Sample(x1, x2)).ColorRange() }),
            Panel.Map($"Error against {truth.Name}", error with { Range = (-limit, limit) }),
        ];

        Field ErrorOf(View view) =>
            Field.From("relative error [%]", x1, x2, (x, z) => 100 * (view.SpeedAt(x, z) / truth.SpeedAt(x, z) - 1));
    }

    /// <summary>Draws every view on one colour range, so that a change of colour is a change of value.</summary>
    private static Raster WithVariants(List<View> views, int start, Func<View, Raster> draw)
    {
        Raster[] all = [.. views.Select(draw)];
        var pooled = all[start] with { Rows = [.. all.SelectMany(raster => raster.Rows)] };
        return all[start] with
        {
            Variants = Array.ConvertAll(all, raster => raster.Rows),
            Range = pooled.Trimmed(share: 0.03).Range,
        };
    }

    /// <summary>What is shown for one position of the sliders. The speed is null if the images give none.</summary>
    private sealed record View(Images Images, Field? Speed, string Caption)
    {
        public double SpeedAt(double x1, double x2) => Speed?.At(x1, x2) ?? double.NaN;
    }
}
