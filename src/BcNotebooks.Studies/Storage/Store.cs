using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BcNotebooks.Studies;

/// <summary>
/// The finished runs in a study's folder, a file each. A file gets its name only when it is whole, and two writers of one name
/// write the same result, so neither a kill nor shards that run at once need a lock.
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

    /// <summary>It outlasts a release, since a checkpoint itself tells whether it is of the same job and algorithm.</summary>
    public string Checkpoint(RunKey key) => Path.Combine(folder, "runs", $"{key.Input}-{key.Changes}.refinement");

    /// <summary>Null if the run must be done: its file is missing, damaged, or of another format.</summary>
    public RunRecord? Find(string key)
    {
        try
        {
            return File.Exists(Place(key)) && JsonSerializer.Deserialize<Entry>(File.ReadAllBytes(Place(key)), Json) is { } entry
                && entry.FormatVersion == FormatVersion && entry.Run.Key == key && entry.Checksum == Checksum(entry.Run)
                    ? entry.Run : null;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Save(RunRecord run) =>
        SafeFile.Write(Place(run.Key!), JsonSerializer.SerializeToUtf8Bytes(new Entry(FormatVersion, run, Checksum(run)), Json));

    public Survey? FindSurvey(RunKey key)
    {
        try
        {
            return File.Exists(SurveyPlace(key)) ? Survey.Load(SurveyPlace(key)) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void Save(RunKey key, Survey survey) => survey.Save(SurveyPlace(key));

    /// <summary>Clears away what killed writers left. A recent draft may belong to a shard that is still running.</summary>
    public void RemoveOldDrafts()
    {
        var runs = new DirectoryInfo(Path.Combine(folder, "runs"));
        foreach (var draft in runs.Exists ? runs.GetFiles(".*.partial") : [])
            if (draft.LastWriteTimeUtc < DateTime.UtcNow.AddHours(-1)) draft.Delete();
    }

    private static string Checksum(RunRecord run) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(run, Json)), 0, 8);

    private string Place(string key) => Path.Combine(folder, "runs", key + ".json");

    private string SurveyPlace(RunKey key) => Path.Combine(folder, "runs", $"{key}.npz");

    private sealed record Entry(int FormatVersion, RunRecord Run, string Checksum);
}
