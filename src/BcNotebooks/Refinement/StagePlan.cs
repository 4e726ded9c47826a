namespace BcNotebooks;

/// <summary>The filter, the probes and the grid of one stage of the fit. Making one solves nothing.</summary>
internal sealed class StagePlan
{
    /// <summary>The time step stays stable if the fit makes the fastest speed this many times as fast.</summary>
    private const double RoomToSpeedUp = 1.25;

    /// <param name="survey">The data.</param>
    /// <param name="model">The current model, for which the box and the time step are chosen.</param>
    /// <param name="slow">A speed that little of the model falls below. It sets the cell size.</param>
    /// <param name="sharpness">T over the standard deviation of the low-pass filter.</param>
    /// <param name="part">The part of the record that is used.</param>
    /// <param name="cancellation">Stops the work.</param>
    public StagePlan(
        Survey survey, Medium model, double slow, double sharpness, double part, CancellationToken cancellation)
    {
        double time = survey.ObservationTime, halfWidth = survey.Aperture.HalfWidth;
        FilterWidth = Math.Max(time / sharpness, 1.5 * survey.Times.Step);

        // Each probe costs two solves. Long waves cannot tell close ones apart, so a wide filter needs fewer.
        MostProbes = (int)Math.Clamp(halfWidth / (slow * FilterWidth), Probes.Few, Probes.Most);
        int probes = Math.Min(MostProbes, survey.Shapes.RowCount);
        double probeWidth = 1.8 * halfWidth / Math.Max(probes, Probes.Few);

        // Cells per distance that a slow wave covers in the filter's width. The last band has the last word, so it gets
        // more.
        double cellsPerWidth = sharpness < Fit.Stages[^1].Sharpness ? 2.4 : 2.8;
        double cell = Math.Min(slow * FilterWidth / cellsPerWidth, probeWidth / 3.3);

        // If the data were simulated, then on the grid of their receivers. Sharing its errors would flatter the result.
        if (cell / survey.Receivers.Step is > 0.85 and < 1.15) cell = 0.85 * survey.Receivers.Step;

        var (first, end) = survey.Sources;
        var sources = new Aperture(survey.Receivers[first] - 4 * cell, survey.Receivers[end - 1] + 4 * cell);
        double reach = 1.1 * Math.Min(time, part * time + FilterWidth);
        var box = Box.Around(model, sources, survey.Aperture.Center, reach, cell, ActiveRegion.Tile, cancellation);
        double timeStep = GridPlan.LongestStep(cell, RoomToSpeedUp * box.Fastest);

        // The filter delays the signals. The last deviations of that delay hold almost nothing of the samples after 2T.
        double recordEnd = survey.Times[survey.RecordLength - 1];
        double duration = Math.Min(part * recordEnd + Band.Delay * FilterWidth, recordEnd + 1.5 * FilterWidth);

        // A gradient is kept for each probe, and each core keeps snapshots of its forward wave.
        double kept = box.Speeds.Length * (probes + 8 + Environment.ProcessorCount * (3 * sharpness + 10));
        Grid = new(box, timeStep, Math.Floor(duration / timeStep) + 1, 2 * probes, kept,
            "Use a shorter time or a narrower aperture");
    }

    /// <summary>The standard deviation of the low-pass filter, as a time.</summary>
    public double FilterWidth { get; }

    public int MostProbes { get; }

    /// <summary>The forward and the adjoint waves of one gradient.</summary>
    public GridPlan Grid { get; }
}
