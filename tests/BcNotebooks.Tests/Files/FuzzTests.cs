using System.IO.Compression;
using System.Text;
using static BcNotebooks.Tests.ModelSamples;

namespace BcNotebooks.Tests;

/// <summary>
/// A damaged file is read or refused in one line. No other exception may come out. BC_FUZZ_ROUNDS sets the effort.
/// </summary>
[Slow]
public sealed class FuzzTests : IDisposable
{
    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("BC_FUZZ_ROUNDS"), out int rounds) ? rounds : 1000;
    private static readonly string[] Pieces =
        ["\0\0\0\0", "ÿÿÿÿ", "ÿÿÿ\x7F", "\0\0ð\x7F", "-", "0", "99999999999", "e308", "e-320", "nan",
         ",", ";", "\n", "\"", "#", "(", ")", " "];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.npy")]
    [InlineData("stored.npz")]
    [InlineData("packed.npz")]
    [InlineData("plain.mat")]
    [InlineData("packed.mat")]
    [InlineData("a.sgy")]
    [InlineData("a.bin")]
    [InlineData("grid.txt")]
    [InlineData("points.csv")]
    [InlineData("heights.csv")]
    [InlineData("column.txt")]
    [InlineData("octave.txt")]
    [InlineData("records.bin")]
    [InlineData("a.su")]
    [InlineData("cube.sgy")]
    [InlineData("second.sgy")]
    public void Model_files(string name) => FuzzModel(name, byPython: false);

    [Theory]
    [InlineData("struct.mat")]
    [InlineData("packed-struct.mat")]
    [InlineData("73.mat")]
    [InlineData("a.h5")]
    [InlineData("latest.h5")]
    public void Model_files_from_Python(string name)
    {
        Fixtures.Python(_folder.Path, InPython + """
            model = dict(model=dict(note='text', cells=np.array([1, 'a'], object), inner=dict(vp=v), dx=10))
            scipy.io.savemat('struct.mat', model); scipy.io.savemat('packed-struct.mat', model, do_compression=True)
            save73('73.mat', {'model/vp': v, 'dx': 10})
            for name, version in ('a.h5', 'earliest'), ('latest.h5', 'latest'):
                with h5py.File(name, 'w', libver=version) as f:
                    f.create_dataset('g/vp', data=v, chunks=(2, 3)); f['rho'] = v; f['link'] = h5py.SoftLink('/rho')
            """);
        FuzzModel(name, byPython: true);
    }

    private void FuzzModel(string name, bool byPython)
    {
        byte[] whole = name switch
        {
            _ when byPython => File.ReadAllBytes(_folder[name]),
            "a.su" => Traces(Values, bigEndian: false),
            "cube.sgy" =>
                [.. SegY(true)[..3600], .. Traces(Layered(Rows, 6), true, k => [(189, 4, k / 3), (193, 4, k % 3)])],
            "second.sgy" =>
            [
                .. Header(3600, true, (3221, 2, Rows), (3225, 2, 5), (3501, 1, 2), (3505, 2, -1), (3507, 4, 1)),
                .. Encoding.ASCII.GetBytes("((SEG: EndText))".PadRight(3200)),
                .. Traces(Values, true, header: 480),
            ],
            "records.bin" => Raw(Values.ToColumnArrays(), 8, true, 4),
            "heights.csv" => Encoding.UTF8.GetBytes("x (m),Elevation [km],vp (m/s)\n" + Points),
            "column.txt" => Encoding.UTF8.GetBytes(Grid.Replace(',', '\n')),
            "octave.txt" => Encoding.UTF8.GetBytes(Octave),
            "a.npy" => NumPy(Values),
            "stored.npz" => Archive(NumPy(Values), CompressionLevel.NoCompression),
            "packed.npz" => Archive(NumPy(Values), CompressionLevel.Optimal),
            "plain.mat" or "packed.mat" => Matlab(Values, compressed: name == "packed.mat"),
            "a.sgy" => SegY(bigEndian: true),
            "a.bin" => Floats(Values.ToColumnMajorArray(), bigEndian: false),
            _ => Encoding.UTF8.GetBytes(name == "grid.txt" ? Grid : "x,z,speed\n" + Points),
        };
        var focus =
            name switch { "a.sgy" => 3215..3230, "second.sgy" => 3500..3532, "cube.sgy" => 3780..3800, _ => .. };
        Fuzz(name, random => Mutated(whole, random, focus),
            path => GriddedModel.Load(path, nz: name is "a.bin" or "records.bin" or "column.txt" ? Rows : null));
    }

    [Fact]
    public void Survey_files()
    {
        Survey.Simulate(Media.Uniform, Controls.Tents(2).Shifted(4, 1), cell: 0.25).Save(_folder["whole.npz"]);
        byte[] whole = File.ReadAllBytes(_folder["whole.npz"]);
        Fuzz("a.npz", random => Mutated(whole, random, ^600..), path => Survey.Load(path));
        Fuzz("b.npz", Repacked(whole), path => Survey.Load(path));
    }

    [Theory]
    [InlineData("a.npz")]
    [InlineData("repacked.npz")]
    [InlineData("a.sgy")]
    [InlineData("a.su")]
    public void Shot_files(string name) => FuzzShots(name);

    [Theory]
    [InlineData("a.mat")]
    [InlineData("struct.mat")]
    [InlineData("73.mat")]
    [InlineData("a.h5")]
    public void Shot_files_from_Python(string name)
    {
        Fixtures.Python(_folder.Path, InPython + ShotSamples.InPython + """
            scipy.io.savemat('a.mat', d); scipy.io.savemat('struct.mat', dict(run=d)); save73('73.mat', d)
            with h5py.File('a.h5', 'w') as f:
                for key in d:
                    f.create_dataset('run/' + key, data=d[key], compression='gzip' if key == 'shots' else None)
            """);
        FuzzShots(name);
    }

    private void FuzzShots(string name)
    {
        byte[] whole = Path.GetExtension(name) switch
        {
            ".npz" => Bytes(stream => ShotFile.Write(stream, ShotSamples.Moving.WithWavelet(Wavelets.Ricker(100)))),
            ".sgy" or ".su" => ShotSamples.Traces(name == "a.su" ? 0 : 1),
            _ => File.ReadAllBytes(_folder[name]),
        };
        var focus = name switch { "a.sgy" => 3600..3720, "a.su" => ..120, _ => .. };
        Fuzz(name, name == "repacked.npz" ? Repacked(whole) : random => Mutated(whole, random, focus), path =>
        {
            Assert.Null(Record.Exception(() => ShotFile.Holds(path)));
            ShotRecords.Load(path);
        });
    }

    [Theory]
    [InlineData("a.txt")]
    [InlineData("a.csv")]
    [InlineData("a.npy")]
    [InlineData("a.su")]
    public void Wavelet_files(string name)
    {
        byte[] whole = name switch
        {
            "a.txt" => [.. "0\n0.5\n1\n-0.5\n"u8],
            "a.csv" => [.. "t,w\n0,0\n0.005,1\n0.01,-1\n0.015,0\n"u8],
            "a.npy" => Bytes(stream => Npy.Write(stream, [0, 0, 0.005, 1, 0.01, -1, 0.015, 0], 4, 2)),
            _ => ShotSamples.Traces(0, traces: 1),
        };
        Fuzz(name, random => Mutated(whole, random, name == "a.su" ? 108..118 : ..),
            path => ShotSamples.Moving.WithWavelet(path));
    }

    /// <summary>
    /// Damage inside an array, under a correct checksum, reaches the checks behind the archive's own.
    /// </summary>
    private static Func<Random, byte[]> Repacked(byte[] whole)
    {
        using var archive = new ZipArchive(new MemoryStream(whole));
        var arrays = archive.Entries.Select(entry => (entry.Name, Content: Bytes(entry.Open().CopyTo))).ToArray();
        return random => Bytes(stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            int damaged = random.Next(arrays.Length);
            foreach (var (at, (name, content)) in arrays.Index())
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(at == damaged ? Mutated(content, random, ^8..) : content);
            }
        });
    }

    /// <summary>Up to three changes, half of them in the part that matters most.</summary>
    private static byte[] Mutated(byte[] whole, Random random, Range focus)
    {
        List<byte> bytes = [.. whole];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Count > 0; changes--)
        {
            var (start, length) = (random.Next(2) == 0 ? focus : ..).GetOffsetAndLength(whole.Length);
            int at = Math.Min(start + random.Next(length), bytes.Count - 1), kind = random.Next(10);
            byte[] piece = Encoding.Latin1.GetBytes(Pieces[random.Next(Pieces.Length)]);
            if (kind < 3) bytes[at] ^= (byte)(1 << random.Next(8));
            else if (kind < 5) bytes[at] = (byte)random.Next(256);
            else if (kind == 5) bytes.RemoveRange(at, random.Next(2) == 0 ? 1 : bytes.Count - at);
            else
            {
                if (kind > 6) bytes.RemoveRange(at, Math.Min(piece.Length, bytes.Count - at));
                bytes.InsertRange(at, piece);
            }
        }
        return [.. bytes];
    }

    private void Fuzz(string name, Func<Random, byte[]> damage, Action<string> read)
    {
        int refused = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            File.WriteAllBytes(_folder[name], damage(new(seed)));
            var error = Record.Exception(() => read(_folder[name]));
            File.Delete(_folder[name]);
            if (error is null) continue;
            Assert.True(error is InputException && !error.Message.Any(char.IsControl), $"Seed {seed}: {error}");
            refused++;
        }
        Assert.InRange(refused, 1, Rounds - 1);
    }
}
