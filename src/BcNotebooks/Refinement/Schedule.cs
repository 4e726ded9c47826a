namespace BcNotebooks;

/// <summary>The order of the stages, which follows from the bands of the experiment and from how the misfit falls.</summary>
/// <remarks>
/// Early arrivals are matched first, since they cannot be off by a whole period, as late ones can. So the fit opens
/// with a short part of the record, in the lowest band, and takes in more from stage to stage. Then it repeats each
/// band for as long as that pays, and goes on to the next.
/// </remarks>
internal sealed class Schedule(IReadOnlyList<FitBand> bands)
{
    public const int OpeningStages = 4;

    /// <summary>The parts of the record in the opening stages are evenly spaced from this one.</summary>
    private const double FirstPart = 0.3;

    /// <summary>A round pays if it takes this share off the square of the misfit that noise does not explain.</summary>
    private const double Worthwhile = 0.15;

    public StagePlan First => Opening(number: 0, unexplained: 1);

    /// <summary>The first stage after the opening.</summary>
    public StagePlan FirstOnWholeRecord => Round(OpeningStages, band: 0, round: 0, unexplained: 1);

    /// <summary>The stages of a fit that needs only the least, and of one in which every round pays.</summary>
    public (StagePlan[] Fewest, StagePlan[] Most) Extremes
    {
        get
        {
            StagePlan[] opening = [.. Enumerable.Range(0, OpeningStages).Select(number => Opening(number, unexplained: 1))];
            var rounds = from band in Enumerable.Range(0, bands.Count)
                         from round in Enumerable.Range(0, bands[band].Rounds)
                         select Round(OpeningStages, band, round, unexplained: 0.1);
            var needed = rounds.Where(stage => stage.Round == 0 && bands[stage.Band].IsNeeded);
            return ([.. opening, .. needed], [.. opening, .. rounds]);
        }
    }

    /// <summary>About the part of the fit that is done when a stage has taken so many steps.</summary>
    public double Progress(StagePlan stage, int iterations)
    {
        double ofStage = iterations / (stage.Iterations + 1.0);

        // The whole opening takes about as long as one round.
        double rounds = stage.Part < 1
            ? (stage.Number + ofStage) / OpeningStages
            : 1 + bands.Take(stage.Band).Sum(band => band.Rounds) + stage.Round + ofStage;
        return rounds / (1 + bands.Sum(band => band.Rounds));
    }

    /// <summary>Whether a stage has anything to add to a model that leaves this misfit in it, beyond the noise.</summary>
    public bool IsWorthRunning(StagePlan stage, double unexplained, double noise)
    {
        var band = bands[stage.Band];

        // A model that is nearly right in most of the record is in no danger of skipping a period there.
        if (stage.Part < 1) return stage.Part < 0.5 || unexplained > 10 * band.SolverError;
        if (stage is { Band: 0, Round: 0 }) return true;
        return band.IsNeeded
            ? double.Hypot(unexplained, noise) > band.SolverError
            : unexplained > Math.Max(band.SolverError, noise);
    }

    /// <summary>The stage after this one; null if there is none.</summary>
    /// <param name="stage">The stage that is over.</param>
    /// <param name="gain">
    /// The share that it took off the square of the held-out misfit beyond the noise. Negative if it was undone.
    /// </param>
    /// <param name="unexplained">The misfit that it left, beyond the noise.</param>
    public StagePlan? After(StagePlan stage, double gain, double unexplained)
    {
        int number = stage.Number + 1;
        if (number < OpeningStages) return Opening(number, unexplained);

        if (stage.Part < 1) return Round(number, stage.Band, round: 0, unexplained);
        if (gain > Worthwhile && stage.Round + 1 < bands[stage.Band].Rounds)
            return Round(number, stage.Band, stage.Round + 1, unexplained);

        // A fit that has begun to harm the held-out data would harm them more in a higher band.
        bool goesOn = stage.Band + 1 < bands.Count && (gain >= 0 || bands[stage.Band + 1].IsNeeded);
        return goesOn ? Round(number, stage.Band + 1, round: 0, unexplained) : null;
    }

    private StagePlan Round(int number, int band, int round, double unexplained) =>
        new(number, band, round, Part: 1, bands[band].Iterations, unexplained);

    /// <summary>A short record has little to fit, so it gets fewer steps.</summary>
    private StagePlan Opening(int number, double unexplained)
    {
        double part = double.Lerp(FirstPart, 1, (double)number / OpeningStages);
        return new(number, Band: 0, Round: 0, part, Iterations: (int)(part * bands[0].Iterations / 2), unexplained);
    }
}
