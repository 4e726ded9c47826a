namespace BcNotebooks;

/// <summary>A survey, as an experiment to fit.</summary>
internal sealed class SurveyExperiment : IExperiment
{
    private readonly Survey _survey;
    private readonly Dictionary<int, Probes> _probes = [];

    public SurveyExperiment(Survey survey, Repairs skip, CancellationToken cancellation)
    {
        // With fewer samples the filter is longer than the first time window.
        const int LeastSamples = 7;
        Check.That(Math.Round(survey.ObservationTime / survey.Times.Step) >= LeastSamples,
            $"A refinement needs at least {LeastSamples} samples in the observation time. " +
            $"Use a longer time, or sample more finely.");

        // Filling in is not skipped, since it restores the tails of shapes that were cut off with the receivers.
        var prepared = survey.Prepare(Repairs.Muting | skip, cancellation);
        (_survey, Findings, SurfaceSpeed) = (prepared.Survey, prepared.FindingList, prepared.SurfaceSpeed);

        // The ratio of the bands takes the filter from T / 12 to T / 22, unless the samples cannot resolve that. The
        // solver's error in each band was measured on surveys of smooth media.
        const double Ratio = 1.35, LeastSamplesPerWidth = 1.5;
        double[] solverErrors = [5e-4, 3e-3, 6e-3];
        double widest = FitBand.WidestFilter(ObservationTime), narrowest = LeastSamplesPerWidth * survey.Times.Step;
        Bands = [.. solverErrors.Select((error, band) =>
            new FitBand(Math.Max(widest / Math.Pow(Ratio, band), narrowest), error, IsNeeded: band == 0))];
    }

    public Aperture Aperture => _survey.Aperture;

    /// <summary>Always null, since a ring is fitted by its traces.</summary>
    public Bath? Bath => null;

    public double ObservationTime => _survey.ObservationTime;

    public double SurfaceSpeed { get; }

    public IReadOnlyList<Finding> Findings { get; }

    public IReadOnlyList<FitBand> Bands { get; }

    private Axis RecordedTimes => _survey.Times with { Count = _survey.RecordLength };

    /// <summary>
    /// The misfit is relative to the whole response, of which the echoes are a small part. So it stands for a larger
    /// error.
    /// </summary>
    public ErrorScales ErrorScalesFor(double unexplained) =>
        new(Everywhere: 3 * unexplained, AtBottom: 0, PerChange: 3);

    public double MaskAt(double x1, double x2) => 1;

    public IEnumerable<double[]> Fingerprint() =>
    [
        .. ProbesOf(Probes.Fewest, default).Signals,
        [_survey.Times.Step, _survey.Receivers.Start, _survey.Receivers.Step],
        [.. _survey.Pulse],
    ];

    public GridPlan Plan(StagePlan stage, Medium model, double slowSpeed, CancellationToken cancellation)
    {
        double width = Bands[stage.Band].FilterWidth;
        int probes = Math.Min(ProbesWanted(width, slowSpeed), _survey.Shapes.RowCount);
        double cell = Cell(slowSpeed * width, probes, isLastBand: stage.Band == Bands.Count - 1);

        // This margin leaves room for the shapes, which spread when they are resampled to the grid.
        const int SpreadCells = 4;
        var (first, end) = _survey.Sources;
        double spread = SpreadCells * cell;
        var sources = new Aperture(_survey.Receivers[first] - spread, _survey.Receivers[end - 1] + spread);
        double reach = StagePlan.WallMargin * Math.Min(ObservationTime, stage.Part * ObservationTime + width);
        var box = Box.Around(model, sources, Aperture.Center, reach, cell, ActiveRegion.Tile, cancellation);
        const string Cure = "Use a shorter time or a narrower aperture";
        return stage.Grid(box, cell, probes, RecordedTimes.End, filterWidth: width, pulseWidth: width, Cure);
    }

    public IWaveSet Waves(StagePlan stage, GridPlan grid, double slowSpeed, CancellationToken cancellation)
    {
        // The response grows with the frequency, which one integration undoes.
        double width = Bands[stage.Band].FilterWidth;
        var band = BandFilter.For(ObservationTime, width, integrations: 1);
        var probes = ProbesOf(ProbesWanted(width, slowSpeed), cancellation);
        return new ProbeWaves(probes, [.. _survey.Pulse], grid.Box, new(RecordedTimes, grid.Steps, band, width));
    }

    /// <summary>A cell that resolves both the probes and a pulse of this length.</summary>
    private double Cell(double pulseLength, int probes, bool isLastBand)
    {
        // These were chosen by trial. No later band mends the errors of the last one, so its cells are finer. A probe
        // is a little narrower than its share of the aperture, which is 2L over their number.
        const double CellsInLastBand = 2.8, CellsPerProbe = 3.3, LengthOfAllProbes = 1.8;
        double cellsPerWidth = isLastBand ? CellsInLastBand : StagePlan.LeastCellsPerWidth;
        double probeWidth = LengthOfAllProbes * Aperture.HalfWidth / Math.Max(probes, Probes.Fewest);
        double cell = Math.Min(pulseLength / cellsPerWidth, probeWidth / CellsPerProbe);

        // If the data were simulated, then on the grid of their receivers. To share its errors would be an inverse
        // crime, which flatters the result. So the two cells differ by at least this part.
        const double LeastDifference = 0.15;
        double ofData = _survey.Receivers.Step;
        bool isTooClose = cell / ofData is > 1 - LeastDifference and < 1 + LeastDifference;
        return isTooClose ? (1 - LeastDifference) * ofData : cell;
    }

    /// <summary>Each probe costs two solves. Long waves cannot tell close ones apart, so they need fewer.</summary>
    private int ProbesWanted(double filterWidth, double slowSpeed) =>
        (int)Math.Clamp(Aperture.HalfWidth / (slowSpeed * filterWidth), Probes.Fewest, Probes.Most);

    /// <summary>Stages that want the same number of probes share them.</summary>
    private Probes ProbesOf(int wanted, CancellationToken cancellation) =>
        _probes.TryGetValue(wanted, out var known) ? known : _probes[wanted] = new(_survey, wanted, cancellation);
}
