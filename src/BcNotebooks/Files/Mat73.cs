using PureHDF;

namespace BcNotebooks;

/// <summary>Reads a matrix from a MATLAB file of version 7.3: HDF5, with the axes of each array in reverse order.</summary>
internal static class Mat73
{
    public static ModelArray Read(Stream stream, string? variable)
    {
        try
        {
            using var file = H5File.Open(stream, leaveOpen: true);
            var arrays = file.Children().OfType<IH5Dataset>().Where(IsNumeric).ToDictionary(array => array.Name);
            var chosen = arrays[ModelArray.Choose([.. arrays.Values.Select(array => (array.Name, Shape(array)))], variable)];
            double claimed = Shape(chosen).Aggregate((double)chosen.Type.Size, (product, axis) => product * axis);
            Check.That(claimed / Npz.BestCompression <= stream.Length,
                $"'{SafeFile.Excerpt(chosen.Name)}' claims {claimed:N0} bytes, more than the file can hold. " +
                $"Copy or save it again.");
            var (rows, columns) = ModelArray.SizeOf(Shape(chosen));
            return new(Matrix<double>.Build.Dense(rows, columns, Values(chosen)));
        }
        catch (Exception error) when (error is not InputException)
        {
            // PureHDF reports a damaged file with exceptions of every type.
            throw new InputException(
                "The file is damaged, or uses a part of HDF5 that cannot be read. Save it again with -v7.", error);
        }
    }

    private static bool IsNumeric(IH5Dataset array) =>
        array.Type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint;

    private static long[] Shape(IH5Dataset array) =>
        [.. Enumerable.Reverse(array.Space.Dimensions).Select(length => (long)length)];

    private static double[] Values(IH5Dataset array) => array.Type.Class == H5DataTypeClass.FloatingPoint
        ? array.Type.Size == 4 ? As<float>(array) : array.Read<double[]>()
        : (array.Type.Size, array.Type.FixedPoint.IsSigned) switch
        {
            (1, true) => As<sbyte>(array),
            (1, false) => As<byte>(array),
            (2, true) => As<short>(array),
            (2, false) => As<ushort>(array),
            (4, true) => As<int>(array),
            (4, false) => As<uint>(array),
            (_, true) => As<long>(array),
            _ => As<ulong>(array),
        };

    private static double[] As<T>(IH5Dataset array) where T : System.Numerics.INumber<T> =>
        Array.ConvertAll(array.Read<T[]>(), double.CreateChecked);
}
