using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BcNotebooks;

/// <summary>How far a refinement has come. Saved, it is a checkpoint.</summary>
/// <param name="Key">Identifies the survey, the start and the algorithm.</param>
/// <param name="Stage">The stage that is running; null once the fit is over.</param>
/// <param name="Coefficients">The current model.</param>
/// <param name="Finished">The model after each finished stage, after that of the start.</param>
/// <param name="History">The misfits so far.</param>
/// <param name="LastKept">The number of the last stage that was finished and not undone.</param>
internal sealed record FitState(
    string Key, StagePlan? Stage, double[] Coefficients, double[][] Finished, RefinementStep[] History, int LastKept)
{
    private const string Mark = "BcNotebooks refinement checkpoint ";

    /// <summary>A misfit that is no number must not turn saving into a crash.</summary>
    private static readonly JsonSerializerOptions Json =
        new(PlainJson.Options) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>The saved state if the file is a checkpoint of this very job, and otherwise the beginning.</summary>
    public static FitState Resume(string? path, FitProblem problem)
    {
        double[] unchanged = problem.NoChange;
        var schedule = new Schedule(problem.Experiment.Bands);
        var first = problem.OpensGradually ? schedule.First : schedule.FirstOnWholeRecord;
        var fresh = new FitState(Key: "", first, unchanged, [unchanged], [], LastKept: -1);
        if (path is null) return fresh;
        fresh = fresh with { Key = KeyOf(problem) };
        SafeFile.CheckWritable(path);
        var saved = File.Exists(path) ? SafeFile.Read(path, stream => Read(stream, fresh.Key)) : null;
        return saved?.Coefficients?.Length == unchanged.Length ? saved : fresh;
    }

    public void Save(string? path)
    {
        if (path is not null) SafeFile.Write(path, stream => JsonSerializer.Serialize(stream, this, Json));
    }

    private static string KeyOf(FitProblem problem)
    {
        var (experiment, aperture) = (problem.Experiment, problem.Experiment.Aperture);
        var (x1, x2) = problem.ModelGrid;
        var start = problem.Speed(problem.NoChange, x1, x2);
        double[] scalars = [Algorithm.Version, experiment.ObservationTime, problem.Depth, aperture.From, aperture.To];
        var inputs = experiment.Fingerprint().Append(scalars).Append(start.Values.ToColumnMajorArray());
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (double[] values in inputs) hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
        return Mark + Convert.ToHexString(hash.GetHashAndReset());
    }

    /// <summary>Null for the checkpoint of another job.</summary>
    /// <remarks>One of an earlier release has other fields, so the key is read first.</remarks>
    private static FitState? Read(Stream stream, string key)
    {
        try
        {
            var saved = JsonSerializer.Deserialize<JsonElement>(stream, Json);
            bool hasKey = saved.ValueKind == JsonValueKind.Object && saved.TryGetProperty(nameof(Key), out _);
            string savedKey = hasKey ? saved.GetProperty(nameof(Key)).ToString() : "";
            if (savedKey.StartsWith(Mark, StringComparison.Ordinal))
                return savedKey == key ? saved.Deserialize<FitState>(Json) : null;
        }
        catch (JsonException)
        {
            // Refused below, like JSON of another kind.
        }
        throw new InputException("This is no checkpoint of a refinement. Name another file, or delete this one.");
    }
}
