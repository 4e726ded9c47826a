namespace BcNotebooks;

/// <summary>Reads a model of bare float32 or float64 values in either byte order, perhaps in Fortran records.</summary>
internal static class RawFloats
{
    /// <summary>The types that a file may hold, the most usual first.</summary>
    private static readonly NumberType[] Types =
        [new('f', 4, false), new('f', 4, true), new('f', 8, false), new('f', 8, true)];

    public static ModelArray Read(Stream stream, ModelOptions options)
    {
        const double Copies = 4; // The bytes, those less the records' markers, and doubles of up to twice the size.
        long length = stream.Length;
        StoredArray.RequireRoom($"Reading {length:N0} bytes", ModelArray.SaveLess, Copies * length, length);
        var whole = new byte[length];
        stream.ReadExactly(whole);
        List<string> notes = [];
        var (bytes, records) = WithoutRecordMarkers(whole, notes);

        bool mayBeDouble = bytes.Length % sizeof(double) == 0
            && (double)sizeof(float) * options.Nx * options.Nz != bytes.Length;
        var candidates = Types.Where(type => mayBeDouble || type.Size == sizeof(float));
        var type = candidates.MinBy(candidate => Implausibility(bytes, candidate));
        string kind = $"{(type.BigEndian ? "big-endian " : "")}float{8 * type.Size}";
        if (type != Types[0]) notes.Add($"The values make sense only as {kind}, and were read so.");

        int count = bytes.Length / type.Size;
        var (rows, columns) = FlatModel.SizeOf(count, options, $"{kind} values");
        double needed = (double)rows * columns * type.Size;
        Check.That(needed == bytes.Length,
            $"{columns} × {rows} {kind} values ({Argument.Nx} × {Argument.Nz}) take {needed:F0} bytes, " +
            $"but the file has {bytes.Length}, which is {count} values. Give sizes with that product.");
        Check.That(records == 1 || records == rows || records == columns,
            $"The file has {records} Fortran records of {count / records} values, neither the rows nor the columns " +
            $"of {columns} × {rows} nodes. Give those two numbers as {Argument.Nx} and {Argument.Nz}, " +
            $"or save the speed alone.");
        ModelArray.SizeOf(rows, columns);
        var values = new double[count];
        type.Decode(bytes, values);

        var order = options.RawOrder;
        if (records > 1) order ??= records == columns ? RawOrder.Columns : RawOrder.Rows;
        return FlatModel.Arrange(values, rows, columns, order, notes);
    }

    /// <summary>
    /// The bytes of the values, and the number of their records. A file with no markers is one record.
    /// </summary>
    private static (byte[] Bytes, int Records) WithoutRecordMarkers(byte[] file, List<string> notes)
    {
        // The markers are integers, with the same choice of size and byte order as the values.
        var tries = Types.Select(type => Records(file, marker: type with { Kind = 'i' }));
        if (tries.FirstOrDefault(found => found is not null) is not { } records) return (file, 1);

        // Shorter records hold such things as the sizes.
        int longest = records.Max(record => record.Count);
        int shorter = records.RemoveAll(record => record.Count < longest);
        if (shorter > 0) notes.Add($"Of the file's Fortran records, {shorter} shorter ones were left out.");
        return ([.. records.SelectMany(record => record)], records.Count);
    }

    /// <summary>
    /// Fortran writes the length of a record before and after it. This gives null if that fails once.
    /// </summary>
    private static List<ArraySegment<byte>>? Records(byte[] file, NumberType marker)
    {
        List<ArraySegment<byte>> records = [];
        for (int at = 0; at < file.Length; at += records[^1].Count + 2 * marker.Size)
        {
            int start = at + marker.Size, room = file.Length - start - marker.Size;
            double length = room > 0 ? marker.DecodeOne(file.AsSpan(at)) : 0;
            if (length <= 0 || length > room) return null;
            if (marker.DecodeOne(file.AsSpan(start + (int)length)) != length) return null;
            records.Add(new(file, start, (int)length));
        }
        return records;
    }

    /// <summary>
    /// About the share of the values that make no sense as this type, in the middle of the file. As the wrong type, the
    /// last digits of a number become an exponent, or a number of their own. So values come out huge or tiny, or differ
    /// tenfold from their neighbours.
    /// </summary>
    private static double Implausibility(byte[] bytes, NumberType type)
    {
        const int SampledBytes = 1 << 20;
        const double Huge = 1e15, Tiny = 1e-15; // Generous bounds for a speed, slowness or density in any unit.
        // Both are empirical. A model may have real jumps, and pairs of float32 can look like float64.
        const double ToleratedJumps = 0.3, HandicapOfFloat64 = 0.1;

        int length = Math.Min(bytes.Length, SampledBytes);
        int start = (bytes.Length - length) / 2 / sizeof(double) * sizeof(double);
        var values = new double[length / type.Size];
        type.Decode(bytes.AsSpan(start, length).ToArray(), values);
        double extremes = values.Count(value => Math.Abs(value) is not (0 or (> Tiny and < Huge)));
        double jumps = values.Zip(values.Skip(1)).Count(pair => Math.Abs(Math.Log10(pair.First / pair.Second)) > 1);
        double share = (extremes + Math.Max(0, jumps - ToleratedJumps * values.Length)) / Math.Max(1, values.Length);
        return share + (type.Size == sizeof(double) ? HandicapOfFloat64 : 0);
    }
}
