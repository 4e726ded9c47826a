using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

public class ShotSolverTests
{
    private static readonly Spread Small = Spread.Over(new(-0.25, 0.25), 0.5, 1, sources: 5);

    [Theory]
    [InlineData(Top.Free, 0.05, 0)]
    [InlineData(Top.Free, 0.0037, 0.0123)]
    [InlineData(Top.Rigid, 0, 0)]
    [InlineData(Top.Rigid, 0.0137, 0.0123)]
    [InlineData(Top.Open, 0, 0)]
    [InlineData(Top.Open, 0.4137, 0.0123)]
    public void A_uniform_medium_gives_the_closed_form_to_second_order(Top top, double depth, double shift)
    {
        // The record is long enough for an echo from any wall that is too near.
        var spread = new Spread(new(0, 0.1 + shift, 2), new(0.4 + 2 * shift, 0.2, 3), new(0, 0.01, 151),
            Wavelets.Ricker(5), depth);
        double coarse = Error(0.02), fine = Error(0.01), usual = Error(null);
        Assert.InRange(Math.Log2(coarse / fine), 1.7, 2.5);
        Assert.InRange(usual, 0, 0.03);

        double Error(double? cell)
        {
            var records = ShotRecords.Simulate(Media.Uniform.Scaled(1, 2), spread, top, cell);
            Assert.Empty(records.Warnings);
            return records.Gathers.Concat(records.Reference!.Gathers).Max(gather => Difference(gather.Traces,
                Matrix<double>.Build.Dense(gather.Receivers.Count, spread.Times.Count,
                    (r, n) => Exact(spread, top, 2, gather.Receivers[r] - gather.Source, spread.Times[n]))));
        }
    }

    [Theory]
    [InlineData(Top.Free)]
    [InlineData(Top.Rigid)]
    [InlineData(Top.Open)]
    public void The_lowest_frequencies_are_right(Top top)
    {
        const double P = 5, Offset = 0.2;
        var spread = Spread.Over(Aperture.Unit, 1, 1) with { Sources = new(0, 1, 1), Receivers = new(Offset, 1, 1) };
        var records = ShotRecords.Simulate(Media.Uniform, spread, top);
        double exact = SpecialFunctions.BesselK0(P * Offset)
            + Mirror(top) * SpecialFunctions.BesselK0(P * double.Hypot(Offset, 2 * spread.Depth));
        double wavelet = Integrate.OnClosedInterval(t => spread.Wavelet(t) * Math.Exp(-P * t), 0, 0.3);
        double wave = records.Gathers[0].Samples[0]
            .Select((u, n) => u * Math.Exp(-P * spread.Times[n]) * spread.Times.Step).Sum();
        Assert.Equal(1, wave / wavelet / (exact / Math.Tau), 2e-3);
    }

    [Theory]
    [InlineData(Top.Free)]
    [InlineData(Top.Rigid)]
    [InlineData(Top.Open)]
    public void Sources_and_receivers_can_change_places_and_a_longer_record_starts_the_same(Top top)
    {
        var medium = Medium.FromSpeed((x1, x2) => 1.2 + 0.4 * Math.Tanh(3 * x1) - x2);
        var spread = Small with { Receivers = Small.Sources, Depth = 0.004 };
        var gathers = ShotRecords.Simulate(medium, spread, top, cell: 0.0061).Gathers;
        var swapped = Matrix<double>.Build.DenseOfRowVectors(gathers.Select(gather => gather.Traces.Row(0)));
        Assert.InRange(Difference(gathers[0].Traces, swapped), 0, 1e-5);

        // Its walls lie further away. The cap on the speed keeps the time step.
        var capped = Medium.FromSpeed((x1, x2) => Math.Min(medium.SpeedAt(x1, x2), 1.5));
        var longer = spread with { Times = spread.Times with { Count = 2 * spread.Times.Count } };
        var (first, second) = (Last(spread), Last(longer).SubMatrix(0, 5, 0, spread.Times.Count));
        Assert.InRange(Difference(first, second), 0, 1e-5);

        Matrix<double> Last(Spread of) => ShotRecords.Simulate(capped, of, top, cell: 0.0061).Gathers[^1].Traces;
    }

