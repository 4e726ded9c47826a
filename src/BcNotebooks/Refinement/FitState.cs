using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BcNotebooks;

/// <summary>How far a refinement has come. Saved as JSON, with these names as its keys, it is a checkpoint.</summary>
/// <param name="Key">Identifies the data, the starting model and the version of the algorithm.</param>
/// <param name="Stage">The stage that is running; null once the fit is over.</param>
/// <param name="Coefficients">The current model.</param>
/// <param name="Finished">The starting model, and then the model after each stage that was kept.</param>
/// <param name="History">The misfits so far.</param>
/// <param name="LastKept">The number of the last stage that was finished and not undone.</param>
internal sealed record FitState(
    string Key, StagePlan? Stage, double[] Coefficients, double[][] Finished, RefinementStep[] History, int LastKept)
{
    /// <summary>Tells a checkpoint from other files, which must not be overwritten.</summary>
    private const string KeyPrefix = "BcNotebooks refinement checkpoint ";

    /// <summary>These options allow NaN, so that a misfit that is no number can still be saved.</summary>
    private static readonly JsonSerializerOptions Json =
        new(PlainJson.Options) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>The saved state if the file is a checkpoint of this very job, and otherwise the beginning.</summary>
    public static FitState Resume(string? path, FitProblem problem)
    {
        var first = new Schedule(problem.Experiment.Bands).First(problem.UsesWindows);
        string key = path is null ? "" : KeyOf(problem);
        var fresh = new FitState(key, first, problem.NoChange, [problem.NoChange], History: [], LastKept: -1);
        if (path is null) return fresh;
        SafeFile.CheckWritable(path);
        var saved = File.Exists(path) ? SafeFile.Read(path, stream => Read(stream, key)) : null;
        return saved?.Coefficients?.Length == problem.Space.Count ? saved : fresh;
    }

    public void Save(string? path)
    {
        if (path is not null) SafeFile.Write(path, stream => JsonSerializer.Serialize(stream, this, Json));
    }

    private static string KeyOf(FitProblem problem)
    {
        var (experiment, aperture) = (problem.Experiment, problem.Experiment.Aperture);
        double[] scalars = [Algorithm.Version, experiment.ObservationTime, problem.Depth, aperture.From, aperture.To];
        double[] start = problem.Speed(problem.NoChange).Values.ToColumnMajorArray();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (double[] values in experiment.Fingerprint().Append(scalars).Append(start))
            hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
        return KeyPrefix + Convert.ToHexString(hash.GetHashAndReset());
    }

    /// <summary>Reads a checkpoint, or returns null if it is of another job.</summary>
    /// <remarks>A checkpoint of an earlier release has other fields, so the key is compared first.</remarks>
    private static FitState? Read(Stream stream, string key)
    {
        try
        {
            var saved = JsonSerializer.Deserialize<JsonElement>(stream, Json);
            bool hasKey = saved.ValueKind == JsonValueKind.Object && saved.TryGetProperty(nameof(Key), out _);
            string savedKey = hasKey ? saved.GetProperty(nameof(Key)).ToString() : "";
            if (savedKey == key) return saved.Deserialize<FitState>(Json);
            if (savedKey.StartsWith(KeyPrefix, StringComparison.Ordinal)) return null;
        }
        catch (JsonException)
        {
            // The file is refused below, like JSON of another kind.
        }
        throw new InputException("This is no checkpoint of a refinement. Name another file, or delete this one.");
    }
}
