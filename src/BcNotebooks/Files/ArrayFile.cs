namespace BcNotebooks;

/// <summary>A file of named arrays: NumPy's .npz, MATLAB, Octave or HDF5. It lists them, and opens one at a time.</summary>
internal abstract class ArrayFile : IDisposable
{
    protected const string CellArray = "a cell array";

    /// <summary>The arrays of real numbers, with the axes that their headers claim.</summary>
    public abstract IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    /// <summary>The names that <see cref="Open"/> takes.</summary>
    public virtual IEnumerable<string> Keys => Arrays.Select(array => array.Name);

    /// <summary>What the file holds besides arrays of real numbers: names, each with its kind in words.</summary>
    public Dictionary<string, string> Others { get; } = [];

    /// <summary>The arrays with their sizes, and then the other things with their kinds, for a message.</summary>
    public string Listing
    {
        get
        {
            string[] arrays = [.. Arrays.OrderByDescending(array => array.Shape.Count(length => length > 1)).Take(20)
                .Select(array => $"{SafeFile.Shortened(array.Name, 200)} ({StoredArray.Text(array.Shape)})")];
            var others = Others.OrderBy(other => other.Value != CellArray).Take(5)
                .Select(other => $"{SafeFile.Excerpt(other.Key)} ({other.Value})");
            string cure = Others.ContainsValue(CellArray) ? ". In MATLAB, cat(3, CELLS{:}) makes one array of a cell array" : "";
            return string.Join(", ", arrays.DefaultIfEmpty("no array of real numbers").Concat(others)) + cure;
        }
    }

    /// <summary>The reader that a file's first bytes call for, or else its name; null for a file of another kind.</summary>
    public static Func<ArrayFile>? ReaderFor(Stream stream, string extension)
    {
        ReadOnlySpan<byte> start = Start(stream);
        bool matlab = start.StartsWith("MATLAB"u8);
        if (start.StartsWith(Hdf5.Magic)) return () => new Hdf5(stream, matlab: false);
        if (start.StartsWith("PK\x03\x04"u8) || extension == ".npz") return () => new Npz(stream);
        if (matlab && start is [.., 0, 2, (byte)'I', (byte)'M']) return () => new Hdf5(stream, matlab: true);
        // A .mat file with no zero byte at its start is text, as -ascii writes it.
        if (extension == ".mat" ? matlab || start.Contains((byte)0) : matlab && start.Contains((byte)0) && start.EndsWith("IM"u8))
            return () => new Mat5(stream);
        if (OctaveText.IsIn(stream)) return () => new OctaveText(stream);
        return extension is ".h5" or ".hdf5" ? () => new Hdf5(stream, matlab: false) : null;
    }

    /// <summary>The first bytes of a file, which is left at its start.</summary>
    public static byte[] Start(Stream stream, int length = 128)
    {
        var start = new byte[length];
        stream.Position = 0;
        int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..count];
    }

    /// <summary>The array with this key. One that claims more than the file can hold is refused.</summary>
    public abstract StoredArray Open(string key);

    /// <summary>The array with this key, or else the only one whose path ends so; null if there is none.</summary>
    public StoredArray? Find(string key) => PathOf(key) is { } path ? Open(path) : null;

    /// <summary>The full name of the array that <see cref="Find"/> gives.</summary>
    public string? PathOf(string key) => Keys.Contains(key) ? key
        : Keys.Where(name => Rooted(name).EndsWith(Rooted(key), StringComparison.Ordinal))
            .GroupBy(name => Rooted(name) == Rooted(key)).MaxBy(exact => exact.Key)?.ToArray() is [var only] ? only : null;

    public virtual void Dispose() { }

    /// <summary>A struct's fields follow a dot, and a group's members a slash. Either may be typed for the other.</summary>
    private static string Rooted(string path) => "/" + path.Replace('.', '/').TrimStart('/');
}
