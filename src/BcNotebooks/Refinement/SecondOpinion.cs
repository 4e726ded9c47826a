using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>A direct result from shot records, beside a brief fit of the recorded traces.</summary>
/// <remarks>
/// The conversion magnifies small errors at low frequencies, and a check that starts from its survey inherits them. The
/// fit works in the wavelet's own band and starts from the speed at the line, so it shares none of that weakness. It is
/// rough, but it is seldom far off.
/// </remarks>
public sealed class SecondOpinion
{
    /// <summary>
    /// The brief fit is itself off by one to three percent. At this distance a direct result that is off by six
    /// percent is still caught.
    /// </summary>
    private const double DisagreementUnderLine = 0.04;

    /// <summary>In a ring, the direct result and the fit are both several times as exact.</summary>
    private const double DisagreementInRing = 0.015;

    private readonly BriefFit _fit;

    /// <summary>The direct result in the frame of the fit, which counts depths from the line.</summary>
    private readonly SpeedMap _belowLine;

    internal SecondOpinion(SpeedMap direct, BriefFit fit, CancellationToken cancellation)
    {
        (Direct, _fit) = (direct, fit);
        _belowLine = direct.LoweredBy(-direct.LineDepth);

        // A point that the direct result does not cover counts as off by 100 %.
        Distance = Core().Select(point => _belowLine.At(point.X1, point.X2) / fit.Model.SpeedAt(point.X1, point.X2))
            .Select(ratio => double.MinNumber(1, Math.Abs(ratio - 1))).Median();
        if (!Agrees && fit.BetterTop(cancellation) is { } top)
            WrongTop = "The echoes fit another top far better than the one that was given. "
                + $"Use {Argument.Top.With(top)}.";
    }

    /// <summary>The speed that the brief fit has found.</summary>
    public SpeedMap Speed => _fit.Speed.LoweredBy(Direct.LineDepth);

    /// <summary>The median relative difference from the direct result in the core, as a fraction.</summary>
    public double Distance { get; }

    /// <summary>Whether the distance is no more than the roughness of the fit explains.</summary>
    public bool Agrees => Distance < (IsInRing ? DisagreementInRing : DisagreementUnderLine);

    /// <summary>Says so if the two disagree, with the likely causes and what to do.</summary>
    public IReadOnlyList<string> Warnings => Agrees ? [] : [Finding.Sentence];

    /// <summary>The direct result that is checked.</summary>
    internal SpeedMap Direct { get; }

    /// <summary>What the fit started from, in words.</summary>
    internal string Start => _fit.Traces.NameOfConstantStart;

    /// <summary>Says so if the cause of a disagreement is known to be the top.</summary>
    internal string? WrongTop { get; }

    internal Finding Finding => Agrees
        ? Finding.Note(
            Invariant($"A brief fit of the traces agrees with the direct result to {100 * Distance:0.0#} %."))
        : Finding.Caution(
            "The direct result disagrees with a brief fit of the recorded traces, "
            + Invariant($"by {100 * Distance:0.#} %. Do not trust it. {WrongTop ?? LikelyCauses}"));

    private bool IsInRing => _fit.Traces.Bath is not null;

    private string LikelyCauses
    {
        get
        {
            const string Opening = "The conversion magnifies small errors of the records. Likely causes are noise; ";
            string cure = $"{Argument.Refine} fits the traces themselves, and bears most of these.";
            return IsInRing
                ? $"{Opening}a water scan that was not made just as the records were; absorption; "
                    + $"or a medium so rough or strong that its rays cross. {cure}"
                : $"{Opening}a reference that was not made just as the records were; echoes of a sponge beside the "
                    + $"line; gains that differ; absorption; a wrong top ({Argument.Top}); or a rough medium. {cure} "
                    + "For a better direct result, record the reference with the same script, and for every source.";
        }
    }

    /// <summary>Widens the error estimate of a speed by its distance from the fit, node by node.</summary>
    internal Field Widened(Field estimate, SpeedMap speed)
    {
        // The weight of the distance was chosen by trial. If the two agree under a line, a part of it is the fit's own
        // roughness. In a ring the fit is the more exact, so all of it counts. If they disagree, the fault that parts
        // them may have misled the fit too, and to the same side.
        const double UnderLine = 0.8, InRing = 1.3, InDisagreement = 2;
        double inAgreement = IsInRing ? InRing : UnderLine;
        double weight = Agrees ? inAgreement : InDisagreement;

        var squares = Field.From("", estimate.X1, estimate.X2,
            (x1, x2) => Math.Pow(speed.At(x1, x2) / _fit.Model.SpeedAt(x1, x2 + speed.LineDepth) - 1, 2));
        var nearby = ErrorEstimate.Averaged(squares, speed);
        return new(estimate.Name, estimate.X1, estimate.X2, estimate.Values.MapIndexed(
            (row, column, own) => double.Hypot(own, weight * Math.Sqrt(double.MaxNumber(0, nearby.At(row, column))))));
    }

    /// <summary>The points of the core that a score uses, with the fit standing in for the true medium.</summary>
    private IEnumerable<(double X1, double X2)> Core()
    {
        if (_fit.Traces.Bath is { } bath) return bath.Ring.NodesBetween(Bath.InnerEdgeOfCore, Bath.OuterEdgeOfCore);

        // These are parts of L and of T.
        const double HalfWidth = 0.7, Earliest = 0.1, Latest = 0.8;
        const int Rays = 41;
        var (aperture, time) = (Direct.Aperture, Direct.ObservationTime);
        var rays = _fit.Model.TraceRays(Latest * time, aperture, Rays);
        return from row in Enumerable.Range(0, rays.TravelTimes.Count)
               from ray in Enumerable.Range(0, rays.Starts.Count)
               where Math.Abs(rays.Starts[ray] - aperture.Center) <= HalfWidth * aperture.HalfWidth
               where rays.TravelTimes[row] >= Earliest * time
               select (rays.X1[row, ray], rays.X2[row, ray]);
    }

    /// <summary>The echoes of the middle shot in the fit's band: recorded, and simulated in both speeds.</summary>
    internal (Axis Times, Gather Recorded, Gather OfDirect, Gather OfFit) Gathers(CancellationToken cancellation)
    {
        var traces = _fit.Traces;
        var gather = traces.Gathers[traces.Gathers.Count / 2];
        var direct = _fit.Problem.Bounded(RecoveredMedium.ForTrial(_belowLine));

        // One grid must serve for both speeds, so it is planned for the faster at each point.
        var faster = Medium.From(traces.Bath, (x1, x2) => Math.Max(direct.SpeedAt(x1, x2), _fit.Model.SpeedAt(x1, x2)));
        var grid = traces.Plan(StagePlan.ForJudging, faster, FitProblem.SlowSpeedOf(Speed), cancellation);
        var waves = traces.Waves([Supershot.Of(gather)], StagePlan.ForJudging, grid, cancellation);
        var times = grid.Steps with { Start = -waves.Filter.Delay };
        return (times, AsGather(waves.Measured), SimulatedIn(direct), SimulatedIn(_fit.Model));

        Gather SimulatedIn(Medium medium)
        {
            var box = grid.Box.With(medium.Sample(grid.Box.X1, grid.Box.X2).Values.ToRowMajorArray());
            return AsGather(waves.Echoes(wave: 0, box, cancellation));
        }

        Gather AsGather(double[][] signals) => new(gather.Source, gather.Receivers, signals);
    }
}
