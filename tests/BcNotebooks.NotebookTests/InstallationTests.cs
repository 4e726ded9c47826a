using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using static BcNotebooks.NotebookTests.Installation;

namespace BcNotebooks.NotebookTests;

public class InstallationTests(Installation installed) : IClassFixture<Installation>
{
    private readonly string folder = installed.NewFolder();

    [Theory]
    [InlineData("BcNotebooks"), InlineData("BcNotebooks.Views")]
    [InlineData("BcNotebooks.Studies"), InlineData("BcNotebooks.Interactive")]
    public void A_library_comes_with_its_documentation_symbols_and_licence(string name)
    {
        Assert.Superset(
            new HashSet<string>
            {
                $"lib/net10.0/{name}.dll", $"lib/net10.0/{name}.xml", "README.md", "LICENSE", "CITATION.cff",
            },
            Entries("nupkg"));
        Assert.Contains($"lib/net10.0/{name}.pdb", Entries("snupkg"));
        Assert.Superset(new HashSet<string> { "THIRD-PARTY-NOTICES.md", "plotly.js.LICENSE.txt" }, Entries("nupkg"));

        HashSet<string> Entries(string extension)
        {
            using var package =
                ZipFile.OpenRead(Path.Combine(installed.Feed, $"{name}.{installed.Version}.{extension}"));
            return [.. package.Entries.Select(entry => entry.FullName)];
        }
    }

    [Fact]
    public async Task The_tool_recovers_a_speed()
    {
        Assert.Contains("Recovered a speed", await SucceedAsync(installed.Bcm(folder, "run", "test1")));
        var report = await File.ReadAllTextAsync(In("results/test1/report.html"));
        Assert.Contains("bc-figure", report);
        Assert.Matches(@"Plotly, Inc\s+Permission is hereby granted", report);
    }

    [Fact]
    public void The_tool_names_the_licence_of_every_library_that_it_carries()
    {
        using var package =
            ZipFile.OpenRead(Path.Combine(installed.Feed, $"BcNotebooks.Cli.{installed.Version}.nupkg"));
        using var text = new StreamReader(package.GetEntry("THIRD-PARTY-NOTICES.md").Open());
        var notices = text.ReadToEnd();
        var libraries = package.Entries.Select(entry => entry.Name).Concat(Directory.GetFiles(Notebooks.PathOf("bin")))
            .Where(name => name.EndsWith(".dll", StringComparison.Ordinal)).Select(Path.GetFileNameWithoutExtension);
        Assert.All(libraries.Where(name => !name.StartsWith("bc", StringComparison.OrdinalIgnoreCase)),
            name => Assert.Contains(name, notices));
    }

