using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>Shot records, which each run converts after adding its noise.</summary>
internal abstract class ShotsInput(Medium? truth) : Input(truth)
{
    private ShotRecords? _acquired;

    /// <summary>The latest conversion.</summary>
    public ConvertedShots? Converted { get; private set; }

    /// <summary>Whether the records that were acquired have enough sources for a direct result.</summary>
    public bool AllowsDirectResult => ShotChecks.AllowDirectResult(_acquired!);

    public abstract ShotRecords Records(IProgress<WorkStatus> progress, CancellationToken cancellation);

    public override Measurement Acquire(Store? store, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        _acquired = Records(progress, cancellation);
        return (run, converting, token) =>
            (Converted = WithNoise(run).Convert(run.Get(Settings.Top)!.Value, OptionsOf(run), converting, token)).Survey;
    }

    /// <summary>Takes the records that were acquired to a result in one call.</summary>
    public Refinement Refine(
        RunSettings run, TimeSpan? budget, string? checkpoint, IProgress<WorkStatus>? progress, CancellationToken cancellation) =>
        WithNoise(run).Refine(run.Get(Settings.Top)!.Value, OptionsOf(run), budget, checkpoint, progress, cancellation);

    public override JsonObject Facts() => Converted is not null ? Summary.Of(Converted)
        : _acquired is not null ? new() { ["records"] = Summary.Of(_acquired) }
        : [];

    private ShotRecords WithNoise(RunSettings run) => _acquired!.WithNoise(run.Get(Settings.Noise), run.Get(Settings.Seed));

    private ConversionOptions OptionsOf(RunSettings run) => new()
    {
        LineSpeed = run.Get(Settings.LineSpeed),
        Gain = run.Get(Settings.Gain),
        Aperture = run.Kind == InputKind.Spread
            ? null
            : run.ApertureAround((_acquired!.Gathers[0].Source + _acquired.Gathers[^1].Source) / 2),
        ObservationTime = run.Get(Settings.OtherTime),
        PulseWidth = run.Get(Settings.PulseWidth),
        Shifts = run.Get(Settings.OtherShifts),
        Shapes = run.Get(Settings.OtherShapes),
        Skip = run.Get(Settings.SkipRepairs),
    };
}
