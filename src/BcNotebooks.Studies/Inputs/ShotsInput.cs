using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>Shot records, which each run converts after adding its noise.</summary>
internal abstract class ShotsInput(Medium? truth) : Input(truth)
{
    /// <summary>The latest conversion.</summary>
    public ConvertedShots? Converted { get; private set; }

    public abstract ShotRecords Records(IProgress<WorkStatus> progress, CancellationToken cancellation);

    public override Measurement Acquire(Store? store, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        var records = Records(progress, cancellation);
        return (run, converting, token) => (Converted = records.WithNoise(run.Get(Settings.Noise), run.Get(Settings.Seed))
            .Convert(run.Get(Settings.Top)!.Value, new()
            {
                LineSpeed = run.Get(Settings.LineSpeed),
                Gain = run.Get(Settings.Gain),
                Aperture = run.Kind == InputKind.Spread ? null
                    : run.ApertureAround((records.Gathers[0].Source + records.Gathers[^1].Source) / 2),
                ObservationTime = run.Get(Settings.OtherTime),
                PulseWidth = run.Get(Settings.PulseWidth),
                Shifts = run.Get(Settings.OtherShifts),
                Shapes = run.Get(Settings.OtherShapes),
                Skip = run.Get(Settings.SkipRepairs),
            }, converting, token)).Survey;
    }

    public override JsonObject Facts() => Converted is null ? [] : Summary.Of(Converted);
}
