namespace BcNotebooks;

/// <summary>Measures the speed just below the boundary from the onset of the response.</summary>
/// <remarks>
/// In a uniform medium the flux summed over the boundary is ∫ f_t dγ / c, whatever the control f. While the pulse is
/// being sent, the waves have met only the medium near the surface, so that relation gives its speed.
/// </remarks>
internal static class SurfaceSpeed
{
    /// <summary>The standard deviation of the window for the mean speed, as a part of L.</summary>
    private const double WidthForMean = 0.7;

    /// <summary>
    /// The flux is summed up to this part of L beside the shapes. Further out there is only noise yet.
    /// </summary>
    private const double Margin = 0.2;

    /// <summary>The speed averaged over the aperture.</summary>
    public static double Mean(Survey survey) =>
        Near(survey, survey.Aperture.Center, survey.Aperture.HalfWidth * WidthForMean);

    /// <summary>The speed under a Gaussian window. It is negative if the response has the wrong sign.</summary>
    /// <remarks>
    /// The control is the mixture of shapes that comes closest to the window. Both sides of the relation are integrated
    /// twice in time, against noise, until most of the pulse has been sent.
    /// </remarks>
    public static double Near(Survey survey, double position, double width)
    {
        var shares = SharesOf(survey, x => Gaussian.At((x - position) / width));
        int end = Math.Min(SamplesUntilMostIsSent(survey.Pulse), survey.RecordLength / 2);
        int margin = (int)Math.Ceiling(Margin * survey.Aperture.HalfWidth / survey.Receivers.Step);
        int from = Math.Max(0, survey.Sources.First - margin);
        int to = Math.Min(survey.Receivers.Count, survey.Sources.End + margin);
        double sent = 0, flux = 0;
        for (int n = 0; n < end; n++)
        {
            sent += (survey.Pulse[n] + survey.Pulse[n + 1]) / 2;
            for (int l = 0; l < shares.Count; l++) flux += shares[l] * (end - n) * Sum(survey.Snapshot(l, n)[from..to]);
        }
        return shares * survey.Shapes.RowSums() * sent / (flux * survey.Times.Step);
    }

    /// <summary>The share of each shape in the mixture that comes closest to a profile, by least squares.</summary>
    public static Vector<double> SharesOf(Survey survey, Func<double, double> profile)
    {
        // The ridge keeps the matrix definite if the shapes are nearly dependent.
        const double Ridge = 1e-6;
        var wanted = Vector<double>.Build.Dense(survey.Receivers.Count, i => profile(survey.Receivers[i]));
        double[][] shapes = survey.Shapes.ToRowArrays();
        var mass = Matrix<double>.Build.DenseOfRowArrays(MatrixProduct.Of(shapes, shapes));
        var ridge = Matrix<double>.Build.DenseIdentity(mass.RowCount) * Ridge * mass.Trace() / mass.RowCount;
        return (mass + ridge).Cholesky().Solve(survey.Shapes * wanted);
    }

    /// <summary>Counts until the pulse's integral first nears its peak. That serves a Ricker pulse too.</summary>
    private static int SamplesUntilMostIsSent(Vector<double> pulse)
    {
        const double NearPeak = 0.9;
        double sum = 0;
        double[] integral = [.. pulse.Select(value => Math.Abs(sum += value))];
        double most = NearPeak * integral.Max();
        return 1 + Array.FindIndex(integral, value => value >= most);
    }

    private static double Sum(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values) sum += value;
        return sum;
    }
}
