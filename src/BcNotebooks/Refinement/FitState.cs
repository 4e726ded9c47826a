using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace BcNotebooks;

/// <summary>How far a refinement has come. Saved, it is a checkpoint.</summary>
/// <param name="Key">Identifies the survey, the start and the algorithm.</param>
/// <param name="Stage">The index of the stage that is running.</param>
/// <param name="Coefficients">The current model.</param>
/// <param name="Finished">The model after each finished stage, after that of the start.</param>
/// <param name="History">The misfits so far.</param>
/// <param name="Ending">Why the fit is over, once it is.</param>
internal sealed record FitState(
    string Key, int Stage, double[] Coefficients, double[][] Finished, RefinementStep[] History, string? Ending)
{
    private const string Mark = "BcNotebooks refinement checkpoint ";

    /// <summary>A misfit that is no number must not turn saving into a crash.</summary>
    private static readonly JsonSerializerOptions Json =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    /// <summary>The saved state if the file is a checkpoint of this very job, and otherwise the beginning.</summary>
    public static FitState Resume(string? path, FitProblem problem, SpeedMap start)
    {
        var unchanged = new double[problem.Space.Count];
        var fresh = new FitState(KeyOf(problem, start), 0, unchanged, [unchanged], [], null);
        if (path is null) return fresh;
        SafeFile.CheckWritable(path);
        var saved = File.Exists(path) ? SafeFile.Read(path, Read) : null;
        return saved?.Key == fresh.Key && saved.Coefficients?.Length == unchanged.Length ? saved : fresh;
    }

    public void Save(string? path)
    {
        if (path is not null) SafeFile.Write(path, stream => JsonSerializer.Serialize(stream, this, Json));
    }

    private static string KeyOf(FitProblem problem, SpeedMap start)
    {
        var survey = problem.Survey;
        var speed = start.Speed;
        double[] scalars =
        [
            Algorithm.Version, survey.Times.Step, survey.Receivers.Start, survey.Receivers.Step, problem.Depth,
            speed.X1.Start, speed.X1.Step, speed.X2.Step, start.Aperture.From, start.Aperture.To,
        ];
        double[][] inputs = [.. problem.ProbesOf(Probes.Few, default).Signals,
            scalars, [.. survey.Pulse], speed.Values.ToColumnMajorArray()];
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (double[] values in inputs) hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
        return Mark + Convert.ToHexString(hash.GetHashAndReset());
    }

    private static FitState Read(Stream stream)
    {
        try
        {
            var state = JsonSerializer.Deserialize<FitState>(stream, Json);
            if (state?.Key?.StartsWith(Mark, StringComparison.Ordinal) == true) return state;
        }
        catch (JsonException)
        {
            // Refused below, like JSON of another kind.
        }
        throw new InputException("This is no checkpoint of a refinement. Name another file, or delete this one.");
    }
}
