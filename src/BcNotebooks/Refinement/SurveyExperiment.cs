namespace BcNotebooks;

/// <summary>A survey, as an experiment to fit.</summary>
internal sealed class SurveyExperiment : IExperiment
{
    private readonly Survey _survey;
    private readonly Dictionary<int, Probes> _probes = [];

    public SurveyExperiment(Survey survey, Repairs skip, CancellationToken cancellation)
    {
        // With fewer samples the filter is longer than the first stage's record.
        Check.That(survey.ObservationTime / survey.Times.Step > 6.5,
            $"A refinement needs at least 7 samples in the observation time. Use a longer time, or sample more finely.");

        // Filling in restores the tails of shapes that were cut off with the receivers.
        var prepared = survey.Prepare(Repairs.Muting | skip, cancellation);
        (_survey, Findings, SurfaceSpeed) = (prepared.Survey, prepared.FindingList, prepared.SurfaceSpeed);

        // The filters run from T / 12 to T / 22. The solver's errors were measured on surveys of smooth media.
        double[] solverErrors = [5e-4, 3e-3, 6e-3];
        Bands = [.. solverErrors.Select((error, step) => new FitBand(
            Math.Max(ObservationTime / 12 / Math.Pow(1.35, step), 1.5 * survey.Times.Step), error, IsNeeded: step == 0))];
    }

    public Aperture Aperture => _survey.Aperture;

    /// <summary>A ring is fitted by its traces.</summary>
    public Bath? Bath => null;

    public double ObservationTime => _survey.ObservationTime;

    public double SurfaceSpeed { get; }

    public IReadOnlyList<Finding> Findings { get; }

    public IReadOnlyList<FitBand> Bands { get; }

    /// <summary>The misfit is relative to the whole response, of which the echoes are a small part.</summary>
    public ErrorScales ErrorScalesFor(double unexplained) => new(Everywhere: 3 * unexplained, AtBottom: 0, PerChange: 3);

    public double FreedomAt(double x1, double x2) => 1;

    public IEnumerable<double[]> Fingerprint() =>
    [
        .. ProbesOf(Probes.Few, default).Signals,
        [_survey.Times.Step, _survey.Receivers.Start, _survey.Receivers.Step],
        [.. _survey.Pulse],
    ];

    public GridPlan Plan(StagePlan stage, Medium model, double slow, CancellationToken cancellation)
    {
        double time = ObservationTime, width = Bands[stage.Band].FilterWidth;
        int probes = Math.Min(MostProbes(width, slow), _survey.Shapes.RowCount);
        double probeWidth = 1.8 * Aperture.HalfWidth / Math.Max(probes, Probes.Few);

        // Cells per distance that a slow wave covers in the filter's width. The last band has the last word, so it gets
        // more.
        double cellsPerWidth = stage.Band < Bands.Count - 1 ? 2.4 : 2.8;
        double cell = Math.Min(slow * width / cellsPerWidth, probeWidth / 3.3);

        // If the data were simulated, then on the grid of their receivers. Sharing its errors would flatter the result.
        if (cell / _survey.Receivers.Step is > 0.85 and < 1.15) cell = 0.85 * _survey.Receivers.Step;

        var (first, end) = _survey.Sources;
        var sources = new Aperture(_survey.Receivers[first] - 4 * cell, _survey.Receivers[end - 1] + 4 * cell);
        double reach = 1.1 * Math.Min(time, stage.Part * time + width);
        var box = Box.Around(model, sources, Aperture.Center, reach, cell, ActiveRegion.Tile, cancellation);
        double timeStep = GridPlan.LongestStep(cell, stage.RoomToSpeedUp * box.Fastest);
        double steps = stage.Steps(RecordedTimes.End, width, timeStep);
        double kept = WaveMemory.ValuesKept(box, probes, steps * timeStep, width);
        return new(box, timeStep, steps, 2 * probes, kept, "Use a shorter time or a narrower aperture");
    }

    public IWaveSet Waves(StagePlan stage, GridPlan grid, double slow, CancellationToken cancellation)
    {
        // The response grows with the frequency, which one integration undoes.
        double width = Bands[stage.Band].FilterWidth;
        var filter = new BandFilter(width, BandFilter.CornerFor(ObservationTime), Integrations: 1);
        var band = new Band(RecordedTimes, grid.Steps, filter, width);
        return new ProbeWaves(ProbesOf(MostProbes(width, slow), cancellation), [.. _survey.Pulse], grid.Box, band);
    }

    private Axis RecordedTimes => _survey.Times with { Count = _survey.RecordLength };

    /// <summary>Each probe costs two solves. Long waves cannot tell close ones apart, so a wide filter needs fewer.</summary>
    private int MostProbes(double filterWidth, double slow) =>
        (int)Math.Clamp(Aperture.HalfWidth / (slow * filterWidth), Probes.Few, Probes.Most);

    /// <summary>Stages that need the same number of probes share them.</summary>
    private Probes ProbesOf(int most, CancellationToken cancellation) =>
        _probes.TryGetValue(most, out var known) ? known : _probes[most] = new(_survey, most, cancellation);
}
