using System.Text.Json.Nodes;

namespace BcNotebooks.Views;

/// <summary>A result on disk: speed.csv, summary.json and report.html.</summary>
public static class ResultFolder
{
    internal const string ReportName = "report.html";

    /// <summary>Writes the result folder that <c>bcm</c> writes. Earlier files are replaced only when all new ones are whole.</summary>
    public static void Save(this Reconstruction result, string folder, Score? score = null, string title = "Sound speed from boundary data") =>
        Write(folder, result, score, title, [], CancellationToken.None);

    internal static void CheckWritable(string folder)
    {
        Check.That(!string.IsNullOrWhiteSpace(folder), $"The name of the result folder is empty.");
        SafeFile.CheckWritable(Path.Combine(folder, ReportName));
    }

    /// <summary>Returns the summary, into which the facts about the survey's origin are merged.</summary>
    internal static JsonObject Write(string folder, Reconstruction result, Score? score, string title, JsonObject facts,
        CancellationToken cancellation, Section? extra = null)
    {
        CheckWritable(folder);
        var rows = (facts["settings"]?.AsObject() ?? []).Select(setting => (char.ToUpperInvariant(setting.Key[0]) + setting.Key[1..], $"{setting.Value}"));
        var page = result.ToReport(score, title, [.. rows]);
        byte[] report = (extra is null ? page : page.With(extra, before: "Settings")).ToBytes();
        var summary = Summary.Merged(Summary.Of(result, score), facts);
        cancellation.ThrowIfCancellationRequested();
        SafeFile.WriteAll(
        [
            (Path.Combine(folder, "speed.csv"), stream => SpeedCsv.Write(stream, result.Speed)),
            (Path.Combine(folder, ReportName), stream => stream.Write(report)),
            (Path.Combine(folder, "summary.json"), stream => Summary.Write(stream, summary)),
        ]);
        return summary;
    }
}
