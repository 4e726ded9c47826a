using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>
/// A uniform layer on a rigid floor, whose records are sums of mirror images, with no solver. Its
/// Dirichlet-to-Neumann map is κ tanh(κH), whatever top the records were made under.
/// </summary>
public class ClosedFormTests
{
    private const double Speed = 1.5, Floor = 12, Gain = -3e-7;
    private static readonly Axis Times = new(0, 0.25, 380);
    private static readonly Func<double, double> Wavelet = Wavelets.GaussianDerivative(0.2, center: 7.5);

    [Theory, Slow]
    [InlineData(Top.Free, 0.8, 0.8, true)]
    [InlineData(Top.Free, 0.5, 1.1, true)]
    [InlineData(Top.Free, 0.8, 0.8, false)]
    [InlineData(Top.Rigid, 0, 0, true)]
    [InlineData(Top.Rigid, 0, 0, false)]
    [InlineData(Top.Rigid, 0.6, 0.2, true)]
    [InlineData(Top.Open, 1.5, 1.5, true)]
    public void The_echoes_of_a_floor_come_out_with_their_times_signs_and_sizes(
        Top top, double depth, double receiverDepth, bool reference)
    {
        double[] sources = new Axis(452000, 4, 31).ToArray();
        var records = Records(sources, top, depth, receiverDepth, floor: true);
        var converted = records.WithReference(reference ? Records([0], top, depth, receiverDepth, floor: false) : null)
            .Convert(top, new() { PulseWidth = 1.6 });
        Assert.Equal(Speed, converted.LineSpeed, 1e-3);
        Assert.Equal(1, converted.Gain / Gain, 1e-3);
        Assert.Empty(converted.Warnings);

        // Summed along the boundary only k = 0 is left: (p/c) tanh(pH/c) = (p/c) (1 − 2e^(−2pH/c) + 2e^(−4pH/c) − …).
        var (survey, width) = (converted.Survey, converted.PulseWidth);
        double Slope(double t) => -(t / width - 4.5) / width * Math.Exp(-Math.Pow(t / width - 4.5, 2) / 2);
        int shape = survey.Shapes.RowCount / 2;
        var flux = survey.Response(shape).ColumnSums() * Speed / survey.Shapes.Row(shape).Sum();
        Assert.InRange(survey.ObservationTime, 4 * Floor / Speed + 6 * width, 50);
        for (int n = 0; survey.Times[n] < survey.ObservationTime; n++)
        {
            double t = survey.Times[n];
            double exact = Slope(t) - 2 * Slope(t - 2 * Floor / Speed) + 2 * Slope(t - 4 * Floor / Speed);
            Assert.Equal(exact, flux[n], 0.03 * 2 * Slope(3.5 * width));
        }
    }

    private static ShotRecords Records(double[] sources, Top top, double depth, double receiverDepth, bool floor)
    {
        double sign = top switch { Top.Free => -1, Top.Rigid => 1, _ => 0 };
        var images = from bounce in floor ? Enumerable.Range(-6, 13) : [0]
                     from mirrored in new[] { false, true }
                     let weight = Math.Pow(sign, mirrored ? Math.Abs(bounce - 1) : Math.Abs(bounce))
                     where weight != 0
                     select (Weight: weight, Height: 2 * bounce * Floor + (mirrored ? -depth : depth) - receiverDepth);
        double[] offsets = new Axis(-140, 2, 141).ToArray();
        var traces = Matrix<double>.Build.Dense(offsets.Length, Times.Count);
        Parallel.For(0, 71, i =>
        {
            double[] trace = Array.ConvertAll(Times.ToArray(),
                t => Gain * images.Sum(image =>
                    image.Weight * Wave(Math.Max(0.1, double.Hypot(offsets[i], image.Height)), t)));
            traces.SetRow(i, trace);
            traces.SetRow(140 - i, trace);
        });
        return new(sources.Select(source => new Gather(source, offsets.Select(offset => source + offset), traces)),
            Times, Times.ToArray().Select(Wavelet), depth, receiverDepth);
    }

    /// <summary>(1/2π) ∫ w(t − (r/c) cosh v) dv, over the times at which the wavelet is not negligible.</summary>
    private static double Wave(double distance, double t)
    {
        double V(double since) => Math.Acosh(Math.Max(1, Speed * (t - since) / distance));
        double from = V(15), step = (V(0) - from) / 48, sum = 0;
        for (int i = 0; i < 48 && step > 0; i++)
            sum += Wavelet(t - distance / Speed * Math.Cosh(from + (i + 0.5) * step));
        return sum * step / (2 * Math.PI);
    }
}
