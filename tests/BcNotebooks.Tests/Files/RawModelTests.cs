using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.ModelSamples;

namespace BcNotebooks.Tests;

/// <summary>Files that state neither their size nor their order.</summary>
public sealed class RawModelTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(1 / 1024.0)]
    [InlineData(Math.PI)]
    public void Every_type_record_and_order_is_found_from_one_size_or_both(double scale)
    {
        var model = Matrix<double>.Build.Dense(7, 12, (j, i) => scale * (1500 + 60 * j + 2 * i));
        var forms = from size in Both(4, 8)
                    from big in Both(false, true)
                    from lines in Both(model.ToColumnArrays(), model.ToRowArrays())
                    from records in Both(lines, [[.. lines.SelectMany(line => line)]])
                    from marker in Both(4, 8).Append(0)
                    select Raw(records, size, big, marker);
        foreach (byte[] bytes in forms)
            foreach (var (nx, nz) in new (int?, int?)[] { (12, 7), (12, null), (null, 7) })
                Assert.InRange((Load(bytes, new() { Nx = nx, Nz = nz }).Speed.Values - model).InfinityNorm(), 0, 1e-2);

        static T[] Both<T>(T one, T other) => [one, other];
    }

    [Theory]
    [InlineData(12, 30)]
    [InlineData(20, 40)]
    [InlineData(40, 20)]
    [InlineData(50, 51)]
    [InlineData(31, 217)]
    [InlineData(90, 37)]
    public void Columns_stay_as_they_are_and_rows_are_found_or_advised(int rows, int columns)
    {
        var random = new Random(1);
        (bool Telling, Func<double, double, double> Speed)[] media =
        [
            (true, (x, z) => 1500 + 900 * z), (true, (x, z) => 1500 + 900 * z + 200 * x),
            (true, (x, z) => z < 0.5 ? 1500 : 2500),
            (true, (x, z) => 1500 + 300 * Math.Floor(4 * z + x)),
            (true, (x, z) => 1500 + 900 * z + 60 * random.NextDouble()),
            (true, (x, z) => 2000 + 500 * Math.Exp(-30 * ((x - 0.4) * (x - 0.4) + (z - 0.5) * (z - 0.5)))),
            (true, (x, z) => 1500 + 900 * z + 150 * Math.Sin(14 * z + 4 * Math.Sin(7 * x))),
            (false, (x, z) => 1500 + 900 * random.NextDouble()), (false, (x, z) => x < 0.5 ? 1500 : 2500),
            (false, (x, z) => 1500 + 900 * x), (false, (x, z) => (x, z) == (0.5, 0.5) ? 2500 : 1500),
            (true, (x, z) => 1500),
        ];
        Assert.All(media, medium =>
        {
            var model =
                Matrix<double>.Build.Dense(rows, columns, (j, i) => medium.Speed(1.0 * i / columns, 1.0 * j / rows));
            Assert.True(model.Equals(Read(model.ToColumnMajorArray()).Speed.Values), "Columns are misread.");
            var read = Read(model.ToRowMajorArray());
            Assert.Equal(model, Read(model.ToRowMajorArray(), RawOrder.Rows).Speed.Values);
            if (!medium.Telling || read.Speed.Values.Equals(model)) return;
            Assert.Contains(read.Warnings, warning => warning.Contains("RawOrder.Rows"));
            Assert.DoesNotContain(read.Warnings, warning => warning.Contains("Transpose"));
        });

        GriddedModel Read(double[] values, RawOrder? order = null) =>
            Load(Raw([values], 8, false, 0), new() { Nx = columns, Nz = rows, RawOrder = order });
    }

    [Fact]
    public void Records_of_sizes_are_passed_over_and_several_fields_are_refused()
    {
        double[] field = Values.ToColumnMajorArray();
        Assert.Equal(Values, Load(Raw([[Columns, Rows], field], 4, false, 4), new() { Nz = Rows }).Speed.Values);
        Fixtures.AssertRefused(() => Load(Raw([field, field], 4, false, 4), new() { Nz = Rows }), "2 Fortran records");
    }

    [Theory]
    [InlineData("a.txt", "\n")]
    [InlineData("a.dat", "\r\n")]
    [InlineData("a.csv", ",")]
    public void A_single_column_or_row_of_text_takes_the_sizes(string name, string separator)
    {
        File.WriteAllText(_folder[name], Grid.Trim().Replace('\n', ',').Replace(",", separator));
        Fixtures.AssertRefused(() => GriddedModel.Load(_folder[name]), "'nx' and 'nz'");
        Fixtures.AssertRefused(() => GriddedModel.Load(_folder[name], nx: 6), "20 values");
        Assert.Equal(Values, GriddedModel.Load(_folder[name], nx: Columns, nz: Rows).Speed.Values);
    }

    private GriddedModel Load(byte[] bytes, ModelOptions options)
    {
        File.WriteAllBytes(_folder["a.bin"], bytes);
        return GriddedModel.LoadWith(_folder["a.bin"], options);
    }
}
