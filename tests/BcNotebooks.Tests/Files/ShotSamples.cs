using System.Buffers.Binary;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>
/// Small shot records whose every sample tells its source, receiver and time; also written byte by byte.
/// </summary>
internal static class ShotSamples
{
    public const int Samples = 7;
    public const double Interval = 0.004;

    /// <summary>The same records as NumPy arrays, in the dictionary d.</summary>
    public const string InPython = """
        def u(s, r): return s[:, None, None] + r[..., None] / 10 * 7 + np.arange(7) - 8
        s, r = np.array([0., 40, 80]), np.arange(5) * 10.
        d = dict(shots=u(s, r), sources=s, receivers=r, t=np.arange(7) * 0.004, wavelet=[0, 1, -1, 0, 0, 0, 0],
            depth=20)

        """;

    public static readonly double[] Sources = [0, 40, 80], Receivers = [0, 10, 20, 30, 40];

    /// <summary>A spread that moves and shrinks, at two depths, with no wavelet.</summary>
    public static ShotRecords Moving => new(
        Sources.Select((source, shot) => GatherAt(source, [.. Receivers.Skip(shot).Select(x => x + source)])),
        new(0, Interval, Samples), depth: 5, receiverDepth: 7.5);

    public static double Value(double source, double receiver, int sample) => source + receiver / 10 * 7 + sample - 8;

    public static Gather GatherAt(double source, double[] receivers) =>
        new(source, receivers,
            Matrix<double>.Build.Dense(receivers.Length, Samples, (i, n) => Value(source, receivers[i], n)));

    /// <summary>The records are those of the samples, with the line moved by an offset.</summary>
    public static void AssertKnown(ShotRecords records, double offset = 0, int shots = 3)
    {
        Assert.Equal((shots, Samples), (records.Gathers.Count, records.Times.Count));
        Assert.Equal(Interval, records.Times.Step, 1e-9);
        foreach (var (source, gather) in Sources.Zip(records.Gathers))
        {
            Assert.Equal(source + offset, gather.Source, 1e-6);
            Assert.Equal(Receivers, gather.Receivers.Select(x => Math.Round(x - offset, 6) + 0));
            Assert.Equal(GatherAt(source, Receivers).Traces, gather.Traces);
        }
    }

    public static void AssertSame(ShotRecords expected, ShotRecords actual)
    {
        Assert.Equal((expected.SourceDepth, expected.ReceiverDepth, expected.Times.Count),
            (actual.SourceDepth, actual.ReceiverDepth, actual.Times.Count));
        Assert.Equal(expected.Times.Step, actual.Times.Step, 1e-15);
        Assert.Equal(expected.Gathers.Select(gather => gather.Source), actual.Gathers.Select(gather => gather.Source));
        foreach (var (one, other) in expected.Gathers.Zip(actual.Gathers))
        {
            Assert.Equal(one.Receivers, other.Receivers);
            Assert.Equal(one.Traces, other.Traces);
        }
    }

    /// <summary>SEG-Y of a sample format, or Seismic Unix for the format 0, with the traces shuffled.</summary>
    /// <param name="change">Alters the header of a source and a receiver, by the standard's byte numbers.</param>
    public static byte[] Traces(int format = 5, bool bigEndian = true,
        Action<Dictionary<int, int>, int, int>? change = null, int samples = Samples, int traces = 15)
    {
        var pairs = Sources.SelectMany(_ => Receivers, (source, receiver) => ((int)source, (int)receiver))
            .Take(traces).ToArray();
        new Random(1).Shuffle(pairs);
        List<byte> file =
            format == 0 ? [] : [.. Header(3600, new() { [3217] = 4000, [3221] = samples, [3225] = format })];
        foreach (var (source, receiver) in pairs)
        {
            Dictionary<int, int> fields = new()
            {
                [29] = 1,
                [41] = -20,
                [49] = 20,
                [73] = source,
                [81] = receiver,
                [115] = samples,
                [117] = 4000,
            };
            change?.Invoke(fields, source, receiver);
            file.AddRange(Header(240, fields));
            file.AddRange(Enumerable.Range(0, samples).SelectMany(n => Sample((int)Value(source, receiver, n))));
        }
        return [.. file];

        byte[] Header(int length, Dictionary<int, int> fields)
        {
            var header = new byte[length];
            foreach (var (at, value) in fields)
                Word(value, at is 41 or 45 or 49 or 53 or 57 or 73 or 77 or 81 or 85 ? 4 : 2).CopyTo(header, at - 1);
            return header;
        }

        byte[] Sample(int value) => format switch
        {
            // 16³ times a fraction of 24 bits.
            1 => Word((value < 0 ? 0xC3000000 : 0x43000000) | (long)Math.Abs(value) << 12, 4),
            0 or 5 => Word(BitConverter.SingleToInt32Bits(value), 4),
            6 => Word(BitConverter.DoubleToInt64Bits(value), 8),
            _ => Word(value, format switch { 2 => 4, 3 => 2, 8 => 1, _ => 8 }),
        };

        byte[] Word(long value, int size) => bigEndian
            ? BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value))[^size..]
            : BitConverter.GetBytes(value)[..size];
    }
}
