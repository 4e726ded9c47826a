namespace BcNotebooks;

/// <summary>Finds the arrays of shot records in a file, under their own keys or under the names that the user gives.</summary>
internal sealed class ShotKeys(ArrayFile file, Dictionary<string, string> names)
{
    public static readonly string[] Required = ["shots", "sources", "receivers", "t"];
    private static readonly string[] All = [.. Required, "wavelet", "depth", "receiver_depth", "format_version"];

    /// <summary>The array for a key that must be there.</summary>
    public StoredArray this[string key] => file.Find(NameOf(key)) ?? throw Missing(key);

    /// <summary>Null if the file states none. One inside a group is that of some other program.</summary>
    public double? FormatVersion => names.ContainsKey("format_version") || file.Keys.Contains("format_version")
        ? this["format_version"].ReadVector(1)[0] : null;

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

    /// <summary>
    /// What is read from an array that need not be there. An empty one counts as absent. One that cannot be used is passed
    /// over with a note, since it may be something else of the same name. That is not so if the user has named it.
    /// </summary>
    public T? IfUsable<T>(string key, List<string> notes, Func<StoredArray, T> read)
    {
        if (names.ContainsKey(key)) return read(this[key]);
        if (file.PathOf(key) is not { } path || file.Open(path) is not { Count: > 0 } array) return default;
        try
        {
            var value = read(array);
            string?[] groups = [GroupOf(file.PathOf(NameOf("shots"))), GroupOf(file.PathOf(NameOf("sources"))), ""];
            if (!groups.Contains(GroupOf(path)))
                notes.Add($"{array.Name} was taken for '{key}', though it lies in another group.");
            return value;
        }
        catch (InputException fault) when (FormatVersion is null)
        {
            notes.Add($"{array.Name} ({array.Size}) was passed over, since it cannot serve as '{key}': {fault.Message}");
            return default;
        }

        static string? GroupOf(string? path) => path?[..^Leaf(path).Length];
    }

    private static string Leaf(string path) => path.Split('/', '.')[^1];

    private string NameOf(string key) => names.GetValueOrDefault(key, key);

    private InputException Missing(string key)
    {
        if (key == "shots" && file.Keys.Contains("response") && file.Keys.Contains("shapes"))
            return new("This is a survey, not shot records: it has 'response' and 'shapes'. " +
                $"Give it as an .npz with no {Argument.Top}, or read it with Survey.Load.");
        string wanted = names.TryGetValue(key, out string? name) ? $"'{SafeFile.Excerpt(name)}' " +
            $"({Argument.Keys})" : $"'{key}'";
        string cure = Suggestion(key) is { } suggestion ? $"By their sizes, try {Argument.Keys.With(suggestion)}."
            : $"Give other names as in {Argument.Keys.With($"{key}=NAME")}.";
        return new($"There is no array of real numbers named {wanted}. The file holds {file.Listing}. " +
            $"Shot records need {string.Join(", ", Required)}. {cure}");
    }

    /// <summary>
    /// Names for all that is missing; null unless there are arrays of the right sizes. The shots are the largest array. Each of
    /// its axes must then be as long as the sources, the receivers or the times. First letters settle a tie,
    /// and then the usual order of the axes.
    /// </summary>
    private string? Suggestion(string missing)
    {
        const int MostTried = 20;
        var paths = Required.ToDictionary(key => key, key => file.PathOf(NameOf(key)));
        var unused = file.Arrays.Where(array => !paths.ContainsValue(array.Name) && !All.Contains(Leaf(array.Name)))
            .OrderByDescending(array => StoredArray.CountOf(array.Shape)).Take(MostTried).ToArray();
        var best = (
            from shots in Candidates("shots").Take(1)
            from sources in Candidates("sources")
            from receivers in Candidates("receivers")
            from times in Candidates("t")
            let chosen = new[] { shots.Name, sources.Name, receivers.Name, times.Name }
            where chosen.Distinct().Count() == chosen.Length && Fit(shots.Shape, sources.Shape, receivers.Shape, times.Shape)
            orderby Required.Zip(chosen).Count(pair => StartAlike(pair.First, Leaf(pair.Second))) descending,
                sources.Shape.Contains(shots.Shape.FirstOrDefault()) descending, times.Shape.Max() descending
            select chosen).FirstOrDefault();
        if (best is null || !Required.Contains(missing)) return null;
        var suggested = Required.Zip(best).Where(pair => paths[pair.First] is null || names.ContainsKey(pair.First));
        var others = names.Where(pair => !Required.Contains(pair.Key)).Select(pair => (First: pair.Key, Second: pair.Value));
        return string.Join(",", suggested.Concat(others).Select(pair => $"{pair.First}={SafeFile.Excerpt(pair.Second)}"));

        IEnumerable<(string Name, long[] Shape)> Candidates(string key) =>
            paths[key] is { } path ? file.Arrays.Where(array => array.Name == path) : unused;

        static bool StartAlike(string key, string name) => name.StartsWith(key[..1], StringComparison.OrdinalIgnoreCase);
    }

    private static bool Fit(long[] shots, long[] sources, long[] receivers, long[] times) =>
        times.Count(length => length > 1) == 1 && ShotPositions.Layouts(Sized(sources), Sized(receivers))
            .Any(pair => Cube.Fits(Sized(shots), pair.Sources.Points, pair.Receivers.Points, (int)times.Max()));

    private static StoredArray Sized(long[] shape) => new("", shape, FortranOrder: false, _ => { });
}
