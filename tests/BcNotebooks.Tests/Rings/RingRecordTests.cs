using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.KnownMedia;
using static BcNotebooks.Tests.SmallRing;

namespace BcNotebooks.Tests;

/// <summary>From the records of a ring to a speed, as they come and with faults.</summary>
public class RingRecordTests
{
    [Theory]
    [InlineData("blobs", 0.45, 1.3)]
    [InlineData("camembert-ricker", 0.4, 3)]
    public void Devitos_records_give_a_direct_result_with_no_warning(string name, double median, double p90)
    {
        var (records, truth) = KnownRings.Load(name, Reference);
        var converted = records.Convert();
        var result = Reconstruction.From(converted.Survey);
        var score = result.CompareWith(truth);
        Assert.Equal(KnownRings.Water, converted.LineSpeed, 1.0);
        Assert.Empty(result.Warnings);
        AssertWithin(score.Core, median, p90);
        Assert.InRange(score.Center.Median, 0, 3);
        Assert.InRange(TrustOf(score).Within, 0.8, 1);
    }

    [Fact, Slow]
    public void Noise_ruins_the_direct_centre_as_its_estimate_says_and_the_refinement_fills_the_disk()
    {
        var (records, truth) = KnownRings.Load("blobs", Reference);
        var direct = Reconstruction.From(records.WithNoise(0.01).Convert().Survey);
        var (before, after) = (direct.CompareWith(truth), direct.Refine().Speed.CompareWith(truth));
        Assert.InRange(before.Center.Median, 3, 100);
        double nearCentre = direct.Speed.ErrorEstimate.At(0.25 * KnownRings.Radius, 0);
        Assert.InRange(nearCentre, 3 * direct.Speed.MedianErrorEstimate, 10);
        Assert.All([before, after], score => Assert.InRange(TrustOf(score).Within, 0.8, 1));
        AssertWithin(after.Core, 0.5, 1.5);
        Assert.InRange(after.Center.Median, 0, 1.2);
        Assert.Equal(0, after.Tube.Uncovered);
    }

    [Fact]
    public void The_correction_gains_in_the_annulus_and_leaves_the_centre()
    {
        var (before, after) =
            (Direct.CompareWith(Media.Blobs), Direct.Correct(rounds: 2).Speed.CompareWith(Media.Blobs));
        AssertWithin(before.Core, 0.6, 2);
        Assert.InRange(after.Core.Median, 0, 0.5 * before.Core.Median);
        Assert.InRange(after.Center.Median, 0, 1.2 * before.Center.Median);
        Assert.InRange(TrustOf(after).Within, 0.8, 1);
    }

    [Fact]
    public void Units_place_order_direction_and_gain_change_nothing_and_no_wavelet_is_needed()
    {
        const double Millimetres = 40, Microseconds = 25;
        var (places, random) = (Places, new Random(3));
        var converted = Moved(Records, gain: -700).WithReference(Moved(Records.Reference, gain: 0.02)).Convert();
        var speed = Reconstruction.From(converted.Survey).Speed;
        Assert.Empty(converted.Warnings);

        // The ring was mirrored too, so its elements ran clockwise.
        Assert.All(Records.Ring.NodesBetween(0.3, 0.9).Where((_, at) => at % 37 == 0), node => Assert.Equal(
            Direct.Speed.At(node.X1, node.X2),
            speed.At(300 + Millimetres * node.X1, 120 - Millimetres * node.X2) * Microseconds / Millimetres, 2e-3));

        ShotRecords Moved(ShotRecords scan, double gain)
        {
            int[] order = [.. Enumerable.Range(0, Elements)];
            random.Shuffle(order);
            return ShotRecords.OfRing(
                order.Select(at => (300 + Millimetres * places[at].X1, 120 - Millimetres * places[at].X2)),
                order.Select(at =>
                    gain * Matrix<double>.Build.DenseOfRowVectors(order.Select(scan.Gathers[at].Traces.Row))),
                scan.Times with { Step = Microseconds * scan.Times.Step });
        }
    }

    [Theory]
    [InlineData("dead in both", "The element 8 (counted from 0; at x1 = 0, x2 = 1) is dead")]
    [InlineData("dead", "The element 8 (counted from 0; at x1 = 0, x2 = 1) is dead")]
    [InlineData("deaf", "The receiver 8 ")]
    [InlineData("reversed", "The shot 8 (counted from 0; at x1 = 0, x2 = 1) is reversed")]
    [InlineData("one trace", "missing or hold only zeros")]
    [InlineData("gains", "The gains of the elements differ")]
    public void A_faulty_element_is_named_and_mended(string fault, string words)
    {
        double Factor(int source, int receiver) => fault switch
        {
            "deaf" => receiver == 8 ? 0 : 1,
            "one trace" => (source, receiver) == (3, 20) ? 0 : 1,
            "reversed" => source == 8 ? -1 : 1,
            "gains" => (1 + 0.1 * Math.Sin(7.0 * source)) * (1 + 0.1 * Math.Cos(5.0 * receiver)),
            _ => source == 8 || receiver == 8 ? 0 : 1,
        };
        var records = Times(Records, Factor)
            .WithReference(fault == "dead in both" ? Times(Records.Reference, Factor) : Records.Reference);

        var converted = records.Convert();

        Assert.Contains(words, Assert.Single(converted.Warnings));
        Assert.InRange(DistanceOf(converted), 0, 0.1);
        Assert.Equal(fault != "one trace", records.Convert(new() { Skip = Repairs.All }).Survey.FindingList.HasFault);
    }

