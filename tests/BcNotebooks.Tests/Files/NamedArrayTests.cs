using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.ModelSamples;

namespace BcNotebooks.Tests;

/// <summary>Structs, groups and Octave's variables, and the choice of the speed among them.</summary>
public sealed class NamedArrayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("vp", "rho", "vp", "vs")]
    [InlineData("medium.sound_speed", "medium.density", "medium.sound_speed", "kgrid.x")]
    [InlineData("run/Velocity/data", "run/rho/data", "run/Velocity/data")]
    [InlineData("model.vp", "weights", "model.vp")]
    [InlineData("vel", "start.vp", "vel")]
    [InlineData("marmousi", "marmousi", "info.x")]
    [InlineData("Z", "Z")]
    [InlineData(null, "rho")]
    [InlineData(null, "waterMask")]
    [InlineData(null, "rho", "model.a")]
    [InlineData(null, "a", "b")]
    [InlineData(null, "vp", "velocity")]
    [InlineData(null, "one.vp", "two.vp")]
    [InlineData(null, "vp_mask", "vs")]
    public void The_speed_is_chosen_by_name(string? chosen, params string[] names) =>
        Assert.Equal(chosen, SpeedChoice.Among(names, null));

    [Fact]
    public void Structs_and_groups_are_read_at_any_depth()
    {
        Python(_folder.Path, InPython + """
            mixed = dict(title='text', cells=np.array([v * 2, 'a'], object), empty=[], z=v * 1j, inside=v > 0,
                rho=v + 1, grid=dict(dx=10, sound_speed=v, after='text'))
            for packed in False, True:
                scipy.io.savemat(f'{packed}.mat', dict(model=mixed, mask=v * 0), do_compression=packed)
            save73('73.mat', {'model/grid/sound_speed': v, 'model/rho': v + 1, 'mask': v * 0, '#refs#/vp': v * 2})
            with h5py.File('a.h5', 'w') as f: f['model/grid/sound_speed'], f['model/rho'], f['mask'] = v, v + 1, v * 0
            """);
        foreach (string file in Directory.GetFiles(_folder.Path))
        {
            var model = GriddedModel.Load(file);
            Assert.Equal(Values, model.Speed.Values);
            Assert.Matches("^'model.grid.sound_speed' was read, of .*model.rho.*'variable'",
                Assert.Single(model.Warnings));
            foreach (string name in new[] { "model.rho", "/model/rho", "rho" })
                Assert.Equal(Values + 1, GriddedModel.Load(file, variable: name).Speed.Values);
            Assert.Equal(1 / Math.Sqrt(1501.5),
                GriddedModel.Load(file, quantity: ModelQuantity.Density).Speed.Values[0, 0]);
            AssertRefused(() => GriddedModel.Load(file, variable: "vs"), "'vs'", "sound_speed (4 × 5)");
        }
    }

    [Fact]
    public void A_doubtful_choice_is_left_to_the_user()
    {
        Python(_folder.Path, InPython + """
            scipy.io.savemat('several.mat', dict(m=np.array([(v + 1,), (v,)], [('vp', object)])), do_compression=True)
            scipy.io.savemat('density.mat', dict(rho=v + 1, model=dict(marmousi=v)))
            np.savez('alone', rho=v)
            """);
        (string, string)[] choices =
            [("several.mat", "m(2).vp"), ("density.mat", "model.marmousi"), ("alone.npz", "rho")];
        foreach (var (file, name) in choices)
        {
            AssertRefused(() => GriddedModel.Load(_folder[file]), $"{name} (4 × 5)", "'variable'");
            Assert.Equal(Values, GriddedModel.Load(_folder[file], variable: name).Speed.Values);
        }
    }

    [Theory]
    [InlineData("a.txt", "\n")]
    [InlineData("a.mat", "\r\n")]
    [InlineData("a", "\n")]
    public void Octave_text_is_read(string name, string end)
    {
        File.WriteAllText(_folder[name], Octave.ReplaceLineEndings(end));
        Assert.Equal(Values, GriddedModel.Load(_folder[name]).Speed.Values);
        Assert.Equal([1, 3, 2, 4], GriddedModel.Load(_folder[name], variable: "counts").Speed.Values.ToRowMajorArray());
        Assert.Equal([0, 0.1, 0.2, 0.3],
            SafeFile.Read(_folder[name], file => new OctaveText(file).Open("t").ReadVector()),
            (a, b) => Math.Abs(a - b) < 1e-12);
        AssertRefused(() => GriddedModel.Load(_folder[name], variable: "a"), "model.vp (4 × 5)");
        File.WriteAllText(_folder[name], Octave[..^20]);
        AssertRefused(() => GriddedModel.Load(_folder[name]), "cut off");
    }

    [Fact]
    public void Octave_text_may_hold_a_table_of_points()
    {
        File.WriteAllText(_folder["a.txt"],
            "# name: a\n# type: matrix\n# rows: 20\n# columns: 3\n" + Points.Replace(',', ' '));
        Assert.Equal(Values, GriddedModel.Load(_folder["a.txt"]).Speed.Values);
    }

    [Fact]
    public void An_ascii_mat_file_is_text()
    {
        File.WriteAllText(_folder["a.mat"], Grid.Replace(",", "   "));
        Assert.Equal(Values, GriddedModel.Load(_folder["a.mat"]).Speed.Values);
    }

    [Fact]
    public void Links_in_a_circle_do_no_harm()
    {
        Python(_folder.Path, InPython + """
            for version in 'earliest', 'latest':
                with h5py.File(version + '.h5', 'w', libver=version) as f:
                    f['vp'] = v
                    for name, target in ('a', '/a'), ('b', 'b'), ('g/c', '/g/d'), ('g/d', 'c'), ('g/e', 'e'):
                        f[name] = h5py.SoftLink(target)
            """);
        Assert.All(Directory.GetFiles(_folder.Path),
            file => Assert.Equal(Values, GriddedModel.Load(file).Speed.Values));
    }

    [Fact]
    public void Shot_records_are_read_from_a_struct()
    {
        Python(_folder.Path, InPython + ShotSamples.InPython + """
            scipy.io.savemat('a.mat', dict(run=d), do_compression=True)
            save73('b.mat', {'run/' + key: d[key] for key in d})
            """);
        Assert.All(Directory.GetFiles(_folder.Path), file => ShotSamples.AssertKnown(ShotRecords.Load(file)));
    }
}
