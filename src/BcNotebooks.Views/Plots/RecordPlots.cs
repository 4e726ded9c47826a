using static System.FormattableString;

namespace BcNotebooks.Views;

/// <summary>Figures of shot records, as gathers: the receivers run across, and time runs downwards.</summary>
public static class RecordPlots
{
    private const int MostColumns = 192, MostRows = 256, MostShots = 41;

    /// <summary>The values in all pictures of a slider together, which keeps the figure to about 1 MB.</summary>
    private const int MostValues = 540_000;

    private const string Wave = "wave u";

    /// <summary>
    /// The gather of one shot, or by default a slider over the shots that starts at the middle one. The strong direct
    /// wave saturates, so that echoes show. The slider draws receivers that move with the source at their offsets.
    /// </summary>
    public static Figure Plot(this ShotRecords records, int? shot = null)
    {
        if (shot is null && records.Gathers.Count > 1) return WithSlider(records);
        int index = Check.Between(shot ?? 0, 0, records.Gathers.Count - 1, "The shot");
        string title = $"{Name(records, index)}, colours clipped";
        return new(Picture(records.Gathers[index], records.Times, records.Ring, title, Wave));
    }

    /// <summary>One gather as a panel. The receivers of a ring are shown by their angle from element 0.</summary>
    internal static Panel Picture(Gather gather, Axis times, Ring? ring, string title, string label)
    {
        double[] x = AsDrawn(gather.Receivers, ring);
        var raster = Sample(gather, x, Columns([x]), times, label);
        return Clipped([raster], start: 0, ReceiverLabel(ring), title);
    }

    private static double[] AsDrawn(IEnumerable<double> positions, Ring? ring) =>
        ring is null ? [.. positions] : RingPlots.Degrees(positions, ring);

    private static string ReceiverLabel(Ring? ring) =>
        ring is null ? "receiver x¹ [length]" : "receiver, from element 0 [degrees]";

    private static Figure WithSlider(ShotRecords records)
    {
        var gathers = records.Gathers;
        bool usesOffsets = records.Ring is null && ReceiversMoveWithSource(gathers);
        var columns = Columns(gathers.Select(Positions));

        // An odd number of shots has a middle one.
        int valuesPerShot = Draw(0).Rows.Length * columns.Length;
        int room = Math.Min(MostShots, MostValues / valuesPerShot);
        int count = Math.Min(gathers.Count, (room - 1) | 1);
        int[] shown = Array.ConvertAll(Numbers.Spaced(0, gathers.Count - 1, count), s => (int)Math.Floor(s + 0.5));

        string label = usesOffsets ? "receiver − source [length]" : ReceiverLabel(records.Ring);
        var panel = Clipped(Array.ConvertAll(shown, Draw), count / 2, label, "Gather, colours clipped");
        var slider = new Slider("shot", Array.ConvertAll(shown, shot => $"{shot}"), count / 2);
        var sliders = new Sliders([slider], Array.ConvertAll(shown, shot => Name(records, shot))) { Bytes = 1 };
        return new(new Drawing([panel], Columns: 1) { Sliders = sliders });

        double[] Positions(Gather gather) =>
            AsDrawn(gather.Receivers.Select(x => usesOffsets ? x - gather.Source : x), records.Ring);

        Raster Draw(int shot) => Sample(gathers[shot], Positions(gathers[shot]), columns, records.Times, Wave);
    }

    /// <summary>Whether the offsets from the sources span less than the receivers' positions do.</summary>
    private static bool ReceiversMoveWithSource(IReadOnlyList<Gather> gathers)
    {
        return Span(gather => gather.Source) < Span(_ => 0);

        double Span(Func<Gather, double> origin) =>
            gathers.Max(gather => gather.Receivers[^1] - origin(gather))
            - gathers.Min(gather => gather.Receivers[0] - origin(gather));
    }

    private static string Name(ShotRecords records, int shot)
    {
        double source = AsDrawn([records.Gathers[shot].Source], records.Ring)[0];

        // Rounding and adding zero show a rounding error, or −0, as 0.
        return records.Ring is null
            ? Invariant($"Shot {shot}, source at x¹ = {Math.Round(source, 12) + 0:G8}")
            : Invariant($"Shot {shot}, source at {source:0.#}°");
    }

    /// <summary>Even positions across all the lines, as close as their closest receivers if there is room.</summary>
    private static double[] Columns(IEnumerable<double[]> lines)
    {
        var (from, to) = Numbers.Extent(lines);
        var closest = lines.SelectMany(line => line.Zip(line.Skip(1), (a, b) => b - a)).DefaultIfEmpty(1).Min();
        return Numbers.Spaced(from, to, (int)Math.Min(MostColumns, Math.Round((to - from) / closest) + 1));
    }

    /// <summary>
    /// Each column shows the nearest of the traces, which lie at <paramref name="x"/>, if one is near. Each row shows
    /// the strongest of its samples, since means would cancel the waves that are shorter than a block.
    /// </summary>
    private static Raster Sample(Gather gather, double[] x, double[] columns, Axis times, string label)
    {
        // This is more than half a spacing and less than a whole one, so only a missing receiver leaves a gap.
        double near = 0.75 * Math.Max(Spacing(x), Spacing(columns));
        int[] nearest = Array.ConvertAll(columns, at => Enumerable.Range(0, x.Length).MinBy(r => Math.Abs(x[r] - at)));
        int[][] blocks = [.. Enumerable.Range(0, times.Count).Chunk((times.Count + MostRows - 1) / MostRows)];
        var rows = Array.ConvertAll(blocks, block => (times[block[0]] + times[block[^1]]) / 2);
        return Raster.Sample(columns, rows, Strongest, label, ColorScale.Diverging, smooth: true);

        double Strongest(int row, int column)
        {
            int receiver = nearest[column];
            if (Math.Abs(x[receiver] - columns[column]) > near) return double.NaN;
            return blocks[row].Aggregate(0.0, (most, n) => Math.MaxMagnitude(most, gather.Samples[receiver][n]));
        }

        static double Spacing(double[] line) => (line[^1] - line[0]) / Math.Max(1, line.Length - 1);
    }

    /// <summary>A panel that shows one of the shots at first. One colour range serves them all.</summary>
    private static Panel Clipped(Raster[] shots, int start, string xLabel, string title)
    {
        // The range is at least this share of the peak, which keeps the rounding errors of a quiet record pale.
        const double LeastRange = 1e-4;
        double[][] rows = [.. shots.SelectMany(raster => raster.Rows)];
        var (min, max) = Numbers.Extent(rows);
        double size = Math.Max(Numbers.SizeQuantile(rows, share: 0.9), LeastRange * Math.Max(-min, max));
        var variants = shots.Length > 1 ? Array.ConvertAll(shots, raster => raster.Rows) : [];
        var first = shots[start] with { Range = (-size, size), Variants = variants };
        return Panel.Downwards(title, xLabel, Labels.Time, first);
    }
}