    [Fact]
    public async Task A_program_that_references_only_the_core_package_inverts_a_survey()
    {
        await File.WriteAllTextAsync(In("app.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework></PropertyGroup>
              <ItemGroup><PackageReference Include="BcNotebooks" Version="{installed.Version}" /></ItemGroup>
            </Project>
            """);
        await File.WriteAllTextAsync(In("Program.cs"), """
            using System.Linq;
            using BcNotebooks;
            var survey = Survey.Simulate(Media.Uniform, Controls.Tents(31).Shifted(32, observationTime: 1));
            var speed = GramSystem.From(survey).Solve().Images().Smooth().RayMap().Differentiate();
            var values = speed.Speed.Values.Enumerate().Where(double.IsFinite).Order().ToArray();
            System.Console.WriteLine(System.FormattableString.Invariant($"median {values[values.Length / 2]}"));
            """);

        var output = await installed.DotnetAsync(folder, "run");

        Assert.InRange(double.Parse(output.Split("median ")[^1], CultureInfo.InvariantCulture), 0.97, 1.03);
        Assert.True(Directory.Exists(Path.Combine(installed.Cache, "bcnotebooks", installed.Version)));
        Assert.DoesNotMatch("Plotly|Deedle|Interactive", await File.ReadAllTextAsync(In("obj/project.assets.json")));
    }

    [Fact]
    public async Task A_notebook_that_references_the_package_draws_figures_and_own_charts_with_no_network()
    {
        string[] sources =
        [
            $"#r \"nuget: BcNotebooks.Interactive, {installed.Version}\"",
            "var survey = Survey.Simulate(Media.Test1, Controls.Tents(15).Shifted(16, observationTime: 1)); survey",
            "GramSystem.From(survey).Solve().Images().Smooth().RayMap().Differentiate()",
            "Chart.Line<double, double, string>([0.0, 1.0], [2.0, 3.0])",
            "new[] { 2.5 }.ToOrdinalSeries()",
        ];
        using var limit = Notebooks.HangLimit();
        using var kernel = await KernelSession.StartAsync(folder, installed.Variables);
        List<Cell> cells = [];
        foreach (var source in sources)
        {
            cells.Add(new Cell("code", source, await kernel.RunAsync(source, limit.Token)));
            Assert.True(cells[^1].Result.Error is null, $"{source}\n{cells[^1].Result.Error}");
        }

        Assert.True(Directory.Exists(Path.Combine(installed.Cache, "bcnotebooks.interactive", installed.Version)));
        Assert.Contains("<th>0</th><td>2.5</td>", cells[^1].Result.Text);
        Assert.Equal(3, await Browser.AssertDrawsAsync(NotebookPage.Render(new NotebookFile("package.ipynb", cells))));
    }

    [Fact]
    public async Task The_tool_writes_every_notebook_ready_to_run_and_no_solution()
    {
        await SucceedAsync(installed.Bcm(folder, "notebooks", "my course"));

        Assert.Equal(Names(Checkout.NotebookFolder), Names(In("my course/notebooks")));
        Assert.Empty(Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories));
        Assert.All(Directory.GetFiles(In("my course/notebooks/labs")),
            file => Assert.DoesNotMatch(@"\*\*Answer|Begin solution", File.ReadAllText(file)));

        // The last lab loads the library, the checks and the mystery survey.
        using var limit = Notebooks.HangLimit();
        var lab = await NotebookFile.Read(In("my course/notebooks/labs/5-speed.ipynb")).ExecuteAsync(limit.Token);
        Assert.True(lab.Error is null, lab.Error);
        Assert.Contains(lab.Cells, cell => cell.Result?.Text.Contains("bc-figure") == true);

        static IEnumerable<string> Names(string top) =>
            Checkout.NotebooksIn(top).Select(path => Path.GetRelativePath(top, path));
    }

    [Fact]
    public async Task Writing_again_keeps_edits_renews_the_library_and_adds_solutions_when_asked()
    {
        await SucceedAsync(installed.Bcm(folder, "notebooks", "."));
        await File.WriteAllTextAsync(In("notebooks/labs/1-waves.ipynb"), "my work");
        await File.WriteAllTextAsync(In("notebooks/bin/BcNotebooks.dll"), "an earlier version");

        var output = await SucceedAsync(installed.Bcm(folder, "notebooks", ".", "--solutions"));

        Assert.Contains("labs/1-waves.ipynb", Assert.Single(output.Split('\n'), line => line.Contains("Kept")));
        Assert.Equal("my work", await File.ReadAllTextAsync(In("notebooks/labs/1-waves.ipynb")));
        Assert.Equal(installed.Version,
            System.Reflection.AssemblyName.GetAssemblyName(In("notebooks/bin/BcNotebooks.dll")).Version.ToString(3));
        Assert.Contains("Begin solution", await File.ReadAllTextAsync(In("notebooks/labs/1-waves.solution.ipynb")));
    }

    [Theory, InlineData("nuget.config", "is a file"), InlineData("", "Name a folder")]
    public async Task A_place_that_is_no_folder_is_refused(string place, string cause)
    {
        var (exitCode, output) = await Programs.RunAsync(installed.Bcm(folder, "notebooks", place));

        Assert.Equal(2, exitCode);
        Assert.Contains(cause, output);
    }

    [Fact]
    public Task An_installed_copy_can_be_interrupted() =>
        InterruptTests.AssertStopsAsync(In("jupyter"), In("course/notebooks/setup.csx"), async () =>
        {
            await SucceedAsync(installed.Bcm(folder, "notebooks", "course"));
            await KernelTool.PathAsync();
            var doctor = installed.Bcm(folder, "doctor", "--register");
            doctor.Environment["JUPYTER_DATA_DIR"] = In("jupyter");
            doctor.Environment["NUGET_PACKAGES"] = await KernelTool.PackageCacheAsync();
            await SucceedAsync(doctor);
        }, "while (true) result.Refine();");

    [Fact]
    public async Task The_doctor_finds_a_missing_or_broken_kernel_and_its_cure_works()
    {
        var (cache, file) = (await KernelTool.PackageCacheAsync(), KernelTool.Registration(In("jupyter")));
        await KernelTool.PathAsync();

        var (exitCode, output) = await DoctorAsync();
        Assert.Equal(1, exitCode);
        Assert.Matches(@"SDK +ok +\d\d\.", output);
        Assert.Matches("Jupyter +optional .*Not needed in VS Code.*pip install", output);
        Assert.Matches("Kernel +missing .*bcm doctor --register", output);

        (exitCode, output) = await DoctorAsync("--register");
        Assert.Matches(@"Kernel +ok +1\.0\.", output);
        Assert.Equal(0, exitCode);

        var moved = JsonNode.Parse(await File.ReadAllTextAsync(file));
        moved["argv"][1] = In("moved.dll");
        foreach (var broken in new[] { moved.ToString(), "{", "{}", "[]" })
        {
            await File.WriteAllTextAsync(file, broken);
            Assert.Matches("Kernel +missing", (await DoctorAsync()).Output);
        }

        Task<(int ExitCode, string Output)> DoctorAsync(params string[] options)
        {
            var start = installed.Bcm(folder, ["doctor", .. options]);
            (start.Environment["JUPYTER_DATA_DIR"], start.Environment["NUGET_PACKAGES"]) = (In("jupyter"), cache);
            (start.Environment["PATH"], start.Environment["DOTNET_HOST_PATH"]) = (folder, Programs.Dotnet);
            return Programs.RunAsync(start);
        }
    }

    private string In(string name) => Path.Combine(folder, name);
}
