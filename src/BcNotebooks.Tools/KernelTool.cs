using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BcNotebooks.Tools;

/// <summary>The .NET Interactive kernel, in the version that the tool manifest pins.</summary>
internal static class KernelTool
{
    /// <summary>The name by which notebooks ask Jupyter for the kernel.</summary>
    public const string Name = ".net-csharp";

    private const string Package = "microsoft.dotnet-interactive";

    // The kernel looks for a free port, but takes it only later, and dies if another kernel has taken it meanwhile. So
    // each one begins its search at a port of its own, between 10000 and 29999, which follows from its process id.
    private const string OwnPorts = "--http-port-range $((10000 + $$ % 20000))-32000";

    // A shell script that starts the kernel, so that the Stop button does not kill it. The kernel dies of SIGINT,
    // whatever its cells do. Started in the background it ignores that signal, and the script sends it SIGURG instead,
    // which does nothing until the library listens for it. A signal ends the shell's wait, so the wait is repeated.
    private const string Launcher = $"\"$@\" {OwnPorts} & kernel=$!; "
        + "trap 'kill -URG $kernel' INT; trap 'kill $kernel' TERM HUP; "
        + "while wait $kernel; status=$?; kill -0 $kernel 2>/dev/null; do :; done; exit $status";

    private static readonly Lazy<Task<string>> Installed = new(InstallAsync);

    private static Dictionary<string, string> Variables { get; } = new()
    {
        ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1",
        ["DOTNET_INTERACTIVE_SKIP_FIRST_TIME_EXPERIENCE"] = "1",
        ["DOTNET_ROLL_FORWARD"] = "Major",
        // The kernel starts sooner, and its numerical loops reach full speed sooner.
        ["DOTNET_gcServer"] = "0",
        ["DOTNET_TieredPGO"] = "0",
        ["Logging__LogLevel__Default"] = "Warning",
    };

    /// <summary>Registers the kernel in Jupyter's data folder, keeping a copy of an earlier registration.</summary>
    /// <returns>The file written.</returns>
    public static async Task<string> RegisterAsync(string jupyterData)
    {
        string[] kernel = [Programs.Dotnet, await PathAsync(), "jupyter", "{connection_file}", "--http-local-only"];
        var specification = JsonSerializer.SerializeToNode(new
        {
            argv = (await LauncherAsync()).Concat(kernel),
            env = Variables,
            display_name = ".NET (C#)",
            language = "C#",
        })!.ToString();

        var file = Registration(jupyterData);
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        if (File.Exists(file) && !File.Exists(file + ".bak") && await File.ReadAllTextAsync(file) != specification)
        {
            File.Copy(file, file + ".bak");
        }

        await File.WriteAllTextAsync(file, specification);
        return file;
    }

    public static string Registration(string jupyterData) =>
        Path.GetFullPath(Path.Combine(jupyterData, "kernels", Name, "kernel.json"));

    /// <summary>Gives a program the environment in which Jupyter starts the kernel.</summary>
    public static ProcessStartInfo WithVariables(ProcessStartInfo start)
    {
        foreach (var (name, value) in Variables) start.Environment[name] = value;
        return start;
    }

    /// <summary>The folder in which Jupyter and VS Code look for this user's kernels.</summary>
    public static string UserJupyterData()
    {
        if (Environment.GetEnvironmentVariable("JUPYTER_DATA_DIR") is { Length: > 0 } chosen) return chosen;

        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var roaming = Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData);
        if (OperatingSystem.IsWindows()) return Path.Combine(roaming, "jupyter");
        if (OperatingSystem.IsMacOS()) return Path.Combine(home, "Library", "Jupyter");

        var data = Environment.GetEnvironmentVariable("XDG_DATA_HOME") ?? Path.Join(home, ".local", "share");
        return Path.Combine(data, "jupyter");
    }

    /// <summary>The path of the kernel's assembly, which is installed if it is missing.</summary>
    /// <remarks><c>dotnet tool run</c> would find the kernel only from folders below a manifest.</remarks>
    public static Task<string> PathAsync() => Installed.Value;

    /// <summary>The folder in which NuGet keeps this user's packages.</summary>
    public static async Task<string> PackageCacheAsync()
    {
        const string Label = "global-packages: ";
        string[] arguments = ["nuget", "locals", "global-packages", "--list"];
        var (_, output) = await Programs.RunAsync(new(Programs.Dotnet, arguments));
        var line = output.Split('\n').FirstOrDefault(line => line.Contains(Label, StringComparison.Ordinal));
        return line?.Split(Label)[1].Trim()
            ?? throw new IOException($"'dotnet nuget locals' did not name the folder of packages:\n{output}");
    }

    /// <summary>The words that come before the kernel's own command, and run it through the launcher.</summary>
    /// <remarks>
    /// A Jupyter that runs in the background ignores SIGINT, and a shell that it starts then cannot catch that signal.
    /// GNU's env restores it, so env is put first where it has that option.
    /// </remarks>
    private static async Task<string[]> LauncherAsync()
    {
        if (OperatingSystem.IsWindows()) return [];
        string[] restore = ["/usr/bin/env", "--default-signal=INT"];
        var works = File.Exists(restore[0]) && (await Programs.RunAsync(new(restore[0], restore[1..]))).ExitCode == 0;
        return [.. works ? restore : [], "/bin/sh", "-c", Launcher, "kernel"];
    }

    private static async Task<string> InstallAsync()
    {
        await using var resource = typeof(KernelTool).Assembly.GetManifestResourceStream("dotnet-tools.json")!;
        var manifest = (await JsonNode.ParseAsync(resource))!;
        var version = (string)manifest["tools"]![Package]!["version"]!;
        var folder = Path.Combine(await PackageCacheAsync(), Package, version, "tools", "net10.0", "any");
        var path = Path.Combine(folder, "Microsoft.DotNet.Interactive.App.dll");
        if (File.Exists(path)) return path;

        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, manifest.ToString());
        var (_, output) = await Programs.RunAsync(new(Programs.Dotnet, ["tool", "restore", "--tool-manifest", file]));
        File.Delete(file);
        if (!File.Exists(path)) throw new IOException($"'dotnet tool restore' did not install the kernel:\n{output}");
        return path;
    }
}
