using BcNotebooks.Benchmarks;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

Dictionary<string, Action> pages = new()
{
    ["commands"] = () => Manual.Write("speed.md", "commands", WholeCommands.Table()),
    ["speed"] = () => Manual.Write("speed.md", "speed", AgainstBaseline.Table()),
    ["growth"] = () => Manual.Write("speed.md", "growth", Growth.Table()),
    ["accuracy"] = Accuracy.WriteDirect,
    ["correction"] = Accuracy.WriteCorrected,
    ["refinement"] = Accuracy.WriteRefined,
    ["rough"] = Accuracy.WriteRough,
    ["shots"] = ShotAccuracy.Write,
    ["ring"] = Rings.WriteAccuracy,
    ["ring-speed"] = () => Manual.Write("speed.md", "ring", Rings.Times()),
    ["pictures"] = Pictures.Write,
};

switch (args)
{
    case ["parts", .. var rest]:
        var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance);
        string results = Path.Combine(Checkout.Root, "results", "benchmarks");
        BenchmarkRunner.Run<Parts>(DefaultConfig.Instance.AddJob(job).WithArtifactsPath(results), rest);
        return 0;
    case [_, ..] when args.All(name => name == "all" || pages.ContainsKey(name)):
        foreach (var (_, write) in pages.Where(page => args.Contains(page.Key) || args.Contains("all"))) write();
        return 0;
    default:
        Console.Error.WriteLine($"Name one or more of {string.Join(", ", pages.Keys)}; or all; or parts.");
        Console.Error.WriteLine("See docs/accuracy.md and docs/speed.md.");
        return 2;
}
