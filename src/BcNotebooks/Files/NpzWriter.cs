namespace BcNotebooks;

/// <summary>Writes an .npz that <c>numpy.load</c> reads, with the key <c>format_version</c> first.</summary>
internal sealed class NpzWriter : IDisposable
{
    private readonly ZipWriter _archive;

    public NpzWriter(Stream stream, int formatVersion)
    {
        _archive = new(stream);
        AddInteger("format_version", formatVersion);
    }

    /// <summary>Adds an array whose values are given in C order.</summary>
    public void Add(string key, double[] values, int[] shape) => Add(key, "f8", [values], shape);

    public void AddVector(string key, double[] values) => Add(key, values, [values.Length]);

    public void AddNumber(string key, double value) => Add(key, [value], []);

    public void AddInteger(string key, long value) => Add<long>(key, "i8", [[value]], []);

    /// <summary>Adds an array in single precision, from its consecutive parts in C order.</summary>
    public void AddFloats(string key, IEnumerable<float[]> parts, int[] shape) => Add(key, "f4", parts, shape);

    public void Dispose() => _archive.Dispose();

    private void Add<T>(string key, string type, IEnumerable<T[]> parts, int[] shape) where T : struct =>
        _archive.Add(key + Npz.EntrySuffix, Npy.HeaderFor(type, shape), parts);
}
