using System.Text;
using static BcNotebooks.Tests.ModelSamples;

namespace BcNotebooks.Tests;

public sealed class SegyModelTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_revision_and_Seismic_Unix_are_read(bool big)
    {
        // Eight of these traces are as long as an extended header.
        var model = Layered(40, 24);
        byte[] traces = Traces(model, big), blank = Stanza(" "), end = Stanza("((SEG: EndText))");
        byte[] ebcdic = CodePagesEncodingProvider.Instance.GetEncoding(37)!.GetBytes("((SEG: ENDTEXT))".PadRight(3200));
        byte[][] files =
        [
            [.. Head((3505, 2, 1)), .. traces],
            [.. Head((3505, 2, -1)), .. traces],
            [.. Head((3501, 1, 1), (3505, 2, 2)), .. blank, .. blank, .. traces],
            [.. Head((3501, 1, 1), (3505, 2, -1)), .. blank, .. end, .. traces],
            [.. Head((3501, 1, 2), (3505, 2, -1)), .. ebcdic, .. traces],
            [.. Head((3501, 1, 2), (3521, 8, 3700), (3529, 4, 1)), .. new byte[100], .. traces, .. end],
            [.. Head((3501, 1, 2), (3513, 8, 24), (3529, 4, -1)), .. traces, .. end],
            [.. Head((3501, 1, 2), (3507, 4, 1), (3221, 2, 0), (3269, 4, 40)), .. Traces(model, big, header: 480)],
        ];
        Assert.All(files, bytes => Assert.Equal(model, Load("a.sgy", bytes).Speed.Values));
        Assert.Equal(model, Load("a.su", traces).Speed.Values);
        Assert.Empty(Load("a.su", traces).Warnings);

        byte[] Head(params (int, int, long)[] fields) => Header(3600, big, [(3221, 2, 40), (3225, 2, 5), .. fields]);

        static byte[] Stanza(string text) => Encoding.ASCII.GetBytes(text.PadRight(3200));
    }

    [Theory]
    [InlineData(189, 193)]
    [InlineData(9, 21)]
    public void A_cube_is_refused_with_the_option_that_picks_a_line(int inline, int crossline)
    {
        var all = Layered(5, 24);
        byte[] head = Header(3600, true, (3221, 2, 5), (3225, 2, 5));
        byte[] cube = [.. head, .. Traces(all, true, k => [(inline, 4, 100 + k / 8 * 2), (crossline, 4, 11 + k % 8)])];
        Fixtures.AssertRefused(() => Load("a.sgy", cube), "100, 102, 104", "11, 12, … 18", "Inline = 100",
            "Crossline = 11");
        Assert.Equal(all.SubMatrix(0, 5, 8, 8), Load("a.sgy", cube, new() { Inline = 102 }).Speed.Values);
        Assert.Equal([all.Column(1), all.Column(9), all.Column(17)],
            Load("a.sgy", cube, new() { Crossline = 12 }).Speed.Values.EnumerateColumns());
        Fixtures.AssertRefused(() => Load("a.sgy", cube, new() { Inline = 101 }), "100, 102, 104");
        byte[] oblique = [.. head, .. Traces(all, true, k => [(inline, 4, k / 2), (crossline, 4, (k + 1) / 2)])];
        Assert.Empty(Load("a.sgy", oblique).Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1 / 1024.0)]
    public void A_wrong_format_code_draws_advice_that_works(double scale)
    {
        var model = Layered(40, 24) * scale;
        foreach (var (real, wrong) in new[] { (1, 5), (5, 1), (5, 2) })
        {
            byte[] File(int code) =>
                [.. Header(3600, true, (3221, 2, 40), (3225, 2, code)), .. Traces(model, true, ibm: real == 1)];
            Assert.Empty(Load("a.sgy", File(real)).Warnings);
            Assert.Contains(Load("a.sgy", File(wrong)).Warnings,
                warning => warning.Contains($"give ModelOptions.SampleFormat = {real};"));
            Fixtures.AssertRefused(() => Load("a.sgy", File(0)), "SampleFormat");
            Fixtures.AssertRefused(() => Load("a.sgy", File(6)), "SampleFormat");
            // As integers of two bytes, the traces happen to fill the file.
            Assert.Contains(Load("a.sgy", File(3)).Warnings,
                warning => warning.Contains($"give ModelOptions.SampleFormat = {real};"));
            foreach (int code in new[] { wrong, 0, 3, 6 })
                Assert.Equal(model, Load("a.sgy", File(code), new() { SampleFormat = real }).Speed.Values);
        }
    }

    private GriddedModel Load(string name, byte[] bytes, ModelOptions? options = null)
    {
        File.WriteAllBytes(_folder[name], bytes);
        return GriddedModel.LoadWith(_folder[name], options ?? new());
    }
}
