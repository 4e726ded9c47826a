using System.Collections;
using PureHDF;
using PureHDF.VOL.Native;
using static BcNotebooks.Hdf5Dataset;

namespace BcNotebooks;

/// <summary>Reads HDF5. A MATLAB file of version 7.3 is HDF5 with the axes of each array in reverse order.</summary>
internal sealed class Hdf5 : ArrayFile
{
    private const int SlabValues = 1 << 18, MostObjects = 2000, CollectAfter = 1 << 27, MostReads = 1 << 21;

    private readonly NativeFile _file;
    private readonly Dictionary<string, (Hdf5Dataset Dataset, long[] Shape)> _datasets = [];
    private readonly GuardedStream _stream;
    private readonly bool _matlab, _reversed;

    public Hdf5(Stream stream, bool matlab)
    {
        (_matlab, _stream) = (matlab, new(stream));
        _file = Guarded(() => H5File.Open(_stream, leaveOpen: true));
        _reversed = matlab || Guarded(() => Members(_file).Take(1).OfType<IH5Group>().Any(IsOctaves));
        Arrays = Guarded(List);
    }

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    public override StoredArray Open(string key)
    {
        var (dataset, shape) = _datasets[key];
        string name = $"'{SafeFile.Excerpt(key)}'";
        if (shape.Contains(0)) return new(name, shape, _reversed, _ => { });
        var array = new StoredArray(name, shape, _reversed, take => Read(dataset, name, take));
        double claimed = array.Count * dataset.Type.Size;
        Check.That(claimed / Npz.BestCompression <= _stream.Length && shape.All(length => length >= 0),
            $"{name} claims {claimed:N0} bytes, more than the file can hold. Copy or save it again.");
        return array;
    }

    public override void Dispose()
    {
        _file.Dispose();
        _stream.Dispose();
        base.Dispose();
    }

    private (string Name, long[] Shape)[] List()
    {
        foreach (var (name, item) in Walk())
        {
            if (item is not NativeDataset stored) continue;
            var dataset = new Hdf5Dataset(stored);
            if (OtherKindOf(stored, dataset.Type) is { } kind) Others.TryAdd(name, kind);
            else _datasets.TryAdd(name, (dataset, IsEmpty(stored) ? [0, 0] : ShapeOf(dataset)));
        }
        return [.. _datasets.Select(array => (array.Key, array.Value.Shape))];
    }

    /// <summary>Level by level and not for ever, since groups may link in a circle. MATLAB's are its structs.</summary>
    private List<(string Name, IH5Object Item)> Walk()
    {
        // MATLAB keeps the content of cells and objects under names such as #refs#.
        List<(string Name, IH5Object Item)> found =
            [.. Members(_file).Where(child => !_matlab || !child.Name.StartsWith('#')).Select(child => (child.Name, child))];
        for (int at = 0; at < found.Count && found.Count < MostObjects; at++)
            if (found[at] is (var path, IH5Group group))
                found.AddRange(Members(group).Select(child => ($"{path}{(_matlab ? '.' : '/')}{child.Name}", child)));
        return found;
    }

    /// <summary>
    /// PureHDF follows soft links that lie in a group's header without reading, so <see cref="GuardedStream"/> cannot stop a
    /// circle of them. It offers no way to pass them over, so they are struck from its copy of the header.
    /// </summary>
    private static IEnumerable<IH5Object> Members(IH5Group group)
    {
        if (Inner(group, "Header", "HeaderMessages") is IList messages)
            for (int at = messages.Count - 1; at >= 0; at--)
                if (Inner(messages[at], "Data", "LinkInfo")?.GetType().Name is "SoftLinkInfo" or "ExternalLinkInfo")
                    messages.RemoveAt(at);
        return group.Children();
    }

    private static bool IsOctaves(IH5Group group) => group.AttributeExists("OCTAVE_NEW_FORMAT");

    /// <summary>MATLAB and Octave store an empty array as the list of its lengths, and mark it.</summary>
    private static bool IsEmpty(NativeDataset dataset) => dataset.Space.Type == H5DataspaceType.Null
        || dataset.AttributeExists("MATLAB_empty") || dataset.AttributeExists("OCTAVE_EMPTY_MATRIX");

    /// <summary>Null for real numbers. MATLAB stores text and logical values as integers, and marks them.</summary>
    private string? OtherKindOf(NativeDataset dataset, NumberType type) => dataset.Type.Class switch
    {
        _ when type.IsKnown => _matlab && dataset.AttributeExists("MATLAB_int_decode") ? "text or logical values" : null,
        H5DataTypeClass.Reference when _matlab => CellArray,
        H5DataTypeClass.Compound => "complex numbers or records",
        H5DataTypeClass.String or H5DataTypeClass.VariableLength => "text, or rows of different lengths",
        _ => "no real numbers",
    };

    private long[] ShapeOf(Hdf5Dataset dataset) =>
        [.. (_reversed ? Enumerable.Reverse(dataset.Lengths) : dataset.Lengths).Select(length => (long)length)];

    /// <summary>Reads slabs of whole chunks, so that memory stays small and no chunk is unpacked twice.</summary>
    private void Read(Hdf5Dataset dataset, string name, Piece take)
    {
        string? obstacle = Guarded(() => dataset.Obstacle);
        Check.That(obstacle is null, $"{name} cannot be read, since it {obstacle}");
        var type = dataset.Type;
        Limits.Require($"Unpacking one chunk", "Save the array in smaller chunks",
            3 * Product(Guarded(dataset.Chunk)) * type.Size);
        ulong[] lengths = dataset.Lengths is [] ? [1] : dataset.Lengths, slab = Guarded(() => dataset.Slab(SlabValues));
        var (bytes, line) = Guarded(() => (new byte[checked((int)Product(slab) * type.Size)], new double[slab[^1]]));
        ulong[] start = new ulong[slab.Length], at = new ulong[slab.Length], rowStep = [.. slab[..^1].Select(_ => 1ul), slab[^1]];
        long garbage = 0;
        do
        {
            // PureHDF allocates each chunk anew, and the runtime would let large ones pile up to the size of the file.
            if ((garbage += bytes.Length) > CollectAfter)
            {
                GC.Collect();
                garbage = 0;
            }
            ulong[] size = [.. slab.Select((length, axis) => Math.Min(length, lengths[axis] - start[axis]))];
            var values = line.AsSpan(0, (int)size[^1]);
            int done = 0;
            Guarded(() => dataset.Read(start, size, bytes));
            do
            {
                ulong first = 0;
                for (int axis = 0; axis < at.Length; axis++) first = first * lengths[axis] + start[axis] + at[axis];
                type.Decode(bytes.AsSpan(done++ * values.Length * type.Size), values);
                take((long)first, values);
            } while (Advance(at, rowStep, size));
        } while (Advance(start, slab, lengths));
    }

    /// <summary>Counts like an odometer. After the last position it is back at zero, and gives false.</summary>
    private static bool Advance(ulong[] at, ulong[] step, ulong[] end)
    {
        for (int axis = at.Length - 1; axis >= 0; at[axis--] = 0)
            if ((at[axis] += step[axis]) < end[axis]) return true;
        return false;
    }

    /// <summary>PureHDF reports a damaged file with exceptions of every type.</summary>
    private T Guarded<T>(Func<T> read)
    {
        _stream.Allow(MostReads + _stream.Length / 2);
        try
        {
            return read();
        }
        catch (Exception error)
        {
            throw new InputException("The file is damaged, or uses a part of HDF5 that cannot be read. Save it again " +
                (_matlab ? "with -v7." : "little-endian, with gzip or no compression."), error);
        }
    }
}
