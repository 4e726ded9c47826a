using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>A medium around which the records of a ring are simulated, with their water scan.</summary>
internal sealed class RingInput(RunSettings run) : ShotsInput(MediumFile.ToSimulate(run))
{
    /// <summary>The part of a model's shorter side that the ring spans: nearly all of it.</summary>
    private const double PartOfModel = 0.96;

    /// <summary>Generous bounds on the periods of the wavelet in the time that waves take to the centre.</summary>
    private const double FewestPeriods = 2, MostPeriods = 100;

    private RingPlan? _plan;
    private double _frequency;

    public override string Name => Truth!.Name;

    public override ShotRecords Records(IProgress<WorkStatus> progress, CancellationToken cancellation) =>
        Timed(Plan(cancellation).Run, progress, cancellation);

    public override Cost? Expected(bool inverts, CancellationToken cancellation)
    {
        var plan = Plan(cancellation);
        return inverts ? plan.Grid.Cost + Forecast.InvertingRing(plan.Bath.Ring, plan.Times.Count) : plan.Grid.Cost;
    }

    public override JsonObject Facts() => Summary.Merged(base.Facts(), new JsonObject
    {
        ["settings"] = new JsonObject
        {
            ["ring"] = _plan!.Bath.Ring.Elements,
            ["radius"] = _plan.Bath.Ring.Radius,
            ["cell"] = _plan.Grid.Box.Cell,
            ["ricker"] = _frequency,
        },
        ["grid"] = Summary.Of(_plan.Grid),
        ["seconds"] = SecondsOfSolves,
    });

    protected override void AddSamplesOfTruth(ValueHash hash, CancellationToken cancellation)
    {
        var plan = Plan(cancellation);
        hash.Add(plan.Grid.Box.Speeds);
        hash.Add(Truth!, plan.Bath.Ring);
    }

    /// <summary>
    /// A medium in water has its own ring. A model gets one around its middle, and a formula the unit circle.
    /// </summary>
    private static Ring UsualRing(Medium medium)
    {
        if (medium is not GriddedModel { Speed: { X1: var x1, X2: var x2 } }) return medium.Bath?.Ring ?? new();
        double shorterSide = Math.Min(x1.End - x1.Start, x2.Start - x2.End);
        double radius = PartOfModel * shorterSide / 2;
        return new(radius, centerX1: (x1.Start + x1.End) / 2, centerX2: (x2.Start + x2.End) / 2);
    }

    private RingPlan Plan(CancellationToken cancellation)
    {
        if (_plan is not null) return _plan;
        var usual = UsualRing(Truth!);
        var ring = new Ring(run.Get(Settings.Radius) ?? usual.Radius, run.Get(Settings.Ring) ?? usual.Elements,
            usual.CenterX1, usual.CenterX2, usual.FirstAngle);
        double timeToCenter = Truth!.InWater(ring).Bath!.TimeToCenter;
        _frequency = run.Get(Settings.Ricker) ?? RingPlan.UsualPeriodsPerRadius / timeToCenter;
        Check.That(_frequency * timeToCenter is >= FewestPeriods and <= MostPeriods,
            $"A wavelet of the frequency {_frequency:G4} ({Argument.Ricker}) does not suit a ring whose radius waves "
            + $"cross in the time {timeToCenter:G4}. "
            + $"Choose one from {FewestPeriods / timeToCenter:G3} to {MostPeriods / timeToCenter:G3}.");
        var wavelet = IsRicker(run)
            ? Wavelets.Ricker(_frequency, center: Wavelets.PeriodsToPeak / _frequency)
            : Wavelets.GaussianDerivative(_frequency, center: Wavelets.PeriodsToPeak / _frequency);
        return _plan = new(Truth, ring, wavelet, times: null, run.Get(Settings.Cell), cancellation);
    }
}
