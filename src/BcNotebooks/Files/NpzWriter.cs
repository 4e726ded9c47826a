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

    public void Add(string key, double[] values, params int[] shape) =>
        _archive.Add(key + ".npy", Npy.Header("f8", shape), [values]);

    public void AddInteger(string key, long value) => _archive.Add<long>(key + ".npy", Npy.Header("i8", []), [[value]]);

    /// <summary>An array in single precision, from its consecutive parts in C order.</summary>
    public void AddFloats(string key, IEnumerable<float[]> parts, params int[] shape) =>
        _archive.Add(key + ".npy", Npy.Header("f4", shape), parts);

    public void Dispose() => _archive.Dispose();
}
