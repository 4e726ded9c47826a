using System.Diagnostics;
using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>Shot records, which each run converts after adding its noise.</summary>
internal abstract class ShotsInput(Medium? truth) : Input(truth)
{
    private ShotRecords? _acquired;
    private bool? _allowsDirectResult;

    /// <summary>The latest conversion.</summary>
    public ConvertedShots? Converted { get; private set; }

    protected double SecondsOfSolves { get; private set; }

    /// <summary>Reads or simulates the records, with no noise added.</summary>
    public abstract ShotRecords Records(IProgress<WorkStatus> progress, CancellationToken cancellation);

    public override Measurement Acquire(Store? store, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        _acquired = Records(progress, cancellation);
        return Convert;
    }

    /// <summary>Whether the acquired records have enough sources, and in a ring enough low frequencies.</summary>
    public bool AllowsDirectResult(RunSettings run, CancellationToken cancellation)
    {
        if (_acquired!.Ring is null) return ShotChecks.AllowsDirectResult(_acquired);
        return _allowsDirectResult ??=
            RingChecks.ReasonAgainstDirectResult(new(_acquired, OptionsOf(run), cancellation)) is null;
    }

    /// <summary>Takes the acquired records to a refined result in one call.</summary>
    public Refinement Refine(
        RunSettings run, TimeSpan? budget, string? checkpoint, IProgress<WorkStatus>? progress,
        CancellationToken cancellation) =>
        WithNoise(run).Refine(TopOf(run), OptionsOf(run), budget, checkpoint, progress, cancellation);

    public override JsonObject Facts()
    {
        if (Converted is not null) return Summary.Of(Converted);
        return _acquired is null ? [] : new() { ["records"] = Summary.Of(_acquired) };
    }

    /// <summary>Simulates records, and notes how long that took.</summary>
    protected ShotRecords Timed(Func<IProgress<WorkStatus>, CancellationToken, ShotRecords> simulate,
        IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var records = simulate(progress, cancellation);
        SecondsOfSolves = clock.Elapsed.TotalSeconds;
        return records;
    }

    /// <summary>Whether the wavelet to simulate is a Ricker wavelet, and not the derivative of a Gaussian.</summary>
    protected static bool IsRicker(RunSettings run) => run.Get(Settings.Wavelet)?.ToLowerInvariant() switch
    {
        null or "ricker" => true,
        "gaussian-derivative" => false,
        _ => throw new InputException(
            $"There is no wavelet '{run.Get(Settings.Wavelet)}' to simulate. Choose ricker or gaussian-derivative."),
    };

    /// <summary>Only the records of a ring come this far with no top.</summary>
    private static Top TopOf(RunSettings run) => run.Get(Settings.Top) ?? Top.Open;

    private Survey Convert(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        Converted = WithNoise(run).Convert(TopOf(run), OptionsOf(run), progress, cancellation);
        return Converted.Survey;
    }

    private ShotRecords WithNoise(RunSettings run) =>
        _acquired!.WithNoise(run.Get(Settings.Noise), run.Get(Settings.Seed));

    private ConversionOptions OptionsOf(RunSettings run)
    {
        // The aperture of simulated records has placed their sources already.
        double middle = (_acquired!.Gathers[0].Source + _acquired.Gathers[^1].Source) / 2;
        return new()
        {
            LineSpeed = run.Get(Settings.LineSpeed),
            Gain = run.Get(Settings.Gain),
            Aperture = run.Kind == InputKind.Shots ? run.ApertureAround(middle) : null,
            ObservationTime = run.Get(Settings.OtherTime),
            PulseWidth = run.Get(Settings.PulseWidth),
            Shifts = run.Get(Settings.OtherShifts),
            Shapes = run.Get(Settings.OtherShapes),
            Skip = run.Get(Settings.SkipRepairs),
        };
    }
}
