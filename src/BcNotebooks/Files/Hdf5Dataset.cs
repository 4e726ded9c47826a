using System.Collections;
using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace BcNotebooks;

/// <summary>One array of an HDF5 file. It is read in slabs, which are boxes of whole chunks.</summary>
/// <remarks>
/// An array may have a greatest shape, to which it can grow. Since version 1.10, HDF5 numbers the chunks as if the
/// array had that shape, and counts an unlimited axis first. PureHDF numbers them by the present shape, and so finds
/// the wrong ones. Its copy of the shape is therefore replaced by one that gives the right numbers.
/// </remarks>
internal sealed class Hdf5Dataset(NativeDataset dataset)
{
    private const ulong Unlimited = ulong.MaxValue;

    /// <summary>With more chunks, the index of a growing array is kept in pages, which PureHDF does not read.</summary>
    private const int MostGrowingChunks = 131_060;

    /// <summary>The filters that PureHDF can undo: deflate, shuffle, Fletcher's checksum, and scale-offset.</summary>
    private static readonly int[] KnownFilters = [1, 2, 3, 6];

    /// <summary>
    /// An unlimited axis other than the first. In the replaced shape it is one chunk wide, and its layers of chunks
    /// follow each other along axis 0.
    /// </summary>
    private (int Axis, ulong LayerLength)? _layers;

    private bool _isShapeReplaced;

    /// <summary>The lengths of the axes, in the file's order.</summary>
    public ulong[] Lengths { get; } = dataset.Space.Dimensions;

    public NumberType Type { get; } = dataset.Type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', dataset.Type.Size, false),
        H5DataTypeClass.FixedPoint => new(dataset.Type.FixedPoint.IsSigned ? 'i' : 'u', dataset.Type.Size, false),
        _ => default,
    };

    private bool IsChunked => dataset.Layout.Class == H5DataLayoutClass.Chunked;

    /// <summary>Follows a path of properties that PureHDF does not make public; null if one is missing.</summary>
    public static object? NonPublic(object? owner, params string[] path)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        return path.Aggregate(owner, (parent, name) => parent?.GetType().GetProperty(name, Any)?.GetValue(parent));
    }

    public static double Product(ulong[] lengths) => lengths.Aggregate(1.0, (product, length) => product * length);

    /// <summary>Why the values cannot be read rightly, and the cure; null if they can.</summary>
    public string? Obstacle()
    {
        object? byteOrder = NonPublic(dataset, "InternalDataType", "BitField", "ByteOrder");
        if (byteOrder?.ToString() == "BigEndian" && Type.Size > 1)
            return "is stored big-endian. Save it little-endian.";

        var filters = NonPublic(dataset, "InternalFilterPipeline", "FilterDescriptions") as IList ?? Array.Empty<int>();
        var numbers = filters.Cast<object>().Select(filter => Convert.ToInt32(NonPublic(filter, "Identifier"), null));
        if (numbers.Except(KnownFilters).ToArray() is [var number, ..])
            return $"is packed by filter {number} ({FilterName(number)}). Save it with gzip or no compression.";

        if (!_isShapeReplaced && HasIndex("ExtensibleArray") && Product(ChunkCounts()) > MostGrowingChunks)
            return Invariant($"can grow, and has more than {MostGrowingChunks:N0} chunks. ")
                + "Save it in larger chunks, or with no maxshape.";
        return null;
    }

    /// <summary>The lengths of a chunk. An array with no chunks can be read value by value.</summary>
    public ulong[] Chunk() => IsChunked
        ? [.. dataset.Layout.Chunks.Take(Lengths.Length).Select(length => Math.Max(1, length))]
        : [.. Enumerable.Repeat(1ul, Math.Max(1, Lengths.Length))];

    /// <summary>The lengths of a slab. Asking for them readies the array for <see cref="Read"/>.</summary>
    public ulong[] Slab()
    {
        const int ValuesWanted = 1 << 18; // A megabyte or two at a time.
        if (!_isShapeReplaced) ReplaceShape();
        ulong[] slab = Chunk();
        for (int axis = Lengths.Length - 1; axis >= 0; axis--)
        {
            ulong chunks = axis == _layers?.Axis ? 1 : (ulong)Math.Max(1, ValuesWanted / Product(slab));
            slab[axis] = Math.Min(Lengths[axis], slab[axis] * chunks);
        }
        return slab;
    }

    /// <summary>Copies the bytes of a slab into a buffer, and returns that.</summary>
    public byte[] Read(ulong[] start, ulong[] size, byte[] bytes)
    {
        ulong[] inReplacedShape = [.. start];
        if (_layers is var (axis, layerLength))
        {
            inReplacedShape[0] += start[axis] / Chunk()[axis] * layerLength;
            inReplacedShape[axis] = 0;
        }
        var slab = Lengths.Length == 0 ? null : new HyperslabSelection(size.Length, inReplacedShape, size);
        var wanted = bytes.AsSpan(0, (int)Product(size) * Type.Size);
        if (Type.Size == sizeof(sbyte)) ReadAs<sbyte>(slab, wanted);
        else if (Type.Size == sizeof(short)) ReadAs<short>(slab, wanted);
        else if (Type.Size == sizeof(int)) ReadAs<int>(slab, wanted);
        else ReadAs<long>(slab, wanted);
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

    /// <summary>PureHDF copies bytes without converting them, so only the size of the type matters.</summary>
    private void ReadAs<T>(HyperslabSelection? slab, Span<byte> bytes) where T : struct
    {
        // The usual cache holds too few chunks, and would unpack them again for each row.
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(int.MaxValue, long.MaxValue));
        dataset.Read(access, MemoryMarshal.Cast<byte, T>(bytes), slab);
    }

    /// <summary>Whether the chunks are found through this kind of index.</summary>
    private bool HasIndex(string kind)
    {
        if (!IsChunked) return false;
        object? index = NonPublic(dataset, "InternalDataLayout", "Properties", "IndexingInformation");
        return index?.GetType().Name == $"{kind}IndexingInformation";
    }

    /// <summary>The number of chunks along each axis for which the index has room.</summary>
    private ulong[] ChunkCounts()
    {
        var room = dataset.Space.MaxDimensions.Zip(Lengths, (most, present) => most == Unlimited ? present : most);
        return [.. room.Zip(Chunk(), (length, chunk) => (length + chunk - 1) / chunk)];
    }

    private void ReplaceShape()
    {
        // The other kinds of index find a chunk by its position, and not by its number.
        if (HasIndex("Implicit") || HasIndex("FixedArray") || HasIndex("ExtensibleArray"))
        {
            ulong[] chunk = Chunk(), shape = [.. ChunkCounts().Zip(chunk, (count, length) => checked(count * length))];
            int axis = Array.IndexOf(dataset.Space.MaxDimensions, Unlimited);
            if (axis > 0)
            {
                _layers = (axis, shape[0]);
                shape[0] = checked(shape[axis] / chunk[axis] * shape[0]);
                shape[axis] = chunk[axis];
            }
            shape.CopyTo((ulong[])NonPublic(dataset, "InternalDataspace", "Dimensions")!, 0);
            shape.CopyTo((ulong[])NonPublic(dataset, "InternalDataspace", "MaxDimensions")!, 0);
        }
        _isShapeReplaced = true;
    }
}
