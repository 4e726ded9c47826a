using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Views;

/// <summary>Shot records, as gathers.</summary>
public static class RecordPlots
{
    private const int MostColumns = 192, MostRows = 256, MostShots = 41;

    /// <summary>The values in all pictures of a slider together, which keeps the figure to about 1 MB.</summary>
    private const int MostValues = 540_000;

    private const string Receiver = "receiver x¹ [length]", Offset = "receiver − source [length]", Wave = "wave u";
    private const string OnRing = "receiver, from element 0 [degrees]";

    /// <summary>
    /// The gather of one shot, or by default a slider over the shots that starts at the middle one. The strong direct wave
    /// saturates, so that echoes show. The slider draws receivers that move with the source at their offsets from it.
    /// </summary>
    public static Figure Plot(this ShotRecords records, int? shot = null)
    {
        var (all, times) = (records.Gathers, records.Times);
        if (shot is null && all.Count > 1) return WithSlider(records);
        var gather = all[Check.Between(shot ?? 0, 0, all.Count - 1, "The shot")];
        var title = $"{Name(records, shot ?? 0)}, colours clipped";
        return new(Picture(gather, times, records.Ring, title, Wave));
    }

    /// <summary>Any gather. The receivers of a ring are shown by their angle from element 0.</summary>
    internal static Panel Picture(Gather gather, Axis times, Ring? ring, string title, string label)
    {
        double[] x = Shown(gather.Receivers, ring);
        var raster = Sample(x, Columns([x]), times, (r, n) => gather.Samples[r][n], label);
        return Clipped([raster], 0, ring is null ? Receiver : OnRing, title);
    }

    private static double[] Shown(IEnumerable<double> positions, Ring? ring) =>
        ring is null ? [.. positions] : RingPlots.Degrees(positions, ring);

    private static Figure WithSlider(ShotRecords records)
    {
        var (all, times) = (records.Gathers, records.Times);
        double[][] places = [.. all.Select(gather => new[] { gather.Receivers[0], gather.Receivers[^1] })];
        double[][] offsets = [.. all.Select((gather, s) => Array.ConvertAll(places[s], x => x - gather.Source))];
        var moving = records.Ring is null && Width(offsets) < Width(places);
        var columns = Columns(Enumerable.Range(0, all.Count).Select(Positions));
        var size = Draw(0).Rows.Length * columns.Length;
        var count = Math.Min(all.Count, (Math.Min(MostShots, MostValues / size) - 1) | 1);
        var shown = Array.ConvertAll(Numbers.Spaced(0, all.Count - 1, count), s => (int)Math.Floor(s + 0.5));
        string label = records.Ring is not null ? OnRing : moving ? Offset : Receiver;
        var panel = Clipped(Array.ConvertAll(shown, Draw), count / 2, label, "Gather, colours clipped");
        var slider = new Slider("shot", Array.ConvertAll(shown, s => $"{s}"), count / 2);
        return new([panel], 1, new Sliders([slider], Array.ConvertAll(shown, s => Name(records, s))) { Bytes = 1 });

        double[] Positions(int s) => Shown(all[s].Receivers.Select(x => moving ? x - all[s].Source : x), records.Ring);

        Raster Draw(int s) => Sample(Positions(s), columns, times, (r, n) => all[s].Samples[r][n], Wave);

        static double Width(double[][] ends) => Numbers.Extent(ends) is var (min, max) ? max - min : 0;
    }

    private static string Name(ShotRecords records, int shot) => records.Ring is { } ring
        ? FormattableString.Invariant($"Shot {shot}, source at {Shown([records.Gathers[shot].Source], ring)[0]:0.#}°")
        : FormattableString.Invariant($"Shot {shot}, source at x¹ = {Math.Round(records.Gathers[shot].Source, 12) + 0:G8}");

    /// <summary>Even positions across all the lines, as close as their closest receivers if there is room.</summary>
    private static double[] Columns(IEnumerable<double[]> lines)
    {
        var (from, to) = Numbers.Extent(lines);
        var closest = lines.SelectMany(line => line.Zip(line.Skip(1), (a, b) => b - a)).DefaultIfEmpty(1).Min();
        return Numbers.Spaced(from, to, (int)Math.Min(MostColumns, Math.Round((to - from) / closest) + 1));
    }

    /// <summary>
    /// Each column shows the nearest trace, if one is near, and each row the strongest of its samples. Means would cancel
    /// the waves that are shorter than a block.
    /// </summary>
    private static Raster Sample(double[] x, double[] columns, Axis times, Func<int, int, double> value, string label)
    {
        var near = 0.75 * Math.Max(Spacing(x), Spacing(columns));
        var nearest = Array.ConvertAll(columns, column => Enumerable.Range(0, x.Length).MinBy(r => Math.Abs(x[r] - column)));
        int[][] blocks = [.. Enumerable.Range(0, times.Count).Chunk((times.Count + MostRows - 1) / MostRows)];
        var rows = Array.ConvertAll(blocks, block => (times[block[0]] + times[block[^1]]) / 2);
        return Raster.Sample(columns, rows, Strongest, label, ColorScale.Diverging, smooth: true);

        double Strongest(int row, int column) => Math.Abs(x[nearest[column]] - columns[column]) > near
            ? double.NaN
            : blocks[row].Aggregate(0.0, (most, n) => Math.MaxMagnitude(most, value(nearest[column], n)));

        static double Spacing(double[] line) => (line[^1] - line[0]) / Math.Max(1, line.Length - 1);
    }

    /// <summary>One colour range serves all shots. Its floor keeps the rounding errors of a quiet record pale.</summary>
    private static Panel Clipped(Raster[] shots, int start, string xLabel, string title)
    {
        double[][] rows = [.. shots.SelectMany(raster => raster.Rows)];
        var (min, max) = Numbers.Extent(rows);
        var size = Math.Max(Numbers.SizeQuantile(rows, 0.9), 1e-4 * Math.Max(-min, max));
        var variants = shots.Length > 1 ? Array.ConvertAll(shots, raster => raster.Rows) : [];
        return new(new(xLabel), new(Labels.Time, Reversed: true))
        {
            Title = title,
            Raster = shots[start] with { Range = (-size, size), Variants = variants },
        };
    }
}
