using System.Buffers.Binary;
using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.ShotSamples;

namespace BcNotebooks.Tests;

/// <summary>
/// Heights, intervals, weights and delays in the headers of SEG-Y, as the standard and other programs fill them.
/// </summary>
public sealed class ShotHeaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(-25, 0, 20, 0, 20, 25, null)] // At sea.
    [InlineData(-25, -20, 0, 0, 20, 25, null)] // A solver that gives the source an elevation.
    [InlineData(-25, -20, 20, 0, 20, 25, null)]
    [InlineData(1500, 1500, 0, 0, 0, 0, null)] // On land.
    [InlineData(1500, 1500, 12, 0, 12, 0, null)]
    [InlineData(330, 350, 20, 0, 20, 20, null)] // In a lake.
    [InlineData(-420, -400, 15, 0, 15, 20, null)] // In a lake below sea level.
    [InlineData(330, 0, 20, 350, 20, 20, "datum")]
    [InlineData(330, 325, 20, 0, 20, 15, "source itself")]
    [InlineData(1500, 0, 0, 0, 0, 0, "that of the top")]
    [InlineData(0, 0, 20, 0, 20, 20, "no elevation (byte 41)")]
    [InlineData(-20, 0, 0, 0, 20, 20, "no depth (byte 49)")]
    [InlineData(0, 0, 0, 0, 0, 0, null)]
    public void Depths_count_from_the_top(
        int receiver, int surface, int depth, int datum, double sourceDepth, double receiverDepth, string? warning)
    {
        var records = Load(Traces(change: (header, _, _) =>
            (header[41], header[45], header[49], header[53], header[57]) = (receiver, surface, depth, datum, datum)));
        AssertKnown(records);
        Assert.Equal((sourceDepth, receiverDepth), (records.SourceDepth, records.ReceiverDepth));
        if (warning is null) Assert.Empty(records.Warnings);
        else Assert.Contains(warning, Assert.Single(records.Warnings), StringComparison.Ordinal);
        Assert.Empty(records.WithDepth(7).Warnings);
    }

    [Fact]
    public void A_given_depth_overrules_whatever_the_headers_hold()
    {
        File.WriteAllBytes(_folder["a.sgy"],
            Traces(change: (header, source, receiver) => (header[41], header[49]) = (receiver, source)));
        AssertRefused(() => ShotRecords.Load(_folder["a.sgy"]), "level");
        var records = ShotRecords.Load(_folder["a.sgy"], depth: 12);
        Assert.Equal((12, 12), (records.SourceDepth, records.ReceiverDepth));
    }

    [Fact]
    public void A_vertical_coordinate_in_y_is_passed_over()
    {
        var records = Load(Traces(change: (header, _, _) =>
            (header[41], header[49], header[77], header[85]) = (0, 0, 2980, 2960)));
        AssertKnown(records);
        Assert.Contains("vertical", Assert.Single(records.Warnings), StringComparison.Ordinal);
        // With depths in their own fields, these are two parallel lines.
        AssertRefused(() => Load(Traces(change: (header, _, _) => (header[77], header[85]) = (2980, 2960))), "3-D");
    }

    [Fact]
    public void Intervals_that_disagree_are_both_named()
    {
        AssertRefused(() => Load(With(Traces(), (3217, 2000))), "2000 µs", "4000 µs");
        AssertRefused(
            () => Load(Traces(0, change: (header, source, _) => header[117] = source > 0 ? 4000 : 2000), "a.su"),
            "2000 µs", "4000 µs");
        var vouched = Load(With(Traces(change: (header, _, _) => header[117] = 1000), (3501, 0x100), (3503, 1)));
        AssertKnown(vouched);
        Assert.Matches("4000 µs.*1000 µs", Assert.Single(vouched.Warnings));
    }

    [Fact]
    public void An_interval_is_found_in_whichever_header_holds_a_sound_one()
    {
        AssertKnown(Load(With(Traces(), (3217, 0))));
        AssertKnown(Load(With(Traces(), (3217, -2))));
        AssertKnown(Load(Traces(change: (header, _, _) => header[117] = -2)));
        Assert.Equal(0.04, Load(With(Traces(change: (header, _, _) => header[117] = 40000), (3217, 40000))).Times.Step);

        foreach (int rounded in new[] { 0, 62 })
        {
            byte[] file = With(Traces(change: (header, _, _) => header[117] = rounded), (3217, rounded), (3501, 0x200));
            BinaryPrimitives.WriteDoubleBigEndian(file.AsSpan(3272), 62.5);
            Assert.Equal((62.5e-6, 0), (Load(file).Times.Step, Load(file).Warnings.Count));
        }
    }

    [Fact]
    public void The_doubles_of_revision_2_override_the_integers()
    {
        byte[] plain = With(Traces(), (3501, 0x200), (3509, 1));
        List<byte> file = [.. plain[..3600]];
        foreach (byte[] trace in plain[3600..].Chunk(240 + 4 * Samples))
        {
            var extension = new byte[240];
            "SEG00001"u8.CopyTo(extension.AsSpan(232));
            (int, double)[] doubles = [(33, -7.25), (57, 6.5), (97, Integer(73) + 0.125), (113, Integer(81) + 0.125)];
            foreach (var (at, value) in doubles)
                BinaryPrimitives.WriteDoubleBigEndian(extension.AsSpan(at - 1), value);
            file.AddRange([.. trace[..240], .. extension, .. trace[240..]]);

            double Integer(int at) => BinaryPrimitives.ReadInt32BigEndian(trace.AsSpan(at - 1));
        }
        var records = Load([.. file]);
        AssertKnown(records, offset: 0.125);
        Assert.Equal((6.5, 7.25), (records.SourceDepth, records.ReceiverDepth));
    }

    [Fact]
    public void Each_trace_has_its_own_weight()
    {
        var records = Load(Traces(format: 2, change: (header, _, receiver) => header[169] = receiver / 10));
        Assert.All(Enumerable.Range(0, 5),
            i => Assert.Equal(Value(40, 10 * i, 3) / (1 << i), records.Gathers[1].Traces[i, 3]));
        AssertKnown(Load(Traces(change: (header, _, _) => header[169] = 8224)));
    }

    [Fact]
    public void Samples_before_the_time_0_are_kept_unless_they_are_quiet()
    {
        var early = Load(Traces(change: (header, _, _) => header[109] = -8));
        AssertKnown(early);
        Assert.Contains("8 ms before", Assert.Single(early.Warnings), StringComparison.Ordinal);

        byte[] file = Traces(change: (header, _, _) => header[109] = -8);
        for (int at = 3600 + 240; at < file.Length; at += 240 + 4 * Samples) file.AsSpan(at, 8).Clear();
        Assert.Equal([-6, -5, -4, -3, -2], Load(file).Gathers[0].Samples[0]);
    }

    [Fact]
    public void Traces_at_an_absurd_position_are_unused()
    {
        var records =
            Load(Traces(change: (header, _, receiver) => header[81] = receiver >= 30 ? int.MinValue : receiver));
        Assert.All(records.Gathers, gather => Assert.Equal(Receivers[..3], gather.Receivers));
        Assert.Contains("stray position", Assert.Single(records.Warnings), StringComparison.Ordinal);

        // On a map, a header that was never set lies far away.
        var onMap = Load(Traces(change: (header, source, receiver) => (header[73], header[77], header[81], header[85]) =
            (source == 80 ? 0 : 452000 + source, source == 80 ? 0 : 6781000, 452000 + receiver, 6781000)));
        AssertKnown(onMap, 452000, shots: 2);
    }

    [Fact]
    public void A_refusal_shows_what_the_reader_had_guessed()
    {
        AssertRefused(() => Load(With(Traces(change: (header, _, _) => header[109] = 3), (3217, -2))),
            "no whole number", "65534 µs");
        var records = Load(Traces(change: (header, _, _) => header[41] = 0));
        AssertRefused(() => records.Convert(Top.Free), "3 sources", "no elevation (byte 41)");
    }

    private static byte[] With(byte[] file, params (int At, int Value)[] fields)
    {
        foreach (var (at, value) in fields) BinaryPrimitives.WriteInt16BigEndian(file.AsSpan(at - 1), (short)value);
        return file;
    }

    private ShotRecords Load(byte[] bytes, string name = "a.sgy")
    {
        File.WriteAllBytes(_folder[name], bytes);
        return ShotRecords.Load(_folder[name]);
    }
}
