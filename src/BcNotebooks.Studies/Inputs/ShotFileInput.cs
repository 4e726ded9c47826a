namespace BcNotebooks.Studies;

/// <summary>Shot records that are given, in files or in memory.</summary>
internal sealed class ShotFileInput(RunSettings run) : ShotsInput(MediumFile.Load(run, Settings.Truth))
{
    private ShotRecords? _records;

    public override string Name => Path.GetFileName(Setting.Written(run[Settings.Shots]));

    public override ShotRecords Records(IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        if (_records is not null) return _records;
        var (ricker, wavelet, keys) = (run.Get(Settings.Ricker), run.Get(Settings.WaveletFile), run.Get(Settings.Keys));
        Check.That(ricker is null || wavelet is null,
            $"Give either {Argument.Ricker} or {Argument.Wavelet}, not both.");
        // The small file comes first, so that a slip in its name is found before a long wait.
        var (reference, records) = (Load(Settings.Reference), Load(Settings.Shots)!);
        if (run.Get(Settings.Top) is null) ShotChecks.NeedNoTop(records);
        if (reference is not null) records = records.WithReference(reference);
        if (ricker is { } frequency) records = Guesses.ShownOnRefusal(records.Guesses, () => WithRicker(records, frequency));
        if (wavelet is not null) records = Guesses.ShownOnRefusal(records.Guesses, () => records.WithWavelet(run.Place(wavelet)));
        return _records = run.Get(Settings.Depth) is { } depth ? records.WithDepth(depth) : records;

        // The reference may come from another program, with the usual names.
        ShotRecords? Load(Setting<ShotRecords?> setting) => run[setting] is not string file ? run.Get(setting)
            : ShotFile.Read(run.Place(file), run.Get(Settings.Depth),
                setting == Settings.Reference && ShotFile.HasUsualKeys(run.Place(file)) ? null : keys,
                new(progress, cancellation));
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

    private static ShotRecords WithRicker(ShotRecords records, double frequency)
    {
        Check.That(frequency * records.Times.End > 3 && frequency * records.Times.Step < 0.25,
            $"A wavelet of the frequency {frequency:G4} ({Argument.Ricker}) does not suit records that last " +
            $"{records.Times.End:G4}, with samples {records.Times.Step:G4} apart. " +
            $"Give it in cycles per unit of their time: Hz for seconds, MHz for µs.");
        return records.WithWavelet(Wavelets.Ricker(frequency));
    }

    protected override void AddSamplesOfTruth(ValueHash hash, CancellationToken cancellation)
    {
        var records = Records(Work.Quiet, cancellation);
        if (records.Ring is { } ring) hash.Add(Truth!, ring);
        else
        {
            var line = new Aperture(records.Gathers[0].Source, records.Gathers[^1].Source);
            double depth = run.Get(Settings.Top) is { } top ? CalibratedRecords.LineDepthOf(records, top) : 0;
            hash.Add(Truth!, TrueRays(records.Times.End / 2, line, lineDepth: depth));
        }
    }
}
