namespace BcNotebooks;

/// <summary>The true rays of a medium.</summary>
public static class RayTracing
{
    /// <summary>
    /// A ray takes at least this many Runge–Kutta steps. In a linear medium it is then right to 10⁻⁸.
    /// </summary>
    private const int StepsPerRay = 400;

    /// <summary>The number of points on a ray where the caller does not choose it.</summary>
    private const int UsualPoints = 41;

    /// <summary>A generous bound on the numbers of rays and of points.</summary>
    private const int MostCount = 10_000;

    /// <summary>
    /// Traces the rays that leave the aperture at a right angle, for travel times from 0 to T: dx/dξ = c n, and the
    /// direction n turns towards the slower side at the rate ∇c · n⊥. Integrated by the classical Runge–Kutta method.
    /// </summary>
    public static RayMap TraceRays(
        this Medium medium, double observationTime, Aperture? aperture = null, int rays = 41, int points = 41)
    {
        var starts = (aperture ?? Aperture.Unit).Points(Check.Between(rays, 2, MostCount));
        return TraceRays(medium, Boundary.Line(starts), observationTime, points);
    }

    /// <summary>The rays that run inwards from a ring, for travel times from 0 to the given one.</summary>
    public static RayMap TraceRays(this Medium medium, Ring ring, double time)
    {
        const int Rays = 96;
        var immersed = medium.InWater(ring);
        return TraceRays(immersed, Boundary.Circle(immersed.Bath!, Rays), time, UsualPoints);
    }

    /// <summary>
    /// The wave front at a time: the edge of the paper's Ω^T_σ, from the boundary on the left to the boundary on the
    /// right. It joins the ends of the normal rays, of the fans from the ends of σ, and of rays that first creep along
    /// the boundary. Rays that leave the medium are dropped. Where rays cross, the line has loops, which lie behind the
    /// first arrival.
    /// </summary>
    public static IReadOnlyList<(double X1, double X2)> TraceFront(
        this Medium medium, double time, Aperture? aperture = null)
    {
        // The numbers of rays in each fan, and of steps along the boundary. They only set how smooth the line is.
        const int Fan = 60, Creeping = 20;
        Check.Positive(time);
        aperture ??= Aperture.Unit;
        var normal = aperture.Points(2 * Fan + 1).ToArray().Select(start => (Start: start, Angle: 0.0, Time: time));
        var rays = Beside(aperture.From, side: -1).Reverse().Concat(normal).Concat(Beside(aperture.To, side: 1));
        return [.. from ray in rays
                   let path = Trace(medium, new(ray.Start, 0), ray.Angle, Axis.Between(0, ray.Time, UsualPoints))
                   where path.All(point => point.X2 <= 0)
                   select (path[^1].X1, path[^1].X2)];

        // The fan from one end of σ, then rays that creep outwards along the boundary before they leave it.
        IEnumerable<(double Start, double Angle, double Time)> Beside(double start, int side)
        {
            for (int k = 1; k <= Fan; k++) yield return (start, side * Math.PI / 2 * ((double)k / Fan), time);
            for (int k = Creeping - 1; k > 0; k--)
            {
                // One step along the boundary, by the midpoint rule.
                double step = side * time / Creeping;
                start += step * medium.SpeedAt(start + step / 2 * medium.SpeedAt(start, 0), 0);
                yield return (start, side * Math.PI / 2, time * k / Creeping);
            }
        }
    }

    /// <summary>The rays that leave the points of a boundary along its inward normals.</summary>
    internal static RayMap TraceRays(Medium medium, Boundary starts, double observationTime, int points)
    {
        var times = Axis.Between(0, Check.Positive(observationTime), Check.Between(points, 2, MostCount));
        Matrix<double> x1 = Matrix<double>.Build.Dense(points, starts.Count), x2 = x1.Clone();
        for (int k = 0; k < starts.Count; k++)
        {
            Interruption.ThrowIfRequested();
            // A normal that points straight up has the angle π/2, and its ray runs straight down.
            var path = Trace(medium, starts.Point(k), starts.Normal(k).Angle - Math.PI / 2, times);
            for (int i = 0; i < points; i++) (x1[i, k], x2[i, k]) = (path[i].X1, path[i].X2);
        }
        return new(starts, times.ToArray(), x1, x2, observationTime);
    }

    /// <summary>One ray from the boundary. Its angle is measured from straight down, towards larger x¹.</summary>
    private static State[] Trace(Medium medium, PlaneVector start, double angle, Axis times)
    {
        int substeps = (StepsPerRay + times.Count - 2) / (times.Count - 1);
        double step = times.Step / substeps;
        var path = new State[times.Count];
        var state = path[0] = new(start.X1, start.X2, angle);
        for (int n = 1; n <= (times.Count - 1) * substeps; n++)
        {
            State a = Rate(state), b = Rate(state.Plus(step / 2, a));
            State c = Rate(state.Plus(step / 2, b)), d = Rate(state.Plus(step, c));
            state = state.Plus(step / 6, a).Plus(step / 3, b).Plus(step / 3, c).Plus(step / 6, d);
            if (n % substeps == 0) path[n / substeps] = state;
        }
        return path;

        State Rate(State at)
        {
            // The gradient across the ray is a central difference, over this small part of a step.
            const double OffsetInSteps = 1e-3;
            double speed = medium.CheckedSpeedAt(at.X1, at.X2), offset = OffsetInSteps * speed * step;
            var (sin, cos) = Math.SinCos(at.Angle);
            double across = medium.SpeedAt(at.X1 + offset * cos, at.X2 + offset * sin)
                - medium.SpeedAt(at.X1 - offset * cos, at.X2 - offset * sin);
            return new(speed * sin, -speed * cos, -across / (2 * offset));
        }
    }

    private readonly record struct State(double X1, double X2, double Angle)
    {
        public State Plus(double time, State rate) =>
            new(X1 + time * rate.X1, X2 + time * rate.X2, Angle + time * rate.Angle);
    }
}
