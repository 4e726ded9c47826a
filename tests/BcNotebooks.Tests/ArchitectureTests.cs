using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace BcNotebooks.Tests;

/// <summary>Dependencies point one way. The library has one namespace, so its layers are its folders.</summary>
public class ArchitectureTests
{
    /// <summary>What each layer may use besides Basics and Numerics.</summary>
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Basics"] = [],
        ["Numerics"] = [],
        ["Media"] = [],
        ["Records"] = [],
        ["Surveys"] = ["Records"],
        ["Forward"] = ["Media", "Surveys", "Records"],
        ["Shots"] = ["Surveys", "Records", "Preparation"],
        ["Preparation"] = ["Surveys", "Records"],
        ["Inversion"] = ["Surveys", "Preparation"],
        ["Diagnostics"] = ["Surveys", "Inversion"],
        ["Trust"] = ["Media", "Records", "Surveys", "Forward", "Shots", "Preparation", "Inversion", "Diagnostics"],
        ["Refinement"] = ["Media", "Records", "Surveys", "Forward", "Preparation", "Inversion", "Trust"],
        ["Chain"] = ["Records", "Surveys", "Shots", "Preparation", "Inversion", "Trust", "Refinement"],
        ["Scoring"] = ["Media", "Inversion", "Chain"],
        ["Files"] = ["Media", "Surveys", "Records", "Preparation", "Inversion", "Trust"],
        ["Paper"] = ["Media", "Surveys", "Forward", "Inversion", "Chain", "Scoring"],
    };

    private static readonly string[] Projects =
    [
        "BcNotebooks", "BcNotebooks.Views", "BcNotebooks.Studies", "BcNotebooks.Interactive", "BcNotebooks.Tools",
        "BcNotebooks.Cli",
    ];

    [Fact]
    public void Each_layer_names_only_types_of_the_layers_that_it_may_use()
    {
        var code = Directory.GetDirectories(Path.Combine(Fixtures.Root, "src", "BcNotebooks"))
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .ToDictionary(folder => Path.GetFileName(folder), CodeWithoutTextAndComments);
        Assert.Equal(MayUse.Keys.Order(), code.Keys.Order());
        const string TypeDeclaration =
            @"(?m)^(?:public|internal) (?!sealed partial)(?:delegate \w+|[a-z ]+) ([A-Z]\w+)";
        var breaches = from user in code
                       from owner in code
                       where user.Key != owner.Key && !IsAllowed(user.Key, owner.Key)
                       from declaration in Regex.Matches(owner.Value, TypeDeclaration)
                       let type = declaration.Groups[1].Value
                       where Regex.IsMatch(user.Value, $@"(?<![.\w]){type}(\.|\(|\??(\[\])? [a-zA-Z_]|>)")
                       select $"{user.Key} uses {owner.Key}/{type}";
        Assert.Empty(breaches);
    }

    [Fact]
    public void The_inversion_reads_what_was_prepared_and_calls_no_earlier_step() => Assert.DoesNotMatch(
        @"\.Prepare\(|WithNoise|\bNoise\.|Causality|MissingReceivers|SurfaceSpeed\.|UniformResponse|SurveyDefaults",
        CodeWithoutTextAndComments(Path.Combine(Fixtures.Root, "src", "BcNotebooks", "Inversion")));

    [Fact]
    public void Each_file_of_the_inversion_opens_with_its_place_in_the_paper() =>
        Assert.All(Directory.GetFiles(Path.Combine(Fixtures.Root, "src", "BcNotebooks", "Inversion")), file =>
            Assert.Matches(@"sections? \d\.\d", string.Concat(File.ReadLines(file).Take(8))));

    [Fact]
    public void Projects_depend_on_earlier_ones_and_only_one_knows_the_kernel()
    {
        var folders = Directory.GetDirectories(Path.Combine(Fixtures.Root, "src"));
        foreach (string file in folders.SelectMany(folder => Directory.GetFiles(folder, "*.csproj")))
        {
            var (name, project) = (Path.GetFileNameWithoutExtension(file), XDocument.Load(file));
            Assert.Contains(name, Projects);
            // The tools have the kernel's library built for the notebooks, but do not link to it.
            project.Descendants("ProjectReference")
                .Where(_ => name == "BcNotebooks.Tools")
                .Where(item => (bool?)item.Attribute("ReferenceOutputAssembly") == false)
                .Remove();
            string[] Included(string kind) =>
                [.. project.Descendants(kind).Select(item => (string)item.Attribute("Include")!)];
            var earlier = Projects.TakeWhile(other => other != name && other != "BcNotebooks.Interactive");
            var referenced = Included("ProjectReference").Select(Path.GetFileNameWithoutExtension);
            Assert.All(referenced, used => Assert.Contains(used, earlier));
            bool knowsKernel = Included("PackageReference").Any(package => package.Contains("Interactive"));
            Assert.Equal(name == "BcNotebooks.Interactive", knowsKernel);
        }
        var assemblies = typeof(Survey).Assembly.GetReferencedAssemblies();
        Assert.DoesNotContain(assemblies, used => Regex.IsMatch(used.Name!, "Plotly|Deedle|Interactive"));
    }

    /// <summary>The formatter does not hold lines to the limit in .editorconfig.</summary>
    [Fact]
    public void No_line_of_code_is_longer_than_120_characters()
    {
        string[] folders = ["src", "tests", "notebooks", "data"];
        var longLines =
            from folder in folders
            from file in Directory.GetFiles(Path.Combine(Fixtures.Root, folder), "*.cs*", SearchOption.AllDirectories)
            let name = Path.GetRelativePath(Fixtures.Root, file)
            where Path.GetExtension(file) is ".cs" or ".csx"
            where !name.Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj")
            from line in File.ReadLines(file).Index()
            where line.Item.Length > 120
            select $"{name}:{line.Index + 1}";
        Assert.Empty(longLines);
    }

    private static bool IsAllowed(string user, string owner) =>
        owner == "Basics" || (owner == "Numerics" && user != "Basics") || MayUse[user].Contains(owner);

    private static string CodeWithoutTextAndComments(string folder)
    {
        var files = Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);
        return Regex.Replace(string.Concat(files.Select(File.ReadAllText)), "\"[^\"\n]*\"|//.*", "");
    }
}
