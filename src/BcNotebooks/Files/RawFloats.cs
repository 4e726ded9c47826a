namespace BcNotebooks;

/// <summary>Reads a model of bare float32 values, with depth running fastest.</summary>
internal static class RawFloats
{
    public static ModelArray Read(Stream stream, int? nx, int? nz)
    {
        long count = stream.Length / sizeof(float);
        Check.That((nx ?? nz) is not null,
            $"A raw file does not state its size. Give --nx and --nz; it holds {count} float32 values.");
        Check.That((nx ?? 2) >= 2 && (nz ?? 2) >= 2, $"--nx and --nz must be 2 or more.");
        long across = nx ?? count / nz!.Value, down = nz ?? count / across;
        Check.That((double)across * down * sizeof(float) == stream.Length,
            $"{across} × {down} float32 values (--nx × --nz) take {4.0 * across * down:F0} bytes, " +
            $"but the file has {stream.Length}. Check both numbers.");
        var (rows, columns) = ModelArray.SizeOf(down, across);
        double[] speeds = Values(bigEndian: false);
        List<string> notes = [];
        if (Wild(speeds) > 0 && Values(bigEndian: true) is var big && Wild(big) == 0)
            (speeds, notes) = (big, ["The values make sense only as big-endian, and were read so."]);
        if (Roughness(rows) > 4 * Roughness(columns))
            notes.Add("The model would be much smoother with --nx and --nz exchanged. In a raw file depth must run fastest.");
        return new(Matrix<double>.Build.Dense(rows, columns, speeds), notes);

        double Roughness(int columnLength) =>
            speeds.Zip(speeds.Skip(columnLength), (left, right) => Math.Abs(left - right)).Average();

        double[] Values(bool bigEndian)
        {
            var values = new double[rows * columns];
            stream.Position = 0;
            new NumberType('f', sizeof(float), bigEndian).Read(stream, values);
            return values;
        }

        // In the wrong byte order the last digits of a number become its exponent.
        static int Wild(double[] values) => values.Count(value => Math.Abs(value) is not (0 or (> 1e-15 and < 1e15)));
    }
}
