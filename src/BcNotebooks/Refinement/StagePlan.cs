namespace BcNotebooks;

/// <summary>One run of the optimiser, on a grid of its own. These names are keys of a checkpoint.</summary>
/// <param name="Number">Its place in the whole fit, counted from 0.</param>
/// <param name="Band">The index of its band.</param>
/// <param name="Round">How often that band has been fitted before, on the whole record.</param>
/// <param name="Part">The time window, as a part of the record.</param>
/// <param name="Iterations">The most steps that the optimiser takes.</param>
/// <param name="Unexplained">
/// The misfit that the stage before left, beyond the noise. A small one needs a fine grid.
/// </param>
internal sealed record StagePlan(int Number, int Band, int Round, double Part, int Iterations, double Unexplained)
{
    /// <summary>The margin on the travel time to the walls, which are placed before the model changes.</summary>
    public const double WallMargin = 1.1;

    /// <summary>
    /// The coarsest grid has this many cells to the distance that a slow wave covers in a pulse width. The number was
    /// chosen by trial.
    /// </summary>
    public const double LeastCellsPerWidth = 2.4;

    /// <summary>The lowest band of the whole record, in which models are compared.</summary>
    public static StagePlan ForJudging { get; } =
        new(Number: -1, Band: 0, Round: 0, Part: 1, Iterations: 0, Unexplained: 1);

    /// <summary>The time steps and the cost of a forward and an adjoint solve for each wave, in a box.</summary>
    public GridPlan Grid(
        Box box, double cell, int waves, double recordEnd, double filterWidth, double pulseWidth, string cure)
    {
        // The time step stays stable if the stage raises the fastest speed by this factor. The model changes most
        // while the window grows.
        double roomToSpeedUp = Part < 1 ? 1.25 : 1.1;
        double timeStep = GridPlan.LongestStep(cell, roomToSpeedUp * box.Fastest);

        // The filter delays the signals. So they go on for this many filter widths after the record has ended, before
        // the missing samples matter: those then lie three standard deviations from the peak of the Gaussian.
        const double WidthsAfterEnd = BandFilter.Delay - 3;
        double windowEnd = Part * recordEnd + BandFilter.Delay * filterWidth;
        double steps = Math.Floor(Math.Min(windowEnd, recordEnd + WidthsAfterEnd * filterWidth) / timeStep) + 1;
        double kept = WavefieldSnapshots.ValuesKept(box, waves, steps * timeStep, pulseWidth);
        return new(box, timeStep, steps, 2 * waves, kept, cure);
    }
}
