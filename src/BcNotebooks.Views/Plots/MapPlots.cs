namespace BcNotebooks.Views;

/// <summary>Maps of the half-plane or of a disk, with equal scales and depth downwards.</summary>
public static class MapPlots
{
    /// <summary>The limits on an animation, which keep its page small.</summary>
    private const int MostFrames = 41, FrameColumns = 200, FrameRows = 100;

    /// <summary>A map of a quantity on its grid, which stays empty where the quantity is not known.</summary>
    public static Figure Plot(this Field field, ColorScale scale = ColorScale.Automatic) =>
        new(Panel.Map("", Sample(field, scale)));

    /// <summary>
    /// The speed of a medium: all of a gridded model, the disk of a medium in water, or else x¹ from −1.5 to 1.5 and
    /// down to the depth 1.2. For another region, plot <see cref="Medium.Sample"/>.
    /// </summary>
    public static Figure Plot(this Medium medium) => medium switch
    {
        GriddedModel model => ModelPlots.Whole(model),
        { Bath: not null } => RingPlots.Inside(medium),
        _ => medium.Sample(Axis.Between(-1.5, 1.5, 201), Axis.Between(0, -1.2, 81)).Plot().WithTitle(medium.Name),
    };

    /// <summary>The speed of a medium, with rays and their wave fronts drawn over it.</summary>
    public static Figure Plot(this Medium medium, RayMap rays)
    {
        string title = $"{medium.Name}: rays and wave fronts";
        if (rays.Boundary.Bath is { } bath) return medium.InWater(bath.Ring).Plot().WithRays(rays).WithTitle(title);
        var (left, right) = Numbers.Extent(rays.X1.ToColumnMajorArray());
        double deepest = Numbers.Extent(rays.X2.ToColumnMajorArray()).Min;
        double margin = 0.12 * (right - left), bottom = 1.1 * deepest;
        var speed = medium.Sample(Axis.Between(left - margin, right + margin, 201), Axis.Between(0, bottom, 101));
        double aspect = -deepest / (rays.Starts.End - rays.Starts.Start);
        if (aspect is > Panel.SliverAspect or < 1 / Panel.SliverAspect)
            title += $". They reach {Numbers.Text(aspect, 2)} times as deep as the aperture is wide. "
                + "Do the units of speed, length and time agree?";
        return speed.Plot().WithRays(rays).WithTitle(title);
    }

    /// <summary>The speed in the box that the solver has chosen, and the aperture.</summary>
    public static Figure Plot(this Simulation simulation)
    {
        Axis x1 = simulation.X1, x2 = simulation.X2;
        string title = $"{simulation.Medium.Name}: {x1.Count} × {x2.Count} nodes, cells of {Numbers.Text(x1.Step)}, "
            + $"{simulation.Times.Count - 1} time steps";
        return new(Panel.Map(title, Sample(simulation.Speed), ApertureLine(simulation.Controls.Shapes.Aperture)));
    }

    /// <summary>The wave as an animation, on one colour scale. It shows the last snapshot until it is played.</summary>
    public static Figure Plot(this Wave wave)
    {
        var crop = Cropping(wave);
        int count = Math.Min(wave.Times.Count, MostFrames);
        int[] shown = Array.ConvertAll(Numbers.Spaced(0, wave.Times.Count - 1, count), k => (int)Math.Round(k));
        var rasters = Array.ConvertAll(shown,
            k => Sample(crop(wave.Snapshots[k]), ColorScale.Diverging, FrameColumns, FrameRows));
        Frame[] frames = [.. shown.Zip(rasters, (k, raster) => new Frame(TimeOf(wave, k), raster.Rows))];

        // A pulse is strongest as it leaves the boundary; the scale suits the later half of its way.
        double size = Numbers.SizeQuantile(rasters[(count / 2)..].SelectMany(raster => raster.Rows), share: 0.999);
        return new(Panel.Map("", rasters[^1] with { Frames = frames, Range = (-size, size) }));
    }

    /// <summary>The snapshot of a wave that is nearest to a time.</summary>
    public static Figure Plot(this Wave wave, double time)
    {
        var snapshot = Cropping(wave)(wave.At(time));
        return snapshot.Plot(ColorScale.Diverging).WithTitle(TimeOf(wave, (int)Math.Round(wave.Times.IndexOf(time))));
    }

    /// <summary>
    /// The recovered speed. It is hatched where its error estimate is above 10 %, and cross-hatched above 30 %. The
    /// most extreme values, one in a hundred at each end, take the end colours.
    /// </summary>
    public static Figure Plot(this SpeedMap speed) =>
        TrustPlots.Hatched("Recovered speed", speed.Speed, speed.ErrorEstimate).WithRing(speed.Ring);

    /// <summary>The recovered density ρ = c⁻², hatched and coloured as in <see cref="Plot(SpeedMap)"/>.</summary>
    public static Figure PlotDensity(this SpeedMap speed) =>
        TrustPlots.Hatched("Recovered density", speed.Density, speed.ErrorEstimate).WithRing(speed.Ring);

    /// <summary>The recovered rays beside the recovered speed.</summary>
    public static Figure Plot(this Reconstruction reconstruction) =>
        Figure.Row(reconstruction.Rays.Plot().WithTitle("Recovered rays"), reconstruction.Speed.Plot());

    /// <summary>A field as a smooth raster of at most so many columns and rows.</summary>
    internal static Raster Sample(
        Field field, ColorScale scale = ColorScale.Sequential,
        int columns = Raster.MostNodes, int rows = Raster.MostNodes)
    {
        var label = field.Name switch
        {
            "speed" => Labels.Speed,
            "density" => Labels.Density,
            "wave" => "wave u",
            var name => name,
        };
        double[] x1 = field.X1.ToArray(), x2 = field.X2.ToArray();
        return Raster.Sample(x1, x2, field.Values.At, label, scale, smooth: true, columns, rows);
    }

    internal static Curve ApertureLine(Aperture aperture, double depth = 0) =>
        new("aperture σ", [aperture.From, aperture.To], [0 - depth, 0 - depth], CurveStyle.Thick, Palette.Red);

    private static string TimeOf(Wave wave, int snapshot) => $"t = {Numbers.Text(wave.Times[snapshot])}";

    /// <summary>Cuts a snapshot down to the part of the box that the wave has reached in the end.</summary>
    private static Func<Field, Field> Cropping(Wave wave)
    {
        const int Margin = 8; // In nodes.
        const double Visible = 1e-3; // As a share of the largest value.
        var last = wave.Snapshots[^1].Values;
        double[] columns = last.ColumnNorms(double.PositiveInfinity).ToArray();
        double[] rows = last.RowNorms(double.PositiveInfinity).ToArray();
        double least = Visible * rows.Max();
        int first = Math.Max(Array.FindIndex(columns, size => size >= least) - Margin, 0);
        int width = End(columns) - first, depth = End(rows);
        return field => new(field.Name, new(field.X1[first], field.X1.Step, width), field.X2 with { Count = depth },
            field.Values.SubMatrix(0, depth, first, width));

        int End(double[] sizes) =>
            Math.Min(Array.FindLastIndex(sizes, size => size >= least) + Margin + 1, sizes.Length);
    }
}
