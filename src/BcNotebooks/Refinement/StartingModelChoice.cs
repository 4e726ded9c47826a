namespace BcNotebooks;

/// <summary>Chooses the starting model of a fit of traces, and how much weight their low frequencies get.</summary>
/// <param name="traces">The traces to fit.</param>
/// <param name="lineDepth">The depth of their line in the frame of the records.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class StartingModelChoice(TraceExperiment traces, double lineDepth, CancellationToken cancellation)
{
    /// <summary>On a rough medium, a sound direct result and the brief fit can differ by nearly this much.</summary>
    private const double FarApart = 0.07;

    /// <summary>
    /// The lowest bands are sound if a map leaves less than this misfit in them, of which noise makes less than this.
    /// Both were chosen by trial.
    /// </summary>
    private const double SoundMisfit = 0.9, SoundNoise = 0.03;

    /// <summary>The misfits from noise that count as none, and as small. Both were chosen by trial.</summary>
    private const double NoNoise = 1e-3, SmallNoise = 0.1;

    /// <summary>Starts from the speed at the line or from water, as traces with no direct result must.</summary>
    public FitSetup Constant(string reason = "")
    {
        var map = ConstantSpeed.Map(traces.SurfaceSpeed, traces.Aperture, traces.ObservationTime, traces.Bath);
        return new(IntegratedAsNoiseAllows(FitProblem.FromSurfaceSpeed(traces)), map.LoweredBy(lineDepth), lineDepth)
        {
            StartsFromConstant = true,
            Explanation = $"The fit of the traces started from {traces.NameOfConstantStart}{reason}. ",
        };
    }

    /// <summary>Starts from the given map or from the constant speed, whichever fits held-out traces better.</summary>
    public FitSetup BetterOf(SpeedMap given, BriefFit brief)
    {
        var start = given.LoweredBy(-lineDepth);
        var opinion = new SecondOpinion(start, brief, cancellation);
        Check.That(opinion.WrongTop is null, $"{opinion.WrongTop}");
        string name = start.Rays is null ? "the given speed" : "the direct result";
        bool isNear = opinion.Distance < FarApart;

        // A map may explain the shallow echoes and yet be wrong below. So if it is far from the brief fit, it must beat
        // that fit, and not just the constant speed.
        double misfitToBeat = Judged(brief.Problem, isNear ? null : brief.Coefficients).Misfit;
        var fromMap = FitSetup.BelongsTo(traces, start) ? FitProblem.FromMap(traces, start, cancellation) : null;
        if (fromMap is null || !(Judged(fromMap).Misfit < misfitToBeat))
            return Constant($", which leads to a better fit of held-out traces than {name}") with { Given = given };

        // A direct result rests on the lowest frequencies. If it explains some of those too, and noise hardly shows in
        // them, they are sound and deserve the most weight.
        var lowest = fromMap with { Experiment = traces.InLowestBands() };
        bool areSound = isNear && Judged(lowest) is { Misfit: < SoundMisfit, Noise: < SoundNoise };
        return new(areSound ? lowest : IntegratedAsNoiseAllows(fromMap), given, lineDepth)
        {
            Explanation = $"The fit of the traces started from {name}, "
                + $"which fits held-out traces better than {traces.NameOfConstantStart}. ",
        };
    }

    /// <summary>Integrates noisy traces as often as leaves their noise small.</summary>
    /// <remarks>
    /// Low frequencies tell most of the deep trend. But traces without noise are left alone: if they gave no sound
    /// direct result, their low frequencies have some other fault.
    /// </remarks>
    private FitProblem IntegratedAsNoiseAllows(FitProblem plain)
    {
        if (Judged(plain).Noise is < NoNoise or > SmallNoise) return plain;
        return Enumerable.Range(1, traces.MostIntegrations)
            .Select(count => plain with { Experiment = traces with { Integrations = count } })
            .TakeWhile(problem => Judged(problem).Noise < SmallNoise)
            .LastOrDefault(plain);
    }

    /// <summary>The held-out misfit of a model, by default the starting model, and what noise would leave.</summary>
    private (double Misfit, double Noise) Judged(FitProblem problem, double[]? coefficients = null)
    {
        coefficients ??= problem.NoChange;
        using var stage = new FitStage(problem, coefficients, StagePlan.ForJudging, cancellation);
        return (stage.Measure(coefficients).HeldOut, stage.Noise);
    }
}