    [Theory]
    [InlineData(Top.Free)]
    [InlineData(Top.Rigid)]
    [InlineData(Top.Open)]
    public void The_reference_cancels_the_direct_wave_until_the_first_echo(Top top)
    {
        var records = ShotRecords.Simulate(Medium.FromSpeed((_, x2) => x2 > -0.3 ? 1 : 1.5), Small, top);
        var reference = Assert.Single(records.Reference!.Gathers);
        Assert.Equal(reference.Receivers, reference.Receivers.Reverse().Select(offset => -offset));
        foreach (var gather in records.Gathers)
        {
            int first = reference.Receivers.ToList()
                .FindIndex(x => Math.Abs(x - gather.Receivers[0] + gather.Source) < 1e-9);
            var direct = reference.Traces.SubMatrix(first, gather.Receivers.Count, 0, Small.Times.Count);
            var echoes = gather.Traces - direct;
            var early = echoes.SubMatrix(0, echoes.RowCount, 0, (int)Small.Times.IndexOf(0.5));
            Assert.InRange(Peak(early) / Peak(gather.Traces), 0, 1e-6);
            Assert.InRange(Peak(echoes) / Peak(gather.Traces), 1e-3, 1);
        }
    }

    [Theory]
    [InlineData(2000, 1500, 452000, 1e9)]
    [InlineData(1e-5, 1500, 0, 1e-20)]
    public void Units_do_not_matter(double length, double speed, double center, double gain)
    {
        double time = length / speed;
        var spread = Spread.Over(new(center - length / 4, center + length / 4), time / 2, speed, 5) with
        {
            Wavelet = t => gain * Small.Wavelet(t / time),
        };
        var scaled = ShotRecords.Simulate(Media.Test4.Scaled(length, speed, center), spread, Top.Free);
        var plain = ShotRecords.Simulate(Media.Test4, Small, Top.Free);
        Assert.InRange(Difference(scaled.Gathers[1].Traces / gain, plain.Gathers[1].Traces), 0, 1e-5);
    }

    [Fact]
    public void A_gridded_model_gives_the_records_of_its_function()
    {
        var medium = Media.Test1.Scaled(1000, 1500, 1000);
        var model = GriddedModel.From(medium.Sample(new(0, 10, 201), new(0, -10, 101)).Values, 10);
        var spread = Spread.Over(new(750, 1250), 0.3, 1500, sources: 3);
        Assert.InRange(Difference(Traces(model), Traces(medium)), 0, 1e-3);
        var beside = new ShotPlan(model, spread with { Sources = new(-500, 500, 3) }, Top.Open);
        Assert.Contains("beyond the model", beside.Warnings.Single());

        Matrix<double> Traces(Medium of) => ShotRecords.Simulate(of, spread, Top.Open).Gathers[0].Traces;
    }

    [Theory]
    [InlineData(Top.Free, "free", 3000, 0.02)]
    [InlineData(Top.Rigid, "rigid", 3000, 0.02)]
    [InlineData(Top.Open, "open", 300, 0.1)] // Its sponge reflects waves that graze it.
    public void The_water_shots_of_Devito_agree_up_to_a_gain(Top top, string name, double farthest, double tolerance)
    {
        var water = ShotRecords.Load(Fixtures.Reference($"shots/water-{name}.npz"));
        var (theirs, x) = (water.Gathers[0], water.Gathers[0].Receivers);
        var spread = new Spread(new(theirs.Source, 1, 1), Axis.Between(x[0], x[^1], x.Count), water.Times,
            Wavelets.Ricker(8), water.SourceDepth);
        var ours = ShotRecords.Simulate(Media.Uniform.Scaled(1, 1500), spread, top).Gathers[0];
        var pairs = (from r in Enumerable.Range(0, x.Count)
                     let offset = Math.Abs(x[r] - ours.Source)
                     where offset >= 190 && offset <= farthest
                     from n in Enumerable.Range(0, water.Times.Count)
                     select (Ours: (double)ours.Samples[r][n], Theirs: (double)theirs.Samples[r][n])).ToArray();
        double gain = pairs.Sum(pair => pair.Ours * pair.Theirs) / pairs.Sum(pair => pair.Ours * pair.Ours);
        double misfit = pairs.Sum(pair => Math.Pow(gain * pair.Ours - pair.Theirs, 2))
            / pairs.Sum(pair => pair.Theirs * pair.Theirs);
        Assert.InRange(Math.Sqrt(misfit), 0, tolerance);
    }

    [Fact]
    public void The_usual_spread_has_the_proportions_of_a_marine_survey()
    {
        var spread = Spread.Over(new(-2000, 2000), 1, 1500);
        Assert.Equal((new(-2000, 100, 41), new(-3500, 50, 141), 25), (spread.Sources, spread.Receivers, spread.Depth));
        Assert.Equal(1, spread.Wavelet(1.5 / 7.95), 1e-12);
        Assert.InRange(spread.Times.End - (2 + 3 / 7.95), 0, spread.Times.Step);
        Assert.Equal(1, Small.Wavelet(0.75 / 7), 1e-12);
    }

