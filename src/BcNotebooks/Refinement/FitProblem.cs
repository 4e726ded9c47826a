using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>What stays the same throughout a refinement: the signals to match, the start, and the allowed changes.</summary>
internal sealed class FitProblem
{
    private readonly Medium _start;
    private readonly Dictionary<int, Probes> _probes = [];

    public FitProblem(Survey survey, SpeedMap start, CancellationToken cancellation, Repairs skip = Repairs.None)
    {
        // With fewer samples the filter is longer than the first stage's record.
        Check.That(survey.ObservationTime / survey.Times.Step > 6.5,
            $"A refinement needs at least 7 samples in the observation time. Use a longer time, or sample more finely.");
        // Filling in restores the tails of shapes that were cut off with the receivers.
        var prepared = survey.Prepare(Repairs.Muting | skip, cancellation);
        Survey = survey.Conversion?.RecordedBand ?? prepared.Survey;
        Findings = prepared.FindingList;
        Depth = RecoveredMedium.Typical(start) * survey.ObservationTime;
        double surface = prepared.SurfaceSpeed * survey.ObservationTime;
        double time = survey.ObservationTime;
        bool overlaps = start.Aperture.From < survey.Aperture.To && start.Aperture.To > survey.Aperture.From;
        Check.That(overlaps && Depth / surface is > 0.1 and < 10,
            $"The speed map does not belong to this survey: it lies elsewhere, or its typical speed {Depth / time:G4} "
            + $"is far from the survey's {surface / time:G4}. Are both in the same units?");
        _start = CleanStart(start, cancellation);
        Space = new(survey.Aperture, Depth);
        Slow = SlowSpeedOf(start);
    }

    public Survey Survey { get; }

    /// <summary>What is known about the data.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The depth that waves reach in the observation time.</summary>
    public double Depth { get; }

    /// <summary>The slow speed of the start, which sets the cell size.</summary>
    public double Slow { get; }

    public ModelSpace Space { get; }

    /// <summary>A speed that only a tenth of a map falls below, unless that is under half its typical speed.</summary>
    public static double SlowSpeedOf(SpeedMap map) => Math.Max(
        map.Speed.Values.Enumerate().Where(speed => speed > 0).Quantile(0.1), RecoveredMedium.Typical(map) / 2);

    /// <summary>At most so many probes. Stages that need the same number share them.</summary>
    public Probes ProbesOf(int most, CancellationToken cancellation) =>
        _probes.TryGetValue(most, out var known) ? known : _probes[most] = new(Survey, most, cancellation);

    /// <summary>From coefficients to the speed on a grid, row by row; and the bumps on that grid.</summary>
    public (Func<double[], double[]> Speeds, ModelSpace.Sampled Bumps) On(Axis x1, Axis x2)
    {
        double[] start = _start.Sample(x1, x2).Values.ToRowMajorArray();
        var bumps = Space.On(x1, x2);
        return (Speeds, bumps);

        double[] Speeds(double[] coefficients)
        {
            double[] speeds = bumps.Expand(coefficients);
            for (int at = 0; at < speeds.Length; at++) speeds[at] = start[at] * Math.Exp(speeds[at]);
            return speeds;
        }
    }

    public Field Speed(double[] coefficients, Axis x1, Axis x2) =>
        new("speed", x1, x2, Matrix<double>.Build.DenseOfRowMajor(x2.Count, x1.Count, On(x1, x2).Speeds(coefficients)));

    /// <summary>The model as a medium, on a grid that is good enough for rays and travel times.</summary>
    public Medium Model(double[] coefficients)
    {
        var x1 = Axis.Between(Survey.Aperture.From - 2 * Depth, Survey.Aperture.To + 2 * Depth, 401);
        return RecoveredMedium.Continued(Speed(coefficients, x1, Axis.Between(0, -2 * Depth, 161)));
    }

    /// <summary>
    /// Doubtful values at the edge of the tube would lead the fit astray. And the deeper, the less the aperture can tell of
    /// changes along the boundary, so what the start claims there would stay. That holds less under an aperture that is much
    /// wider than the depth.
    /// </summary>
    private Medium CleanStart(SpeedMap start, CancellationToken cancellation)
    {
        var estimate = start.EstimateError(cancellation);
        double doubt = Math.Max(0.3, 3 * start.MedianErrorEstimate);
        double halfWidth = start.Aperture.HalfWidth, narrow = Math.Min(1, 2 * Math.Pow(Depth / halfWidth, 2));
        return RecoveredMedium.From(start,
            (x1, x2) => 1 / (1 + Math.Pow(double.MaxNumber(0, (estimate?.At(x1, x2) ?? 0) / doubt), 4)),
            x2 => 0.8 * narrow * x2 * x2 / halfWidth);
    }
}
