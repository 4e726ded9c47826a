using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.ShotSamples;

namespace BcNotebooks.Tests;

public sealed class ShotFileTests : IDisposable
{
    /// <summary>Saves d as NAME.npz, as MATLAB 5, 7 and 7.3, and as HDF5 in two ways.</summary>
    private const string SaveAll = """
        import scipy.io, h5py
        def save(name, d):
            np.savez(name, **d)
            for version in 5, 7: scipy.io.savemat(f'{name}-{version}.mat', d, do_compression=version == 7)
            with h5py.File(name + '-73.mat', 'w', userblock_size=512) as f:
                for key in d: f.create_dataset(key, data=np.atleast_2d(d[key]).T, compression='gzip')
            with open(name + '-73.mat', 'r+b') as f: f.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')
            with h5py.File(name + '.h5', 'w') as f:
                for key in d: f[key] = d[key]
                f['note'] = 'text'
            with h5py.File(name + '.hdf5', 'w', libver='latest') as f:
                for key in d: f.create_dataset('run/' + key, data=d[key],
                    chunks=tuple(min(n, 2) for n in np.shape(d[key])) or None)

        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Records_of_version_1_open_with_their_known_values()
    {
        var records =
            ShotRecords.Load(Path.Combine(Root, "tests", "BcNotebooks.Tests", "Version1", "shots", "moving.npz"));
        AssertSame(Moving, records);
        Assert.Equal([100, 110, 120], records.Gathers[2].Receivers);
        Assert.Equal((5, 7.5, 152), (records.SourceDepth, records.ReceiverDepth, records.Gathers[2].Traces[1, 3]));
        Assert.Equal(Wavelets.Ricker(100)(0.008), records.Wavelet![2], 1e-12);
        Assert.Empty(records.Warnings);
    }

    [Fact]
    public void Saved_records_come_back_whole()
    {
        ShotRecords Of(params Gather[] gathers) => new(gathers, new(0, Interval, Samples), [1, -1]);
        foreach (var records in new[]
        {
            Moving, Of([.. Sources.Select(source => GatherAt(source, Receivers))]), Of(GatherAt(0, [10])),
            Of(GatherAt(0, [10]), GatherAt(5, [20])), Of(GatherAt(0, [10, 20]), GatherAt(5, [20, 30])),
        })
        {
            records.Save(_folder["ours.npz"]);
            var loaded = ShotRecords.Load(_folder["ours.npz"]);
            AssertSame(records, loaded);
            Assert.Equal(records.Wavelet, loaded.Wavelet);
            Assert.Empty(loaded.Warnings);
        }
    }

    [Fact]
    public void NumPy_reads_ours()
    {
        Moving.Save(_folder["ours.npz"]);
        Assert.Equal("(3, 5, 7) 152.0 110.0 nan 1 5.0 7.5", Python(_folder.Path,
            "d = np.load('ours.npz'); print(d['shots'].shape, " +
            "d['shots'][2, 1, 3], *d['receivers'][2, 1::2], d['format_version'], d['depth'], d['receiver_depth'])"));
    }

    [Fact]
    public void Every_format_is_read_with_every_order_of_axes()
    {
        Python(_folder.Path, InPython + SaveAll + """
            import itertools
            for order in itertools.permutations(range(3)):
                save(''.join(map(str, order)), dict(d, shots=d['shots'].transpose(order).copy()))
            for t in 'f4 i1 i2 i4 i8'.split(): save('012' + t, dict(d, shots=d['shots'].astype(t)))
            np.savez('012F', **dict(d, shots=d['shots'].astype('>f2', order='F')))
            save('012backwards', dict(d, shots=u(s[[1, 2, 0]], r[::-1]), sources=s[[1, 2, 0]], receivers=r[::-1],
                t=d['t'].astype('f4'), wavelet=[0, 1, -1], format_version=1))
            column = lambda x: np.stack([x, 0 * x + 20], -1)
            del d['depth']
            save('012columns', dict(d, sources=column(s), receivers=column(r)))
            save('012stacked', dict(d, sources=column(s)[:, None], receivers=column(np.tile(r, (3, 1)))))
            """);
        string[] files = Directory.GetFiles(_folder.Path);
        Assert.Equal(14 * 6 + 1, files.Length);
        Assert.All(files, file =>
        {
            Assert.True(ShotFile.Holds(file));
            var records = ShotRecords.Load(file);
            AssertKnown(records);
            Assert.Equal([0, 1, -1, 0, 0, 0, 0], records.Wavelet!);
            Assert.Equal((20, 20), (records.SourceDepth, records.ReceiverDepth));
            Assert.Equal(Path.GetFileName(file).StartsWith("012", StringComparison.Ordinal) ? 0 : 1,
                records.Warnings.Count);
        });
    }

    [Fact]
    public void Single_shots_and_moving_spreads_are_read()
    {
        Python(_folder.Path, InPython + SaveAll + """
            save('one', dict(d, shots=d['shots'][0], sources=0))
            save('one-devito', dict(d, shots=d['shots'][0].T, sources=[[0, 20]]))
            save('two', dict(d, shots=d['shots'][:2], sources=s[:2]))
            r = s[:, None] + r
            r[1, 0] = r[2, :2] = np.nan
            save('moving', dict(d, shots=u(s, r), receivers=r, depth=5, receiver_depth=7.5))
            """);
        Assert.All(Directory.GetFiles(_folder.Path, "one*"), file => AssertKnown(ShotRecords.Load(file), shots: 1));
        Assert.All(Directory.GetFiles(_folder.Path, "two*"), file => AssertKnown(ShotRecords.Load(file), shots: 2));
        Assert.All(Directory.GetFiles(_folder.Path, "moving*"), file => AssertSame(Moving, ShotRecords.Load(file)));
    }

    [Fact]
    public void HDF5_larger_than_a_slab_is_read_in_any_chunks_with_progress_and_can_be_stopped()
    {
        Python(_folder.Path, """
            import h5py
            d = dict(shots=np.arange(9 * 70 * 1001, dtype='f4').reshape(9, 70, 1001), sources=range(9),
                receivers=range(70), t=range(1001))
            for n, chunks in enumerate([None, True, (9, 1, 1001), (9, 70, 3), (1, 1, 1001), (4, 33, 500)]):
                with h5py.File(f'{n}.h5', 'w') as f:
                    for key in d: f.create_dataset(key, data=d[key],
                        **(dict(chunks=chunks, compression='gzip', shuffle=True) if key == 'shots' and chunks else {}))
            """);
        Assert.All(Directory.GetFiles(_folder.Path), file =>
        {
            List<double> seen = [];
            var records = ShotRecords.Load(file, progress: new Observer(status => seen.Add(status.Fraction)));
            Assert.True(records.Gathers.SelectMany(gather => gather.Samples).SelectMany(trace => trace)
                .SequenceEqual(Enumerable.Range(0, 9 * 70 * 1001).Select(value => (float)value)));
            Assert.Equal(Enumerable.Range(0, 101).Select(percent => percent / 100.0), seen);
            using var stop = new CancellationTokenSource();
            Assert.Throws<OperationCanceledException>(() => ShotRecords.Load(file, null,
                new Observer(status => { if (status.Fraction > 0.5) stop.Cancel(); }), stop.Token));
        });
    }

    [Fact]
    public void Other_names_are_listed_and_the_example_maps_them()
    {
        const string Keys = "shots=data,sources=geometry/sx,receivers=geometry/rx,t=time";
        Python(_folder.Path, InPython + """
            import h5py
            with h5py.File('a.h5', 'w') as f:
                f['data'], f['geometry/sx'], f['geometry/rx'], f['time'] = d['shots'], s, r, d['t']
            """);
        AssertRefused(() => ShotRecords.Load(_folder["a.h5"]), "'shots'", "data (3 × 5 × 7)", "geometry/rx (5)",
            $"keys: \"{Keys}\".");
        AssertKnown(ShotRecords.Load(_folder["a.h5"], Keys));
        AssertKnown(ShotRecords.Load(_folder["a.h5"], "shots = /data, sources=sx, receivers=rx, t=time"));
        AssertRefused(() => ShotRecords.Load(_folder["a.h5"], Keys + ",wavelet=w"), "'w' ('keys')");
        foreach (string keys in new[] { "data=shots", "shots", "shots=", "t=a,t=b" })
            AssertRefused(() => ShotRecords.Load(_folder["a.h5"], keys), "KEY=NAME");
    }

    [Theory]
    [InlineData("d['format_version'] = 2", "Update BcNotebooks")]
    [InlineData("d['t'] += 1", "'t' must ascend from 0")]
    [InlineData("d['t'][3] *= 1.1", "'t' must be evenly spaced")]
    [InlineData("d['receivers'] = r[1:]", "is 3 × 5 × 7, but must be sources × receivers × times, 3 × 4 × 7")]
    [InlineData("d['receivers'] = np.ones((5, 4))", "'receivers' is 5 × 4")]
    [InlineData("d['receivers'] = np.stack([r, r], 1)", "must be level")]
    [InlineData("d['shots'] = d['shots'] * 1j", "real numbers")]
    [InlineData("d['shots'][1, 2, 3] = np.nan", "time sample 3")]
    [InlineData("d['depth'] = -20", "'depth'")]
    public void Faulty_records_are_named(string change, string words)
    {
        Python(_folder.Path, $"{InPython}{change}\nnp.savez('a', **d)");
        AssertRefused(() => ShotRecords.Load(_folder["a.npz"]), "a.npz", words);
    }

    [Fact]
    public void Surveys_and_shots_are_told_apart()
    {
        string survey = Path.Combine(Root, "tests", "BcNotebooks.Tests", "Version1", "survey.npz");
        AssertRefused(() => ShotRecords.Load(survey), "This is a survey");
        File.WriteAllBytes(_folder["other.npz"],
            ModelSamples.Archive(ModelSamples.NumPy(ModelSamples.Values), default));
        AssertRefused(() => Survey.Load(_folder["other.npz"]), "vp", "ShotRecords.Load", "'keys'");
        Moving.Save(_folder["ours"]);
        File.WriteAllBytes(_folder["cut.npz"], File.ReadAllBytes(_folder["ours"])[..100]);
        File.WriteAllBytes(_folder["line.dat"], [.. "C 1 "u8, .. Traces()[4..]]);
        AssertKnown(ShotRecords.Load(_folder["line.dat"]));
        Assert.All([_folder["ours"], _folder["line.dat"], _folder["absent.SU"]],
            path => Assert.True(ShotFile.Holds(path)));
        Assert.All([survey, _folder["other.npz"], _folder["cut.npz"], _folder.Path, "", "\0"],
            path => Assert.False(ShotFile.Holds(path)));
    }

    [Fact, Slow]
    public void Too_large_records_are_refused_from_their_headers()
    {
        Python(_folder.Path, SaveAll +
            "save('a', dict(shots=np.ones((2, 2, 2), 'f4').repeat(100, 0).repeat(1000, 2), " +
            "sources=np.arange(200), receivers=[1, 2], t=np.arange(2000)))");
        File.WriteAllBytes(_folder["a.sgy"], Traces(8, samples: 60000));
        Limits.Local.Value = (0.003, null);
        Assert.All(Directory.GetFiles(_folder.Path), file => AssertRefused(
            () => ShotRecords.Load(file, progress: new Observer(_ => Assert.Fail("Reading began."))),
            "Limits.Gigabytes"));
    }

    private sealed class Observer(Action<WorkStatus> report) : IProgress<WorkStatus>
    {
        public void Report(WorkStatus value) => report(value);
    }
}
