namespace BcNotebooks;

/// <summary>
/// A recovered speed against the true one. It is scored on fixed points of the true ray tube, 41 rays with 41 travel times
/// each, so that covering less cannot score better.
/// </summary>
public sealed class Score
{
    private const int Intervals = 40;

    internal Score(SpeedMap recovered, Medium medium, RayMap? trueRays = null)
    {
        (Recovered, Medium) = (recovered, medium);
        TrueRays = trueRays ?? RaysOf(medium, recovered.ObservationTime, recovered.Aperture);
        Core = ErrorStatistics.At(CorePoints, recovered, medium);
        Tube = ErrorStatistics.At(Points(0.9, 0.05, 0.9), recovered, medium);
        var speed = recovered.Speed;
        var nodes = speed.KnownNodes().Select(node => (speed.X1[node.Column], speed.X2[node.Row]));
        Covered = ErrorStatistics.At(nodes, recovered, medium);
        Truth = medium.Sample(speed.X1, speed.X2);
        Error = new("relative error, %", speed.X1, speed.X2, 100 * (speed.Values.PointwiseDivide(Truth.Values) - 1));
        Warnings = TrueRays.Folds.Count == 0 ? [] : [CrossingWarning(TrueRays.TravelTimes[TrueRays.Folds[0].Row])];

        string CrossingWarning(double from) =>
            Invariant($"The true rays of '{medium.Name}' cross from the travel time {from:G3} on, ")
            + $"which the method assumes they do not. On the covered nodes the error is {Covered}.";
    }

    /// <summary>The speed that was scored.</summary>
    public SpeedMap Recovered { get; }

    /// <summary>The true medium.</summary>
    public Medium Medium { get; }

    /// <summary>The true rays, on which the core and the tube lie.</summary>
    public RayMap TrueRays { get; }

    /// <summary>The errors at |γ| ≤ 0.7 L and 0.1 T ≤ ξ ≤ 0.8 T.</summary>
    public ErrorStatistics Core { get; }

    /// <summary>The errors at |γ| ≤ 0.9 L and 0.05 T ≤ ξ ≤ 0.9 T.</summary>
    public ErrorStatistics Tube { get; }

    /// <summary>The errors on the grid nodes that the result covers: the fairer measure where the true rays cross.</summary>
    public ErrorStatistics Covered { get; }

    /// <summary>The true speed on the grid of the recovered one.</summary>
    public Field Truth { get; }

    /// <summary>The signed relative error c_recovered / c_true − 1, in percent.</summary>
    public Field Error { get; }

    /// <summary>Says so if the true rays cross.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IEnumerable<(double X1, double X2)> CorePoints => Points(0.7, 0.1, 0.8);

    /// <summary>The core and tube errors in a line.</summary>
    public override string ToString() => $"core {Core}, tube {Tube} (median / 90th percentile)";

    /// <summary>Another speed from the same survey, against the same truth.</summary>
    internal Score Of(SpeedMap other) => other == Recovered ? this : new(other, Medium, TrueRays);

    /// <summary>The true rays alone, which the scores of one survey can share.</summary>
    internal static RayMap RaysOf(Medium medium, double time, Aperture aperture) =>
        medium.TraceRays(time, aperture, Intervals + 1, Intervals + 1);

    internal IEnumerable<(double X1, double X2)> Points(double halfWidth, double earliest, double latest)
    {
        int side = (int)Math.Round((1 - halfWidth) * Intervals / 2);
        for (int i = (int)Math.Round(earliest * Intervals); i <= Math.Round(latest * Intervals); i++)
            for (int k = side; k <= Intervals - side; k++) yield return (TrueRays.X1[i, k], TrueRays.X2[i, k]);
    }
}
