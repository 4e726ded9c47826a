using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>The recovered speeds of several runs, side by side.</summary>
public static class SmallMultiples
{
    private const int MostPanels = 24;

    /// <summary>
    /// A map for each run, all with the same axes and colours; that of a failed run is empty. The colours span the true speed, if
    /// it is known. The runs are opened again, so choose a few with <c>Where</c>.
    /// </summary>
    public static Figure PlotSpeeds(this StudyResult result, int columns = 3, CancellationToken cancellation = default)
    {
        Check.That(result.Runs.Count is > 0 and <= MostPanels,
            $"From 1 to {MostPanels} maps can be drawn, but there are {result.Runs.Count} runs. Choose some with Where.");
        var maps = result.Runs.Select(run => run.Error is null ? Draw(run, cancellation) : default).ToArray();
        Raster[] speeds = [.. maps.Select(map => map.Speed).OfType<Raster>()];
        Check.That(speeds.Length > 0, $"There is no speed to draw, since every run failed. The first: {result.Runs[0].Error}");

        double[][] truths = [.. maps.SelectMany(map => map.Truth?.Rows ?? [])];
        var pooled = speeds[0] with { Rows = [.. speeds.SelectMany(speed => speed.Rows)] };
        // A uniform truth has no range of its own.
        var colors = Numbers.Extent(truths) is var (slowest, fastest) && truths.Length > 0 && fastest > 1.001 * slowest
            ? (slowest, fastest) : pooled.Trimmed().ColorRange();
        var (x, y) = (Numbers.Extent(speeds.Select(speed => speed.XEnds)), Numbers.Extent(speeds.Select(speed => speed.YEnds)));
        string[] names = Slice.Changing(result);
        var empty = Raster.Sample([x.Min, x.Max], [y.Min, y.Max], (_, _) => double.NaN, Labels.Speed, ColorScale.Sequential);
        return Figure
            .Grid(columns, result.Runs.Zip(maps, (run, map) => new Figure(
                Panel.Map(Slice.Describe(run, names) + (run.Error is null ? "" : " (failed)"), map.Speed ?? empty))))
            .WithRange(x, y)
            .WithColorRange(colors.Item1, colors.Item2);
    }

    private static (Raster? Speed, Raster? Truth) Draw(StudyRun run, CancellationToken cancellation)
    {
        var map = run.OpenSpeed(cancellation);
        var (speed, medium) = (map.Speed, map.Ring is null ? run.Medium : run.Medium?.InWater(map.Ring));
        var truth = medium?.Sample(speed.X1, speed.X2);
        int rows = map.Ring is null ? 64 : 128;
        return (MapPlots.Sample(speed, columns: 128, rows: rows), truth is null ? null : MapPlots.Sample(truth));
    }
}
