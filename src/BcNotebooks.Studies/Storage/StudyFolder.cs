using System.Text.Json;
using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>A finished study on disk: results.csv, report.html, and results.json, from which it opens again.</summary>
internal static class StudyFolder
{
    public const string TableName = "results.csv", IndexName = "results.json";

    public static void Write(string folder, Study study, StudyResult result)
    {
        Row[] rows = [.. result.Runs.Select(run => new Row(run.Index, new(run.Settings), run.Record))];
        string home = Path.GetRelativePath(folder, Path.Combine(study.Fixed.Home, "."));
        var index = new Index(Store.FormatVersion, Summary.Version, [.. result.Varied], rows, StudyFile.ToJson(study),
            home.Replace(Path.DirectorySeparatorChar, '/'));
        byte[] report = StudyReport.Of(study, result).ToBytes();
        SafeFile.WriteAll(
        [
            (Path.Combine(folder, TableName), stream => stream.Write(ResultsCsv.Of(result))),
            (Path.Combine(folder, ResultFolder.ReportName), stream => stream.Write(report)),
            (Path.Combine(folder, IndexName), stream => JsonSerializer.Serialize(stream, index, Store.Json)),
        ]);
    }

    public static StudyResult Read(string folder)
    {
        string path = Path.Combine(folder, IndexName);
        Check.That(File.Exists(path),
            $"'{folder}' holds no finished study. "
            + $"Run the whole study, not a shard, on that folder to gather its runs.");
        return SafeFile.Read(path, stream =>
        {
            try
            {
                return FromIndex(JsonNode.Parse(stream), folder);
            }
            catch (Exception error) when (
                error is JsonException or InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException)
            {
                throw new InputException(
                    "The file is damaged. Run the study again on its folder; finished runs are not repeated.", error);
            }
        });
    }

    private static StudyResult FromIndex(JsonNode? json, string folder)
    {
        Check.That((int?)json?["format_version"] == Store.FormatVersion,
            $"This release reads format_version {Store.FormatVersion}. Use a newer one, or run the study again.");
        var index = json.Deserialize<Index>(Store.Json)!;
        RunSettings[]? runs = null;
        if (index.Study is not null)
        {
            var study = JsonSerializer.SerializeToElement(index.Study, PlainJson.Options);
            runs = StudyFile.From(study, home: Path.GetFullPath(Path.Combine(folder, index.Home))).Runs();
        }
        var pipeline = new Pipeline(new Store(folder));
        return new(index.Varied, Array.ConvertAll(index.Runs, ToRun));

        StudyRun ToRun(Row row)
        {
            object ValueOf(string name) => StudyFile.Value(name, (JsonElement)row.Settings[name])!;
            var varied = index.Varied.ToDictionary(name => name, ValueOf);
            return new(row.Index, varied, row.Run, runs?[row.Index], pipeline);
        }
    }

    private sealed record Row(int Index, Dictionary<string, object> Settings, RunRecord Run);

    /// <summary>The content of results.json. The study's paths are relative to Home, and Home to the folder.</summary>
    private sealed record Index(
        int FormatVersion, string Version, string[] Varied, Row[] Runs, JsonObject? Study, string Home);
}
