namespace BcNotebooks;

/// <summary>
/// A recovered speed against the true one. It is scored on fixed points of the true ray tube, 41 rays with 41 travel times
/// each, so that covering less cannot score better. In a ring the fixed points are the nodes of a grid with cells of R / 50.
/// </summary>
public sealed class Score
{
    private const int Intervals = 40;

    /// <param name="recovered">The speed to score.</param>
    /// <param name="given">The true medium.</param>
    /// <param name="raysIn">The true rays in a medium, from a caller that keeps them.</param>
    internal Score(SpeedMap recovered, Medium given, Func<Medium, RayMap>? raysIn = null)
    {
        var medium = TruthUnits.Matching(recovered, given);
        (Recovered, Medium) = (recovered, medium);
        TrueRays = raysIn?.Invoke(medium)
            ?? RaysOf(medium, recovered.ObservationTime, recovered.Aperture, recovered.Ring, recovered.LineDepth);
        var ring = recovered.Ring;
        var truth = ring is null ? medium : medium.InWater(ring);
        Core = ErrorStatistics.At(CorePoints, recovered, truth);
        Tube = ErrorStatistics.At(ring?.NodesBetween(0, Bath.OuterEdgeOfCore) ?? Points(0.9, 0.05, 0.9), recovered, truth);
        Center = ring is null ? null : ErrorStatistics.At(ring.NodesBetween(0, Bath.InnerEdgeOfCore), recovered, truth);
        var speed = recovered.Speed;
        var nodes = speed.KnownNodes().Select(node => (speed.X1[node.Column], speed.X2[node.Row]));
        Covered = ErrorStatistics.At(nodes, recovered, truth);
        Truth = truth.Sample(speed.X1, speed.X2);
        Error = new("relative error, %", speed.X1, speed.X2, 100 * (speed.Values.PointwiseDivide(Truth.Values) - 1));
        Warnings = [.. Crossings.Take(1).Select(fold => CrossingWarning(TrueRays.TravelTimes[fold.Row]))];

        string CrossingWarning(double from) =>
            Invariant($"The true rays of '{medium.Name}' cross from the travel time {from:G3} on, ")
            + $"which the method assumes they do not. On the covered nodes the error is {Covered}.";
    }

    /// <summary>The speed that was scored.</summary>
    public SpeedMap Recovered { get; }

    /// <summary>
    /// The true medium. A model in km/s has been brought to the m/s of the result, and says so in its warnings.
    /// </summary>
    public Medium Medium { get; }

    /// <summary>The true rays, on which the core and the tube lie.</summary>
    public RayMap TrueRays { get; }

    /// <summary>The errors at |γ| ≤ 0.7 L and 0.1 T ≤ ξ ≤ 0.8 T. In a ring, those at 0.3 R ≤ r ≤ 0.9 R.</summary>
    public ErrorStatistics Core { get; }

    /// <summary>The errors at |γ| ≤ 0.9 L and 0.05 T ≤ ξ ≤ 0.9 T. In a ring, those at r ≤ 0.9 R.</summary>
    public ErrorStatistics Tube { get; }

    /// <summary>In a ring, the errors at r ≤ 0.3 R. Null below a line.</summary>
    public ErrorStatistics? Center { get; }

    /// <summary>The errors on the grid nodes that the result covers: the fairer measure where the true rays cross.</summary>
    public ErrorStatistics Covered { get; }

    /// <summary>The true speed on the grid of the recovered one.</summary>
    public Field Truth { get; }

    /// <summary>The signed relative error c_recovered / c_true − 1, in percent.</summary>
    public Field Error { get; }

    /// <summary>Says so if the true rays cross.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IEnumerable<(double X1, double X2)> CorePoints =>
        Recovered.Ring?.NodesBetween(Bath.InnerEdgeOfCore, Bath.OuterEdgeOfCore) ?? Points(0.7, 0.1, 0.8);

    /// <summary>The folds of the true rays. Near the centre of a ring all rays meet, so those there do not count.</summary>
    internal IEnumerable<(int Row, int Ray)> Crossings => TrueRays.Folds.Where(fold =>
        Recovered.Ring is not { } ring
        || ring.RadiiFromCenter(TrueRays.X1[fold.Row, fold.Ray], TrueRays.X2[fold.Row, fold.Ray]) >= Bath.InnerEdgeOfCore);

    /// <summary>The errors of the core and the tube in a line, or in a ring those of the annulus and the centre.</summary>
    public override string ToString() => Center is null
        ? $"core {Core}, tube {Tube} (median / 90th percentile)"
        : $"annulus {Core}, centre {Center} (median / 90th percentile)";

    /// <summary>Another speed from the same survey, against the same truth.</summary>
    internal Score Of(SpeedMap other) => other == Recovered ? this : new(other, Medium, _ => TrueRays);

    /// <summary>The true rays alone, which the scores of one survey can share.</summary>
    internal static RayMap RaysOf(Medium medium, double time, Aperture aperture, Ring? ring = null, double lineDepth = 0) =>
        ring is null
        ? RayTracing.TraceRays(medium, Boundary.Line(aperture.Points(Intervals + 1), lineDepth), time, Intervals + 1)
        : medium.TraceRays(ring, Bath.OuterEdgeOfCore * medium.InWater(ring).Bath!.TimeToCenter);

    internal IEnumerable<(double X1, double X2)> Points(double halfWidth, double earliest, double latest)
    {
        int side = (int)Math.Round((1 - halfWidth) * Intervals / 2);
        for (int i = (int)Math.Round(earliest * Intervals); i <= Math.Round(latest * Intervals); i++)
            for (int k = side; k <= Intervals - side; k++) yield return (TrueRays.X1[i, k], TrueRays.X2[i, k]);
    }
}
