using System.Collections;
using PureHDF;
using PureHDF.VOL.Native;
using static BcNotebooks.Hdf5Dataset;

namespace BcNotebooks;

/// <summary>
/// Reads HDF5 through PureHDF. MATLAB's files of version 7.3 are HDF5 too, with the axes of each array in reverse
/// order, and so are those that Octave saves with -hdf5.
/// </summary>
internal sealed class Hdf5 : ArrayFile
{
    private readonly NativeFile _file;
    private readonly Dictionary<string, (Hdf5Dataset Dataset, long[] Shape)> _datasets = [];
    private readonly ReadGuard _guard = new();
    private readonly long _length;
    private readonly bool _matlab, _reversed;

    public Hdf5(Stream stream, bool matlab)
    {
        _matlab = matlab;
        _length = stream.Length;
        _file = Guarded(() => H5File.Open(new ObservedStream(stream, _ => _guard.CountRead())));
        _reversed = matlab || Guarded(IsFromOctave);
        Arrays = Guarded(List);
    }

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    public override StoredArray Open(string key)
    {
        var (dataset, shape) = _datasets[key];
        string name = Quoted(key);
        if (shape.Contains(0)) return new(name, shape, _reversed, _ => { });
        double claimed = StoredArray.CountOf(shape) * dataset.Type.Size;
        Check.That(claimed / BestCompression <= _length && shape.All(length => length >= 0),
            $"{name} claims {claimed:N0} bytes, more than the file can hold. Copy or save it again.");
        return new(name, shape, _reversed, take => Read(dataset, name, take));
    }

    public override void Dispose()
    {
        _file.Dispose();
        base.Dispose();
    }

    /// <summary>
    /// The members of a group. PureHDF follows the soft links in a group's header without reading, so
    /// <see cref="ReadGuard"/> cannot stop a circle of them. It offers no way to pass them over, so they are removed
    /// from its copy of the header.
    /// </summary>
    private static IEnumerable<IH5Object> Members(IH5Group group)
    {
        if (NonPublic(group, "Header", "HeaderMessages") is IList messages)
            for (int at = messages.Count - 1; at >= 0; at--)
                if (NonPublic(messages[at], "Data", "LinkInfo")?.GetType().Name is "SoftLinkInfo" or "ExternalLinkInfo")
                    messages.RemoveAt(at);
        return group.Children();
    }

    /// <summary>MATLAB and Octave store an empty array as the list of its lengths, and mark it.</summary>
    private static bool IsEmpty(NativeDataset dataset) => dataset.Space.Type == H5DataspaceType.Null
        || dataset.AttributeExists("MATLAB_empty") || dataset.AttributeExists("OCTAVE_EMPTY_MATRIX");

    /// <summary>Steps an index on like an odometer. After the last it is back at zero, and gives false.</summary>
    private static bool Advance(ulong[] index, ulong[] step, ulong[] end)
    {
        for (int axis = index.Length - 1; axis >= 0; axis--)
        {
            index[axis] += step[axis];
            if (index[axis] < end[axis]) return true;
            index[axis] = 0;
        }
        return false;
    }

    private bool IsFromOctave() =>
        Members(_file).FirstOrDefault() is IH5Group group && group.AttributeExists("OCTAVE_NEW_FORMAT");

    private (string Name, long[] Shape)[] List()
    {
        foreach (var (name, item) in Walk())
        {
            if (item is not NativeDataset stored) continue;
            var dataset = new Hdf5Dataset(stored);
            var lengths = _reversed ? Enumerable.Reverse(dataset.Lengths) : dataset.Lengths;
            long[] shape = [.. lengths.Select(length => (long)length)];
            if (OtherKindOf(stored, dataset.Type) is { } kind) Others.TryAdd(name, kind);
            else _datasets.TryAdd(name, (dataset, IsEmpty(stored) ? [0, 0] : shape));
        }
        return [.. _datasets.Select(array => (array.Key, array.Value.Shape))];
    }

