using System.Globalization;
using System.Text.Json;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>
/// The name of a stored run. Its numbers are used again if all parts agree. Its row opens if the input agrees.
/// </summary>
/// <param name="Input">The fingerprint of the data and the truth.</param>
/// <param name="Changes">A hash of the other settings. It leaves out defaults, so a new setting keeps it.</param>
/// <param name="Algorithm">The version of the algorithm that computed it.</param>
/// <param name="Release">The release that computed it.</param>
internal sealed record RunKey(string Input, string Changes, int Algorithm, string Release)
{
    /// <summary>The key of what this release computes up to a step. Settings that are out of range have none.</summary>
    public static RunKey Of(string fingerprint, RunSettings run, Step last = Step.Speed)
    {
        var changes = new SortedDictionary<string, object>(StringComparer.Ordinal);
        foreach (var (setting, value) in run.Changes(last).Where(change => change.Setting.Step > Step.Input))
        {
            setting.CheckRange(value);
            changes[setting.Name] = Setting.Label(value);
        }
        string hash = ValueHash.Short(JsonSerializer.SerializeToUtf8Bytes(changes, PlainJson.Options));
        return new(fingerprint, hash, BcNotebooks.Algorithm.Version, Summary.Version);
    }

    /// <summary>The parts of a key, or null for a key of <see cref="Release1"/>, which has none.</summary>
    public static RunKey? Parse(string? key)
    {
        if (key?.Split('-') is not [var input, var changes, var version, var release]) return null;
        if (!int.TryParse(version, CultureInfo.InvariantCulture, out int algorithm)) return null;
        return new(input, changes, algorithm, release);
    }

    public override string ToString() => Invariant($"{Input}-{Changes}-{Algorithm}-{Release}");
}
