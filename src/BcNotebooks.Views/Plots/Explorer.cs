using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace BcNotebooks.Views;

/// <summary>A figure with sliders for α and the smoothing width. It holds all its pictures, so it needs no kernel.</summary>
public static class Explorer
{
    private const int MostStops = 12, Columns = 100, Rows = 40;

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
        this Survey survey, Medium? truth = null, IEnumerable<double>? alphas = null, IEnumerable<double>? smoothings = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        var widths = Stops(smoothings ?? [0, 0.02, 0.04, 0.07, 0.1, 0.15, 0.2, 0.3], "smoothings");
        var asked = alphas is null ? null : Stops(alphas, "alphas");
        Smoothing.Constant(widths[^1]);

        new WorkStatus("Exploring", 0, "Gram matrix").SendTo(progress);
        var gram = GramSystem.From(survey, cancellation);
        var usual = asked is null ? gram.Solve(null, cancellation) : null;
        asked ??= Upwards(usual!.Alpha);
        var views = new View[asked.Length * widths.Length];
        for (var a = 0; a < asked.Length; a++)
        {
            new WorkStatus("Exploring", (a + 1.0) / (asked.Length + 1), $"α = {Numbers.Text(asked[a])}").SendTo(progress);
            var solution = a == 0 && usual is not null ? usual : gram.Solve(asked[a], cancellation);
            Work.For(widths.Length, w =>
                views[a * widths.Length + w] = ViewOf(solution, asked[a], widths[w], truth), cancellation);
        }
        new WorkStatus("Exploring", 1).SendTo(progress);

        var sliders = new Sliders(
            [new("α", Array.ConvertAll(asked, alpha => Numbers.Text(alpha)), usual is null ? asked.Length / 2 : 0),
             new("smoothing σ / L", Array.ConvertAll(widths, width => Numbers.Text(width)), widths.Length / 2)],
            Array.ConvertAll(views, view => view.Caption));
        var maps = MapPanels(views, sliders.Start, truth).Select(panel => panel with { FillsRow = true });
        return new([.. ImagePanels(views, sliders.Start), .. maps], columns: 3, sliders);
    }

    private static double[] Stops(IEnumerable<double> values, string name)
    {
        double[] stops =
            [.. values.Take(1000).Select(value => Check.NotNegative(value, $"Each of the {name}")).Distinct().Order()];
        Check.That(stops.Length is > 0 and <= MostStops,
            $"A slider has from 1 to {MostStops} stops, but there are {stops.Length} {name}. For more, run a study.");
        return stops;
    }

    private static double[] Upwards(double alpha) => Array.ConvertAll(
        Numbers.Spaced(0, 1, 8), share => alpha * Math.Pow(Math.Max(1 / alpha, 30), share));

    private static View ViewOf(Solution solution, double asked, double width, Medium? truth)
    {
        var (raw, smoothing) = (solution.Images(), new Smoothing(_ => width, null, 0, null));
        double temporal = SmoothingChoice.Temporal(raw);
        var caption = $"α = {Numbers.Text(solution.Alpha)}"
            + (solution.Alpha > asked ? $" (raised from {Numbers.Text(asked)}, which leaves the matrix indefinite)" : "")
            + $", σ / L = {Numbers.Text(width)}"
            + (temporal > 0 ? $", and in time σ / T = {Numbers.Text(temporal)}. " : ". ");
        Reconstruction result;
        try
        {
            result = Reconstruction.From(solution, smoothing);
        }
        catch (InputException failure)
        {
            return new(raw.Smooth(smoothing), null, caption + failure.Message);
        }
        if (truth is not null && result.CompareWith(truth).Core is var core)
            caption += $"Core error: median {Numbers.Percent(core.Median)}, 90th percentile {Numbers.Percent(core.P90)}. ";
        if (result.Rays.Folds.Count > 0) caption += "The recovered rays fold.";
        return new(result.Images, result.Speed.Speed, caption.TrimEnd());
    }

    private static IEnumerable<Panel> ImagePanels(View[] views, int start)
    {
        // Smoothing in time moves the rows, so all images are read at the same travel times.
        var shown = views[start].Images;
        var times = Numbers.Spaced(shown.TravelTimes[0], shown.TravelTimes[^1], Math.Min(shown.TravelTimes.Count, Rows));
        yield return Of("1", images => images.One, ColorScale.Sequential);
        yield return Of("x¹", images => images.X1, ColorScale.Diverging);
        yield return Of("x²", images => images.X2, ColorScale.Diverging);

        Panel Of(string name, Func<Images, Matrix<double>> image, ColorScale scale) =>
            new(new(Labels.Position), new(Labels.Depth, Reversed: true))
            {
                Title = $"Image of {name}",
                Raster = Varying(views, start, view =>
                {
                    var rows = Array.ConvertAll(times, time => RowAt(view.Images.TravelTimes, image(view.Images), time));
                    return Raster.Sample(shown.Starts.ToArray(), times, (i, k) => rows[i][k], "", scale, mostColumns: Columns);
                }),
            };
    }

    private static Vector<double> RowAt(IReadOnlyList<double> times, Matrix<double> image, double time)
    {
        var above = Math.Clamp(times.Count(earlier => earlier <= time) - 1, 0, times.Count - 2);
        var share = Math.Clamp((time - times[above]) / (times[above + 1] - times[above]), 0, 1);
        return (1 - share) * image.Row(above) + share * image.Row(above + 1);
    }

    private static IEnumerable<Panel> MapPanels(View[] views, int start, Medium? truth)
    {
        Field[] speeds = [.. views.Select(view => view.Speed).OfType<Field>()];
        if (speeds.Length == 0) throw new InputException($"None of these settings gives a speed. {views[start].Caption}");
        var x1 = Axis.Between(speeds.Select(s => s.X1.Start).Median(), speeds.Select(s => s.X1.End).Median(), Columns);
        double top = speeds[0].X2.Start;
        var x2 = Axis.Between(top, top + 1.05 * (speeds.Select(s => s.X2.End).Median() - top), Rows);

        var speed = Varying(views, start, view => MapPlots.Sample(Field.From("speed", x1, x2, view.SpeedAt)));
        if (truth is null) return [Panel.Map("Recovered speed", speed)];

        var error = Varying(views, start, view => MapPlots.Sample(
            Field.From("relative error [%]", x1, x2, (x, z) => 100 * (view.SpeedAt(x, z) / truth.SpeedAt(x, z) - 1)),
            ColorScale.Diverging));
        var size = Math.Clamp(Numbers.SizeQuantile(error.Variants.SelectMany(rows => rows), 0.8), 1, 50);
        return
        [
            Panel.Map("Recovered speed", speed with { Range = MapPlots.Sample(truth.Sample(x1, x2)).ColorRange() }),
            Panel.Map($"Error against {truth.Name}", error with { Range = (-size, size) }),
        ];
    }

    /// <summary>One colour range serves all variants, so that a change of colour is a change of value.</summary>
    private static Raster Varying(View[] views, int start, Func<View, Raster> draw)
    {
        var all = Array.ConvertAll(views, draw.Invoke);
        var pooled = all[start] with { Rows = [.. all.SelectMany(raster => raster.Rows)] };
        return all[start] with { Variants = Array.ConvertAll(all, raster => raster.Rows), Range = pooled.Trimmed(0.03).Range };
    }

    private sealed record View(Images Images, Field? Speed, string Caption)
    {
        public double SpeedAt(double x1, double x2) => Speed?.At(x1, x2) ?? double.NaN;
    }
}
