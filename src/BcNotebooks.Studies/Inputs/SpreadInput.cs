using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>A medium whose shot records are simulated, with their reference.</summary>
internal sealed class SpreadInput(RunSettings run) : ShotsInput(MediumFile.ToSimulate(run))
{
    /// <summary>The survey is not known before the conversion, so the forecast takes one of this usual size.</summary>
    private const int UsualShapes = 40, UsualShifts = 48;

    private ShotPlan? _plan;

    public override string Name => Truth!.Name;

    public override ShotRecords Records(IProgress<WorkStatus> progress, CancellationToken cancellation) =>
        Timed(Plan(cancellation).Run, progress, cancellation);

    public override Cost? Expected(bool inverts, CancellationToken cancellation)
    {
        var plan = Plan(cancellation);
        if (!inverts) return plan.Grid.Cost;
        var spread = plan.Spread;
        var (aperture, time) = run.DesignFor(Truth!);
        var controls = Controls.Tents(run.Get(Settings.OtherShapes) ?? UsualShapes, aperture)
            .Shifted(run.Get(Settings.OtherShifts) ?? UsualShifts, time);
        double record = (double)spread.Sources.Count * spread.Receivers.Count * spread.Times.Count;
        return plan.Grid.Cost + Forecast.Inverting(controls, record, Truth!, run, noisy: false, cancellation);
    }

    public override JsonObject Facts() => Summary.Merged(base.Facts(), new JsonObject
    {
        ["settings"] = new JsonObject
        {
            ["cell"] = _plan!.Cell,
            ["depth"] = _plan.Spread.Depth,
            ["ricker"] = Frequency(_plan.Spread),
        },
        ["grid"] = Summary.Of(_plan.Grid),
        ["seconds"] = SecondsOfSolves,
    });

    protected override void AddSamplesOfTruth(ValueHash hash, CancellationToken cancellation)
    {
        var (aperture, time) = run.DesignFor(Truth!);
        hash.Add(Plan(cancellation).Grid.Box.Speeds);
        hash.Add(Truth!, TrueRays(time, aperture));
    }

    private static double Frequency(Spread spread) => 1 / (Spread.SamplesPerPeriod * spread.Times.Step);

    private ShotPlan Plan(CancellationToken cancellation)
    {
        if (_plan is not null) return _plan;
        var (aperture, time) = run.DesignFor(Truth!);
        var top = run.Get(Settings.Top)!.Value;
        double speed = Truth!.SpeedAt(aperture.Center, 0);
        var spread = Spread.Over(aperture, time, speed, run.Get(Settings.Sources), run.Get(Settings.Ricker));
        double frequency = Frequency(spread);
        spread = spread with
        {
            Depth = run.Get(Settings.Depth) ?? (top == Top.Rigid ? 0 : spread.Depth),
            Wavelet = IsRicker(run)
                ? spread.Wavelet
                : Wavelets.GaussianDerivative(frequency, center: Wavelets.PeriodsToPeak / frequency),
        };
        return _plan = new(Truth, spread, top, run.Get(Settings.Cell), cancellation);
    }
}
