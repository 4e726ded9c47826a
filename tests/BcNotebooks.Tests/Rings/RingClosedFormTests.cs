using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;
using static MathNet.Numerics.SpecialFunctions;
using Complex = System.Numerics.Complex;

namespace BcNotebooks.Tests;

/// <summary>
/// Water, and a disk in a disk, whose records and maps are series of Bessel functions. The ring has radius 1.
/// </summary>
public class RingClosedFormTests
{
    private const int Elements = 48;
    private const double InnerRadius = 0.6, InnerSpeed = 1.1, WaveletWidth = 0.05, WaveletCentre = 0.3, Spacing = 0.8;
    private static readonly Complex[] Line =
        [.. Enumerable.Range(0, 150).Select(k => new Complex(2, (k + 0.5) * Spacing))];
    private static readonly Axis Times = new(0, 0.0125, 241);
    private static readonly Ring Ring = new(1, Elements, firstAngle: 0.3);
    private static readonly Lazy<ShotRecords> Water = new(() => Exact(innerSpeed: 1));
    private static readonly Lazy<ShotRecords> Disk = new(() => Exact(InnerSpeed).WithReference(Water.Value));

    private static readonly Medium Truth =
        Medium.FromSpeed((x1, x2) => double.Hypot(x1, x2) < InnerRadius ? InnerSpeed : 1).InWater(Ring);

    [Fact]
    public void Water_gives_its_own_map_and_a_uniform_speed()
    {
        var converted = Water.Value.WithReference(Water.Value).Convert();
        Assert.Equal(1, converted.LineSpeed, 1e-4);
        Assert.Equal(1, converted.Gain, 1e-3);
        foreach (int order in new[] { 0, 1, 6, 15 })
            Assert.Equal(
                1, MeasuredMap(converted.Survey, order, p: 6) / ExactMap(order, p: 6, innerSpeed: 1).Real, 1e-3);
        var result = Reconstruction.From(converted.Survey);
        Assert.Empty(result.Warnings);
        AssertWithin(result.CompareWith(Media.Uniform).Covered, 0.01, 0.02);
    }

    [Fact]
    public void A_disk_in_a_disk_gives_its_map_and_its_speed()
    {
        // This pulse lies wholly within the band of the wavelet.
        var converted = Disk.Value.Convert(new() { PulseWidth = 0.075 });
        var (survey, water, dt) = (converted.Survey, DiskMap.InWater(converted.Survey), converted.Survey.Times.Step);
        foreach (int order in new[] { 0, 1, 5, 10 })
        {
            // A survey answers as a leapfrog scheme on its own times does.
            var pulse = new GaussianPulse(converted.PulseWidth);
            var exact = Vector<double>.Build.Dense(
                InTime(survey.Times, p => pulse.Transform(p) * ChangeOfMap(order, 2 / dt * Complex.Sinh(p * dt / 2))));
            var measured = Flux(survey, order) - Flux(water, order);
            Assert.InRange((measured - exact).L2Norm() / exact.L2Norm(), 0, 0.02);
        }

        var speed = Reconstruction.From(Disk.Value.Convert().Survey).Speed;
        Assert.Equal(1, speed.At(0.55, -0.6), 0.003);
        Assert.Equal(InnerSpeed, speed.At(-0.3, 0.2), 0.005);
    }

    [Fact]
    public void Our_solver_gives_the_same_records()
    {
        var simulated = ShotRecords.Simulate(Truth, Ring, Wavelet, Times, cell: 0.007);
        foreach (int shot in new[] { 0, 17, 41 })
        {
            // The wave at the source itself is infinite, so that trace is compared only in the echo.
            Assert.InRange(Distance(Beside(Water.Value, shot), Beside(simulated.Reference, shot)), 0, 0.02);
            Assert.InRange(Distance(Echo(Disk.Value, shot), Echo(simulated, shot)), 0, 0.04);
        }

        static Matrix<double> Beside(ShotRecords scan, int shot) => scan.Gathers[shot].Traces.RemoveRow(shot);
        static Matrix<double> Echo(ShotRecords scan, int shot) =>
            scan.Gathers[shot].Traces - scan.Reference.Gathers[shot].Traces;
    }

    [Fact]
    public void Rays_in_water_run_straight_to_the_centre()
    {
        var rays = Media.Uniform.TraceRays(new Ring(2, 32, centerX1: 5, centerX2: 3), time: 1.5);
        Assert.Empty(rays.Folds);
        for (int ray = 0; ray < rays.Starts.Count; ray++)
        {
            Assert.Equal(5 + 0.5 * Math.Cos(rays.Starts[ray] / 2), rays.X1[40, ray], 1e-9);
            Assert.Equal(3 + 0.5 * Math.Sin(rays.Starts[ray] / 2), rays.X2[40, ray], 1e-9);
        }
    }

