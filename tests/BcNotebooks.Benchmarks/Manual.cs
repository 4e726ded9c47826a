using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BcNotebooks.Benchmarks;

/// <summary>Puts measurements into the manual, and finds what they need.</summary>
internal static class Manual
{
    /// <summary>Replaces the lines between a page's comments "measured: name" and "end" with these, and prints them.</summary>
    public static void Write(string page, string name, IEnumerable<string> lines)
    {
        string path = Path.Combine(Checkout.Root, "docs", page), text = "";
        foreach (string line in lines)
        {
            Console.WriteLine(line);
            text += line + "\n";
        }
        File.WriteAllText(path, Regex.Replace(File.ReadAllText(path), $"(?s)(?<=<!-- measured: {name} -->\n).*?(?=<!-- end -->)", _ => text));
    }

    public static string Row(params object[] cells) => $"| {string.Join(" | ", cells)} |";

    public static string Header(params string[] names) => Row(names) + "\n" + Row([.. names.Select(_ => "---")]);

    public static string Reference(string path) => Environment.GetEnvironmentVariable("BC_REFERENCE_DATA") is { } folder
        ? Path.GetFullPath(Path.Combine(folder, path)) : throw new InvalidOperationException("Set BC_REFERENCE_DATA to the folder of reference data.");

    /// <summary>Runs a program to its end and returns what it prints.</summary>
    public static string Run(string program, IEnumerable<string> arguments, int? cores = null)
    {
        var start = new ProcessStartInfo(program, arguments);
        if (cores is not null) start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{cores}";
        var (code, output) = Programs.RunAsync(start).GetAwaiter().GetResult();
        return code == 0 ? output : throw new InvalidOperationException($"{program} failed: {output}");
    }
}
