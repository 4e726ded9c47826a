using System.Diagnostics;
using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>A medium, whose survey is simulated.</summary>
internal sealed class MediumInput(RunSettings run) : Input(MediumFile.ToSimulate(run))
{
    private Simulation? _simulation;
    private TimeSpan _solving;

    public override string Name => Truth!.Name;

    public Simulation Plan(CancellationToken cancellation)
    {
        double? cell = run.Get(Settings.Cell);
        return _simulation ??= Simulation.Planned(
            Truth!, run.ControlsFor(Truth!), cell, run.Get(Settings.Scheme), decimate: cell is null, cancellation);
    }

    /// <summary>A simulation that is slow enough to be worth its space on disk is saved.</summary>
    public override Measurement Acquire(Store? store, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        var simulation = Plan(cancellation);
        var key = store is null ? null : RunKey.Of(Fingerprint(cancellation), run, Step.Survey);
        if (store?.FindSurvey(key!) is { } saved)
        {
            // A file holds the axes as lists of values, which give their steps back only to within rounding.
            var onExactAxes = new Survey(simulation.Decimation.Receivers, simulation.Times, saved.Shapes, saved.Pulse,
                saved.Samples, saved.ObservationTime, saved.Shifts, saved.Aperture)
            {
                FindingList = Finding.Cautions(simulation.Warnings),
            };
            return AddingNoiseTo(onExactAxes);
        }
        var clock = Stopwatch.StartNew();
        var survey = simulation.Run(progress, cancellation);
        _solving = clock.Elapsed;
        if (_solving >= store?.WorthSaving) store.Save(key!, survey);
        return AddingNoiseTo(survey);
    }

    public override void RequireRoom()
    {
        InversionCost.RequireRoom(run.Get(Settings.Shapes), run.Get(Settings.Shifts));
        if (run.Get(Settings.Cell) is not null) Plan(CancellationToken.None).RequireDistinctShapes();
    }

    public override Cost? Expected(bool inverts, CancellationToken cancellation)
    {
        var plan = Plan(cancellation);
        if (!inverts) return plan.Grid.Cost;
        var inverting = Forecast.Inverting(plan.Controls, plan.RecordSize, Truth!, run, noisy: false, cancellation);
        return plan.Grid.Cost + inverting;
    }

    public override JsonObject Facts() =>
        Summary.Merged(Summary.Of(_simulation!), new JsonObject { ["seconds"] = _solving.TotalSeconds });

    protected override void AddSamplesOfTruth(ValueHash hash, CancellationToken cancellation)
    {
        var simulation = Plan(cancellation);
        hash.Add(simulation);
        hash.Add(Truth!, TrueRays(simulation.Controls.ObservationTime, simulation.Controls.Shapes.Aperture));
    }
}