    [Fact]
    public void A_scanner_that_never_listens_with_its_sender_gives_as_good_a_picture()
    {
        static ShotRecords Deaf(ShotRecords scan) => Times(scan, (source, receiver) => source == receiver ? 0 : 1);
        var converted = Deaf(Records).WithReference(Deaf(Records.Reference)).Convert();
        Assert.Contains("filled in", Assert.Single(converted.Warnings));
        AssertWithin(Reconstruction.From(converted.Survey).CompareWith(Media.Blobs).Core, 0.6, 1.6);
    }

    [Fact]
    public void A_water_scan_on_another_clock_is_resampled()
    {
        var water = Records.Reference;
        var halved = Records.Times with { Step = 2 * Records.Times.Step, Count = Records.Times.Count / 2 + 1 };
        var shots = water.Gathers.Select(gather => Matrix<double>.Build.Dense(Elements, halved.Count,
            (receiver, n) => gather.Samples[receiver][Math.Min(2 * n, water.Times.Count - 1)]));
        Assert.InRange(DistanceOf(Records.WithReference(ShotRecords.OfRing(Places, shots, halved)).Convert()), 0, 0.1);
    }

    [Fact]
    public void A_water_scan_from_another_grid_gives_no_wrong_picture_in_silence()
    {
        var water = ShotRecords.Simulate(Media.Uniform, Records.Ring, Wavelets.GaussianDerivative(4, 0.375),
            Records.Times, cell: 0.02);
        var result = Reconstruction.From(Records.WithReference(water).Convert().Survey);
        Assert.Contains(result.Warnings, warning => warning.Contains("water scan"));
        Assert.InRange(TrustOf(result.CompareWith(Media.Blobs)).Within, 0.8, 1);
    }

    [Fact]
    public void What_cannot_work_is_refused_with_its_true_reason()
    {
        var (water, samples) = (Records.Reference, Records.Times.Count);
        AssertRefused(() => Records.WithReference(null).Convert(), "water scan", "WithReference", "To make one");
        AssertRefused(() => Records.WithReference(water.With(water.Gathers.Take(1), null)).Convert(), "shots missing",
            "31 of the 32");
        AssertRefused(() => Records.WithReference(Times(water, (source, _) => source < 20 ? 1 : 0)).Convert(),
            "shots missing");
        AssertRefused(() => water.WithReference(Records).Convert(), "exchanged");
        AssertRefused(() => Records.WithReference(SmallShots).Convert(), "made on a line");
        AssertRefused(() => SmallShots.WithReference(water).Convert(Top.Rigid), "on a ring");
        AssertRefused(() => SmallShots.Convert(), "above their line", "free");
        AssertRefused(() => Records.Convert(Top.Free), "no top");
        AssertRefused(() => Records.Convert(new() { Shapes = 12 }), "must be odd");
        AssertRefused(() => Records.Convert(new() { ObservationTime = 5 }), "at most");
        AssertRefused(() => Changed(shot => shot.SubMatrix(0, Elements, 0, samples / 2)).Convert(), "crossed the ring");
        AssertRefused(() => Changed(shot => Delayed(shot, 9)).WithReference(water).Convert(), "9 samples", "later");
        AssertRefused(() => Changed(ToneBurst).Convert(), "tone burst", "no low frequencies", "cannot be had");
        AssertRefused(() => Records.With(Records.Gathers.Take(9), Records.Wavelet).Convert(), "9 of the ring's 32",
            "Refine");
        Assert.ThrowsAny<OperationCanceledException>(() => Records.Convert(cancellation: new(true)));

        static Matrix<double> Delayed(Matrix<double> shot, int by) =>
            shot.MapIndexed((receiver, n, _) => n < by ? 0 : shot[receiver, n - by], Zeros.Include);

        // Three periods of twelve samples, under a bell.
        static Matrix<double> ToneBurst(Matrix<double> shot) => Enumerable.Range(0, 36)
            .Select(n => Math.Sin(Math.PI * n / 6) * Math.Pow(Math.Sin(Math.PI * n / 36), 2) * Delayed(shot, n))
            .Aggregate((sum, term) => sum + term);
    }

    [Fact]
    public void A_medium_that_reaches_the_ring_is_named()
    {
        var records = ShotRecords.Simulate(Media.Test1, new Ring(1, Elements), cell: 0.016);
        Assert.Contains("should lie in water", records.Warnings[^1]);
        AssertRefused(() => records.Convert(), "must lie inside the ring");
    }

    [Fact]
    public void Water_alone_is_refined_to_water_with_no_warning()
    {
        var refined = ShotRecords.Simulate(Media.Uniform, Records.Ring, Wavelets.Ricker(3, 0.5)).Refine();
        Assert.Empty(refined.Warnings);
        AssertWithin(refined.Speed.CompareWith(Media.Uniform).Tube, 0.05, 0.05);
        Assert.InRange(refined.Speed.MedianErrorEstimate, 0, 0.01);
    }

    [Fact, Slow]
    public void A_ring_with_too_few_elements_is_fitted_from_water()
    {
        var records = ShotRecords.Simulate(Media.Blobs, new Ring(1, 16), Wavelets.Ricker(3, 0.5));
        AssertRefused(() => records.Convert(), "16 elements", "at least 32");
        var refined = records.Refine();
        Assert.Contains("started from water", refined.Outcome);
        AssertWithin(refined.Speed.CompareWith(Media.Blobs).Tube, 0.3, 1);
    }
}
