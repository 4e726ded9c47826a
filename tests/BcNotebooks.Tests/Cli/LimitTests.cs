using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class LimitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("run test1 --cell 0.00001", "--cell", "--max-")]
    [InlineData("run test1 --time 1000", "--time", "--max-")]
    [InlineData("run test1 --shapes 200 --shifts 200", "--shifts", "--max-memory")]
    [InlineData("run test1 --max-memory 0.01", "limit is 0.01 GB", "--max-memory")]
    [InlineData("run test1 --max-minutes 1e-7", "minutes", "--max-minutes")]
    [InlineData("simulate test1 --max-memory 0.001", "--cell", "--max-memory")]
    [InlineData("run test1 --max-memory 0", "--max-memory", "positive")]
    [InlineData("run test1 --max-minutes -1", "--max-minutes", "positive")]
    public void A_job_past_a_limit_is_refused_before_a_wave_is_sent(string line, string cure, string option)
    {
        string[] arguments = [.. line.Split(' '), "--out", _folder["out.npz"]];
        Bcm.Run(arguments).AssertRefused(cure, option);
        // On a terminal, a step that had started would have drawn its progress bar, with a percentage.
        Assert.DoesNotContain("%", Bcm.Run(arguments, onTerminal: true, default).Error);
        Assert.Empty(Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void The_time_limit_is_for_the_whole_command()
    {
        Assert.True(Minutes("run") > 2 * Minutes("simulate"));

        double Minutes(string command)
        {
            var refused = Bcm.Run(command, "test1", "--shapes", "64", "--shifts", "100",
                "--max-minutes", "1e-5", "--out", _folder["a.npz"]);
            refused.AssertRefused("This command takes about");
            return double.Parse(refused.Error.Split("about ")[1].Split(' ')[0], null);
        }
    }

    [Fact, Slow]
    public void Long_work_is_announced_and_short_work_is_not()
    {
        using var stop = new CancellationTokenSource();
        using var error = new StoppingWriter(stop);
        string[] line =
            ["run", "test1", "--shifts", "480", "--max-minutes", "100", "--refine", "--out", _folder["long"]];
        Assert.Equal(130, Cli.App.Run(line, new(Stream.Null, error, false, stop.Token)));
        Assert.Matches(
            @"^forecast: about \d+ \w+ and [\d.]+ GB, and at most 5 minutes more to refine", error.ToString());
        Assert.Equal("", Bcm.Run("run", "test1", "--out", _folder["short"]).Error);
    }

    [Fact]
    public void The_limit_holds_for_a_survey_file_and_can_be_raised()
    {
        Small.Save(_folder["survey.npz"]);
        string[] line = ["invert", _folder["survey.npz"], "--out", _folder["out"], "--max-memory"];
        Bcm.Run([.. line, "0.00001"]).AssertRefused("survey.npz", "--max-memory");
        Assert.Equal(4, Limits.Gigabytes);
        Assert.Equal(0, Bcm.Run([.. line, "0.1"]).ExitCode);
    }

    [Fact]
    public void The_library_refuses_before_it_takes_the_memory()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => Simulation.Plan(Media.Test1, Controls.Tents(31).Shifted(32, 1), cell: 1e-5), "Limits.");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000_000);
        AssertRefused(() => Limits.Minutes = double.NaN, "time limit");
    }

    private sealed class StoppingWriter(CancellationTokenSource stop) : StringWriter
    {
        public override void WriteLine(string value)
        {
            base.WriteLine(value);
            stop.Cancel();
        }
    }
}
