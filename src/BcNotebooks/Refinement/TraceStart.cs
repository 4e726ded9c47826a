namespace BcNotebooks;

/// <summary>Chooses how a fit of traces begins: from which speed, and with what weight on the low frequencies.</summary>
internal sealed class TraceStart(TraceExperiment traces, CancellationToken cancellation)
{
    /// <summary>On a rough medium, a sound direct result and the brief fit can differ by nearly this much.</summary>
    private const double FarApart = 0.07;

    /// <summary>For traces that have no direct result.</summary>
    public Outset AtLineSpeed() => new(AsFarAsNoiseAllows(FitProblem.FromSurfaceSpeed(traces)), LineSpeed)
    {
        IsConstant = true,
        Sentence = $"The fit of the traces started from {traces.ConstantStart}. ",
    };

    /// <summary>The given speed or that at the line, whichever fits the held-out traces better.</summary>
    public Outset Choose(SpeedMap start, BriefFit brief)
    {
        var opinion = new SecondOpinion(start, brief, cancellation);
        Check.That(opinion.WrongTop is null, $"{opinion.WrongTop}");
        string given = start.Rays is null ? "the given speed" : "the direct result";
        bool isNear = opinion.Distance < FarApart;

        // A start may explain the shallow echoes and yet be wrong below. So if it is far from what the brief fit has made
        // of the speed at the line, it must beat that too.
        double rival = Judged(brief.Problem, isNear ? brief.Problem.NoChange : brief.Coefficients).Misfit;
        var fromMap = Outset.BelongsTo(traces, start) ? FitProblem.FromMap(traces, start, cancellation) : null;
        if (fromMap is null || !(Judged(fromMap, fromMap.NoChange).Misfit < rival))
            return AtLineSpeed() with
            {
                Given = start,
                Sentence = $"The fit of the traces started from {traces.ConstantStart}, "
                    + $"which leads to a better fit of held-out traces than {given}. ",
            };

        // A direct result rests on the lowest frequencies. If it explains some of those too, and noise hardly shows in
        // them, they are sound and deserve the most weight.
        var lowest = fromMap.For(traces.InLowestBands());
        bool areSound = isNear && Judged(lowest, lowest.NoChange) is { Misfit: < 0.9, Noise: < 0.03 };
        return new(areSound ? lowest : AsFarAsNoiseAllows(fromMap), start)
        {
            Sentence = $"The fit of the traces started from {given}, "
                + $"which fits held-out traces better than {traces.ConstantStart}. ",
        };
    }

    private SpeedMap LineSpeed => FitProblem.Constant(traces, traces.SurfaceSpeed);

    /// <summary>
    /// Noisy traces are integrated as often as leaves their noise small, since low frequencies tell most of the deep
    /// trend. If traces have no noise and still no sound direct result, their low frequencies have some other fault.
    /// </summary>
    private FitProblem AsFarAsNoiseAllows(FitProblem plain)
    {
        const double NoNoise = 1e-3, SmallNoise = 0.1;
        if (Judged(plain, plain.NoChange).Noise is < NoNoise or > SmallNoise) return plain;
        return Enumerable.Range(1, traces.MostIntegrations)
            .Select(count => plain.For(traces with { Integrations = count }))
            .TakeWhile(problem => Judged(problem, problem.NoChange).Noise < SmallNoise)
            .LastOrDefault(plain);
    }

    private (double Misfit, double Noise) Judged(FitProblem problem, double[] coefficients)
    {
        using var stage = new FitStage(problem, coefficients, StagePlan.ForJudging, cancellation);
        return (stage.Measure(coefficients, cancellation).HeldOut, stage.Noise);
    }
}