    /// <summary>The file's objects with their paths, level by level. MATLAB's groups are its structs.</summary>
    private List<(string Name, IH5Object Item)> Walk()
    {
        const int MostObjects = 2000; // A generous bound, which is needed since groups may link in a circle.
        char separator = _matlab ? '.' : '/';

        // MATLAB keeps the content of cells and objects under names such as #refs#.
        var topLevel = Members(_file).Where(child => !_matlab || !child.Name.StartsWith('#'));
        var found = topLevel.Select(child => (child.Name, child)).ToList();
        for (int at = 0; at < found.Count && found.Count < MostObjects; at++)
            if (found[at] is (var path, IH5Group group))
                found.AddRange(Members(group).Select(child => (path + separator + child.Name, child)));
        return found;
    }

    /// <summary>The kind of a dataset in words; null for real numbers.</summary>
    private string? OtherKindOf(NativeDataset dataset, NumberType type) => dataset.Type.Class switch
    {
        // MATLAB stores text and logical values as integers, and marks them.
        _ when type.IsKnown && _matlab && dataset.AttributeExists("MATLAB_int_decode") => "text or logical values",
        _ when type.IsKnown => null,
        H5DataTypeClass.Reference when _matlab => CellArray,
        H5DataTypeClass.Compound => "complex numbers or records",
        H5DataTypeClass.String or H5DataTypeClass.VariableLength => "text, or rows of different lengths",
        _ => "no real numbers",
    };

    /// <summary>Reads slabs of whole chunks, so that memory stays small and no chunk is unpacked twice.</summary>
    private void Read(Hdf5Dataset dataset, string name, PieceHandler take)
    {
        // A chunk is held packed, unpacked, and in the slab.
        const int CopiesOfChunk = 3;
        // PureHDF allocates each chunk anew, and the runtime would let large ones pile up to the size of the file.
        const int BytesBetweenCollections = 1 << 27;

        string? obstacle = Guarded(dataset.Obstacle);
        Check.That(obstacle is null, $"{name} cannot be read, since it {obstacle}");
        var type = dataset.Type;
        double chunkBytes = Product(Guarded(dataset.Chunk)) * type.Size;
        Limits.Require($"Unpacking one chunk", "Save the array in smaller chunks", CopiesOfChunk * chunkBytes);

        ulong[] lengths = dataset.Lengths is [] ? [1] : dataset.Lengths, slab = Guarded(dataset.Slab);
        byte[] bytes = Guarded(() => new byte[checked((int)Product(slab) * type.Size)]);
        double[] row = Guarded(() => new double[slab[^1]]);
        ulong[] start = new ulong[slab.Length], rowStep = [.. slab[..^1].Select(_ => 1ul), slab[^1]];
        long garbage = 0;
        do
        {
            garbage += bytes.Length;
            if (garbage > BytesBetweenCollections)
            {
                GC.Collect();
                garbage = 0;
            }
            ulong[] size = [.. slab.Select((length, axis) => Math.Min(length, lengths[axis] - start[axis]))];
            Guarded(() => dataset.Read(start, size, bytes));
            HandOutRows(size);
        } while (Advance(start, slab, lengths));

        // Only along the last axis are the values of a slab consecutive in the array.
        void HandOutRows(ulong[] size)
        {
            var values = row.AsSpan(0, (int)size[^1]);
            var inSlab = new ulong[size.Length];
            int done = 0;
            do
            {
                ulong first = 0;
                for (int axis = 0; axis < size.Length; axis++)
                    first = first * lengths[axis] + start[axis] + inSlab[axis];
                type.Decode(bytes.AsSpan(done * type.Size), values);
                take((long)first, values);
                done += values.Length;
            } while (Advance(inSlab, rowStep, size));
        }
    }

    /// <summary>Makes a call to PureHDF, which reports a damaged file with exceptions of every type.</summary>
    private T Guarded<T>(Func<T> read)
    {
        // A generous bound on the reads of a sound file, which also grows with its length.
        const int MostReads = 1 << 21;
        _guard.Allow(MostReads + _length / 2);
        try
        {
            return read();
        }
        catch (Exception error)
        {
            string how = _matlab ? "with -v7" : "little-endian, with gzip or no compression";
            throw new InputException(
                $"The file is damaged, or uses a part of HDF5 that cannot be read. Save it again {how}.", error);
        }
    }
}
