using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>The steps on the unit disk, whose survey comes from a solver in polar coordinates.</summary>
public class ClosedBoundaryTests
{
    private const int Receivers = 48, Orders = 5, Shifts = 20, SamplesPerStep = 12;
    private const double Time = 0.5;

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_same_steps_recover_a_disk_whichever_way_round_it_is_numbered(int direction)
    {
        var raw = GramSystem.From(new PreparedSurvey(DiskSurvey(direction))).Solve().Images();
        var speed = raw.Smooth(Smoothing.Constant(0.05).With(degree: 2)).RayMap().Differentiate();

        Assert.Empty(speed.Warnings);
        foreach (double radius in new[] { 0.6, 0.75, 0.9 })
            foreach (double angle in Axis.Between(-0.04, 2 * Math.PI, 30).ToArray())
                Assert.Equal(SpeedAt(radius), speed.At(radius * Math.Cos(angle), radius * Math.Sin(angle)), 0.01);
    }

    private static double SpeedAt(double radius) => 1 + 0.3 * (1 - radius);

    private static Survey DiskSurvey(int direction)
    {
        PlaneVector Outwards(double gamma) => new(Math.Cos(gamma), direction * Math.Sin(gamma));
        var circle = new Boundary(new(0, 2 * Math.PI / Receivers, Receivers), Outwards, Outwards, IsClosed: true);
        var times = new Axis(0, Time / Shifts / SamplesPerStep, 2 * Shifts * SamplesPerStep + 1);
        double[] pulse = Pulse.Spline.Sample(SamplesPerStep, times.Count);
        var shapes = Matrix<double>.Build.Dense(2 * Orders + 1, Receivers,
            (l, i) => Math.Cos((l + 1) / 2 * circle.Positions[i] - l % 2 * Math.PI / 2));
        float[][] samples = [.. shapes.EnumerateRows().Select((shape, l) =>
            RadialFlux((l + 1) / 2, pulse, times.Step)
                .SelectMany(flux => shape.Select(value => (float)(flux * value))).ToArray())];
        return new(circle, times, shapes, pulse, new(_ => samples), Time, Shifts, new(0, circle.Positions.End));
    }

    /// <summary>
    /// Finite volumes for u_tt / c² = (r u_r)_r / r − n² u / r². No echo from the inner wall returns in time.
    /// </summary>
    private static double[] RadialFlux(int order, double[] pulse, double dt)
    {
        double h = 1.3 * dt;
        double[] r = new Axis(1, -h, (int)(0.7 / h)).ToArray();
        double[] before = new double[r.Length], now = new double[r.Length], flux = new double[pulse.Length];
        for (int n = 0; n < pulse.Length - 1; n++)
        {
            for (int j = 1; j < r.Length - 1; j++)
            {
                double outer = (r[j] + h / 2) * (now[j - 1] - now[j]), inner = (r[j] - h / 2) * (now[j] - now[j + 1]);
                double laplacian = (outer - inner) / (r[j] * h * h) - Math.Pow(order / r[j], 2) * now[j];
                before[j] = 2 * now[j] - before[j] + Math.Pow(SpeedAt(r[j]) * dt, 2) * laplacian;
            }
            double acceleration = (pulse[n + 1] - 2 * now[0] + before[0]) / (dt * dt);
            flux[n] = (1 - h / 2) * (now[0] - now[1]) / h + h / 2 * (acceleration + order * order * now[0]);
            before[0] = pulse[n + 1];
            (before, now) = (now, before);
        }
        return flux;
    }
}
