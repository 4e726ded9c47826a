using System.Text.RegularExpressions;
using BcNotebooks.Cli;

namespace BcNotebooks.Tests;

/// <summary>What follows from the declaration of a setting.</summary>
public sealed class SettingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_manual_has_the_current_table_of_settings()
    {
        string path = Path.Combine(Fixtures.Root, "docs", "command-line.md"), page = File.ReadAllText(path);
        var marked = new Regex("(?s)(?<=<!-- generated: settings -->\n).*?(?=<!-- end -->)");
        Assert.Matches(marked, page);
        string rows = string.Concat(Settings.All.Where(setting => !setting.IsInput).Select(Row));
        const string Header = "| Option | For | Step | Meaning | Default |\n| --- | --- | --- | --- | --- |\n";
        string current = marked.Replace(page, _ => Header + rows);
        if (Environment.GetEnvironmentVariable("BC_WRITE_MANUAL") == "1") File.WriteAllText(path, page = current);
        Assert.True(page == current, "docs/command-line.md is out of date. "
            + "Run: dotnet test tests/BcNotebooks.Tests -e BC_WRITE_MANUAL=1 --filter SettingTests");

        static string Row(Setting setting)
        {
            string name = "--" + setting.Name, help = SettingOptions.HelpOf(setting);
            var commands = App.Commands(new(Stream.Null, TextWriter.Null, false, default)).Subcommands
                .Where(command => command.Options.Any(option => option.Name == name && option.Description == help));
            string[] cells =
            [
                $"`{$"{name} {setting.Placeholder}".Trim()}`", string.Join(", ", commands.Select(one => one.Name)),
                setting.Step.ToString().ToLowerInvariant(), setting.Help, SettingOptions.DefaultOf(setting),
            ];
            return $"| {string.Join(" | ", cells)} |\n";
        }
    }

    [Theory]
    [InlineData("model", "")]
    [InlineData("simulate", "aperture time basis shapes shifts cell scheme noise noise-type seed")]
    [InlineData("run",
        "aperture time basis shapes shifts cell scheme noise noise-type seed "
        + "alpha smoothing time-smoothing refine budget")]
    [InlineData("invert", "truth time shifts noise noise-type seed alpha smoothing time-smoothing refine budget")]
    public void The_options_of_release_1_stay(string command, string names)
    {
        string help = Bcm.Run(command, "--help").Output;
        string[] all =
            $"{names} out dx dz nx nz variable quantity transpose json max-memory max-minutes".Trim().Split(' ');
        Assert.All(all, name => Assert.Matches($"(?m)^ +--{name} ", help));
        Assert.DoesNotMatch(@"`|\.md", help);
    }

    [Fact]
    public void Settings_that_share_a_name_have_one_type_and_different_inputs() =>
        Assert.All(Settings.All.GroupBy(setting => setting.Name), twins =>
        {
            Assert.Single(twins.DistinctBy(setting => setting.Type));
            Assert.All(twins, one => Assert.Single(twins, other => (one.For & other.For) != 0));
        });

    [Fact]
    public void The_summary_has_what_was_given_the_defaults_and_what_was_chosen()
    {
        var settings = Bcm.Json("run", "TEST1", "--shapes", "7", "--shifts", "8", "--time", "0.5",
            "--time-smoothing", "0.05", "--noise-type", "Band", "--aperture", "-1", "0.5",
            "--out", _folder.Path)["settings"]!.AsObject();
        string[] names = ["medium", "time-smoothing", "noise-type", "seed", "noise", "scheme", "aperture"];
        Assert.Equal(["\"test1\"", "0.05", "\"band\"", "0", "0", "\"leapfrog\"", "[-1,0.5]"],
            names.Select(name => settings[name]!.ToJsonString()));
        Assert.True((double)settings["alpha"]! > 0 && (double)settings["cell"]! > 0);
        Assert.False(settings.ContainsKey("refine") || settings.ContainsKey("dx"));
    }
}
