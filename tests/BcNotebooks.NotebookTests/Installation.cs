using System.Diagnostics;
using System.Xml.Linq;

namespace BcNotebooks.NotebookTests;

/// <summary>
/// The packages of a fresh clone in a local feed, and bcm installed from it, for a user whose home and package cache
/// are empty. Other people's packages come from the real cache, which is only read.
/// </summary>
public sealed class Installation : IAsyncLifetime
{
    private readonly TempFolder root = new();

    /// <summary>A version that no earlier run or installation can have left in a cache.</summary>
    public string Version { get; } = $"0.0.{Random.Shared.Next(1, 60_000)}";

    public string Feed => root["feed"];

    public string Cache => root["cache"];

    public Dictionary<string, string> Variables { get; private set; }

    public async ValueTask InitializeAsync()
    {
        // The working tree is committed to a repository of its own, so that the clone has the changes under test.
        string[] git =
            ["--git-dir", root["origin"], "--work-tree", Checkout.Root, "-c", "user.name=Test", "-c", "user.email="];
        await SucceedAsync(new("git", ["init", "--bare", root["origin"]]));
        await SucceedAsync(new("git", [.. git, "add", "--all"]) { WorkingDirectory = Checkout.Root });
        await SucceedAsync(new("git", [.. git, "commit", "--no-verify", "--no-gpg-sign", "--message", "Snapshot"]));
        await SucceedAsync(new("git", ["clone", new Uri(root["origin"]).AbsoluteUri, root["clone"]]));
        string[] quick = ["--disable-build-servers", "-p:RunAnalyzers=false", "-p:NuGetAudit=false"];
        string[] pack = ["pack", "-o", Feed, $"-p:Version={Version}", .. quick];
        await SucceedAsync(new(Programs.Dotnet, pack) { WorkingDirectory = root["clone"] });
        Directory.Move(root["clone"], root["gone"]);

        var others = await KernelTool.PackageCacheAsync();
        var home = Directory.CreateDirectory(root["home"]).FullName;
        Variables = new()
        {
            ["HOME"] = home,
            ["DOTNET_CLI_HOME"] = home,
            ["JUPYTER_DATA_DIR"] = root["jupyter"],
            ["NUGET_PACKAGES"] = Cache,
            ["NUGET_FALLBACK_PACKAGES"] = others,
            ["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false",
            ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
            ["MSBUILDDISABLENODEREUSE"] = "1",
            ["UseSharedCompilation"] = "false",
        };
        XElement[] sources = [new("clear"), Source("ours", Feed), Source("others", others)];
        new XElement("configuration", new XElement("packageSources", sources)).Save(root["nuget.config"]);
        await DotnetAsync(NewFolder(), "tool", "install", "BcNotebooks.Cli", "--version", Version,
            "--tool-path", root["tools"]);

        static XElement Source(string name, string path) =>
            new("add", new XAttribute("key", name), new XAttribute("value", path));
    }

    /// <summary>A folder with nothing in it but the nuget.config that names the feed.</summary>
    public string NewFolder()
    {
        var folder = Directory.CreateDirectory(root[Guid.NewGuid().ToString("N")]).FullName;
        File.Copy(root["nuget.config"], Path.Combine(folder, "nuget.config"));
        return folder;
    }

    public ProcessStartInfo Bcm(string folder, params string[] arguments) =>
        Command(Path.Combine(root["tools"], "bcm"), folder, arguments);

    public Task<string> DotnetAsync(string folder, params string[] arguments) =>
        SucceedAsync(Command(Programs.Dotnet, folder, arguments));

    public static async Task<string> SucceedAsync(ProcessStartInfo start)
    {
        using var limit = Notebooks.HangLimit();
        var (exitCode, output) = await Programs.RunAsync(start, limit.Token);
        Assert.True(exitCode == 0, $"{start.FileName} {string.Join(' ', start.ArgumentList)}\n{output}");
        return output;
    }

    public ValueTask DisposeAsync()
    {
        // Git's objects are read-only, which on Windows keeps them from being deleted.
        var files = new DirectoryInfo(root.Path).EnumerateFiles("*", SearchOption.AllDirectories);
        foreach (var file in files.Where(file => file.IsReadOnly))
        {
            file.IsReadOnly = false;
        }

        root.Dispose();
        return ValueTask.CompletedTask;
    }

    private ProcessStartInfo Command(string program, string folder, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
        foreach (var (name, value) in Variables) start.Environment[name] = value;
        return start;
    }
}
