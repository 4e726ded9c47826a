using System.Buffers.Binary;

namespace BcNotebooks;

/// <summary>Reads a model of bare float32 or float64 values in either byte order, perhaps in Fortran's records.</summary>
internal static class RawFloats
{
    private static readonly NumberType[] Types = [new('f', 4, false), new('f', 4, true), new('f', 8, false), new('f', 8, true)];

    public static ModelArray Read(Stream stream, ModelOptions options)
    {
        Limits.Require($"Reading {stream.Length:N0} bytes", "Save a coarser model or a part of it", 4.0 * stream.Length);
        Check.That(stream.Length <= Array.MaxLength, $"The file holds more than an array can. Save a part of it.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        List<string> notes = [];
        int records = 1;
        if (Types.Select(marker => Records(bytes, marker)).FirstOrDefault(found => found is not null) is { } all)
        {
            // Shorter records hold such things as the sizes.
            int longest = all.Max(record => record.Count), shorter = all.RemoveAll(record => record.Count < longest);
            (records, bytes) = (all.Count, [.. all.SelectMany(record => record)]);
            if (shorter > 0) notes.Add(Invariant($"Of the file's Fortran records, {shorter} shorter ones were left out."));
        }
        bool single = 4.0 * options.Nx * options.Nz == bytes.Length || bytes.Length % 8 != 0;
        var type = Types.Take(single ? 2 : 4).MinBy(candidate => Oddness(bytes, candidate));
        string kind = Invariant($"{(type.BigEndian ? "big-endian " : "")}float{8 * type.Size}");
        if (type != Types[0]) notes.Add($"The values make sense only as {kind}, and were read so.");

        int count = bytes.Length / type.Size;
        var (rows, columns) = FlatModel.SizeOf(count, options, $"{kind} values");
        Check.That((double)rows * columns * type.Size == bytes.Length,
            $"{columns} × {rows} {kind} values ({Argument.Nx} × {Argument.Nz}) take " +
            $"{(double)type.Size * rows * columns:F0} bytes, " +
            $"but the file has {bytes.Length}, which is {count} values. Give sizes with that product.");
        Check.That(records == 1 || records == rows || records == columns,
            $"The file has {records} Fortran records of {count / records} values, neither the rows nor the columns " +
            $"of {columns} × {rows} nodes. Give those two numbers as {Argument.Nx} and {Argument.Nz}, " +
            $"or save the speed alone.");
        ModelArray.SizeOf(rows, columns);
        var values = new double[count];
        type.Decode(bytes, values);
        RawOrder? stated = records == 1 ? null : records == columns ? RawOrder.Columns : RawOrder.Rows;
        return FlatModel.Arrange(values, rows, columns, options.RawOrder ?? stated, notes);
    }

    /// <summary>The records, if each has its length before and after it in a marker of this size and byte order.</summary>
    private static List<ArraySegment<byte>>? Records(byte[] bytes, NumberType marker)
    {
        List<ArraySegment<byte>> records = [];
        for (int at = 0, size = marker.Size; at < bytes.Length; at += records[^1].Count + 2 * size)
        {
            long room = (long)bytes.Length - at - 2 * size, length = room > 0 ? Marker(at) : 0;
            if (length <= 0 || length > room || Marker(at + size + (int)length) != length) return null;
            records.Add(new(bytes, at + size, (int)length));
        }
        return records;

        long Marker(int at) => (marker.Size, marker.BigEndian) switch
        {
            (4, false) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at)),
            (4, true) => BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at)),
            (_, false) => BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(at)),
            _ => BinaryPrimitives.ReadInt64BigEndian(bytes.AsSpan(at)),
        };
    }

    /// <summary>
    /// As the wrong type, the last digits of a number become an exponent, or a number of their own: values are huge or tiny, or
    /// unlike their neighbours. Pairs of float32 can look like float64, which therefore has to win by a margin.
    /// </summary>
    private static double Oddness(byte[] bytes, NumberType type)
    {
        int length = Math.Min(bytes.Length, 1 << 20);
        var values = new double[length / type.Size];
        type.Decode(bytes.AsSpan((bytes.Length - length) / 16 * 8, length).ToArray(), values);
        double wild = values.Count(value => Math.Abs(value) is not (0 or (> 1e-15 and < 1e15)));
        double jumps = values.Zip(values.Skip(1)).Count(pair => Math.Abs(Math.Log10(pair.First / pair.Second)) > 1);
        return (wild + Math.Max(0, jumps - 0.3 * values.Length)) / Math.Max(1, values.Length) + (type.Size == 8 ? 0.1 : 0);
    }
}
