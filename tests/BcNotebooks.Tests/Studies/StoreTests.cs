using BcNotebooks.Studies;

namespace BcNotebooks.Tests.Studies;

public sealed class StoreTests : IDisposable
{
    private static readonly Study Lens = Study.Of(Media.Test1).Quick().Vary("alpha", 1e-4, 1e-3, 1e-2);

    private readonly TempFolder _folder = new();

    private string[] Saved => Directory.Exists(_folder["runs"]) ? Directory.GetFiles(_folder["runs"], "*.json") : [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Stored_runs_are_not_repeated_and_new_values_are_added()
    {
        string[] first = Lens.Run(_folder.Path).Rows();
        var again = Sweep(Lens);
        Assert.Equal(first, again.Run().Rows());
        Assert.Equal((0, 0, 0), again.Pipeline.Computed);
        Assert.Equal(2, Found(Lens.Vary("alpha", 1e-2, 1e-1, 1e-4)));
    }

    [Fact]
    public void A_medium_is_known_by_its_values_and_not_by_its_name()
    {
        static Study Of(double bump, string name) => Study.Of(Medium.FromSpeed(
            (x1, x2) => 1 + (double.Hypot(x1 - 0.1, x2 + 0.2) < 0.03 ? bump : 0), name)).Quick();
        Assert.Equal([0, 0, 1], new[] { Of(0.1, "a"), Of(0.1001, "a"), Of(0.1, "b") }.Select(Found));
    }

    [Fact]
    public void Other_data_or_another_truth_get_no_stale_result()
    {
        var (survey, other) = (Fixtures.Small, Fixtures.Small.WithNoise(1e-5, 1));
        Study[] studies =
        [
            Study.Of(survey), Study.Of(survey, Media.Test1), Study.Of(survey, Media.Test4),
            Study.Of(other, Media.Test1),
        ];
        Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1], studies.Concat(studies).Select(Found));
    }

    [Fact]
    public void Every_setting_and_the_version_of_the_algorithm_change_the_key()
    {
        var noisy = Lens.With("noise", 0.01);
        (string Name, object Value)[] changes =
        [
            ("medium", "test4"), ("aperture", 0.9), ("basis", "gaussians"), ("shapes", 5), ("cell", 0.05),
            ("scheme", "weno"), ("time", 0.6), ("shifts", 9), ("noise", 0.02), ("noise-type", "band"), ("seed", 1),
            ("alpha", 1), ("smoothing", 0.1), ("time-smoothing", 0.1), ("refine", true),
        ];
        Assert.Distinct([Key(noisy), Key(noisy) with { Algorithm = Algorithm.Version + 1 },
            .. changes.Select(change => Key(noisy.With(change.Name, change.Value)))]);
    }

    [Fact]
    public void Settings_at_their_defaults_have_no_part_in_the_key()
    {
        var plain = Study.Of(Media.Test1).With("shapes", 7);
        Assert.Equal(Key(plain),
            Key(plain.With("shifts", 32).With("basis", "Tent").With("refine", false).With("seed", 5)));
        // Stored keys hold these hashes, so neither a new setting nor a new solver may change them.
        Assert.Equal(("1b4f0e9851971998", "1344a7aa2e898c2d"), (Key(plain).Input, Key(plain).Changes));
        var given = Study.Of(Fixtures.Small);
        // 32 shifts are the default of a simulation only.
        Assert.NotEqual(RunKey.Of("", given.With("shifts", 32).Runs()[0]), RunKey.Of("", given.Runs()[0]));
    }

    [Theory]
    [InlineData(0, "0.9.0")]
    [InlineData(1, null)]
    public void Rows_of_another_release_or_algorithm_open_but_their_numbers_are_not_reused(int older, string? release)
    {
        Lens.Run(_folder.Path);
        var store = new Store(_folder.Path);
        foreach (string file in Saved)
        {
            var key = RunKey.Parse(Path.GetFileNameWithoutExtension(file))!;
            var otherKey = key with { Algorithm = key.Algorithm - older, Release = release ?? key.Release };
            string other = otherKey.ToString();
            store.Save(store.Find($"{key}")! with { Key = other });
            File.Delete(file);
            _folder.Write(File.ReadAllText(_folder["results.json"]).Replace($"{key}", other), "results.json");
        }
        Assert.All(StudyResult.Load(_folder.Path).Runs,
            run => Assert.Equal(run["core_median"], run.OpenScore().Core.Median));
        Assert.Equal(0, Found(Lens));
    }

    [Fact]
    public void A_stored_study_does_not_open_a_survey_that_was_edited()
    {
        Fixtures.Small.Save(_folder["survey.npz"]);
        Study.Load(_folder.Write("""{"survey": "survey.npz"}""")).Run(_folder.Path);
        StudyResult.Load(_folder.Path)[0].Open();
        Fixtures.Small.WithNoise(1e-5).Save(_folder["survey.npz"]);
        Fixtures.AssertRefused(() => StudyResult.Load(_folder.Path)[0].Open(), "has changed");
    }

    [Fact]
    public void Damaged_files_are_computed_again()
    {
        string[] first = Lens.Run(_folder.Path).Rows(), files = Saved;
        File.WriteAllText(files[0], File.ReadAllText(files[0])[..100]);
        File.WriteAllText(files[1], File.ReadAllText(files[1]).Replace("\"core_median\":", "\"core_median\":-"));
        Assert.Equal(1, Found(Lens));
        Assert.Equal(first, StudyResult.Load(_folder.Path).Rows());
    }

    [Fact]
    public void A_saved_simulation_gives_the_same_results_to_the_last_digit()
    {
        var run = Lens.With("noise", 0.01).Runs()[0];
        var store = new Store(_folder.Path) { WorthSaving = TimeSpan.Zero };
        int reports = 0;
        var watcher = new Watcher(_ => Interlocked.Increment(ref reports));
        var simulated = new Pipeline(store).Solve(run, watcher, CancellationToken.None);
        Assert.NotEqual(0, Interlocked.Exchange(ref reports, 0));
        Assert.Equal(simulated.Coefficients[^1],
            new Pipeline(store).Solve(run, watcher, CancellationToken.None).Coefficients[^1]);
        Assert.Equal(0, reports);
    }

    [Fact]
    public void Cancelling_keeps_the_finished_runs()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => Lens.Run(_folder.Path, new Watcher(status =>
        {
            if (status.Fraction > 0) stop.Cancel();
        }), stop.Token));
        Fixtures.AssertRefused(() => StudyResult.Load(_folder.Path), "no finished study");
        Assert.Equal(1, Found(Lens));
    }

    [Fact, Slow]
    public void A_process_that_is_killed_again_and_again_loses_nothing()
    {
        string file = _folder.Write($$$"""
            {"medium": "test1", {{{Small.Settings}}}, "noise": 0.01,
             "vary": {"seed": [{{{string.Join(',', Enumerable.Range(0, 120))}}}]}}
            """);
        for (int kill = 0; kill < 3; kill++)
        {
            int before = Saved.Length;
            using var process = Small.Start(2, "sweep", file, "--out", _folder.Path);
            while (Saved.Length <= before + kill && !process.HasExited) Thread.Sleep(1);
            process.Kill();
            process.WaitForExit();
        }
        int finished = Saved.Length;
        Assert.InRange(finished, 6, 119);
        Assert.Equal(finished, (int)Bcm.Json("sweep", file, "--out", _folder.Path)["found"]!);
        Assert.Equal(Study.Load(file).Run().Rows(), StudyResult.Load(_folder.Path).Rows());
    }

    [Fact]
    public void A_stored_study_opens_its_rows_unless_its_model_was_edited()
    {
        string model = _folder.Write("1,1,1\n1.1,1.1,1.1\n1.3,1.3,1.3\n", "model.csv");
        string file = _folder.Write(
            $$$"""{"medium": "model.csv", "dx": 1, {{{Small.Settings}}}, "vary": {"aperture": [[0, 2], 0.8, null]}}""");
        string[] rows = Study.Load(file).Run(_folder["out"]).Rows();
        var stored = StudyResult.Load(_folder["out"]);
        Assert.Equal(rows, stored.Rows());
        Assert.All(stored.Runs, run => Assert.Equal(run["core_median"], run.OpenScore().Core.Median));
        File.WriteAllText(model, File.ReadAllText(model).Replace("1.1", "1.2"));
        Fixtures.AssertRefused(() => StudyResult.Load(_folder["out"])[0].Open(), "has changed");
        _folder.Write("""{"format_version": 2}""", "results.json");
        Fixtures.AssertRefused(() => StudyResult.Load(_folder.Path), "format_version");
    }

    private static RunKey Key(Study study) =>
        RunKey.Of(Input.Of(study.Runs()[0]).Fingerprint(CancellationToken.None), study.Runs()[0]);

    private Sweep Sweep(Study study) => new(study, _folder.Path, null, CancellationToken.None);

    private int Found(Study study)
    {
        var sweep = Sweep(study);
        Assert.Empty(sweep.Run().Warnings);
        return sweep.Found;
    }

    private sealed class Watcher(Action<WorkStatus> report) : IProgress<WorkStatus>
    {
        public void Report(WorkStatus value) => report(value);
    }
}
