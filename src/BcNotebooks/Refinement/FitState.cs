using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace BcNotebooks;

/// <summary>How far a refinement has come. Saved, it is a checkpoint.</summary>
/// <param name="Key">Identifies the survey, the start and the algorithm.</param>
/// <param name="Stage">The index of the stage that is running.</param>
/// <param name="Coefficients">The current model.</param>
/// <param name="Finished">The model after each finished stage, after that of the start.</param>
/// <param name="History">The misfits so far.</param>
/// <param name="Ending">Why the fit is over, once it is.</param>
internal sealed record FitState(string Key, int Stage, double[] Coefficients, double[][] Finished, RefinementStep[] History, string? Ending)
{
    private const string Mark = "BcNotebooks refinement checkpoint ";

    /// <summary>The saved state if the file is a checkpoint of this very job, and otherwise the beginning.</summary>
    public static FitState Resume(string? path, FitProblem problem, SpeedMap start)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        double[] scalars = [Algorithm.Version, problem.Survey.Times.Step, problem.Survey.Receivers.Start, problem.Survey.Receivers.Step,
            problem.Depth, start.Speed.X1.Start, start.Speed.X1.Step, start.Speed.X2.Step, start.Aperture.From, start.Aperture.To];
        foreach (double[] values in problem.Probes.Signals.Concat([scalars, [.. problem.Survey.Pulse], start.Speed.Values.ToColumnMajorArray()]))
            hash.AppendData(MemoryMarshal.AsBytes(values.AsSpan()));
        var fresh = new FitState(Mark + Convert.ToHexString(hash.GetHashAndReset()), 0, new double[problem.Space.Count], [new double[problem.Space.Count]], [], null);
        if (path is null) return fresh;
        SafeFile.CheckWritable(path);
        var saved = File.Exists(path) ? SafeFile.Read(path, Read) : null;
        return saved?.Key == fresh.Key && saved.Coefficients?.Length == fresh.Coefficients.Length ? saved : fresh;
    }

    public void Save(string? path)
    {
        if (path is not null) SafeFile.Write(path, stream => JsonSerializer.Serialize(stream, this));
    }

    /// <summary>A file that is no checkpoint must not be written over.</summary>
    private static FitState Read(Stream stream)
    {
        try
        {
            if (JsonSerializer.Deserialize<FitState>(stream) is { Key: { } key } state && key.StartsWith(Mark, StringComparison.Ordinal)) return state;
        }
        catch (JsonException)
        {
        }
        throw new InputException("This is no checkpoint of a refinement. Name another file, or delete this one.");
    }
}
