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

    /// <summary>In a ring, both are several times as exact.</summary>
    private const double DisagreementInRing = 0.015;

    private readonly BriefFit _fit;

    /// <summary>The direct result in the frame of the fit, which counts depths from the line.</summary>
    private readonly SpeedMap _belowLine;

    internal SecondOpinion(SpeedMap direct, BriefFit fit, CancellationToken cancellation)
    {
        (Direct, _fit, _belowLine) = (direct, fit, direct.LoweredBy(-direct.LineDepth));

        // A point that the direct result does not cover counts as off by 100 %.
        Distance = Core().Select(point => _belowLine.At(point.X1, point.X2) / fit.Model.SpeedAt(point.X1, point.X2))
            .Select(ratio => double.MinNumber(1, Math.Abs(ratio - 1))).Median();
        if (!Agrees && fit.BetterTop(cancellation) is { } top)
            WrongTop = $"The echoes fit another top far better than the one that was given. Use {Argument.Top.With(top)}.";
    }

    /// <summary>The direct result.</summary>
    public SpeedMap Direct { get; }

    /// <summary>The speed that the brief fit has found.</summary>
    public SpeedMap Speed => _fit.Speed.LoweredBy(Direct.LineDepth);

    /// <summary>The median relative difference of the two in the core of the tube or of the disk, as a fraction.</summary>
    public double Distance { get; }

    /// <summary>Whether the distance is no more than the roughness of the fit explains.</summary>
    public bool Agrees => Distance < (IsInRing ? DisagreementInRing : DisagreementUnderLine);

    /// <summary>Says so if the two disagree, with the likely causes and what to do.</summary>
    public IReadOnlyList<string> Warnings => Agrees ? [] : [Finding.Sentence];

    /// <summary>What the fit started from, in words.</summary>
    internal string Start => _fit.Traces.ConstantStart;

    /// <summary>Says so if the cause of a disagreement is known to be the top.</summary>
    internal string? WrongTop { get; }

    internal Finding Finding => Agrees
        ? Finding.Note(Invariant($"A brief fit of the traces agrees with the direct result to {100 * Distance:0.0#} %."))
        : Finding.Caution(
            Invariant($"The direct result disagrees with a brief fit of the recorded traces, by {100 * Distance:0.#} %. ")
            + $"Do not trust it. {WrongTop ?? LikelyCauses}");

    private bool IsInRing => _fit.Traces.Bath is not null;

    private string LikelyCauses => IsInRing ? LikelyCausesInRing : LikelyCausesUnderLine;

    private static string LikelyCausesInRing =>
        "The conversion magnifies small errors of the records. Likely causes are noise; a water scan that was not made just "
        + "as the records were; absorption; or a medium so rough or strong that its rays cross. "
        + $"{Argument.Refine} fits the traces themselves, and bears most of these.";

    private static string LikelyCausesUnderLine =>
        "The conversion magnifies small errors of the records. Likely causes are noise; a reference that was not made "
        + "just as the records were; echoes of a sponge beside the line; gains that differ; absorption; a wrong top "
        + $"({Argument.Top}); or a rough medium. {Argument.Refine} fits the traces themselves, and bears most of these. "
        + "For a better direct result, record the reference with the same script, and for every source.";

    /// <summary>A corrected speed is made from the same survey, so its distance from the fit counts too.</summary>
    internal SpeedMap WithWiderEstimate(SpeedMap speed) =>
        speed.WithErrorEstimate(cancellation => Widened(speed.EstimateError(cancellation)!, speed));

    /// <summary>An estimate of the error of a speed, widened by the distance of that speed from the fit.</summary>
    internal Field Widened(Field estimate, SpeedMap speed)
    {
        // If the two agree, a part of the distance is the fit's own roughness. If not, the fault that parts them may have
        // misled the fit too, and to the same side.
        // In a ring the fit is the more exact of the two, so the whole distance counts.
        double margin = !Agrees ? 2 : IsInRing ? 1.3 : 0.8;
        var squares = Field.From("", estimate.X1, estimate.X2,
            (x1, x2) => Math.Pow(speed.At(x1, x2) / _fit.Model.SpeedAt(x1, x2 + speed.LineDepth) - 1, 2));
        var nearby = Gaussian.KnownMeans(squares, 0.05 * speed.Size, 0.03 * speed.Size);
        return new(estimate.Name, estimate.X1, estimate.X2, estimate.Values.MapIndexed(
            (row, column, own) => double.Hypot(own, margin * Math.Sqrt(double.MaxNumber(0, nearby.At(row, column))))));
    }

    /// <summary>The points at which a score would compare the result with the truth. Here the fit stands in for that.</summary>
    private IEnumerable<(double X1, double X2)> Core()
    {
        if (_fit.Traces.Bath is { } bath) return bath.Ring.NodesBetween(Bath.InnerEdgeOfCore, Bath.OuterEdgeOfCore);
        var (aperture, time) = (Direct.Aperture, Direct.ObservationTime);
        var rays = _fit.Model.TraceRays(0.8 * time, aperture, 41);
        return from row in Enumerable.Range(0, rays.TravelTimes.Count)
               from ray in Enumerable.Range(0, rays.Starts.Count)
               where Math.Abs(rays.Starts[ray] - aperture.Center) <= 0.7 * aperture.HalfWidth
               where rays.TravelTimes[row] >= 0.1 * time
               select (rays.X1[row, ray], rays.X2[row, ray]);
    }

    /// <summary>The echoes of the middle shot, in the band of the fit: recorded, and simulated in both speeds.</summary>
    internal (Axis Times, Gather Recorded, Gather OfDirect, Gather OfFit) Gathers(CancellationToken cancellation)
    {
        var (traces, gather) = (_fit.Traces, _fit.Traces.Gathers[_fit.Traces.Gathers.Count / 2]);
        var direct = _fit.Problem.WithinReason(RecoveredMedium.ForTrial(_belowLine));
        var faster = Medium.From(traces.Bath, (x1, x2) => Math.Max(direct.SpeedAt(x1, x2), _fit.Model.SpeedAt(x1, x2)));
        var grid = traces.Plan(StagePlan.ForJudging, faster, FitProblem.SlowSpeedOf(Speed), cancellation);
        var waves = traces.Waves([Mixture.Of(gather)], StagePlan.ForJudging, grid, cancellation);
        var times = grid.Steps with { Start = -waves.Band.Delay };
        return (times, AsGather(waves.Measured), SimulatedIn(direct), SimulatedIn(_fit.Model));

        Gather SimulatedIn(Medium medium)
        {
            var box = grid.Box.With(medium.Sample(grid.Box.X1, grid.Box.X2).Values.ToRowMajorArray());
            return AsGather(waves.Echoes(wave: 0, box, cancellation));
        }

        Gather AsGather(double[][] signals) => new(gather.Source, gather.Receivers, signals);
    }
}
