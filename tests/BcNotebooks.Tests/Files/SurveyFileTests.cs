using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class SurveyFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SurveyFileTests() => Small.Save(_folder["ours.npz"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_saved_survey_comes_back_whole()
    {
        var loaded = Survey.Load(_folder["ours.npz"]);
        Assert.Equal(Small.Samples, loaded.Samples);
        Assert.Equal((Small.Shapes, Small.Pulse, Small.Aperture, 0.5, 8),
            (loaded.Shapes, loaded.Pulse, loaded.Aperture, loaded.ObservationTime, loaded.Shifts));
        Assert.Equal(Small.Receivers.End, loaded.Receivers.End, 1e-12);
    }

    [Fact]
    public void NumPy_reads_ours()
    {
        string printed = Python(_folder.Path,
            "d = np.load('ours.npz'); print(d['response'].shape, d['shifts'], d['T'], " +
            "d['format_version'], '%.5f' % d['response'][2, 50, 5])");
        string sample = FormattableString.Invariant($"{Small.Response(2)[50, 5]:F5}");
        Assert.Equal($"(7, {Small.Receivers.Count}, {Small.Times.Count}) 8 0.5 1 {sample}", printed);
    }

    [Theory]
    [InlineData("savez", "pass")]
    [InlineData("savez_compressed", "del d['format_version']")]
    [InlineData("savez", "d['response'] = np.asfortranarray(d['response'].astype('>f8')); " +
        "d['shapes'] = np.asfortranarray(d['shapes'])")]
    [InlineData("savez",
        "d['x'] = d['x'].astype('f4'); d['shifts'] = [8.0]; d['aperture'] = [-1, 1]; d['note'] = 'any text'")]
    [InlineData("savez", "d['response'][:, 0, -1] = np.nan")]
    public void We_read_NumPys(string function, string change) =>
        Assert.Equal(Small.Samples, Survey.Load(Rewritten(change, function)).Samples);

    [Theory]
    [InlineData("del d['pulse']", "'pulse' is missing")]
    [InlineData("d['response'][3, 60, 9] = np.nan", "NaN for shape 3, receiver 60, time sample 9")]
    [InlineData("d['shapes'][1, 2] = np.inf", "'shapes' holds a NaN or an infinite")]
    [InlineData("d['T'] = 0.7", "shorter than 2T")]
    [InlineData("d['x'][5] += 0.01", "'x' must be evenly spaced")]
    [InlineData("d['pulse'] = d['pulse'][1:]", "'pulse' has")]
    [InlineData("d['response'] = d['response'] * 1j", "real numbers")]
    [InlineData("d['format_version'] = 2", "Update BcNotebooks")]
    [InlineData("d['aperture'] = [-1000, 1000]", "same unit")]
    public void A_faulty_survey_is_named(string change, string words)
    {
        string path = Rewritten(change);
        AssertRefused(() => Survey.Load(path), "theirs.npz", words);
    }

    [Theory]
    [InlineData(0, "empty")]
    [InlineData(0.5, "cut off")]
    [InlineData(0.9999, "cut off")]
    public void A_cut_off_file_is_named(double part, string words)
    {
        byte[] bytes = File.ReadAllBytes(_folder["ours.npz"]);
        File.WriteAllBytes(_folder["cut.npz"], bytes[..(int)(part * bytes.Length)]);
        AssertRefused(() => Survey.Load(_folder["cut.npz"]), "cut.npz", words);
    }

    [Fact]
    public void A_flipped_bit_is_noticed()
    {
        string path = Rewritten("pass");
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(path, bytes);
        AssertRefused(() => Survey.Load(path), "checksum");
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_and_nothing_else()
    {
        AssertRefused(() => SafeFile.Write(_folder["ours.npz"],
            stream => { stream.WriteByte(1); throw new IOException("The disk is full."); }), "disk is full");
        Assert.Equal(Small.Samples, Survey.Load(Assert.Single(Directory.GetFiles(_folder.Path))).Samples);
    }

    private string Rewritten(string change, string function = "savez")
    {
        Python(_folder.Path, $"d = dict(np.load('ours.npz'))\n{change}\nnp.{function}('theirs.npz', **d)");
        return _folder["theirs.npz"];
    }
}