    [Fact]
    public void Coarse_cells_and_coarse_samples_draw_warnings()
    {
        var records = ShotRecords.Simulate(Media.Uniform, Small, Top.Free, cell: 0.02);
        Assert.Contains("Cells of 0.02 are too coarse", records.Warnings.Single());
        var plan = new ShotPlan(Media.Uniform, Small with { Times = new(0, 0.02, 50) }, Top.Free);
        Assert.Contains("do not resolve the wavelet", plan.Warnings.Single());
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        Fixtures.AssertRefused(() => Simulate(Small with { Depth = 0 }), "free top", "depth");
        Fixtures.AssertRefused(() => Simulate(Small with { Depth = -1 }), "depth");
        Fixtures.AssertRefused(() => Simulate(Small with { Sources = new(1, -1, 3) }), "sources", "ascending");
        Fixtures.AssertRefused(() => Simulate(Small with { Receivers = default }), "receivers");
        Fixtures.AssertRefused(() => Simulate(Small with { Times = new(1, 1, 9) }), "from 0");
        Fixtures.AssertRefused(() => Simulate(Small with { Wavelet = _ => 0 }), "wavelet");
        Fixtures.AssertRefused(() => Simulate(Small with { Wavelet = t => 1 / t }), "wavelet");
        Fixtures.AssertRefused(() => Spread.Over(Aperture.Unit, 1, 1e12), "units");
        Fixtures.AssertRefused(() => ShotRecords.Simulate(Media.Uniform, Small, (Top)7), "Top.Free");
        var still = Medium.FromSpeed((_, x2) => x2 > -0.2 ? 1 : 0);
        Fixtures.AssertRefused(() => ShotRecords.Simulate(still, Small, Top.Open), "positive");

        static void Simulate(Spread spread) => ShotRecords.Simulate(Media.Uniform, spread, Top.Free);
    }

    [Theory]
    [InlineData(41, 1e-4)]
    [InlineData(41, 1e-320)]
    [InlineData(500, null)]
    [InlineData(50_000, null)]
    public void A_huge_job_is_refused_before_the_medium_is_sampled_finely(int sources, double? cell)
    {
        int asked = 0;
        var medium = Medium.FromSpeed(
            (_, _) => ++asked < 200_000 ? 1 : throw new InvalidOperationException("Sampled."));
        var spread = Spread.Over(Aperture.Unit, 2, 1, sources);
        Fixtures.AssertRefused(() => ShotRecords.Simulate(medium, spread, Top.Free, cell), "limit");
    }

    [Fact]
    public void Progress_reaches_the_end_and_the_work_can_be_cancelled()
    {
        var fractions = new System.Collections.Concurrent.ConcurrentBag<double>();
        ShotRecords.Simulate(Media.Uniform, Small, Top.Free, progress: new Observer(fractions.Add));
        Assert.Equal((0, 1), (fractions.Min(), fractions.Max()));
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => ShotRecords.Simulate(Media.Uniform, Small, Top.Free,
            progress: new Observer(_ => stop.Cancel()), cancellation: stop.Token));
    }

    private static int Mirror(Top top) => top == Top.Open ? 0 : top == Top.Rigid ? 1 : -1;

    /// <summary>
    /// w convolved with H(t − r/c) / 2π√(t² − r²/c²), and its image, as an integral over delays (r/c) cosh s.
    /// </summary>
    private static double Exact(Spread spread, Top top, double speed, double offset, double t)
    {
        return Wave(Math.Abs(offset) / speed) + Mirror(top) * Wave(double.Hypot(offset, 2 * spread.Depth) / speed);

        double Wave(double arrival) => t <= arrival ? 0
            : Integrate.GaussLegendre(s => spread.Wavelet(t - arrival * Math.Cosh(s)), 0, Math.Acosh(t / arrival), 96)
                / Math.Tau;
    }

    private static double Peak(Matrix<double> values) => values.Enumerate().Max(Math.Abs);

    private static double Difference(Matrix<double> values, Matrix<double> truth) => Peak(values - truth) / Peak(truth);

    private sealed class Observer(Action<double> see) : IProgress<WorkStatus>
    {
        public void Report(WorkStatus value) => see(value.Fraction);
    }
}
