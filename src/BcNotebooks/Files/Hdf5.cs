using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace BcNotebooks;

/// <summary>Reads HDF5. A MATLAB file of version 7.3 is HDF5 with the axes of each array in reverse order.</summary>
internal sealed class Hdf5 : ArrayFile
{
    private const int SlabValues = 1 << 18, MostObjects = 2000, CollectAfter = 1 << 27, MostReads = 1 << 21;

    private readonly NativeFile _file;
    private readonly Dictionary<string, NativeDataset> _datasets = [];
    private readonly GuardedStream _stream;
    private readonly bool _matlab, _reversed;

    public Hdf5(Stream stream, bool matlab)
    {
        (_matlab, _stream) = (matlab, new(stream));
        _file = Guarded(() => H5File.Open(_stream, leaveOpen: true));
        _reversed = matlab || Guarded(() => Members(_file).Take(1).OfType<IH5Group>().Any(IsOctaves));
        Arrays = Guarded(() => Walk()
            .Where(found => found.Item is NativeDataset dataset && IsReal(dataset) && _datasets.TryAdd(found.Name, dataset))
            .Select(found => (found.Name, Shape(_datasets[found.Name]))).ToArray());
    }

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    public override StoredArray Open(string key)
    {
        var dataset = _datasets[key];
        var array = new StoredArray($"'{SafeFile.Excerpt(key)}'", Shape(dataset), _reversed, take => Read(dataset, take));
        double claimed = array.Count * dataset.Type.Size;
        Check.That(claimed / Npz.BestCompression <= _stream.Length && array.Shape.All(length => length >= 0),
            $"{array.Name} claims {claimed:N0} bytes, more than the file can hold. Copy or save it again.");
        return array;
    }

    public override void Dispose()
    {
        _file.Dispose();
        _stream.Dispose();
        base.Dispose();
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
        if (Inner(Inner(group, "Header"), "HeaderMessages") is IList messages)
            for (int at = messages.Count - 1; at >= 0; at--)
                if (Inner(Inner(messages[at], "Data"), "LinkInfo")?.GetType().Name is "SoftLinkInfo" or "ExternalLinkInfo")
                    messages.RemoveAt(at);
        return group.Children();

        static object? Inner(object? owner, string name) => owner?.GetType()
            .GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)?.GetValue(owner);
    }

    private static bool IsOctaves(IH5Group group) => group.AttributeExists("OCTAVE_NEW_FORMAT");

    /// <summary>MATLAB stores text and logical values as integers, and marks them.</summary>
    private bool IsReal(NativeDataset dataset) => dataset.Space.Type != H5DataspaceType.Null && TypeOf(dataset.Type).IsKnown
        && !(_matlab && dataset.AttributeExists("MATLAB_int_decode"));

    private static NumberType TypeOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size, false),
        H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, false),
        _ => default,
    };

    private long[] Shape(NativeDataset dataset) =>
        [.. (_reversed ? Enumerable.Reverse(dataset.Space.Dimensions) : dataset.Space.Dimensions).Select(length => (long)length)];

    /// <summary>Reads slabs of whole chunks, so that memory stays small and no chunk is unpacked twice.</summary>
    private void Read(NativeDataset dataset, Piece take)
    {
        ulong[] lengths = dataset.Space.Dimensions is { Length: > 0 } axes ? axes : [1];
        if (lengths.Contains(0ul)) return;
        ulong[] slab = Guarded(() => lengths.Select((_, axis) =>
            dataset.Layout.Class == H5DataLayoutClass.Chunked ? Math.Max(1, dataset.Layout.Chunks[axis]) : 1).ToArray());
        var type = TypeOf(dataset.Type);
        Limits.Require($"Unpacking one chunk", "Save the array in smaller chunks", 3 * Product(slab) * type.Size);
        for (int axis = slab.Length - 1; axis >= 0; axis--)
            slab[axis] = Math.Min(lengths[axis], slab[axis] * (ulong)Math.Max(1, SlabValues / Product(slab)));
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
            Guarded(() => type.Size switch
            {
                1 => Fill<sbyte>(dataset, start, size, bytes),
                2 => Fill<short>(dataset, start, size, bytes),
                4 => Fill<int>(dataset, start, size, bytes),
                _ => Fill<long>(dataset, start, size, bytes),
            });
            do
            {
                ulong first = 0;
                for (int axis = 0; axis < at.Length; axis++) first = first * lengths[axis] + start[axis] + at[axis];
                type.Decode(bytes.AsSpan(done++ * values.Length * type.Size), values);
                take((long)first, values);
            } while (Advance(at, rowStep, size));
        } while (Advance(start, slab, lengths));
    }

    /// <summary>Copies the bytes of a slab. Only the size of <typeparamref name="T"/> matters.</summary>
    private static byte[] Fill<T>(NativeDataset dataset, ulong[] start, ulong[] size, byte[] bytes) where T : struct
    {
        // The usual cache holds too few chunks, and would unpack them again for each row.
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(int.MaxValue, long.MaxValue));
        dataset.Read(access, MemoryMarshal.Cast<byte, T>(bytes.AsSpan())[..(int)Product(size)],
            dataset.Space.Rank == 0 ? null : new HyperslabSelection(size.Length, start, size));
        return bytes;
    }

    /// <summary>Counts like an odometer. After the last position it is back at zero, and gives false.</summary>
    private static bool Advance(ulong[] at, ulong[] step, ulong[] end)
    {
        for (int axis = at.Length - 1; axis >= 0; at[axis--] = 0)
            if ((at[axis] += step[axis]) < end[axis]) return true;
        return false;
    }

    private static double Product(ulong[] lengths) => lengths.Aggregate(1.0, (product, length) => product * length);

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
