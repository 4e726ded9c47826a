using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>The recovered speeds of several runs, side by side.</summary>
public static class SmallMultiples
{
    /// <summary>The number and the size of the maps, which keep the figure small.</summary>
    private const int MostPanels = 24, MapColumns = 128;

    /// <summary>
    /// A map for each of up to 24 runs, all with the same axes and colours. The map of a failed run is empty. The
    /// colours span the true speed, if it is known. The runs are computed again, so choose a few with <c>Where</c>.
    /// </summary>
    public static Figure PlotSpeeds(this StudyResult result, int columns = 3, CancellationToken cancellation = default)
    {
        var runs = result.Runs;
        Check.That(runs.Count is > 0 and <= MostPanels,
            $"From 1 to {MostPanels} maps can be drawn, but there are {runs.Count} runs. Choose some with Where.");
        var maps = runs.Select(run => run.Error is null ? Draw(run, cancellation) : default).ToArray();
        Raster[] speeds = [.. maps.Select(map => map.Speed).OfType<Raster>()];
        Check.That(speeds.Length > 0, $"There is no speed to draw, since every run failed. The first: {runs[0].Error}");

        var x = Numbers.Extent(speeds.Select(speed => speed.XEnds));
        var y = Numbers.Extent(speeds.Select(speed => speed.YEnds));
        var (slowest, fastest) = ColorRange(speeds, [.. maps.SelectMany(map => map.Truth?.Rows ?? [])]);
        var empty = Raster.Sample(
            [x.Min, x.Max], [y.Min, y.Max], (_, _) => double.NaN, Labels.Speed, ColorScale.Sequential);
        string[] changing = Slice.Changing(result);
        var figures = runs.Zip(maps, (run, map) => new Figure(Panel.Map(TitleOf(run), map.Speed ?? empty)));
        return Figure.Grid(columns, figures).WithRange(x, y).WithColorRange(slowest, fastest);

        string TitleOf(StudyRun run) => Slice.Describe(run, changing) + (run.Error is null ? "" : " (failed)");
    }

    /// <summary>The range of the true speeds. If they are unknown or uniform, that of the recovered ones.</summary>
    private static (double Min, double Max) ColorRange(Raster[] speeds, double[][] truths)
    {
        const double NearlyUniform = 1.001;
        var (slowest, fastest) = Numbers.Extent(truths);
        if (truths.Length > 0 && fastest > NearlyUniform * slowest) return (slowest, fastest);
        var pooled = speeds[0] with { Rows = [.. speeds.SelectMany(speed => speed.Rows)] };
        return pooled.Trimmed().ColorRange();
    }

    private static (Raster? Speed, Raster? Truth) Draw(StudyRun run, CancellationToken cancellation)
    {
        var map = run.OpenSpeed(cancellation);
        var medium = map.Ring is null ? run.Medium : run.Medium?.InWater(map.Ring);
        var truth = medium?.Sample(map.Speed.X1, map.Speed.X2);
        int rows = map.Ring is null ? MapColumns / 2 : MapColumns;
        var speed = MapPlots.Sample(map.Speed, columns: MapColumns, rows: rows);
        return (speed, truth is null ? null : MapPlots.Sample(truth));
    }
}