    /// <summary>The part of the response to cos nψ that has the same shape, at each time.</summary>
    private static Vector<double> Flux(Survey survey, int order)
    {
        int l = Math.Max(0, 2 * order - 1);
        var shape = survey.Shapes.Row(l);
        return shape * survey.Response(l) / (shape * shape);
    }

    /// <summary>
    /// The Laplace transform of that flux, over that of the pulse. At this p the record's end is not felt.
    /// </summary>
    private static double MeasuredMap(Survey survey, int order, double p)
    {
        var damping = Vector<double>.Build.Dense(survey.Times.Count, n => Math.Exp(-p * survey.Times[n]));
        return Flux(survey, order) * damping / (survey.Pulse * damping);
    }

    private static Complex ChangeOfMap(int n, Complex p) => ExactMap(n, p, InnerSpeed) - ExactMap(n, p, innerSpeed: 1);

    /// <summary>
    /// Between the disk and the ring the wave is Iₙ(pr) + A Kₙ(pr). The map is its slope over its value at r = 1.
    /// </summary>
    private static Complex ExactMap(int n, Complex p, double innerSpeed)
    {
        var a = Scattered(n, p, innerSpeed);
        return p * (SlopeOfI(n, p) + a * SlopeOfK(n, p)) / (BesselI(n, p) + a * BesselK(n, p));
    }

    /// <summary>A, from the wave and its slope being continuous at the edge of the disk.</summary>
    private static Complex Scattered(int n, Complex p, double innerSpeed)
    {
        Complex outer = p * InnerRadius, inner = outer / innerSpeed;
        var slope = SlopeOfI(n, inner) / BesselI(n, inner) / innerSpeed;
        return (slope * BesselI(n, outer) - SlopeOfI(n, outer)) / (SlopeOfK(n, outer) - slope * BesselK(n, outer));
    }

    private static Complex SlopeOfI(int n, Complex z) => BesselI(n + 1, z) + n / z * BesselI(n, z);

    private static Complex SlopeOfK(int n, Complex z) => n / z * BesselK(n, z) - BesselK(n + 1, z);

    private static double Wavelet(double t) =>
        -(t - WaveletCentre) / WaveletWidth * Math.Exp(-Math.Pow((t - WaveletCentre) / WaveletWidth, 2) / 2);

    /// <summary>The inverse Laplace transform, as a sum along a line.</summary>
    private static double[] InTime(Axis times, Func<Complex, Complex> transform)
    {
        Complex[] values = Array.ConvertAll(Line, transform.Invoke);
        return Array.ConvertAll(times.ToArray(),
            t => Spacing / Math.PI * Line.Zip(values, (p, value) => (value * Complex.Exp(p * t)).Real).Sum());
    }

    /// <summary>By Graf's theorem the echo is Σ A Kₙ(p)² e^(inψ) / 2π.</summary>
    private static ShotRecords Exact(double innerSpeed)
    {
        int Orders(Complex p) => innerSpeed == 1 ? 0 : 25 + (int)(0.7 * p.Imaginary);
        var series = Line.ToDictionary(p => p, p => Enumerable.Range(0, Orders(p))
            .Select(n => (n == 0 ? 1 : 2) * Scattered(n, p, innerSpeed) * BesselK(n, p) * BesselK(n, p)).ToArray());
        double[][] traces = [.. Enumerable.Range(0, Elements)
            .Select(apart => InTime(Times, p => Trace(2 * Math.PI * apart / Elements, p)))];
        var shots = Enumerable.Range(0, Elements).Select(source => Matrix<double>.Build.DenseOfRowArrays(
            Enumerable.Range(0, Elements).Select(receiver => traces[Math.Abs(receiver - source)])));
        return ShotRecords.OfRing(Enumerable.Range(0, Elements).Select(Ring.Element), shots, Times,
            Times.ToArray().Select(Wavelet));

        Complex Trace(double angle, Complex p)
        {
            var sent = WaveletWidth * WaveletWidth * Constants.Sqrt2Pi * p
                * Complex.Exp(p * p * WaveletWidth * WaveletWidth / 2 - p * WaveletCentre);
            var echo = series[p].Select((term, n) => term * Math.Cos(n * angle)).Aggregate(Complex.Zero, Complex.Add);
            return sent * (BesselK(0, p * Math.Max(0.01, 2 * Math.Sin(angle / 2))) + echo) / (2 * Math.PI);
        }
    }
}
