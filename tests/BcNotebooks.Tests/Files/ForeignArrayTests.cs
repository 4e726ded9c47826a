using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.ShotSamples;

namespace BcNotebooks.Tests;

/// <summary>Named arrays as other programs lay them out, and among other things.</summary>
public sealed class ForeignArrayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_layout_of_chunks_gives_the_values_that_h5py_wrote()
    {
        Python(_folder.Path, """
            import h5py
            random = np.random.default_rng(22)
            for version in 'earliest', 'latest':
                with h5py.File(version + '.h5', 'w', libver=version) as file:
                    for case in range(150):
                        shape = random.integers(1, 14, random.integers(1, 4))
                        most = [random.choice([n, n + random.integers(1, 30), None]) for n in shape]
                        chunks = tuple(int(random.integers(1, (m or 16) + 1)) for m in most)
                        file.create_dataset(f'a{case}', data=np.arange(shape.prod()).reshape(shape),
                            dtype=random.choice(['f4', 'f8', 'i2']), chunks=chunks, maxshape=tuple(most),
                            compression=random.choice([None, 'gzip']))
                    file.create_dataset('paged', data=np.arange(6000.).reshape(60, 100), chunks=(1, 2),
                        maxshape=(70, 130))
                    file.create_dataset('long', data=np.arange(6000.).reshape(60, 100), chunks=(1, 2),
                        maxshape=(70, None))
                    early = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
                    early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
                    file.create_dataset('implicit', data=np.arange(60.).reshape(6, 10), chunks=(4, 3), maxshape=(9, 20),
                        dcpl=early)
            """);
        foreach (string name in new[] { "earliest.h5", "latest.h5" })
        {
            using var stream = File.OpenRead(_folder[name]);
            using var file = new Hdf5(stream, matlab: false);
            Assert.Equal(153, file.Arrays.Count);
            // Twice, since reading changes what PureHDF is told of an array.
            foreach (var array in file.Keys.Concat(file.Keys).Select(file.Open))
            {
                double[] values = [.. Enumerable.Repeat(-1.0, (int)array.Count)];
                array.Read((at, piece) => piece.CopyTo(values.AsSpan((int)at)));
                Assert.True(values.Index().All(value => value.Item == value.Index), $"{name}: {array.Name}");
            }
        }
    }

    [Fact]
    public void A_layout_that_cannot_be_read_is_refused_by_name()
    {
        Python(_folder.Path, """
            import h5py
            c = 1500 + np.arange(12.)[:, None] + np.zeros(30)
            with h5py.File('a.h5', 'w', libver='latest') as file:
                file.create_dataset('roomy', data=c, chunks=(5, 7), maxshape=(40, 100))
                file.create_dataset('packed', data=c, compression='lzf')
                file.create_dataset('big', data=c, dtype='>f4')
                file.create_dataset('fine', data=c, chunks=(1, 1), maxshape=(None, 20000))
            """);
        Assert.Equal(1511, GriddedModel.Load(_folder["a.h5"], variable: "roomy").Speed.Values.Row(11).Minimum());
        AssertRefused(() => GriddedModel.Load(_folder["a.h5"], variable: "packed"), "'packed'", "lzf");
        AssertRefused(() => GriddedModel.Load(_folder["a.h5"], variable: "big"), "big-endian");
        AssertRefused(() => GriddedModel.Load(_folder["a.h5"], variable: "fine"), "chunks", "maxshape");
    }

    [Fact]
    public void An_optional_array_that_is_empty_or_something_else_is_passed_over()
    {
        Python(_folder.Path, InPython + """
            import h5py, scipy.io
            with h5py.File('other.h5', 'w') as file:
                for key in d:
                    file['model/depth' if key == 'depth' else key] = np.arange(100.) if key == 'depth' else d[key]
                file['solver/format_version'] = 7
            np.savez('repeated', **{**d, 'depth': [20, 20, 20]})
            np.savez('each', **{**d, 'wavelet': np.ones((3, 7))})
            np.savez('empty', **{**d, 'wavelet': []})
            scipy.io.savemat('empty5.mat', {**d, 'wavelet': np.zeros((0, 0))})
            with h5py.File('empty.mat', 'w', userblock_size=512) as file:
                for key in d: file[key] = np.array([0, 1], 'u8') if key == 'wavelet' else np.atleast_2d(d[key]).T
                file['wavelet'].attrs['MATLAB_empty'] = np.uint8(1)
            with open('empty.mat', 'r+b') as file: file.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')
            """);
        Assert.Contains("'model/depth' (100) was passed over", Assert.Single(Load("other.h5").Warnings),
            StringComparison.Ordinal);
        Assert.Empty(ShotRecords.Load(_folder["other.h5"], depth: 20).Warnings);
        AssertRefused(() => ShotRecords.Load(_folder["other.h5"], "depth=model/depth"), "level");
        Assert.Equal((20, 0), (Load("repeated.npz").SourceDepth, Load("repeated.npz").Warnings.Count));
        Assert.Contains("passed over", Assert.Single(Load("each.npz").Warnings), StringComparison.Ordinal);
        foreach (string name in new[] { "empty.npz", "empty5.mat", "empty.mat" })
            Assert.Equal((null, 0), (Load(name).Wavelet, Load(name).Warnings.Count));
    }

    [Fact]
    public void Unused_receivers_and_sources_are_left_out()
    {
        Python(_folder.Path, InPython + """
            def padded(name, position, shots=u(s, r)):
                np.savez(name, **{**d, 'shots': np.pad(shots, [(0, 0), (0, 2), (0, 0)]),
                    'receivers': np.tile([*r, position, position], (3, 1))})
            padded('deepwave', -10. * 2 ** 31); padded('zeros', 0); padded('mark', -99999)
            np.savez('source', **{**d, 'shots': np.pad(u(s, r), [(0, 1), (0, 0), (0, 0)]), 'sources': [*s, -2. ** 31]})
            """);
        foreach (string name in new[] { "deepwave.npz", "zeros.npz", "mark.npz", "source.npz" })
            Assert.Contains("unused", Assert.Single(Load(name).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Only_keys_that_fit_by_size_are_suggested_and_a_cell_is_called_one()
    {
        Python(_folder.Path, InPython + """
            import scipy.io
            np.savez('fits', data=d['shots'], time=d['t'], xs=s, xr=r, speed=np.ones((4, 6)))
            np.savez('lacks', data=d['shots'], time=d['t'], xr=r, speed=np.ones((4, 6)))
            cells = np.empty(3, object); cells[:] = list(d['shots'])
            scipy.io.savemat('cells.mat', {**d, 'shots': cells})
            """);
        AssertRefused(() => Load("fits.npz"), "shots=data,sources=xs,receivers=xr,t=time");
        Assert.DoesNotContain("sources=", Assert.Throws<InputException>(() => Load("lacks.npz")).Message,
            StringComparison.Ordinal);
        AssertRefused(() => Load("cells.mat"), "shots (a cell array)", "cat(3");
    }

    private ShotRecords Load(string name)
    {
        var records = ShotRecords.Load(_folder[name]);
        AssertKnown(records);
        return records;
    }
}
