using System.Text.Json.Nodes;

namespace BcNotebooks.Studies;

/// <summary>What a run starts from.</summary>
[Flags]
internal enum InputKind
{
    /// <summary>A medium whose survey is simulated.</summary>
    Medium = 1,

    /// <summary>A survey that is given.</summary>
    Survey = 2,

    /// <summary>Shot records that are given.</summary>
    Shots = 4,

    /// <summary>A medium whose shot records are simulated.</summary>
    Spread = 8,

    /// <summary>A medium around which the records of a ring are simulated.</summary>
    Ring = 16,

    Simulated = Medium | Spread | Ring,
    Given = Survey | Shots,
    Converted = Shots | Spread | Ring,
    Any = ~0,
}

/// <summary>Turns data that were read or simulated into the survey of one run, with its noise.</summary>
internal delegate Survey Measurement(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation);

/// <summary>Where the data of a run come from, and the truth to score against. Making one solves nothing.</summary>
internal abstract class Input(Medium? truth)
{
    private TracedRays? _latestRays;
    private string? _fingerprint;

    public Medium? Truth => truth;

    /// <summary>The title of a result.</summary>
    public abstract string Name { get; }

    public static Input Of(RunSettings run) => run.Kind switch
    {
        InputKind.Survey => new SurveyInput(run),
        InputKind.Shots => new ShotFileInput(run),
        InputKind.Spread => new SpreadInput(run),
        InputKind.Ring => new RingInput(run),
        _ => new MediumInput(run),
    };

    public static string Describe(InputKind kind) => kind switch
    {
        InputKind.Medium => "a medium with no 'top'",
        InputKind.Spread => "a medium with a 'top'",
        InputKind.Ring => "a medium in a ring",
        InputKind.Survey => "a survey, whose true medium is 'truth'",
        _ => "shot records, whose true medium is 'truth'",
    };

    /// <summary>Reads or simulates the data, which the runs that differ only in later steps share.</summary>
    public abstract Measurement Acquire(Store? store, IProgress<WorkStatus> progress, CancellationToken cancellation);

    /// <summary>Refuses data that would be too large to invert, if that is known before they are acquired.</summary>
    public virtual void RequireRoom() { }

    /// <summary>What simulating the data takes, and perhaps inverting them. Null if they are given.</summary>
    public virtual Cost? Expected(bool inverts, CancellationToken cancellation) => null;

    /// <summary>What a summary says of how the data were acquired.</summary>
    public virtual JsonObject Facts() => [];

    /// <summary>
    /// A hash that changes when the data or the truth do. For a preset or a file, no algorithm has a part in it.
    /// </summary>
    public string Fingerprint(CancellationToken cancellation)
    {
        if (_fingerprint is not null) return _fingerprint;
        using var hash = new ValueHash();
        AddData(hash, cancellation);
        if (truth is GriddedModel model) hash.Add(model.Speed);
        else if (truth is not null && Media.Presets.Contains(truth)) hash.Add(truth.Name);
        else if (truth is not null) AddSamplesOfTruth(hash, cancellation);
        return _fingerprint = hash.Finish()[..ValueHash.ShortLength].ToLowerInvariant();
    }

    /// <summary>A speed against the truth, or null if there is none.</summary>
    public Score? Compare(SpeedMap speed)
    {
        RayMap RaysIn(Medium medium) =>
            TrueRays(speed.ObservationTime, speed.Aperture, speed.Ring, speed.LineDepth, medium);
        return truth is null ? null : new(speed, truth, RaysIn);
    }

    protected static Measurement AddingNoiseTo(Survey clean) => (run, _, _) =>
        clean.WithNoise(run.Get(Settings.Noise), run.Get(Settings.Seed), run.Get(Settings.NoiseType) == NoiseType.Band);

    /// <summary>Adds what the data depend on, apart from the truth and the settings of later steps.</summary>
    protected virtual void AddData(ValueHash hash, CancellationToken cancellation) { }

    /// <summary>Adds the speed of a medium that is a function. It is known only by its values where used.</summary>
    protected abstract void AddSamplesOfTruth(ValueHash hash, CancellationToken cancellation);

    /// <summary>
    /// The rays in the truth, or in a copy of it in the survey's units. The latest are kept, since the runs of one
    /// input nearly always share them.
    /// </summary>
    protected RayMap TrueRays(
        double time, Aperture aperture, Ring? ring = null, double lineDepth = 0, Medium? inUnits = null)
    {
        var medium = inUnits ?? truth!;
        object key = (time, aperture, ring, lineDepth, IsRescaled: medium != truth);
        if (_latestRays is { } latest && latest.Key.Equals(key)) return latest.Rays;
        var rays = Score.RaysOf(medium, time, aperture, ring, lineDepth);
        _latestRays = new(key, rays);
        return rays;
    }

    /// <summary>Rays with what they were traced for. It is one object, as runs are scored on several threads.</summary>
    private sealed record TracedRays(object Key, RayMap Rays);
}
