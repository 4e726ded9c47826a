namespace BcNotebooks.Views;

/// <summary>Maps of the half-plane or of a disk, with equal scales and depth downwards.</summary>
public static class MapPlots
{
    private const int MostFrames = 41;

    /// <summary>A quantity on its grid; empty where it is not known.</summary>
    public static Figure Plot(this Field field, ColorScale scale = ColorScale.Automatic) =>
        new(Panel.Map("", Sample(field, scale)));

    /// <summary>
    /// A whole gridded model, a medium in water with its ring, or else the speed around the paper's aperture. Elsewhere,
    /// plot <see cref="Medium.Sample"/>.
    /// </summary>
    public static Figure Plot(this Medium medium) => medium switch
    {
        GriddedModel model => ModelPlots.Whole(model),
        { Bath: not null } => RingPlots.Inside(medium),
        _ => medium.Sample(Axis.Between(-1.5, 1.5, 201), Axis.Between(0, -1.2, 81)).Plot().WithTitle(medium.Name),
    };

    /// <summary>The speed under the rays, with their wave fronts.</summary>
    public static Figure Plot(this Medium medium, RayMap rays)
    {
        string title = $"{medium.Name}: rays and wave fronts";
        if (rays.Boundary.Bath is { } bath) return medium.InWater(bath.Ring).Plot().WithRays(rays).WithTitle(title);
        var (left, right) = Numbers.Extent(rays.X1.ToColumnMajorArray());
        double margin = 0.12 * (right - left), deepest = Numbers.Extent(rays.X2.ToColumnMajorArray()).Min;
        var speed = medium.Sample(Axis.Between(left - margin, right + margin, 201), Axis.Between(0, 1.1 * deepest, 101));
        double reach = -deepest / (rays.Starts.End - rays.Starts.Start);
        if (reach is > Panel.SliverAspect or < 1 / Panel.SliverAspect)
            title += $". They reach {Numbers.Text(reach, 2)} times as deep as the aperture is wide. "
                + "Do the units of speed, length and time agree?";
        return speed.Plot().WithRays(rays).WithTitle(title);
    }

    /// <summary>The speed in the box that the solver has chosen, and the aperture.</summary>
    public static Figure Plot(this Simulation simulation)
    {
        var (aperture, x1, x2) = (simulation.Controls.Shapes.Aperture, simulation.X1, simulation.X2);
        return new(Panel.Map(
            $"{simulation.Medium.Name}: {x1.Count} × {x2.Count} nodes, cells of {Numbers.Text(x1.Step)}, "
            + $"{simulation.Times.Count - 1} time steps",
            Sample(simulation.Speed, ColorScale.Sequential),
            new Curve("aperture σ", [aperture.From, aperture.To], [0, 0], CurveStyle.Thick, Palette.Red)));
    }

    /// <summary>The wave as an animation, on one colour scale. It shows the last snapshot until it is played.</summary>
    public static Figure Plot(this Wave wave)
    {
        var crop = Cropping(wave);
        var count = Math.Min(wave.Times.Count, MostFrames);
        var shown = Array.ConvertAll(Numbers.Spaced(0, wave.Times.Count - 1, count), index => (int)Math.Round(index));
        var rasters = Array.ConvertAll(shown,
            k => Sample(crop(wave.Snapshots[k]), ColorScale.Diverging, columns: 200, rows: 100));
        // A pulse is strongest as it leaves the boundary; the scale suits the later half of its way.
        var size = Numbers.SizeQuantile(rasters[(count / 2)..].SelectMany(raster => raster.Rows), 0.999);
        Frame[] frames = [.. shown.Zip(rasters, (k, raster) => new Frame($"t = {Numbers.Text(wave.Times[k])}", raster.Rows))];
        return new(Panel.Map("", rasters[^1] with { Frames = frames, Range = (-size, size) }));
    }

    /// <summary>The snapshot nearest to a time.</summary>
    public static Figure Plot(this Wave wave, double time) => Cropping(wave)(wave.At(time))
        .Plot(ColorScale.Diverging)
        .WithTitle($"t = {Numbers.Text(wave.Times[(int)Math.Round(wave.Times.IndexOf(time))])}");

    /// <summary>
    /// The recovered speed. It is hatched where its error estimate is above 10 %, and cross-hatched above 30 %. The most extreme
    /// values, one in a hundred at each end, take the end colours.
    /// </summary>
    public static Figure Plot(this SpeedMap speed) =>
        TrustPlots.Hatched("Recovered speed", speed.Speed, speed.ErrorEstimate).Around(speed.Ring);

    /// <summary>The recovered density ρ = c⁻², coloured as <see cref="Plot(SpeedMap)"/> colours the speed.</summary>
    public static Figure PlotDensity(this SpeedMap speed) =>
        TrustPlots.Hatched("Recovered density", speed.Density, speed.ErrorEstimate).Around(speed.Ring);

    /// <summary>The recovered rays beside the recovered speed.</summary>
    public static Figure Plot(this Reconstruction reconstruction) =>
        Figure.Row(reconstruction.Rays.Plot().WithTitle("Recovered rays"), reconstruction.Speed.Plot());

    /// <summary>Cuts a snapshot down to the part of the box that the wave has reached in the end, with a margin.</summary>
    private static Func<Field, Field> Cropping(Wave wave)
    {
        const int Margin = 8;
        var last = wave.Snapshots[^1].Values;
        var least = 1e-3 * last.RowNorms(double.PositiveInfinity).Maximum();
        double[] columns = last.ColumnNorms(double.PositiveInfinity).ToArray();
        double[] rows = last.RowNorms(double.PositiveInfinity).ToArray();
        var first = Math.Max(Array.FindIndex(columns, size => size >= least) - Margin, 0);
        var width = Math.Min(Array.FindLastIndex(columns, size => size >= least) + Margin + 1, columns.Length) - first;
        var depth = Math.Min(Array.FindLastIndex(rows, size => size >= least) + Margin + 1, rows.Length);
        return field => new(field.Name, new(field.X1[first], field.X1.Step, width), field.X2 with { Count = depth },
            field.Values.SubMatrix(0, depth, first, width));
    }

    internal static Raster Sample(Field field, ColorScale scale = ColorScale.Sequential, int columns = 256, int rows = 256)
    {
        var label = field.Name switch
        {
            "speed" => Labels.Speed,
            "density" => Labels.Density,
            "wave" => "wave u",
            var name => name,
        };
        return Raster.Sample(field.X1.ToArray(), field.X2.ToArray(), field.Values.At, label, scale, smooth: true, columns, rows);
    }
}
