using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace BcNotebooks.Tests;

/// <summary>Dependencies point one way. The library has one namespace, so its layers are told apart by their folders.</summary>
public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Basics"] = [],
        ["Numerics"] = ["Basics"],
        ["Media"] = ["Basics", "Numerics"],
        ["Surveys"] = ["Basics", "Numerics"],
        ["Forward"] = ["Basics", "Numerics", "Media", "Surveys"],
        ["Inversion"] = ["Basics", "Numerics", "Surveys"],
        ["Refinement"] = ["Basics", "Numerics", "Media", "Surveys", "Forward", "Inversion"],
        ["Scoring"] = ["Basics", "Numerics", "Media", "Inversion"],
        ["Files"] = ["Basics", "Numerics", "Media", "Surveys", "Inversion"],
        ["Paper"] = ["Basics", "Numerics", "Media", "Surveys", "Forward", "Inversion", "Scoring"],
        ["Runs"] = ["Basics", "Numerics", "Media", "Surveys", "Forward", "Inversion", "Refinement", "Scoring", "Files"],
    };

    private static readonly string[] Projects = ["BcNotebooks", "BcNotebooks.Views", "BcNotebooks.Studies", "BcNotebooks.Interactive", "BcNotebooks.Cli"];

    [Fact]
    public void Each_layer_names_only_types_of_the_layers_that_it_may_use()
    {
        var code = Directory.GetDirectories(Path.Combine(Fixtures.Root, "src", "BcNotebooks")).Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .ToDictionary(folder => Path.GetFileName(folder), folder => Regex.Replace(
                string.Concat(Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)), "\"[^\"\n]*\"|//.*", ""));
        Assert.Equal(MayUse.Keys.Order(), code.Keys.Order());
        var breaches = from user in code
                       from owner in code
                       where user.Key != owner.Key && !MayUse[user.Key].Contains(owner.Key)
                       from type in Regex.Matches(owner.Value, @"(?m)^(?:public|internal) [a-z ]+ ([A-Z]\w+)").Select(match => match.Groups[1].Value)
                       where Regex.IsMatch(user.Value, $@"(?<![.\w]){type}(\.|\(|\??(\[\])? [a-zA-Z_]|>)")
                       select $"{user.Key} uses {owner.Key}/{type}";
        Assert.Empty(breaches);
    }

    [Fact]
    public void Projects_depend_on_earlier_ones_and_only_one_knows_the_kernel()
    {
        foreach (string file in Directory.GetDirectories(Path.Combine(Fixtures.Root, "src")).SelectMany(folder => Directory.GetFiles(folder, "*.csproj")))
        {
            var (name, project) = (Path.GetFileNameWithoutExtension(file), XDocument.Load(file));
            string[] Included(string kind) => [.. project.Descendants(kind).Select(item => (string)item.Attribute("Include")!)];
            Assert.All(Included("ProjectReference").Select(Path.GetFileNameWithoutExtension),
                used => Assert.Contains(used, Projects.TakeWhile(earlier => earlier != name && earlier != "BcNotebooks.Interactive")));
            Assert.Equal(name == "BcNotebooks.Interactive", Included("PackageReference").Any(package => package.Contains("Interactive")));
        }
        Assert.DoesNotContain(typeof(Survey).Assembly.GetReferencedAssemblies(), used => Regex.IsMatch(used.Name!, "Plotly|Deedle|Interactive"));
    }
}
