namespace BcNotebooks;

/// <summary>Finds the arrays of shot records in a file, under their own keys or under the names that the user gives.</summary>
internal sealed class ShotKeys(ArrayFile file, Dictionary<string, string> names)
{
    public static readonly string[] Required = ["shots", "sources", "receivers", "t"];
    private static readonly string[] All = [.. Required, "wavelet", "depth", "receiver_depth", "format_version"];

    /// <summary>The array for a key that must be there.</summary>
    public StoredArray this[string key] => Optional(key) ?? throw Missing(key);

    /// <summary>Reads text such as "shots=data,t=time".</summary>
    public static Dictionary<string, string> Parse(string? text)
    {
        Dictionary<string, string> names = [];
        foreach (string pair in (text ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            Check.That(pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, [_, ..] name] && All.Contains(key)
                && names.TryAdd(key, name.TrimStart('/')),
                $"{Argument.Keys} cannot take '{SafeFile.Excerpt(pair)}'. Write KEY=NAME, " +
                $"as in {Argument.Keys.With("shots=data,t=time")}, with the name " +
                $"in the file last and each key once. The keys are {string.Join(", ", All)}.");
        return names;
    }

    public StoredArray? Optional(string key) =>
        names.TryGetValue(key, out string? name) ? file.Find(name) ?? throw Missing(key) : file.Find(key);

    private InputException Missing(string key)
    {
        if (key == "shots" && file.Keys.Contains("response") && file.Keys.Contains("shapes"))
            return new("This is a survey, not shot records: it has 'response' and 'shapes'. " +
                $"Give it as an .npz with no {Argument.Top}, or read it with Survey.Load.");
        string wanted = names.TryGetValue(key, out string? name) ? $"'{SafeFile.Excerpt(name)}' " +
            $"({Argument.Keys})" : $"'{key}'";
        return new($"There is no array of real numbers named {wanted}. The file holds {file.Listing}. " +
            $"Shot records need {string.Join(", ", Required)}; give other names as in " +
            $"{Argument.Keys.With(Example(key))}.");
    }

    /// <summary>A guess: the shots are the largest array, and the others are told by first letters and sizes.</summary>
    private string Example(string missing)
    {
        var found = Required.Union(names.Keys).ToDictionary(key => key, key => file.Find(names.GetValueOrDefault(key, key)));
        var unused = file.Arrays.Where(array => !names.ContainsValue(array.Name) && !All.Contains(Leaf(array.Name)))
            .OrderByDescending(array => StoredArray.CountOf(array.Shape)).ToList();
        long[] axes = found["shots"]?.Shape ?? unused.FirstOrDefault().Shape ?? [];
        return string.Join(",", found.Keys.Where(key => key == missing || found[key] is null || names.ContainsKey(key))
            .Select(key => $"{key}={SafeFile.Excerpt(found[key] is null ? Guess(key) : names[key])}"));

        static string Leaf(string path) => path.Split('/', '.')[^1];

        string Guess(string key)
        {
            long length = axes.ElementAtOrDefault(Array.IndexOf(Required, key) - 1);
            var best = unused.OrderByDescending(array => key == "shots" ? 0
                : (Leaf(array.Name).StartsWith(key[..1], StringComparison.OrdinalIgnoreCase) ? 3 : 0)
                + (array.Shape.Contains(length) ? 2 : 0) + (array.Shape.Intersect(axes).Any() ? 2 : 0)).FirstOrDefault();
            return unused.Remove(best) ? best.Name : "NAME";
        }
    }
}
