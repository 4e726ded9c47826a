using BcNotebooks.Views;

namespace BcNotebooks.Tests;

public sealed class SafeFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_full_disk_is_named()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no device that is always full.");
        using var folder = new TempFolder();
        using var full =
            new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        Fixtures.AssertRefused(() => SafeFile.Write(folder["a.npy"], _ => full.WriteByte(1)), "a.npy",
            "the disk is full");
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void If_one_file_cannot_be_replaced_all_stay_as_they_were()
    {
        File.WriteAllText(_folder["replaced"], "old");
        File.WriteAllText(_folder["removed"], "old");
        (string, Action<Stream>?)[] files =
            [(_folder["replaced"], New), (_folder["removed"], null), (_folder["added"], New)];
        // A folder that appears after the checks stops a rename on every system, and for every user.
        Fixtures.AssertRefused(
            () => SafeFile.WriteAll([.. files, (_folder["held"], _ => Directory.CreateDirectory(_folder["held"]))]),
            $"Cannot write '{_folder["held"]}'", "Close any program");
        Assert.Equal(["removed: old", "replaced: old"], Content());
        SafeFile.WriteAll(files);
        Assert.Equal(["added: new", "replaced: new"], Content());

        static void New(Stream stream) => stream.Write("new"u8);
    }

    [Fact]
    public void A_result_folder_stays_whole_if_its_old_direct_result_cannot_be_removed()
    {
        File.WriteAllText(_folder["speed.csv"], "old");
        Directory.CreateDirectory(_folder["speed-direct.csv"]);
        Fixtures.AssertRefused(() => Reconstruction.From(Fixtures.Small).Save(_folder.Path), "speed-direct.csv");
        Assert.Equal(["speed.csv: old"], Content());
    }

    private string[] Content() =>
        [.. Directory.GetFiles(_folder.Path)
            .Select(file => $"{Path.GetFileName(file)}: {File.ReadAllText(file)}").Order()];
}
