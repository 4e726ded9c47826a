using System.IO.Compression;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.ModelSamples;

namespace BcNotebooks.Tests;

public sealed class ModelFileTests : IDisposable
{
    private const string InPython = "v = 10 + 10 * np.arange(4)[:, None] + np.arange(5)\n";
    private static readonly Matrix<double> FromPython = Matrix<double>.Build.Dense(4, 5, (j, i) => 10 + 10 * j + i);
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("marmousi_dz10.mat", 301, 941, 150, 470, 3536.716, 3185.424, 2857.625)]
    [InlineData("marmousi.npy", 70, 190, 35, 95, 2363.183, 2910, 2517.831)]
    public void Public_models_have_their_known_values(
        string name, int rows, int columns, int row, int column, double value, double bottomLeft, double mean)
    {
        var model = GriddedModel.Load(Fixtures.Reference($"models/{name}"), 10);
        var values = model.Speed.Values;
        Assert.Equal((rows, columns), (values.RowCount, values.ColumnCount));
        Assert.Equal(value, values[row, column], 1e-3);
        Assert.Equal(bottomLeft, values[rows - 1, 0], 1e-3);
        Assert.Equal(mean, values.Enumerate().Average(), 1e-3);
        Assert.Empty(model.Warnings);
        Assert.Contains("Transpose", Assert.Single(model.Transposed().Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Segy_files_of_another_writer_have_their_known_values()
    {
        string[] files = Directory.GetFiles(Fixtures.Reference("models/segy"));
        Assert.Equal(9, files.Length);
        foreach (string file in files)
        {
            var values = GriddedModel.Load(file).Speed.Values;
            bool small = Path.GetFileName(file).StartsWith("small", StringComparison.Ordinal);
            Assert.Equal(small ? (50, 25) : (75, 414), (values.RowCount, values.ColumnCount));
            Assert.Equal(small ? 2.2203 : 4231, values[30, 7], 1e-4);
            Assert.Equal(small ? 4025.3059 : 780251, values.Enumerate().Sum(), 1e-3);
        }
        Bcm.Run("run", Fixtures.Reference("models/avenir.segy"), "--dx", "10")
            .AssertRefused("of its 828768 values", "[0, 0]");
    }

    [Fact]
    public void NumPy_arrays_of_every_real_type_and_order_are_read()
    {
        Fixtures.Python(_folder.Path, InPython + """
            for n, (t, e, o) in enumerate((t, e, o) for t in 'f2 f4 f8 i1 i2 i4 i8 u1 u2 u4 u8'.split()
                for e in '<>' for o in 'CF'):
                np.save(f'{n}.npy', v[None, :, None, :].astype(e + t, order=o))
            np.savez_compressed('one.npz', vp=v, x=np.arange(5), note='text', dx=10)
            np.savez('two.npz', vs=v / 2, vp=v)
            np.savez('unnamed.npz', vs=v / 2, a=v)
            np.save('cube', np.ones((2, 3, 4)))
            """);
        foreach (string name in Enumerable.Range(0, 44).Select(n => $"{n}.npy").Append("one.npz"))
            Assert.Equal(FromPython, GriddedModel.Load(_folder[name]).Speed.Values);
        Assert.Equal(FromPython, GriddedModel.Load(_folder["two.npz"], variable: "vp").Speed.Values);
        Fixtures.AssertRefused(() => GriddedModel.Load(_folder["unnamed.npz"]), "vs (4 × 5)", "'variable'");
        Assert.Equal(FromPython, GriddedModel.Load(_folder["two.npz"]).Speed.Values);
        Fixtures.AssertRefused(() => GriddedModel.Load(_folder["cube.npy"]), "2 × 3 × 4");
    }

    [Fact]
    public void Matlab_files_of_every_numeric_class_are_read()
    {
        Fixtures.Python(_folder.Path, InPython + """
            import scipy.io, h5py
            for t in 'f4 f8 i1 i2 i4 i8 u1 u2 u4 u8'.split():
                for packed in False, True:
                    scipy.io.savemat(f'{t}{packed}.mat',
                        dict(note='text', s=dict(a=1), z=v * 1j, velocity=v.astype(t), dx=10), do_compression=packed)
                    with h5py.File(f'{t}{packed}73.mat', 'w', userblock_size=512) as f:
                        f.create_dataset('velocity', data=v.T.astype(t), compression='gzip' if packed else None)
                        f['dx'] = [[10.0]]
                        f.create_group('#refs#')
                    with open(f'{t}{packed}73.mat', 'r+b') as f: f.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')
            """);
        string[] files = Directory.GetFiles(_folder.Path);
        Assert.Equal(40, files.Length);
        Assert.All(files, file => Assert.Equal(FromPython, GriddedModel.Load(file).Speed.Values));
        Fixtures.AssertRefused(() => GriddedModel.Load(_folder["f8True73.mat"], variable: "vp"), "'vp'",
            "velocity (4 × 5)");
        Fixtures.AssertRefused(() => Load("cut.mat", File.ReadAllBytes(_folder["f8True73.mat"])[..900]), "damaged");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Both_byte_orders_are_read(bool bigEndian)
    {
        Assert.Equal(Values, Load("a.mat", Matlab(Values, compressed: true, bigEndian)).Speed.Values);
        Assert.Equal(Values, Load("a.SEGY", SegY(bigEndian)).Speed.Values);
        File.WriteAllBytes(_folder["vp"], Floats(Values.ToColumnMajorArray(), bigEndian));
        Assert.Equal(Values, GriddedModel.Load(_folder["vp"], nx: Columns, nz: Rows).Speed.Values);
        Assert.Contains(GriddedModel.Load(_folder["vp"], nx: Rows, nz: Columns).Warnings,
            warning => warning.Contains("exchanged"));
        Fixtures.AssertRefused(() => GriddedModel.Load(_folder["vp"], nx: 6, nz: Rows), "96 bytes", "has 80");
        Fixtures.AssertRefused(() => GriddedModel.Load(_folder["vp"]), "'nx'");
    }

    [Fact]
    public void What_claims_or_unpacks_to_too_much_is_refused_before_it_is_allocated()
    {
        var large = Matrix<double>.Build.Dense(1000, 1000, 1500);
        byte[] liar = Bytes(stream => Npy.Write(stream, [1, 2], 2000, 2000));
        (string Name, byte[] Bytes, string Word)[] files =
        [
            ("a.npy", liar, "claims"), ("a.npz", Archive(liar, CompressionLevel.Optimal), "claims"),
            ("a.mat", Matlab(Values, false, claimedRows: 1 << 20), "claims"),
            ("b.mat", Matlab(Values, false)[..^8], "claims"),
            ("a.sgy", SegY(true)[..^8], "claims"),
            ("c.npz", Archive(NumPy(large), CompressionLevel.Optimal), "Limits.Gigabytes"),
            ("c.mat", Matlab(large, true), "Limits.Gigabytes"),
        ];
        Limits.Local.Value = (0.003, null);
        foreach (var (name, bytes, word) in files)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Fixtures.AssertRefused(() => Load(name, bytes), name, word);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
        }
    }

    private GriddedModel Load(string name, byte[] bytes)
    {
        File.WriteAllBytes(_folder[name], bytes);
        return GriddedModel.Load(_folder[name]);
    }
}
