namespace BcNotebooks.Studies;

/// <summary>Shot records that are given, in files or in memory.</summary>
internal sealed class ShotFileInput(RunSettings run) : ShotsInput(MediumFile.Load(run, Settings.Truth))
{
    private ShotRecords? _records;

    public override string Name => Path.GetFileName(Setting.Written(run[Settings.Shots]));

    public override ShotRecords Records(IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        if (_records is not null) return _records;
        double? ricker = run.Get(Settings.Ricker);
        string? wavelet = run.Get(Settings.WaveletFile);
        Check.That(ricker is null || wavelet is null,
            $"Give either {Argument.Ricker} or {Argument.Wavelet}, not both.");

        // The small file comes first, so that a slip in its name is found before a long wait.
        var reference = Load(Settings.Reference);
        var records = Load(Settings.Shots)!;
        if (run.Get(Settings.Top) is null) ShotChecks.RequireRing(records);
        if (reference is not null) records = records.WithReference(reference);
        if (ricker is { } frequency)
            records = Guesses.ShownOnRefusal(records.Guesses, () => WithRicker(records, frequency));
        if (wavelet is not null)
            records = Guesses.ShownOnRefusal(records.Guesses, () => records.WithWavelet(run.Place(wavelet)));
        return _records = run.Get(Settings.Depth) is { } depth ? records.WithDepth(depth) : records;

        ShotRecords? Load(Setting<ShotRecords?> setting)
        {
            if (run[setting] is not string file) return run.Get(setting);
            string path = run.Place(file);

            // The reference may come from another program, with the usual names.
            bool ignoresKeys = setting == Settings.Reference && ShotFile.HasUsualKeys(path);
            string? keys = ignoresKeys ? null : run.Get(Settings.Keys);
            return ShotFile.Read(path, run.Get(Settings.Depth), keys, new(progress, cancellation));
        }
    }

    protected override void AddData(ValueHash hash, CancellationToken cancellation)
    {
        foreach (var setting in new Setting[] { Settings.Shots, Settings.Reference, Settings.WaveletFile })
        {
            hash.Add(setting.Name);
            if (run[setting] is string file) hash.AddFile(run.Place(file));
            if (run[setting] is ShotRecords records) hash.Add(records);
        }
    }

    protected override void AddSamplesOfTruth(ValueHash hash, CancellationToken cancellation)
    {
        var records = Records(Work.Quiet, cancellation);
        if (records.Ring is { } ring)
        {
            hash.Add(Truth!, ring);
            return;
        }
        var line = new Aperture(records.Gathers[0].Source, records.Gathers[^1].Source);
        double depth = run.Get(Settings.Top) is { } top ? CalibratedRecords.LineDepthOf(records, top) : 0;
        hash.Add(Truth!, TrueRays(records.Times.End / 2, line, lineDepth: depth));
    }

    private static ShotRecords WithRicker(ShotRecords records, double frequency)
    {
        // Generous bounds, which catch a frequency in the wrong unit.
        const double FewestPeriods = 3, FewestSamplesPerPeriod = 4;
        var times = records.Times;
        Check.That(frequency * times.End > FewestPeriods && frequency * times.Step < 1 / FewestSamplesPerPeriod,
            $"A wavelet of the frequency {frequency:G4} ({Argument.Ricker}) does not suit records that last "
            + $"{times.End:G4}, with samples {times.Step:G4} apart. "
            + $"Give it in cycles per unit of their time: Hz for seconds, MHz for µs.");
        return records.WithWavelet(Wavelets.Ricker(frequency));
    }
}
