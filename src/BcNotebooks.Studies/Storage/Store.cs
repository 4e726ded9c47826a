using System.Text.Json;
using System.Text.Json.Serialization;

namespace BcNotebooks.Studies;

/// <summary>
/// The finished runs in a study's folder, a file each. A file gets its name only when it is whole, and two writers of
/// one name write the same result, so neither a kill nor shards that run at once need a lock.
/// </summary>
internal sealed class Store(string folder)
{
    public const int FormatVersion = 1;

    public static readonly JsonSerializerOptions Json = new(PlainJson.Options)
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>A quicker simulation is repeated rather than saved, since a survey takes tens of megabytes.</summary>
    public TimeSpan WorthSaving { get; init; } = TimeSpan.FromSeconds(5);

    private string RunsFolder => Path.Combine(folder, "runs");

    /// <summary>
    /// The path of a refinement's checkpoint. It names no release, since a checkpoint itself tells whether it is of
    /// the same job and algorithm.
    /// </summary>
    public string Checkpoint(RunKey key) => Path.Combine(RunsFolder, $"{key.Input}-{key.Changes}.refinement");

    /// <summary>A stored run, or null if its file is missing, damaged, or of another format.</summary>
    public RunRecord? Find(string key)
    {
        string path = RunPath(key);
        if (!File.Exists(path)) return null;
        try
        {
            if (JsonSerializer.Deserialize<Entry>(File.ReadAllBytes(path), Json) is not { } entry) return null;
            bool isThisRun = entry.FormatVersion == FormatVersion && entry.Run.Key == key;
            return isThisRun && entry.Checksum == Checksum(entry.Run) ? entry.Run : null;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Save(RunRecord run)
    {
        var entry = new Entry(FormatVersion, run, Checksum(run));
        SafeFile.Write(RunPath(run.Key!), JsonSerializer.SerializeToUtf8Bytes(entry, Json));
    }

    /// <summary>A stored simulation, or null if its file is missing or damaged.</summary>
    public Survey? FindSurvey(RunKey key)
    {
        try
        {
            return File.Exists(SurveyPath(key)) ? Survey.Load(SurveyPath(key)) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void Save(RunKey key, Survey survey) => survey.Save(SurveyPath(key));

    /// <summary>Clears away what killed writers left. A draft of the last hour may belong to a running shard.</summary>
    public void RemoveOldDrafts()
    {
        var runs = new DirectoryInfo(RunsFolder);
        foreach (var draft in runs.Exists ? runs.GetFiles(".*.partial") : [])
            if (draft.LastWriteTimeUtc < DateTime.UtcNow.AddHours(-1)) draft.Delete();
    }

    private static string Checksum(RunRecord run) => ValueHash.Short(JsonSerializer.SerializeToUtf8Bytes(run, Json));

    private string RunPath(string key) => Path.Combine(RunsFolder, $"{key}.json");

    private string SurveyPath(RunKey key) => Path.Combine(RunsFolder, $"{key}.npz");

    private sealed record Entry(int FormatVersion, RunRecord Run, string Checksum);
}
