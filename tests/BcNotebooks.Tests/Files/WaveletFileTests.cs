using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class WaveletFileTests : IDisposable
{
    private static readonly ShotRecords Records =
        new([new Gather(0, [0], Matrix<double>.Build.Dense(1, 200))], new(0, 0.004, 200));
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("0\n0.5\n-1.25\n")]
    [InlineData("\uFEFFwavelet\r\n0\r\n0,5\r\n-1,25\r\n\r\n")]
    [InlineData("0,0.5,-1.25")]
    [InlineData(",w\n0,0\n1,0.5\n2,-1.25\n")]
    [InlineData("# t w\n0 0\n4e-3 0.5\n8e-3 -1.25\n")]
    [InlineData("0.004,0.5\n0.008,-1.25\n0.012,0\n")]
    [InlineData("value;time (s)\n0;0\n0,5;0,004\n-1,25;0,008\n")]
    [InlineData("t,w,remark\n0,0,start\n0.004,0.5,peak\n0.008,-1.25,\n")]
    [InlineData("t;w;remark\n0;0;\n0,004;0,5;the peak, about\n0,008;-1,25;\n")]
    [InlineData("name\tw\nRicker 8 Hz\t0\nRicker 8 Hz\t0.5\nRicker 8 Hz\t-1.25\n")]
    [InlineData("0 0 ok\n0.004 0.5 ok\n0.008 -1.25 clipped\n")]
    [InlineData("0 0 ok\n0.004 0.5 the peak\n0.008 -1.25 the trough\n")]
    [InlineData("0\n0.5\n-1.25\n3 samples\n")]
    public void Text_is_read(string text) => AssertStarts([0, 0.5, -1.25, 0], FromText(text));

    [Fact]
    public void A_wavelet_that_is_centred_on_the_time_0_is_kept_whole()
    {
        var records = FromText("-0.008 0\n-0.004 1\n0 -2\n0.004 1\n");
        AssertStarts([1, -2, 1, 0], records);
        Assert.Contains("moved later by 0.004", Assert.Single(records.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0\n0.5x\n-1\n", "Line 2")]
    [InlineData("w\nabout 0\n1\n-1\n", "Line 2")]
    [InlineData("t,w\n0,\n0.004,\n0.008,\n", "as times do")]
    [InlineData("0\nNaN\n-1\n", "Row 2")]
    [InlineData("NaN;NaN\nNaN;NaN\n", "No column holds numbers")]
    [InlineData("0 0\n4 1\n8 -1\n", "the records' unit")]
    [InlineData("0 0\n4e-6 1\n8e-6 -1\n", "the records' unit")]
    [InlineData("0 0\n0.004 1\n0.02 -1\n", "evenly spaced")]
    [InlineData("0 0 1\n0.004 1 1\n", "3 columns")]
    public void Faulty_text_is_named(string text, string words) => AssertRefused(() => FromText(text), "w.txt", words);

    [Theory]
    [InlineData("\n0.5\n-1\n0\n")]
    [InlineData("w\n\"\"\n0.5\n-1\n0\n")]
    public void An_empty_first_cell_draws_a_warning(string text) =>
        Assert.Contains(FromText(text).Warnings, warning => warning.Contains("passed over"));

    [Fact]
    public void Arrays_are_read()
    {
        Python(_folder.Path, """
            import scipy.io, h5py
            w, t = np.array([0, 0.5, -1.25]), np.arange(3) * 0.004
            np.save('a', w[:, None]); np.save('b', np.stack([t, w], 1))
            np.savez('c', source=w, f=8); np.savez('d', wavelet=w, t=np.arange(9) * 0.004, x=[1, 2])
            scipy.io.savemat('e.mat', dict(w=w[[1, 2, 0]], t=t + 0.004))
            with h5py.File('f.h5', 'w') as f: f['source/wavelet'] = w
            """);
        Assert.All(Directory.GetFiles(_folder.Path),
            file => AssertStarts([0, 0.5, -1.25, 0], Records.WithWavelet(file)));
    }

    [Fact]
    public void One_trace_is_read_with_its_delay()
    {
        File.WriteAllBytes(_folder["w.su"],
            ShotSamples.Traces(0, change: (header, _, _) => header[109] = 4, traces: 1));
        AssertStarts([0, -8, -7], Records.WithWavelet(_folder["w.su"]));
        File.WriteAllBytes(_folder["w.sgy"], ShotSamples.Traces());
        AssertRefused(() => Records.WithWavelet(_folder["w.sgy"]), "15 traces");
    }

    [Theory]
    [InlineData(0.0007)]
    [InlineData(0.009)]
    public void Resampling_keeps_the_values_and_the_integral(double step)
    {
        var ricker = Wavelets.Ricker(8);
        double[] times = new Axis(0, step, (int)(0.7 / step)).ToArray();
        Vector<double> Resampled(Func<double, double> wavelet) =>
            FromText(string.Concat(times.Select(t => FormattableString.Invariant($"{t} {wavelet(t)}\n")))).Wavelet!;
        double Late(double t) => ricker(t - 0.1);

        Assert.InRange((Resampled(Late) - Records.WithWavelet(Late).Wavelet!).AbsoluteMaximum(), 0, 1e-6);
        // This one starts with a small jump, which is all that gives it an integral.
        Assert.Equal(1, Resampled(ricker).Sum() * Records.Times.Step / (times.Sum(ricker) * step), 1e-4);
    }

    private static void AssertStarts(double[] expected, ShotRecords records) =>
        Assert.Equal(expected, records.Wavelet!.Take(expected.Length), (a, b) => Math.Abs(a - b) < 1e-12);

    private ShotRecords FromText(string text)
    {
        File.WriteAllText(_folder["w.txt"], text);
        return Records.WithWavelet(_folder["w.txt"]);
    }
}
