using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>A clean start for the refinement: wild values at the edge of the tube would lead it astray.</summary>
internal static class StartingModel
{
    /// <summary>
    /// Averages log c over ever smaller neighbourhoods, each point by how far it is trusted. Where a neighbourhood holds too
    /// little, the larger one stands, which also continues the speed beyond the tube.
    /// </summary>
    /// <param name="start">The speed map.</param>
    /// <param name="depth">The depth that waves reach in the observation time.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Medium From(SpeedMap start, double depth, CancellationToken cancellation)
    {
        var aperture = start.Aperture;
        var estimate = start.EstimateError(cancellation);
        double lateral = Math.Max(depth, aperture.HalfWidth), typical = Typical(start);
        double doubt = Math.Max(0.3, 3 * start.MedianErrorEstimate);
        var x1 = Axis.Between(aperture.From - 2 * lateral, aperture.To + 2 * lateral, 241);
        var x2 = Axis.Between(0, -2.5 * depth, 121);
        var logs = Field.From("", x1, x2, (x, z) => Math.Log(start.At(x, z) / typical)).Values;
        var trust = logs.MapIndexed((j, i, log) => !(Math.Abs(log) < 2) ? 0
            : 1 / (1 + Math.Pow(double.MaxNumber(0, (estimate?.At(x1[i], x2[j]) ?? 0) / doubt), 4)), Zeros.Include);
        var weighted = logs.MapIndexed((j, i, log) => trust.At(j, i) > 0 ? log * trust.At(j, i) : 0);
        var model = Matrix<double>.Build.Dense(x2.Count, x1.Count);
        foreach (var (across, down, least) in new[] { (64.0, 24.0, 1e-9), (32.0, 3.0, 1e-3), (8.0, 3.0, 1e-2), (2.0, 0.8, 0.2) })
        {
            var known = Gaussian.Smooth(trust, across, down);
            var lacking = least * (1.0001 - known);
            model = (Gaussian.Smooth(weighted, across, down) + lacking.PointwiseMultiply(model)).PointwiseDivide(known + lacking);
        }
        // The deeper, the less the aperture can tell of changes along the boundary. What the start claims there would stay.
        for (int j = 0; j < x2.Count; j++)
            model.SetRow(j, Gaussian.Smooth(model.Row(j).ToArray(), 0.6 * x2[j] * x2[j] / aperture.HalfWidth / x1.Step));
        return Continued(new("", x1, x2, typical * Gaussian.Smooth(model, 0.7, 0.6).PointwiseExp()));
    }

    /// <summary>A speed on a grid as a medium, which keeps its edge values beyond the grid.</summary>
    public static Medium Continued(Field speed)
    {
        return Medium.FromSpeed((x1, x2) => speed.AtIndex(Within(speed.X1, x1), Within(speed.X2, x2)), "the refined model");

        static double Within(Axis axis, double x) => Math.Clamp(axis.IndexOf(x), 0, axis.Count - 1);
    }

    /// <summary>The median speed.</summary>
    public static double Typical(SpeedMap start)
    {
        double median = start.Speed.Values.Enumerate().Where(speed => speed > 0 && double.IsFinite(speed)).Median();
        Check.That(median > 0, $"The speed map to be refined holds no positive speed.");
        return median;
    }
}
