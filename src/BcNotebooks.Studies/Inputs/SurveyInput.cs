namespace BcNotebooks.Studies;

/// <summary>A survey that is given, in a file or in memory.</summary>
internal sealed class SurveyInput(RunSettings run) : Input(MediumFile.Load(run, Settings.Truth))
{
    public Survey Survey { get; } =
        (run[Settings.Survey] is string file ? Survey.Load(run.Place(file)) : run.Get(Settings.Survey)!)
        .With(run.Get(Settings.OtherShifts), run.Get(Settings.OtherTime));

    public override string Name => Path.GetFileName(Setting.Written(run[Settings.Survey]));

    public override Measurement Acquire(Store? store, IProgress<WorkStatus> progress, CancellationToken cancellation) =>
        AddingNoiseTo(Survey);

    /// <summary>A file is hashed by its bytes, since a release may derive what it leaves out by other rules.</summary>
    protected override void AddData(ValueHash hash, CancellationToken cancellation)
    {
        if (run[Settings.Survey] is string file) hash.AddFile(run.Place(file));
        else hash.Add(Survey);
    }

    protected override void AddSamplesOfTruth(ValueHash hash, CancellationToken cancellation)
    {
        if (Survey.Boundary.Bath is { } bath) hash.Add(Truth!, bath.Ring);
        else hash.Add(Truth!, TrueRays(Survey.ObservationTime, Survey.Aperture, lineDepth: Survey.LineDepth));
    }
}
