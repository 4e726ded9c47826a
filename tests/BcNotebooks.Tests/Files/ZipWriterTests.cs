using System.IO.Compression;
using System.IO.Hashing;
using CsCheck;

namespace BcNotebooks.Tests;

public class ZipWriterTests
{
    /// <summary>
    /// Runs of zeros and of other bytes in turn, with lengths around a repetition's and beyond a stored block's.
    /// </summary>
    private static readonly Gen<byte[]> Part = Gen.Select(
        Gen.OneOf(Gen.Int[0, 600], Gen.Int[65_000, 70_000]).Array[0, 6], Gen.Int,
        (lengths, seed) => lengths.SelectMany((length, i) =>
            (i + seed) % 2 == 0 ? new byte[length] : new Random(seed).GetItems<byte>([0, 1, 7, 255], length))
            .ToArray());

    [Fact]
    public void The_librarys_reader_gets_back_what_was_written() =>
        Part.Array[0, 4].Array[1, 3].Seeded().Sample(entries =>
        {
            using var archive = new ZipArchive(Written(entries));
            Assert.Equal(entries.Length, archive.Entries.Count);
            foreach (var (entry, parts) in archive.Entries.Zip(entries))
            {
                byte[] expected = [42, .. parts.SelectMany(part => part)];
                using var found = new MemoryStream();
                entry.Open().CopyTo(found);
                Assert.True(expected.AsSpan().SequenceEqual(found.ToArray()));
                Assert.Equal((expected.Length, Crc32.HashToUInt32(expected)), (entry.Length, entry.Crc32));
            }
        }, iter: 40, threads: 1);

    [Fact]
    public void Zeros_take_a_hundredth_of_their_room() =>
        Assert.InRange(Written([[new byte[1_000_000]]]).Length, 0, 10_000);

    private static MemoryStream Written(byte[][][] entries)
    {
        var stream = new MemoryStream();
        using var writer = new ZipWriter(stream);
        foreach (var (i, parts) in entries.Index()) writer.Add($"{i}.bin", [42], parts);
        return stream;
    }
}
