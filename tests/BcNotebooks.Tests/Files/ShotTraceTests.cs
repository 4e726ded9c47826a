using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.ShotSamples;

namespace BcNotebooks.Tests;

/// <summary>Shot records in SEG-Y and Seismic Unix.</summary>
public sealed class ShotTraceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("seabed-free")]
    [InlineData("water-free")]
    public void Another_writers_files_match_their_twins(string name)
    {
        var records = ShotRecords.Load(Reference($"shots/{name}.sgy"));
        AssertSame(ShotRecords.Load(Reference($"shots/{name}.npz")), records);
        Assert.Empty(records.Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_sample_format_is_read(bool bigEndian)
    {
        foreach (int format in new[] { 0, 1, 2, 3, 5, 6, 8, 9 })
        {
            var records = Load(Traces(format, bigEndian), format == 0 ? "a.su" : "a.sgy");
            AssertKnown(records);
            Assert.Equal((20, 20, 0), (records.SourceDepth, records.ReceiverDepth, records.Warnings.Count));
        }
        // This number of samples reads the same in both byte orders.
        Assert.Equal(Value(80, 40, 256), Load(Traces(0, bigEndian, samples: 257), "a.su").Gathers[2].Traces[4, 256]);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-100, 100)]
    [InlineData(10, 0.1)]
    public void Map_coordinates_are_kept_under_any_scalar(int scalar, double factor)
    {
        int Stored(double value) => (int)Math.Round(value * factor);
        var records = Load(Traces(change: (header, source, receiver) =>
        {
            (header[71], header[73], header[81]) = (scalar, Stored(452000 + source), Stored(452000 + receiver));
            header[77] = header[85] = Stored(6781000);
            (header[69], header[49], header[41]) = (scalar, Stored(10), Stored(scalar == 0 ? 30 : -30));
        }));
        AssertKnown(records, 452000);
        Assert.Equal((10, 30, scalar == 0 ? 1 : 0),
            (records.SourceDepth, records.ReceiverDepth, records.Warnings.Count));
    }

    [Theory]
    [InlineData(8, 6, 452000)]
    [InlineData(8, -6, 452000)]
    [InlineData(-6, 8, 6781000)]
    [InlineData(0, 10, 6781000)]
    public void An_oblique_line_gives_distances_along_it(int east, int north, double start)
    {
        var records = Load(Traces(change: (header, source, receiver) =>
        {
            (header[73], header[77]) = (452000 + east * source / 10, 6781000 + north * source / 10);
            (header[81], header[85]) = (452000 + east * receiver / 10, 6781000 + north * receiver / 10);
        }));
        AssertKnown(records, start);
        Assert.Contains("distances along", Assert.Single(records.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_recording_delay_is_honoured()
    {
        Assert.Equal([0, 0, -8, -7, -6, -5, -4, -3, -2],
            Load(Traces(change: (header, _, _) => header[109] = 8)).Gathers[0].Samples[0]);
        var mixed = Load(Traces(change: (header, source, _) => header[109] = source / 10));
        Assert.Equal([0, 32, 33, 34, 35, 36, 37], mixed.Gathers[1].Samples[0]);
    }

    [Fact]
    public void Auxiliary_traces_and_small_scatter_are_passed_over_with_a_note()
    {
        var records = Load(Traces(change: (header, source, receiver) =>
        {
            (header[69], header[49], header[45], header[41]) = (-10, 0, -50, -200 - source / 10);
            if (receiver == 0) (header[29], header[81], header[85], header[41]) = (4, 999, 999, 0);
        }));
        Assert.All(records.Gathers, gather => Assert.Equal(Receivers[1..], gather.Receivers));
        Assert.Equal((5, 20.4, 2), (records.SourceDepth, Math.Round(records.ReceiverDepth, 9), records.Warnings.Count));
    }

    [Fact]
    public void Geometry_that_cannot_be_used_is_named()
    {
        Refused((header, _, _) => header[73] = header[81] = 0, "no geometry", "byte 73");
        Refused((header, _, _) => header[73] = 0, "no geometry");
        Refused((header, _, receiver) => header[85] = receiver == 20 ? 9 : 0, "crooked");
        Refused((header, source, _) => header[77] = header[85] = source, "3-D");
        Refused((header, _, receiver) => header[41] = -receiver, "the receivers (byte 41)", "level");
        Refused((header, source, _) => header[49] = source, "the sources (byte 49)", "level");
        Refused((header, _, _) => header[89] = 2, "angles", "UTM");
        Refused((header, _, _) => header[109] = 3, "byte 109", "no whole number");
        Refused((header, _, _) => header[109] = -400, "byte 109");
        Refused((header, _, _) => header[29] = 12, "byte 29", "12");
        AssertRefused(() => Load(Traces(0, change: (header, _, _) => header[117] = 0), "a.su"), "sample interval");
        AssertRefused(() => Load(Traces(0)[..^5], "a.su"), "traces of 7 samples", "cut off");

        void Refused(Action<Dictionary<int, int>, int, int> change, params string[] words) =>
            AssertRefused(() => Load(Traces(change: change)), words);
    }

    private ShotRecords Load(byte[] bytes, string name = "a.sgy")
    {
        File.WriteAllBytes(_folder[name], bytes);
        return ShotRecords.Load(_folder[name]);
    }
}
