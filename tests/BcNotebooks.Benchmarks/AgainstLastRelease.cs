using System.Formats.Tar;
using System.Text.RegularExpressions;
using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>Whole commands of release 2 and of this checkout, in turns.</summary>
internal static class AgainstLastRelease
{
    private const string Commit = "d72211c";
    private const int MostRounds = 11, SecondsForRounds = 30;

    public static IEnumerable<string> Table()
    {
        var scratch = Directory.CreateTempSubdirectory("bcnotebooks-");
        string old = Build(scratch.FullName), random = Path.Combine(scratch.FullName, "random-medium.npz");
        Survey.Simulate(KnownMedia.RandomMedium(301), Controls.Gaussians(22).Shifted(32, 1)).Save(random);
        string[][] commands =
        [
            ["run", Reference("models/marmousi_dz10.mat"), "--dx", "10", "--aperture", "700", "8700", "--time", "1", "--refine"],
            .. from name in (string[])["test1", "test3", "test4-metres", "layers"]
               select new[] { "invert", Reference($"surveys/{name}.npz"), "--refine" },
            ["invert", random, "--refine"],
            Shots("seabed-free", "water-free"),
            [.. Shots("seabed-free", "water-free"), "--refine"],
            Shots("seabed-open", "water-open", "open"),
            Shots("marmousi-free", "marmousi-water"),
            [.. Shots("marmousi-free", "marmousi-water"), "--refine"],
            ["sweep", Path.Combine(Checkout.Root, "data", "studies", "regularisation.json")],
            ["paper"],
            ["run", "test1"],
            ["simulate", "test2", "--cell", "0.005"],
            ["run", "test1", "--shapes", "64", "--shifts", "64"],
            ["run", "test1", "--shifts", "144"],
            ["run", "test1", "--shifts", "320"],
        ];
        yield return Speed.Machine + "\n";
        yield return Header("`bcm …`", "Release 2", "Now", "Times as long", "Memory in GB, then and now", "Core median in %, then and now");
        foreach (string[] arguments in commands)
        {
            List<(Command Then, Command Now)> rounds = [];
            for (var clock = System.Diagnostics.Stopwatch.StartNew(); rounds.Count < MostRounds && clock.Elapsed.TotalSeconds < SecondsForRounds;)
                rounds.Add((Command.Measure(old, arguments), Command.Measure(Command.Current, arguments)));
            double before = rounds.Select(round => round.Then.Seconds).Median(), after = rounds.Select(round => round.Now.Seconds).Median();
            var (then, now) = rounds[0];
            Console.Error.Write(now.Messages);
            yield return Row($"`{string.Join(' ', arguments.Select(Path.GetFileName))}`", $"{before:F1} s", $"{after:F1} s",
                $"{after / before:F2}", $"{then.Gigabytes:F1}, {now.Gigabytes:F1}", $"{Error(then)}, {Error(now)}".Trim(',', ' '));
        }
        scratch.Delete(recursive: true);

        static string[] Shots(string records, string reference, string top = "free") =>
            ["invert", Reference($"shots/{records}.npz"), "--top", top, "--reference", Reference($"shots/{reference}.npz")];

        static string? Error(Command command) => Regex.Matches(command.Output, @"rror: core (\S+)").LastOrDefault()?.Groups[1].Value;
    }

    private static string Build(string folder)
    {
        string archive = Path.Combine(folder, "source.tar"), binaries = Path.Combine(folder, "bcm");
        Run("git", ["-C", Checkout.Root, "archive", "--output", archive, Commit]);
        TarFile.ExtractToDirectory(archive, folder, overwriteFiles: true);
        Run(Programs.Dotnet,
            ["build", Path.Combine(folder, "src", "BcNotebooks.Cli"), "-c", "Release", "-o", binaries, "--disable-build-servers"]);
        return Path.Combine(binaries, "bcm.dll");
    }
}
