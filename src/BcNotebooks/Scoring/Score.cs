namespace BcNotebooks;

/// <summary>
/// A recovered speed against the true one. It is scored on fixed points of the true ray tube, 41 rays with 41 travel
/// times each, so that covering less cannot score better. In a ring the fixed points are the nodes of a grid with cells
/// of R / 50.
/// </summary>
public sealed class Score
{
    /// <summary>The aperture and the time T are each divided into so many intervals.</summary>
    private const int Intervals = 40;

    /// <param name="recovered">The speed to score.</param>
    /// <param name="given">The true medium.</param>
    /// <param name="raysIn">Gives the true rays in a medium, if the caller keeps them. Null traces them anew.</param>
    internal Score(SpeedMap recovered, Medium given, Func<Medium, RayMap>? raysIn = null)
    {
        var ring = recovered.Ring;
        Recovered = recovered;
        Medium = TruthUnits.Matching(recovered, given);
        TrueRays = raysIn?.Invoke(Medium)
            ?? RaysOf(Medium, recovered.ObservationTime, recovered.Aperture, ring, recovered.LineDepth);

        var truth = ring is null ? Medium : Medium.InWater(ring);
        var speed = recovered.Speed;
        Core = ErrorsAt(CorePoints);
        Tube = ErrorsAt(TubePoints);
        Center = ring is null ? null : ErrorsAt(ring.NodesBetween(0, Bath.InnerEdgeOfCore));
        Covered = ErrorsAt(speed.KnownNodes().Select(node => (speed.X1[node.Column], speed.X2[node.Row])));

        Truth = truth.Sample(speed.X1, speed.X2);
        Error = new("relative error, %", speed.X1, speed.X2, 100 * (speed.Values.PointwiseDivide(Truth.Values) - 1));
        Warnings = [.. Crossings.Take(1).Select(fold => CrossingWarning(TrueRays.TravelTimes[fold.Row]))];

        ErrorStatistics ErrorsAt(IEnumerable<(double, double)> points) => ErrorStatistics.At(points, recovered, truth);

        string CrossingWarning(double from) =>
            Invariant($"The true rays of '{Medium.Name}' cross from the travel time {from:G3} on, ")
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

    /// <summary>The errors at |γ| ≤ 0.7 L and 0.1 T ≤ ξ ≤ 0.8 T. In a ring, at 0.3 R ≤ r ≤ 0.9 R.</summary>
    public ErrorStatistics Core { get; }

    /// <summary>The errors at |γ| ≤ 0.9 L and 0.05 T ≤ ξ ≤ 0.9 T. In a ring, at r ≤ 0.9 R.</summary>
    public ErrorStatistics Tube { get; }

    /// <summary>In a ring, the errors at r ≤ 0.3 R. Null below a line.</summary>
    public ErrorStatistics? Center { get; }

    /// <summary>The errors on the nodes that the result covers. This is fairer where the true rays cross.</summary>
    public ErrorStatistics Covered { get; }

    /// <summary>The true speed on the grid of the recovered one.</summary>
    public Field Truth { get; }

    /// <summary>The signed relative error c_recovered / c_true − 1, in percent.</summary>
    public Field Error { get; }

    /// <summary>A warning if the true rays cross.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IEnumerable<(double X1, double X2)> CorePoints =>
        Recovered.Ring?.NodesBetween(Bath.InnerEdgeOfCore, Bath.OuterEdgeOfCore)
        ?? OnTrueRays(halfWidth: 0.7, earliest: 0.1, latest: 0.8);

    /// <summary>The folds of the true rays. All rays meet near the centre of a ring, so that is left out.</summary>
    internal IEnumerable<(int Row, int Ray)> Crossings =>
        TrueRays.Folds.Where(fold => !IsNearCenter(TrueRays.Point(fold.Row, fold.Ray)));

    private IEnumerable<(double X1, double X2)> TubePoints =>
        Recovered.Ring?.NodesBetween(0, Bath.OuterEdgeOfCore)
        ?? OnTrueRays(halfWidth: 0.9, earliest: 0.05, latest: 0.9);

    /// <summary>One line with the errors of the core and the tube, or of a ring's annulus and centre.</summary>
    public override string ToString() => Center is null
        ? $"core {Core}, tube {Tube} (median / 90th percentile)"
        : $"annulus {Core}, centre {Center} (median / 90th percentile)";

    /// <summary>Scores another speed from the same survey against the same truth.</summary>
    internal Score Of(SpeedMap other) => other == Recovered ? this : new(other, Medium, _ => TrueRays);

    /// <summary>Traces the true rays, which all the scores of one survey can share.</summary>
    internal static RayMap RaysOf(
        Medium medium, double time, Aperture aperture, Ring? ring = null, double lineDepth = 0)
    {
        if (ring is not null)
            return medium.TraceRays(ring, Bath.OuterEdgeOfCore * medium.InWater(ring).Bath!.TimeToCenter);
        var starts = Boundary.Line(aperture.Points(Intervals + 1), lineDepth);
        return RayTracing.TraceRays(medium, starts, time, Intervals + 1);
    }

    private bool IsNearCenter(PlaneVector point) =>
        Recovered.Ring is { } ring && !(ring.RadiiFromCenter(point.X1, point.X2) >= Bath.InnerEdgeOfCore);

    /// <summary>The points of the true rays with |γ| / L up to a half-width, and ξ / T between two bounds.</summary>
    private IEnumerable<(double X1, double X2)> OnTrueRays(double halfWidth, double earliest, double latest)
    {
        int margin = (int)Math.Round((1 - halfWidth) * Intervals / 2);
        for (int row = (int)Math.Round(earliest * Intervals); row <= Math.Round(latest * Intervals); row++)
            for (int ray = margin; ray <= Intervals - margin; ray++)
                yield return (TrueRays.X1[row, ray], TrueRays.X2[row, ray]);
    }
}
