using System.Text.Json.Nodes;

namespace BcNotebooks.Views;

/// <summary>A result on disk: speed.csv, summary.json and report.html.</summary>
public static class ResultFolder
{
    internal const string ReportName = "report.html";

    /// <summary>Writes the folder that <c>bcm</c> writes. Earlier files are replaced only when all new ones are whole.</summary>
    /// <param name="result">The direct result.</param>
    /// <param name="folder">The folder, which is made if it is missing.</param>
    /// <param name="score">The direct result against the truth, if that is known.</param>
    /// <param name="title">The heading of the report.</param>
    /// <param name="refinement">Its refinement, which then is speed.csv, while the direct result is speed-direct.csv.</param>
    public static void Save(this Reconstruction result, string folder, Score? score = null,
        string title = "Sound speed from boundary data", Refinement? refinement = null) =>
        Write(folder, result, score, title, [], CancellationToken.None, refinement: refinement);

    /// <summary>The same for a corrected result, which is speed.csv. The direct one is speed-direct.csv.</summary>
    /// <param name="correction">The corrected result.</param>
    /// <param name="folder">The folder, which is made if it is missing.</param>
    /// <param name="truth">The true medium, if it is known.</param>
    /// <param name="title">The heading of the report.</param>
    public static void Save(this Correction correction, string folder, Medium? truth = null,
        string title = "Sound speed from boundary data")
    {
        var score = truth is null ? null : correction.Direct.CompareWith(truth);
        Write(folder, correction.Direct, score, title, [], CancellationToken.None, correction: correction);
    }

    /// <summary>The same for a refinement by itself, such as that of shot records in one call.</summary>
    /// <param name="refinement">The refined result, which is speed.csv.</param>
    /// <param name="folder">The folder, which is made if it is missing.</param>
    /// <param name="truth">The true medium, if it is known.</param>
    /// <param name="title">The heading of the report.</param>
    public static void Save(this Refinement refinement, string folder, Medium? truth = null,
        string title = "Sound speed from boundary data") =>
        Write(folder, refinement, truth is null ? null : refinement.Speed.CompareWith(truth), title, []);

    internal static JsonObject Write(string folder, Refinement refinement, Score? score, string title, JsonObject facts)
    {
        CheckWritable(folder);
        var summary = Summary.Merged(Summary.Of(refinement, score), facts);
        var report = new Report(title, RefinementPlots.Section(refinement, score));
        WriteFiles(folder, refinement.Speed, direct: null, report.ToBytes(), summary);
        return summary;
    }

    internal static void CheckWritable(string folder)
    {
        Check.That(!string.IsNullOrWhiteSpace(folder), $"The name of the result folder is empty.");
        SafeFile.CheckWritable(Path.Combine(folder, ReportName));
    }

    /// <summary>Returns the summary, into which the facts about the survey's origin are merged.</summary>
    internal static JsonObject Write(string folder, Reconstruction result, Score? score, string title, JsonObject facts,
        CancellationToken cancellation, Section? paper = null, Correction? correction = null, Refinement? refinement = null,
        ConvertedShots? converted = null, Task<Section[]>? steps = null)
    {
        CheckWritable(folder);
        steps ??= ReconstructionReport.DrawSteps(result, score);
        var summary = Summary.Of(result, score);
        // The report has rows of its own for the settings that the result knows.
        var settings = (facts["settings"]?.AsObject() ?? []).Where(setting => summary["settings"]![setting.Key] is null);
        var rows = settings.Select(setting => Row(setting.Key, setting.Value)).ToList();
        if (converted?.Records is { } records)
            rows.Add(("Records", $"{records}, spaced by {Numbers.Text(records.Times.Step, 4)}"));
        var page = ReconstructionReport.Of(result, score, title, rows, steps);
        if (converted is not null) page = page.With(ConversionPlots.Section(converted), before: "1. Boundary data");
        Summary.Merged(summary, facts);
        if (refinement is not null)
        {
            const string Bridge = "The sections below are about the steps before the refinement.";
            page = page.With(RefinementPlots.Section(refinement, score).WithText(Bridge), before: "Result");
        }

        if (correction is not null) page = page.With(CorrectionPlots.Section(correction, score), before: "Result");
        if (correction is not null) Summary.Add(summary, correction, score);
        if (refinement is not null) Summary.Add(summary, refinement, score);
        var later = refinement?.Speed ?? correction?.Speed;
        if (paper is not null) page = page.With(paper, before: "Settings").WithoutHatching();
        byte[] report = page.WithEachWarningOnce().ToBytes();
        cancellation.ThrowIfCancelled();
        WriteFiles(folder, later ?? result.Speed, later is null ? null : result.Speed, report, summary);
        return summary;
    }

    /// <summary>A setting as a reader wants it: "line-speed" is "Line speed", and a number has six digits.</summary>
    private static (string Name, string Value) Row(string key, JsonNode? value)
    {
        string name = char.ToUpperInvariant(key[0]) + key[1..].Replace('-', ' ');
        if (value is not JsonValue single) return (name, $"{value}");
        if (single.TryGetValue(out double number)) return (name, Numbers.Text(number, 6));
        return (name, single.TryGetValue(out bool isOn) ? (isOn ? "yes" : "no") : $"{single}");
    }

    private static void WriteFiles(string folder, SpeedMap speed, SpeedMap? direct, byte[] report, JsonObject summary) =>
        SafeFile.WriteAll(
        [
            (Path.Combine(folder, "speed.csv"), stream => SpeedCsv.Write(stream, speed)),
            // An old one belongs to the result that is replaced.
            (Path.Combine(folder, "speed-direct.csv"), direct is null ? null : stream => SpeedCsv.Write(stream, direct)),
            (Path.Combine(folder, ReportName), stream => stream.Write(report)),
            (Path.Combine(folder, "summary.json"), stream => Summary.Write(stream, summary)),
        ]);
}
