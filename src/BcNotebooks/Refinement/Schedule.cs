namespace BcNotebooks;

/// <summary>The order of the stages: first growing time windows, and then frequency continuation.</summary>
/// <remarks>
/// Both guard against cycle skipping. Early arrivals cannot be off by a whole period, as late ones can. So the fit
/// opens with a short window of the record, in the lowest band, and widens it from stage to stage. Then it fits the
/// whole record in rounds. It repeats each band for as long as that pays, and goes on to the next. The constants here
/// were chosen by trial.
/// </remarks>
internal sealed class Schedule(IReadOnlyList<FitBand> bands)
{
    /// <summary>The number of stages that fit only a window of the record.</summary>
    public const int WindowedStages = 4;

    /// <summary>The first window, as a part of the record. The others are evenly spaced from there to 1.</summary>
    private const double FirstWindow = 0.3;

    /// <summary>A round pays if it takes this share off the square of the misfit that noise does not explain.</summary>
    private const double WorthwhileGain = 0.15;

    /// <summary>The stages of a fit that needs only the least, and of one in which every round pays.</summary>
    public (StagePlan[] Fewest, StagePlan[] Most) Extremes
    {
        get
        {
            // The grids of the rounds depend on the misfit, which is not known yet.
            const double TypicalMisfit = 0.1;
            var windowed = Enumerable.Range(0, WindowedStages).Select(number => Windowed(number, unexplained: 1));
            var rounds = from band in Enumerable.Range(0, bands.Count)
                         from round in Enumerable.Range(0, bands[band].Rounds)
                         select Round(WindowedStages, band, round, TypicalMisfit);
            var needed = rounds.Where(stage => stage.Round == 0 && bands[stage.Band].IsNeeded);
            return ([.. windowed, .. needed], [.. windowed, .. rounds]);
        }
    }

    public StagePlan First(bool usesWindows = true) =>
        usesWindows ? Windowed(number: 0, unexplained: 1) : Round(WindowedStages, band: 0, round: 0, unexplained: 1);

    /// <summary>About the part of the fit that is done when a stage has taken so many steps.</summary>
    public double Progress(StagePlan stage, int iterations)
    {
        double ofStage = iterations / (stage.Iterations + 1.0);

        // The windowed stages together take about as long as one round.
        double rounds = stage.Part < 1
            ? (stage.Number + ofStage) / WindowedStages
            : 1 + bands.Take(stage.Band).Sum(band => band.Rounds) + stage.Round + ofStage;
        return rounds / (1 + bands.Sum(band => band.Rounds));
    }

    /// <summary>Whether a stage can add to a model that leaves this misfit in it, beyond the noise.</summary>
    public bool IsWorthRunning(StagePlan stage, double unexplained, double noise)
    {
        var band = bands[stage.Band];

        // A model that is nearly right in most of the record is in no danger of skipping a cycle there. Nearly right
        // means within this many times the solver's error.
        const double MostOfRecord = 0.5, NearlyRight = 10;
        if (stage.Part < 1) return stage.Part < MostOfRecord || unexplained > NearlyRight * band.SolverError;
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
        if (number < WindowedStages) return Windowed(number, unexplained);

        if (stage.Part < 1) return Round(number, stage.Band, round: 0, unexplained);
        if (gain > WorthwhileGain && stage.Round + 1 < bands[stage.Band].Rounds)
            return Round(number, stage.Band, stage.Round + 1, unexplained);

        // A fit that has begun to harm the held-out data would harm them more in a higher band.
        bool goesOn = stage.Band + 1 < bands.Count && (gain >= 0 || bands[stage.Band + 1].IsNeeded);
        return goesOn ? Round(number, stage.Band + 1, round: 0, unexplained) : null;
    }

    private StagePlan Round(int number, int band, int round, double unexplained) =>
        new(number, band, round, Part: 1, bands[band].Iterations, unexplained);

    /// <summary>A short window has little to fit, so it gets fewer steps.</summary>
    private StagePlan Windowed(int number, double unexplained)
    {
        double part = double.Lerp(FirstWindow, 1, (double)number / WindowedStages);
        return new(number, Band: 0, Round: 0, part, Iterations: (int)(part * bands[0].Iterations / 2), unexplained);
    }
}
