namespace BcNotebooks;

/// <summary>Finds the arrays of shot records in a file, under their own keys or under other names.</summary>
/// <param name="file">The file.</param>
/// <param name="names">The names that the user gives, by key.</param>
internal sealed class ShotKeys(ArrayFile file, Dictionary<string, string> names)
{
    public static readonly string[] Required = ["shots", "sources", "receivers", "t"];

    private const string Version = "format_version";
    private static readonly string[] All = [.. Required, "wavelet", "depth", "receiver_depth", Version];

    /// <summary>The array for a key that must be there.</summary>
    public StoredArray this[string key] => file.Find(NameOf(key)) ?? throw Missing(key);

    /// <summary>The version that the file states, or null. One inside a group belongs to some other program.</summary>
    public double? FormatVersion =>
        names.ContainsKey(Version) || file.Keys.Contains(Version) ? this[Version].ReadVector(1)[0] : null;

    /// <summary>Reads the user's names from text such as "shots=data,t=time".</summary>
    public static Dictionary<string, string> Parse(string? text)
    {
        const StringSplitOptions Trim = StringSplitOptions.TrimEntries;
        Dictionary<string, string> names = [];
        foreach (string pair in (text ?? "").Split(',', Trim | StringSplitOptions.RemoveEmptyEntries))
        {
            string[] sides = pair.Split('=', 2, Trim);
            Check.That(sides is [_, not ""] && All.Contains(sides[0]) && !names.ContainsKey(sides[0]),
                $"{Argument.Keys} cannot take '{SafeFile.Excerpt(pair)}'. Write KEY=NAME, " +
                $"as in {Argument.Keys.With("shots=data,t=time")}, with the name " +
                $"in the file last and each key once. The keys are {string.Join(", ", All)}.");
            names[sides[0]] = sides[1].TrimStart('/');
        }
        return names;
    }

    /// <summary>
    /// Reads an array that need not be there. An empty one counts as absent. One that cannot be used may be something
    /// else of the same name, and is passed over with a note. It is refused if the user has named it, or if the file
    /// states its version.
    /// </summary>
    public T? IfUsable<T>(string key, List<string> notes, Func<StoredArray, T> read)
    {
        if (names.ContainsKey(key)) return read(this[key]);
        if (file.PathOf(key) is not { } path || file.Open(path) is not { Count: > 0 } array) return default;
        try
        {
            var value = read(array);
            string?[] usualGroups = ["", GroupOf(PathOf("shots")), GroupOf(PathOf("sources"))];
            if (!usualGroups.Contains(GroupOf(path)))
                notes.Add($"{array.Name} was taken for '{key}', though it lies in another group.");
            return value;
        }
        catch (InputException fault) when (FormatVersion is null)
        {
            notes.Add(
                $"{array.Name} ({array.Size}) was passed over, since it cannot serve as '{key}': {fault.Message}");
            return default;
        }

        static string? GroupOf(string? path) => path?[..^ArrayFile.Leaf(path).Length];
    }

    /// <summary>Whether arrays of these shapes could be the four that are required.</summary>
    private static bool Fit(long[] shots, long[] sources, long[] receivers, long[] times) =>
        StoredArray.RankOf(times) == 1 && ShotPositions.Layouts(sources, receivers)
            .Any(pair => Cube.Fits(shots, pair.Sources.Points, pair.Receivers.Points, (int)times.Max()));

    private string NameOf(string key) => names.GetValueOrDefault(key, key);

    private string? PathOf(string key) => file.PathOf(NameOf(key));

    private InputException Missing(string key)
    {
        if (key == "shots" && file.Keys.Contains("response") && file.Keys.Contains("shapes"))
            return new("This is a survey, not shot records: it has 'response' and 'shapes'. " +
                $"Give it as an .npz with no {Argument.Top}, or read it with Survey.Load.");
        string wanted = $"'{SafeFile.Excerpt(NameOf(key))}'" + (names.ContainsKey(key) ? $" ({Argument.Keys})" : "");
        string cure = Required.Contains(key) && Suggestion() is { } suggestion
            ? $"By their sizes, try {Argument.Keys.With(suggestion)}."
            : $"Give other names as in {Argument.Keys.With($"{key}=NAME")}.";
        return new($"There is no array of real numbers named {wanted}. The file holds {file.Listing}. " +
            $"Shot records need {string.Join(", ", Required)}. {cure}");
    }

    /// <summary>
    /// Names for all that is missing; null unless there are arrays of the right sizes. The shots are the largest array.
    /// Each of its axes must then be as long as the sources, the receivers or the times. A tie is settled by names that
    /// start with the same letter as their keys, and then by the usual order of the axes.
    /// </summary>
    private string? Suggestion()
    {
        const int MostTried = 20; // The work grows with the cube of this.
        var paths = Required.ToDictionary(key => key, PathOf);
        var unused = file.Arrays
            .Where(array => !paths.ContainsValue(array.Name) && !All.Contains(ArrayFile.Leaf(array.Name)))
            .OrderByDescending(array => StoredArray.CountOf(array.Shape)).Take(MostTried).ToArray();
        var fitting =
            from shots in Candidates("shots").Take(1)
            from sources in Candidates("sources")
            from receivers in Candidates("receivers")
            from times in Candidates("t")
            let chosen = new[] { shots.Name, sources.Name, receivers.Name, times.Name }
            where chosen.Distinct().Count() == chosen.Length
            where Fit(shots.Shape, sources.Shape, receivers.Shape, times.Shape)
            orderby Required.Zip(chosen, StartAlike).Count(isAlike => isAlike) descending,
                sources.Shape.Contains(shots.Shape.FirstOrDefault()) descending,
                times.Shape.Max() descending
            select chosen;
        if (fitting.FirstOrDefault() is not { } best) return null;

        // What the user has given already is repeated, so that the suggestion can be typed as it stands.
        var pairs = Required.Zip(best, KeyValuePair.Create)
            .Where(pair => paths[pair.Key] is null || names.ContainsKey(pair.Key))
            .Concat(names.Where(pair => !Required.Contains(pair.Key)));
        return string.Join(",", pairs.Select(pair => $"{pair.Key}={SafeFile.Excerpt(pair.Value)}"));

        IEnumerable<(string Name, long[] Shape)> Candidates(string key) =>
            paths[key] is { } path ? file.Arrays.Where(array => array.Name == path) : unused;

        static bool StartAlike(string key, string path) =>
            ArrayFile.Leaf(path).StartsWith(key[..1], StringComparison.OrdinalIgnoreCase);
    }
}
