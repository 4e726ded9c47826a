using System.Text.Json.Nodes;

namespace BcNotebooks.Views;

/// <summary>Saves a result as a folder with speed.csv, summary.json and report.html, as <c>bcm</c> does.</summary>
public static class ResultFolder
{
    internal const string ReportName = "report.html";

    /// <summary>
    /// Writes the result folder of a direct result. Earlier files are replaced only when all new ones are whole.
    /// </summary>
    /// <param name="result">The direct result.</param>
    /// <param name="folder">The folder, which is made if it is missing.</param>
    /// <param name="score">The direct result against the truth, if that is known.</param>
    /// <param name="title">The heading of the report.</param>
    /// <param name="refinement">
    /// A refinement of the result. It then is speed.csv, and the direct result is speed-direct.csv.
    /// </param>
    public static void Save(this Reconstruction result, string folder, Score? score = null,
        string title = ReconstructionReport.UsualTitle, Refinement? refinement = null) =>
        Write(folder, result, score, title, [], CancellationToken.None, refinement: refinement);

    /// <summary>
    /// Writes the result folder of a corrected result, which is speed.csv. The direct one is speed-direct.csv.
    /// </summary>
    /// <param name="correction">The corrected result.</param>
    /// <param name="folder">The folder, which is made if it is missing.</param>
    /// <param name="truth">The true medium, if it is known.</param>
    /// <param name="title">The heading of the report.</param>
    public static void Save(this Correction correction, string folder, Medium? truth = null,
        string title = ReconstructionReport.UsualTitle)
    {
        var score = truth is null ? null : correction.Direct.CompareWith(truth);
        Write(folder, correction.Direct, score, title, [], CancellationToken.None, correction: correction);
    }

    /// <summary>
    /// Writes the result folder of a refinement with no direct result, such as one of shot records in one call.
    /// </summary>
    /// <param name="refinement">The refined result, which is speed.csv.</param>
    /// <param name="folder">The folder, which is made if it is missing.</param>
    /// <param name="truth">The true medium, if it is known.</param>
    /// <param name="title">The heading of the report.</param>
    public static void Save(this Refinement refinement, string folder, Medium? truth = null,
        string title = ReconstructionReport.UsualTitle) =>
        Write(folder, refinement, truth is null ? null : refinement.Speed.CompareWith(truth), title, []);

    internal static void CheckWritable(string folder)
    {
        Check.That(!string.IsNullOrWhiteSpace(folder), $"The name of the result folder is empty.");
        SafeFile.CheckWritable(Path.Combine(folder, ReportName));
    }

    /// <summary>Writes a refinement alone. Returns the summary, with the facts about the data merged in.</summary>
    internal static JsonObject Write(string folder, Refinement refinement, Score? score, string title, JsonObject facts)
    {
        CheckWritable(folder);
        var summary = Summary.Merged(Summary.Of(refinement, score), facts);
        var report = new Report(title, RefinementPlots.Section(refinement, score));
        WriteFiles(folder, refinement.Speed, direct: null, report.ToBytes(), summary);
        return summary;
    }

    /// <summary>
    /// Writes a direct result with the steps before and after it that are given. Returns the summary, with the facts
    /// about the data merged in.
    /// </summary>
    internal static JsonObject Write(
        string folder, Reconstruction result, Score? score, string title, JsonObject facts,
        CancellationToken cancellation, Section? paper = null, Correction? correction = null,
        Refinement? refinement = null, ConvertedShots? converted = null, Task<Section[]>? steps = null)
    {
        CheckWritable(folder);
        steps ??= ReconstructionReport.DrawSteps(result, score);
        var summary = Summary.Of(result, score);

        // The report has rows of its own for the settings that the result knows.
        var rows = (facts["settings"]?.AsObject() ?? [])
            .Where(setting => summary["settings"]![setting.Key] is null)
            .Select(setting => Row(setting.Key, setting.Value)).ToList();
        if (converted?.Records is { } records)
            rows.Add(("Records", $"{records}, spaced by {Numbers.Text(records.Times.Step, 4)}"));

        var page = ReconstructionReport.Of(result, score, title, rows, steps);
        if (converted is not null) page = page.With(ConversionPlots.Section(converted), before: "1. Boundary data");
        if (refinement is not null)
        {
            const string Transition = "The sections below are about the steps before the refinement.";
            page = page.With(RefinementPlots.Section(refinement, score).WithText(Transition), before: "Result");
        }
        if (correction is not null) page = page.With(CorrectionPlots.Section(correction, score), before: "Result");
        if (paper is not null) page = page.With(paper, before: "Settings").WithoutHatching();
        byte[] report = page.WithEachWarningOnce().ToBytes();

        Summary.Merged(summary, facts);
        if (correction is not null) Summary.Add(summary, correction, score);
        if (refinement is not null) Summary.Add(summary, refinement, score);

        cancellation.ThrowIfCancelled();
        var improved = refinement?.Speed ?? correction?.Speed;
        WriteFiles(folder, improved ?? result.Speed, direct: improved is null ? null : result.Speed, report, summary);
        return summary;
    }

    /// <summary>A setting as a reader wants it: "line-speed" is "Line speed", and a number has six digits.</summary>
    private static (string Name, string Value) Row(string key, JsonNode? value)
    {
        string name = char.ToUpperInvariant(key[0]) + key[1..].Replace('-', ' ');
        return (name, value switch
        {
            JsonValue single when single.TryGetValue(out double number) => Numbers.Text(number, 6),
            JsonValue single when single.TryGetValue(out bool isOn) => isOn ? "yes" : "no",
            _ => $"{value}",
        });
    }

    private static void WriteFiles(string folder, SpeedMap speed, SpeedMap? direct, byte[] report, JsonObject summary)
    {
        // A file with no writer is deleted: an old speed-direct.csv belongs to the result that is replaced.
        Action<Stream>? writeDirect = direct is null ? null : stream => SpeedCsv.Write(stream, direct);
        SafeFile.WriteAll(
        [
            (Path.Combine(folder, "speed.csv"), stream => SpeedCsv.Write(stream, speed)),
            (Path.Combine(folder, "speed-direct.csv"), writeDirect),
            (Path.Combine(folder, ReportName), stream => stream.Write(report)),
            (Path.Combine(folder, "summary.json"), stream => Summary.Write(stream, summary)),
        ]);
    }
}
