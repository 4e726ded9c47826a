namespace BcNotebooks;

/// <summary>
/// A file of named arrays: NumPy's .npz, MATLAB, Octave or HDF5. It lists the arrays, and opens one at a time.
/// An array inside a struct or a group is named by its path, such as model.vp or model/vp.
/// </summary>
internal abstract class ArrayFile : IDisposable
{
    /// <summary>How many names a message lists at most, so that it stays readable.</summary>
    public const int MostListed = 20;

    /// <summary>Deflate cannot pack tighter than this. A header that claims more data is damaged.</summary>
    protected const int BestCompression = 1032;

    /// <summary>A generous bound on how deeply structs are nested. It keeps a damaged file off the stack.</summary>
    protected const int DeepestNesting = 32;

    protected const string CellArray = "a cell array";

    /// <summary>The arrays of real numbers, with the axes that their headers claim.</summary>
    public abstract IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    /// <summary>The names that <see cref="Open"/> takes.</summary>
    public virtual IEnumerable<string> Keys => Arrays.Select(array => array.Name);

    /// <summary>The arrays with their sizes, and then the other things with their kinds, for a message.</summary>
    public string Listing
    {
        get
        {
            const int MostOthers = 5;
            var arrays = Arrays.OrderByDescending(array => StoredArray.RankOf(array.Shape)).Take(MostListed)
                .Select(array => $"{Shown(array.Name)} ({StoredArray.Text(array.Shape)})");
            var others = Others.OrderBy(other => other.Value != CellArray).Take(MostOthers)
                .Select(other => $"{SafeFile.Excerpt(other.Key)} ({other.Value})");
            string listing = string.Join(", ", arrays.DefaultIfEmpty("no array of real numbers").Concat(others));
            if (!Others.ContainsValue(CellArray)) return listing;
            return listing + ". In MATLAB, cat(3, CELLS{:}) makes one array of a cell array";
        }
    }

    /// <summary>What the file holds besides arrays of real numbers: names, each with its kind in words.</summary>
    protected Dictionary<string, string> Others { get; } = [];

    /// <summary>The reader that a file's first bytes call for, or else its name; null for another format.</summary>
    public static Func<ArrayFile>? ReaderFor(Stream stream, string extension)
    {
        if (FileFormat.StartsWith(stream, Hdf5.Magic)) return () => new Hdf5(stream, matlab: false);
        if (FileFormat.StartsWith(stream, Npz.Magic) || extension == ".npz") return () => new Npz(stream);

        // MATLAB's header is text that ends with a version of two bytes and "IM", which shows the byte order.
        ReadOnlySpan<byte> header = FileFormat.FirstBytes(stream, Mat5.HeaderLength);
        bool namesMatlab = header.StartsWith("MATLAB"u8), isBinary = header.Contains((byte)0);
        if (namesMatlab && header.EndsWith("\0\u0002IM"u8)) return () => new Hdf5(stream, matlab: true);
        bool hasMat5Header = namesMatlab && isBinary && header.EndsWith("IM"u8);
        // A .mat file may also be plain text, as MATLAB's -ascii writes it.
        if (hasMat5Header || (extension == ".mat" && (namesMatlab || isBinary))) return () => new Mat5(stream);
        if (OctaveText.IsIn(stream)) return () => new OctaveText(stream);
        return extension is ".h5" or ".hdf5" ? () => new Hdf5(stream, matlab: false) : null;
    }

    /// <summary>The last part of a path: vp for model/vp.</summary>
    public static string Leaf(string path) => path.Split('/', '.')[^1];

    /// <summary>A path in a message. The user may have to type it, so only an absurdly long one is cut.</summary>
    public static string Shown(string path) => SafeFile.Shortened(path, most: 200);

    /// <summary>The array with this key. One that claims more than the file can hold is refused.</summary>
    public abstract StoredArray Open(string key);

    /// <summary>The array with this key, or else the only one whose path ends so; null if there is none.</summary>
    public StoredArray? Find(string key) => PathOf(key) is { } path ? Open(path) : null;

    /// <summary>The full name of the array that <see cref="Find"/> gives.</summary>
    public string? PathOf(string key)
    {
        if (Keys.Contains(key)) return key;
        string[] endings = [.. Keys.Where(name => Rooted(name).EndsWith(Rooted(key), StringComparison.Ordinal))];
        string[] whole = Array.FindAll(endings, name => Rooted(name) == Rooted(key));
        return (whole.Length > 0 ? whole : endings) is [var only] ? only : null;
    }

    public virtual void Dispose() { }

    /// <summary>What messages call the array with this key.</summary>
    protected static string Quoted(string key) => $"'{SafeFile.Excerpt(key)}'";

    /// <summary>A struct's fields follow a dot, and a group's members a slash. The user may type either.</summary>
    private static string Rooted(string path) => "/" + path.Replace('.', '/').TrimStart('/');
}
