namespace BcNotebooks;

/// <summary>
/// Noise calls for a large α, and a large α bends the rays: the damped waves cannot fill the regions beside σ, and the misfit
/// leaks into the images. Most of that bias is the same in any medium, so it is measured where the answer is known.
/// </summary>
internal sealed class UniformBias
{
    private readonly GramSystem _gram;
    private readonly double _speed;
    private readonly Images _raw;

    private UniformBias(GramSystem gram, double speed, double alpha, CancellationToken cancellation)
    {
        (_gram, _speed) = (gram, speed);
        _raw = gram.Solve(alpha, cancellation).Images();
    }

    /// <summary>Runs the method, with the same controls and α, on a uniform medium with the survey's surface speed.</summary>
    public static UniformBias? Of(Solution solution, CancellationToken cancellation)
    {
        var survey = solution.Gram.Survey;
        double speed = SurfaceSpeed.Mean(survey);
        // A speed that the receivers could not have followed is no measurement.
        if (!(speed > 0 && speed * survey.ObservationTime < 8 * (survey.Receivers.End - survey.Receivers.Start))) return null;
        var gram = GramSystem.AsMeasured(UniformResponse.Like(survey, speed, cancellation), cancellation);
        return new(gram, speed, solution.Alpha, cancellation);
    }

    public UniformBias WithAlpha(double alpha, CancellationToken cancellation) => new(_gram, _speed, alpha, cancellation);

    /// <summary>Moves each point as far as the same point of the uniform medium must move to be right.</summary>
    public RayMap Corrected(RayMap rays, Smoothing smoothing)
    {
        var uniform = _raw.Smooth(smoothing).RayMap();
        if (uniform.TravelTimes.Count != rays.TravelTimes.Count) return rays;
        return new(rays.Starts, rays.TravelTimes,
            rays.X1.MapIndexed((i, k, x1) => x1 + rays.Starts[k] - uniform.X1.At(i, k)),
            rays.X2.MapIndexed((i, k, x2) => x2 * -_speed * rays.TravelTimes[i] / uniform.X2.At(i, k)), rays.ObservationTime);
    }
}
