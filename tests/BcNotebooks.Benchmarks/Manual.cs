using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BcNotebooks.Benchmarks;

/// <summary>Puts measurements into the manual, and finds what they need.</summary>
internal static class Manual
{
    /// <summary>Prints the lines, and puts them between the page's comments "measured: name" and "end".</summary>
    public static void Write(string page, string name, IEnumerable<string> lines)
    {
        string path = Path.Combine(Checkout.Root, "docs", page), text = "";
        foreach (string line in lines)
        {
            Console.WriteLine(line);
            text += line + "\n";
        }
        var oldText = new Regex($"(?s)(?<=<!-- measured: {name} -->\n).*?(?=<!-- end -->)");
        File.WriteAllText(path, oldText.Replace(File.ReadAllText(path), _ => text));
    }

    public static string Row(params object[] cells) => $"| {string.Join(" | ", cells)} |";

    public static string Header(params string[] names) => Row(names) + "\n" + Row([.. names.Select(_ => "---")]);

    public static string Reference(string path)
    {
        string folder = Environment.GetEnvironmentVariable("BC_REFERENCE_DATA")
            ?? throw new InvalidOperationException("Set BC_REFERENCE_DATA to the folder of reference data.");
        return Path.GetFullPath(Path.Combine(folder, path));
    }

    /// <summary>Runs a program to its end and returns what it prints.</summary>
    public static string Run(string program, IEnumerable<string> arguments, int? cores = null)
    {
        var start = new ProcessStartInfo(program, arguments);
        if (cores is not null) start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{cores}";
        var (code, output) = Programs.RunAsync(start).GetAwaiter().GetResult();
        return code == 0 ? output : throw new InvalidOperationException($"{program} failed: {output}");
    }
}
