// Opens the notebooks in Jupyter, or writes them as pages. The project below brings the build of the library with it.
#:project ../src/BcNotebooks.Tools/BcNotebooks.Tools.csproj
#:property PublishAot=false

using System.Diagnostics;
using BcNotebooks;
using BcNotebooks.Tools;

const string Usage = """
    dotnet run notebooks/start.cs                              build, register the kernel and open Jupyter
    dotnet run notebooks/start.cs -- --register                the same without opening Jupyter, for VS Code
    dotnet run notebooks/start.cs -- --html DIR [NOTEBOOK...]  execute notebooks (default: all) and write them as pages
    dotnet run notebooks/start.cs -- --site DIR                write the manual, notebooks and API as a static site
        [--repository URL]                                     and say there how to clone from this address
    dotnet run notebooks/start.cs -- --handouts DIR            write the labs without their solutions, ready to run
    """;

try
{
    return args switch
    {
        [] => await Register() + OpenJupyter(),
        ["--register"] => await Register(),
        ["--html", var folder, .. var chosen] => await WritePages(folder, chosen),
        ["--site", { Length: > 0 } folder] => await WriteSite(folder, null),
        ["--site", { Length: > 0 } folder, "--repository", var address] => await WriteSite(folder, new(address)),
        ["--handouts", { Length: > 0 } folder] => WriteHandouts(folder),
        ["--help" or "-h"] => Say(Console.Out, Usage, 0),
        _ => Say(Console.Error, $"'{string.Join(' ', args)}' is not understood. Use one of:\n{Usage}", 2),
    };
}
catch (Exception error)
    when (error is InputException or IOException or UnauthorizedAccessException or InvalidDataException)
{
    return Say(Console.Error, error.Message, 2);
}

static int Say(TextWriter writer, string message, int exitCode)
{
    writer.WriteLine(message);
    return exitCode;
}

static async Task<int> Register()
{
    Console.WriteLine("The library is built. Installing the kernel...");
    var file = await KernelTool.RegisterAsync(KernelTool.UserJupyterData());
    return Say(Console.Out, $"Registered the kernel '.NET (C#)' in {file}", 0);
}

static int OpenJupyter()
{
    if (Programs.Find("jupyter-lab", "jupyter-notebook") is not { } jupyter)
    {
        return Say(Console.Out, """
            Jupyter was not found. Choose one:
              - Install it with 'pip install jupyterlab', or with 'conda env create -f environment.yml' and
                'conda activate bcnotebooks', and run this command again.
              - Open notebooks/walkthrough.ipynb in VS Code with the Jupyter extension, and select the kernel
                '.NET (C#)'.
              - Read the notebooks as pages: dotnet run notebooks/start.cs -- --html results/notebooks
            """, 0);
    }

    var start = new ProcessStartInfo(jupyter, ["walkthrough.ipynb"]) { WorkingDirectory = Checkout.NotebookFolder };
    if (Environment.IsPrivilegedProcess)
    {
        // In a container one is usually root, and Jupyter then starts only when asked to.
        start.ArgumentList.Add("--allow-root");
    }

    // Ctrl+C reaches Jupyter too, which asks before it stops.
    Console.CancelKeyPress += (_, press) => press.Cancel = true;
    using var server = Process.Start(start)!;
    server.WaitForExit();
    return server.ExitCode;
}

static int WriteHandouts(string folder) => Say(Console.Out, $"The handouts are in {HandoutFolder.Write(folder)}", 0);

static async Task<int> WriteSite(string folder, Repository? repository)
{
    var problems = await Website.WriteAsync(folder, Checkout.Root, repository, notebook =>
    {
        Console.WriteLine($"Executing {Path.GetRelativePath(Checkout.Root, notebook.Path)}");
        return notebook.ExecuteAsync();
    });
    Console.WriteLine($"The site is at {Path.GetFullPath(Path.Combine(folder, "index.html"))}");
    return problems is [] ? 0 : Say(Console.Error, string.Join("\n\n", problems), 1);
}

static async Task<int> WritePages(string folder, string[] chosen)
{
    if (chosen is []) chosen = [Checkout.NotebookFolder];
    var notebooks = chosen
        .SelectMany(path => Directory.Exists(path) ? Checkout.NotebooksIn(path) : [path])
        .Select(NotebookFile.Read)
        .ToList();
    var exitCode = 0;
    foreach (var notebook in notebooks)
    {
        var name = Path.GetRelativePath(Checkout.NotebookFolder, notebook.Path);
        bool liesElsewhere = name.StartsWith("..", StringComparison.Ordinal) || Path.IsPathRooted(name);
        if (liesElsewhere) name = Path.GetFileName(name);
        var page = Path.GetFullPath(Path.Combine(folder, Path.ChangeExtension(name, ".html")));
        Directory.CreateDirectory(Path.GetDirectoryName(page)!);

        Console.Write($"{name} ... ");
        var executed = await notebook.ExecuteAsync();
        await File.WriteAllTextAsync(page, NotebookPage.Render(executed));
        var seconds = executed.Cells.Select(cell => cell.Result?.Duration.TotalSeconds ?? 0).DefaultIfEmpty().ToList();
        Console.WriteLine($"{page} ({seconds.Sum():F0} s, slowest cell {seconds.Max():F0} s)");
        if (executed.Error is { } error)
        {
            exitCode = Say(Console.Error, error, 1);
        }
    }

    return exitCode;
}
