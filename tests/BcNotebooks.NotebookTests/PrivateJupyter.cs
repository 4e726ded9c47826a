using System.Diagnostics;

namespace BcNotebooks.NotebookTests;

/// <summary>Jupyter with the kernel registered in a temporary folder, away from the user's own settings.</summary>
internal sealed class PrivateJupyter(string program) : IDisposable
{
    public TempFolder Folder { get; } = new();

    /// <summary>Prepares <c>jupyter COMMAND</c>, or skips if that is missing, broken or of another release.</summary>
    public static async Task<PrivateJupyter> CreateAsync(string command, string release = "")
    {
        var program = Programs.Find($"jupyter-{command}");
        Assert.SkipWhen(program is null, $"jupyter-{command} is not on the PATH.");
        var jupyter = new PrivateJupyter(program);
        var (exitCode, version) = await Programs.RunAsync(jupyter.Command("--version"));
        if (exitCode != 0 || !version.StartsWith(release, StringComparison.Ordinal))
        {
            jupyter.Dispose();
            throw Xunit.Sdk.SkipException.ForSkip(
                $"This test needs a working jupyter-{command} {release}*, but {program} says: {version}");
        }

        await KernelTool.RegisterAsync(jupyter.Folder["data"]);
        return jupyter;
    }

    public ProcessStartInfo Command(params string[] arguments) => new(program, arguments)
    {
        WorkingDirectory = Folder.Path,
        Environment =
        {
            ["JUPYTER_PATH"] = Folder["data"],
            ["JUPYTER_DATA_DIR"] = Folder["data"],
            ["JUPYTER_CONFIG_DIR"] = Folder["config"],
            ["JUPYTER_RUNTIME_DIR"] = Folder["runtime"],
            ["IPYTHONDIR"] = Folder["ipython"],
        },
    };

    public void Dispose() => Folder.Dispose();
}
