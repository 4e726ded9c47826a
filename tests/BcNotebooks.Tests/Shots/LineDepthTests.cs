using BcNotebooks.Views;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

/// <summary>Lines that lie deep, at a doubtful depth or partly astray, and records that start late.</summary>
public sealed class LineDepthTests : IDisposable
{
    private static readonly Medium Truth =
        Medium.FromSpeed((x1, x2) => 1 + 0.25 * Ramp.At((-x2 - 0.15 + 0.05 * x1) / 0.5));
    private static readonly Lazy<ShotRecords> Open = new(() => Simulated(Top.Open));
    private static readonly Lazy<ShotRecords> Free = new(() => Simulated(Top.Free));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact, Slow]
    public void Under_an_open_top_the_result_moves_down_with_the_line()
    {
        var (shallow, deep) = (Direct(Open.Value.WithDepth(1)), Direct(Open.Value.WithDepth(5)));
        AssertClose(shallow.Speed.Speed.Values, deep.Speed.Speed.Values, 1e-6);
        AssertClose(shallow.Speed.ErrorEstimate!.Values, deep.Speed.ErrorEstimate!.Values, 1e-2);
        Assert.Equal(shallow.Speed.Speed.X2.Start - 4, deep.Speed.Speed.X2.Start, 1e-9);
        Assert.True(deep.SecondOpinion!.Agrees);
        var truth = Below(5);
        AssertWithin(deep.CompareWith(truth).Core, 1.5, 4);
        AssertWithin(deep.SecondOpinion.Speed.CompareWith(truth).Core, 2, 5);

        deep.Save(_folder["result"]);
        Assert.Equal(deep.CompareWith(truth).Core.Median,
            SpeedMap.Load(_folder["result"]).CompareWith(truth).Core.Median, 1e-3);
        deep.Survey.Save(_folder["survey.npz"]);
        Assert.Equal(deep.Speed.Speed.X2, Reconstruction.From(Survey.Load(_folder["survey.npz"])).Speed.Speed.X2);
        Assert.Equal(1, deep.Speed.OnGrid(new(0, 1, 1), new(0, -1, 1)).Speed.Values[0, 0], 0.02);
    }

    [Fact, Slow]
    public void A_deep_line_is_corrected_and_refined_in_its_own_frame()
    {
        var direct = Direct(Open.Value.WithDepth(5));
        var refined = direct.Refine();
        Assert.Same(direct.Speed, refined.Start);
        AssertWithin(refined.Speed.CompareWith(Below(5)).Core, 0.4, 1.5);
        AssertWithin(direct.Correct(rounds: 1).Speed.CompareWith(Below(5)).Core, 1.5, 4);
        var few = KnownShots.Only(Open.Value, (source, _) => Math.Abs(source) is < 0.01 or > 0.8).WithDepth(5);
        AssertWithin(few.Refine(Top.Open).Speed.CompareWith(Below(5)).Core, 1.5, 5);
    }

    [Theory]
    [InlineData(0, 0)] // No wave under a free top.
    [InlineData(0.03, 3)]
    public void The_first_arrivals_choose_among_the_readings_of_a_file(double source, double receiver)
    {
        DepthReading[] readings =
            [new(source, receiver, Finding.Caution("wrong")), new(0.03, 0.03, Finding.Caution("right"))];
        var records = Free.Value.WithDepths(readings).WithReference(Free.Value.Reference!.WithDepths(readings));
        var converted = records.Convert(Top.Free);
        Assert.Equal((0.03, 0.03), (converted.Records.SourceDepth, converted.Records.ReceiverDepth));
        Assert.Equal(["right"], converted.Survey.Warnings);
    }

    [Fact]
    public void Receivers_on_the_seabed_are_named()
    {
        var onSeabed = Spread.Over(Aperture.Unit, 0.7, 1, sources: 15) with { Depth = 0.5 };
        var records = ShotRecords.Simulate(Media.Uniform, onSeabed, Top.Free);
        AssertRefused(() => records.Convert(Top.Free), "seabed");
    }

    [Theory]
    [InlineData(30)]
    [InlineData(1e7)]
    public void A_source_with_a_wild_position_is_left_out(double position)
    {
        var records = Free.Value;
        var moved = records.WithTraces(records.Traces.Select(trace =>
            Math.Abs(trace.Source) < 0.01 ? new(position, trace.Receiver, trace.Samples) : trace));
        var survey = moved.Convert(Top.Free).Survey;
        Assert.Equal(Aperture.Unit, survey.Aperture);
        Assert.Contains(survey.Warnings, warning => warning.Contains("A source has a stray position"));
    }

    [Fact]
    public void A_whole_shot_that_lies_far_from_the_others_is_named()
    {
        var moved = Free.Value.WithTraces(Free.Value.Traces.Select(trace =>
            Math.Abs(trace.Source) < 0.01 ? new(trace.Source + 100, trace.Receiver + 100, trace.Samples) : trace));
        AssertRefused(() => moved.Convert(Top.Free), "no source between 1 and 100");
    }

    [Fact]
    public void A_wrong_top_is_named_even_if_the_reference_was_made_under_it()
    {
        var mixed = Simulated(Top.Rigid).WithReference(Free.Value.Reference);
        AssertRefused(() => mixed.Convert(Top.Free), "top is not free", "top: Top.Rigid");
    }

    [Fact]
    public void A_late_recording_is_named()
    {
        int peak = Free.Value.Wavelet!.AbsoluteMaximumIndex();
        Assert.Contains(Late(Free.Value, 3 * peak / 4).Convert(Top.Free).Survey.Warnings,
            warning => warning.Contains("too late"));
        AssertRefused(() => Late(Free.Value, 5 * peak / 4).Convert(Top.Free), "recording starts too late");
        AssertRefused(() => Free.Value.WithReference(Late(Free.Value.Reference!, 5 * peak / 4)).Convert(Top.Free),
            "reference starts too late");

        static ShotRecords Late(ShotRecords records, int cut) =>
            records.WithTraces(
                records.Traces.Select(trace => trace with { Samples = [.. new float[cut], .. trace.Samples[cut..]] }));
    }

    private static Medium Below(double depth) => Medium.FromSpeed((x1, x2) => Truth.SpeedAt(x1, x2 + depth - 0.03));

    private static Reconstruction Direct(ShotRecords records) => Reconstruction.From(records.Convert(Top.Open).Survey);

    private static ShotRecords Simulated(Top top) =>
        ShotRecords.Simulate(Truth, Spread.Over(Aperture.Unit, 0.7, 1, sources: 21) with { Depth = 0.03 }, top);
}
