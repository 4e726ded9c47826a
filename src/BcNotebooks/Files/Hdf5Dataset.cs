using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace BcNotebooks;

/// <summary>
/// One array of an HDF5 file, which is read in slabs of whole chunks.
/// </summary>
/// <remarks>
/// Since version 1.10, HDF5 numbers the chunks as if the array had its greatest shape, and counts an unlimited axis first.
/// PureHDF numbers them by the present shape, and so finds the wrong ones. It is therefore shown an array whose present
/// shape gives the right numbers.
/// </remarks>
internal sealed class Hdf5Dataset(NativeDataset dataset)
{
    private const ulong Unlimited = ulong.MaxValue;

    /// <summary>With more chunks, the index of a growing array is kept in pages, which PureHDF does not read.</summary>
    private const int MostGrowingChunks = 131_060;

    /// <summary>Deflate, shuffle, Fletcher's checksum, and scale-offset.</summary>
    private static readonly int[] KnownFilters = [1, 2, 3, 6];

    /// <summary>An unlimited axis other than the first is shown one chunk wide, with its layers in a row along axis 0.</summary>
    private (int Axis, ulong LayerLength)? _layers;

    private bool _isShown;

    /// <summary>The lengths of the axes, in the file's order.</summary>
    public ulong[] Lengths { get; } = dataset.Space.Dimensions;

    public NumberType Type { get; } = dataset.Type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', dataset.Type.Size, false),
        H5DataTypeClass.FixedPoint => new(dataset.Type.FixedPoint.IsSigned ? 'i' : 'u', dataset.Type.Size, false),
        _ => default,
    };

    /// <summary>Why the values cannot be read rightly, and the cure; null if they can.</summary>
    public string? Obstacle
    {
        get
        {
            if (Inner(dataset, "InternalDataType", "BitField", "ByteOrder")?.ToString() == "BigEndian" && Type.Size > 1)
                return "is stored big-endian. Save it little-endian.";
            var filters = Inner(dataset, "InternalFilterPipeline", "FilterDescriptions") as IList ?? Array.Empty<int>();
            var numbers = filters.Cast<object>().Select(filter => Convert.ToInt32(Inner(filter, "Identifier"), null));
            if (numbers.Except(KnownFilters).ToArray() is [var number, ..])
                return Invariant($"is packed by filter {number} ({FilterName(number)}). ")
                    + "Save it with gzip or no compression.";
            if (IndexIs("ExtensibleArray") && ChunksInIndex() > MostGrowingChunks)
                return Invariant($"can grow, and has more than {MostGrowingChunks:N0} chunks. ")
                    + "Save it in larger chunks, or with no maxshape.";
            return null;
        }
    }

    private bool IsChunked => dataset.Layout.Class == H5DataLayoutClass.Chunked;

    /// <summary>A member of PureHDF's objects that it does not make public; null if there is none on that path.</summary>
    public static object? Inner(object? owner, params string[] path) => path.Aggregate(owner, (parent, name) => parent?.GetType()
        .GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)?.GetValue(parent));

    public static double Product(IEnumerable<ulong> lengths) => lengths.Aggregate(1.0, (product, length) => product * length);

    /// <summary>The lengths of a chunk. An array with no chunks can be read value by value.</summary>
    public ulong[] Chunk() => IsChunked ? [.. dataset.Layout.Chunks.Take(Lengths.Length).Select(length => Math.Max(1, length))]
        : [.. Enumerable.Repeat(1ul, Math.Max(1, Lengths.Length))];

    /// <summary>The lengths of a slab of whole chunks that holds about so many values.</summary>
    public ulong[] Slab(int values)
    {
        if (!_isShown) ShowGreatestShape();
        ulong[] slab = Chunk();
        for (int axis = Lengths.Length - 1; axis >= 0; axis--)
        {
            ulong chunks = axis == _layers?.Axis ? 1 : (ulong)Math.Max(1, values / Product(slab));
            slab[axis] = Math.Min(Lengths[axis], slab[axis] * chunks);
        }
        return slab;
    }

    /// <summary>Copies the bytes of a slab.</summary>
    public byte[] Read(ulong[] start, ulong[] size, byte[] bytes)
    {
        ulong[] shown = [.. start];
        if (_layers is var (axis, layerLength))
            (shown[0], shown[axis]) = (start[0] + start[axis] / Chunk()[axis] * layerLength, 0);
        var slab = Lengths.Length == 0 ? null : new HyperslabSelection(size.Length, shown, size);
        var wanted = bytes.AsSpan(0, (int)Product(size) * Type.Size);
        if (Type.Size == 1) Read<sbyte>(slab, wanted);
        else if (Type.Size == 2) Read<short>(slab, wanted);
        else if (Type.Size == 4) Read<int>(slab, wanted);
        else Read<long>(slab, wanted);
        return bytes;
    }

    private static string FilterName(int number) => number switch
    {
        4 => "szip",
        5 => "n-bit",
        307 => "bzip2",
        32000 => "lzf",
        32001 => "Blosc",
        32004 => "LZ4",
        32015 => "Zstandard",
        _ => "a plug-in",
    };

    /// <summary>Only the size of <typeparamref name="T"/> matters.</summary>
    private void Read<T>(HyperslabSelection? slab, Span<byte> bytes) where T : struct
    {
        // The usual cache holds too few chunks, and would unpack them again for each row.
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(int.MaxValue, long.MaxValue));
        dataset.Read(access, MemoryMarshal.Cast<byte, T>(bytes), slab);
    }

    private bool IndexIs(string kind) => IsChunked &&
        Inner(dataset, "InternalDataLayout", "Properties", "IndexingInformation")?.GetType().Name == $"{kind}IndexingInformation";

    /// <summary>The number of chunks along each axis for which the index has room.</summary>
    private ulong[] ChunkCounts() => [.. dataset.Space.MaxDimensions.Zip(Lengths, Chunk())
        .Select(axis => ((axis.First == Unlimited ? axis.Second : axis.First) + axis.Third - 1) / axis.Third)];

    private double ChunksInIndex() => _isShown ? 0 : Product(ChunkCounts());

    private void ShowGreatestShape()
    {
        if (IndexIs("Implicit") || IndexIs("FixedArray") || IndexIs("ExtensibleArray"))
        {
            ulong[] chunk = Chunk(), shape = [.. ChunkCounts().Zip(chunk, (count, length) => checked(count * length))];
            if (Array.IndexOf(dataset.Space.MaxDimensions, Unlimited) is > 0 and var axis)
            {
                _layers = (axis, shape[0]);
                (shape[0], shape[axis]) = (checked(shape[axis] / chunk[axis] * shape[0]), chunk[axis]);
            }
            shape.CopyTo((ulong[])Inner(dataset, "InternalDataspace", "Dimensions")!, 0);
            shape.CopyTo((ulong[])Inner(dataset, "InternalDataspace", "MaxDimensions")!, 0);
        }
        _isShown = true;
    }
}
