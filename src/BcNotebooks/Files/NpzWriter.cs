using System.IO.Compression;
using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>Writes an .npz that <c>numpy.load</c> reads, with the key <c>format_version</c> first.</summary>
internal sealed class NpzWriter : IDisposable
{
    private readonly ZipArchive _archive;

    public NpzWriter(Stream stream, int formatVersion)
    {
        _archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);
        AddInteger("format_version", formatVersion);
    }

    public void Add(string key, double[] values, params int[] shape) => Add(key, entry => Npy.Write(entry, values, shape));

    public void AddInteger(string key, long value) => Add(key, entry =>
    {
        Npy.WriteHeader(entry, "i8", []);
        entry.Write(BitConverter.GetBytes(value));
    });

    /// <summary>An array in single precision, from its consecutive parts in C order.</summary>
    public void AddFloats(string key, IEnumerable<float[]> parts, params int[] shape) => Add(key, entry =>
    {
        Npy.WriteHeader(entry, "f4", shape);
        foreach (float[] part in parts)
        {
            Stopping.ThrowIfInterrupted();
            entry.Write(MemoryMarshal.AsBytes(part.AsSpan()));
        }
    });

    public void Dispose() => _archive.Dispose();

    private void Add(string key, Action<Stream> write)
    {
        var entry = _archive.CreateEntry(key + ".npy", CompressionLevel.Fastest);
        // A fixed date, so that the same numbers give the same bytes.
        entry.LastWriteTime = new DateTime(1980, 1, 1);
        using var content = entry.Open();
        write(content);
    }
}
