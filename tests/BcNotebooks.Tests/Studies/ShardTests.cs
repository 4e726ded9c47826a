using System.Diagnostics;
using System.Text.Json.Nodes;
using BcNotebooks.Studies;

namespace BcNotebooks.Tests.Studies;

public class ShardTests
{
    private const string Json = """
        {"medium": "test1", "shifts": 8, "time": 0.5, "noise": 0.01,
         "vary": {"seed": [1, 2], "shapes": [5, 6, 7, 15], "smoothing": [0.1, 0.2]}}
        """;

    [Fact]
    public void Shards_split_the_runs_and_no_simulation()
    {
        using var folder = new TempFolder();
        var study = Study.Load(folder.Write(Json));
        var parts = Enumerable.Range(0, 5)
            .Select(shard => new Sweep(study, null, null, CancellationToken.None).Run(shard, 5)).ToArray();
        Assert.Equal(Enumerable.Range(0, 16), parts.SelectMany(part => part.Runs, (_, run) => run.Index).Order());
        Assert.Equal([5, 6, 7, 15], parts.SelectMany(part => part["shapes"].Distinct()));
    }

    [Fact, Slow]
    public void Shards_that_run_at_once_on_different_numbers_of_cores_give_the_table_of_one_process()
    {
        using var folder = new TempFolder();
        string[] sweep = ["sweep", folder.Write(Json), "--out", folder["out"]];
        // One shard runs twice, and one not at all.
        (int Cores, string Shard)[] jobs = [(1, "0/3"), (1, "1/3"), (5, "1/3")];
        Process[] shards = [.. jobs.Select(job => Small.Start(job.Cores, [.. sweep, "--shard", job.Shard]))];
        Assert.All(shards, shard => Small.Finish(shard));
        Assert.False(File.Exists(Path.Combine(folder["out"], "results.csv")));
        var gathered = Bcm.Json(sweep);
        Assert.Equal((12, 4), ((int)gathered["found"]!, (int)gathered["computed"]!));
        string[] rows = StudyResult.Load(folder["out"]).Rows();
        Small.Finish(Small.Start(7, "sweep", sweep[1], "--out", folder["whole"]));
        Assert.Equal(StudyResult.Load(folder["whole"]).Rows(), rows);
    }

    [Fact, Slow]
    public void The_batch_script_runs_a_study_as_a_job_array_on_Slurm()
    {
        string? configuration = Environment.GetEnvironmentVariable("BC_SLURM_CONF");
        Assert.SkipUnless(File.Exists(configuration),
            "BC_SLURM_CONF does not name the slurm.conf of a test cluster. .ci/slurm starts one.");
        using var folder = new TempFolder();
        string file = folder.Write(Json, "my study.json");
        string Submit(params string[] options) => Small.Finish(Process.Start(new ProcessStartInfo("timeout",
            ["300", "sbatch", "--parsable", "--cpus-per-task=1", .. options,
                Path.Combine(Fixtures.Root, "data", "studies", "sweep.sbatch"),
                file, folder["my runs"], "--json"])
        {
            Environment =
            {
                ["SLURM_CONF"] = configuration,
                ["BCM"] = Path.ChangeExtension(Small.Program, null),
                ["DOTNET_ROOT"] = Path.GetFullPath(
                    Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../..")),
            },
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
        })!);
        int Computed(string log) => (int)JsonNode.Parse(File.ReadAllText(folder[log]))!["computed"]!;

        string array = Submit("--array=1-3", "--output=shard%a");
        Submit($"--dependency=afterany:{array}", "--wait", "--output=gather");
        Assert.Equal([8, 4, 4, 0], new[] { "shard1", "shard2", "shard3", "gather" }.Select(Computed));
        Assert.Equal(Study.Load(file).Run().Rows(), StudyResult.Load(folder["my runs"]).Rows());
    }
}
