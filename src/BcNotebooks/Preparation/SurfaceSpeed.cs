namespace BcNotebooks;

/// <summary>The speed just below the boundary, from the youngest part of the record.</summary>
internal static class SurfaceSpeed
{
    /// <summary>Averaged over the aperture.</summary>
    public static double Mean(Survey survey) => Near(survey, survey.Aperture.Center, survey.Aperture.HalfWidth * 0.7);

    /// <summary>
    /// In a uniform medium the flux summed over the boundary is ∫ f_t dγ / c, whatever the control f. This takes for f the
    /// sum of shapes that comes closest to a Gaussian window, until most of the pulse has been sent, and integrates twice in
    /// time against noise. The result is negative if the response has the wrong sign.
    /// </summary>
    public static double Near(Survey survey, double position, double width)
    {
        var shares = SharesOf(survey, x => Math.Exp(-Math.Pow((x - position) / width, 2) / 2));
        int end = Math.Min(SamplesOfMostOf(survey.Pulse), survey.RecordLength / 2);
        int reach = (int)Math.Ceiling(0.2 * survey.Aperture.HalfWidth / survey.Receivers.Step);
        var heard = Math.Max(0, survey.Sources.First - reach)..Math.Min(survey.Receivers.Count, survey.Sources.End + reach);
        double sent = 0, flux = 0;
        for (int n = 0; n < end; n++)
        {
            sent += (survey.Pulse[n] + survey.Pulse[n + 1]) / 2;
            for (int l = 0; l < shares.Count; l++) flux += shares[l] * (end - n) * Sum(survey.Snapshot(l, n)[heard]);
        }
        return shares * survey.Shapes.RowSums() * sent / (flux * survey.Times.Step);
    }

    /// <summary>The mixture of the shapes that comes closest to a profile.</summary>
    public static Vector<double> SharesOf(Survey survey, Func<double, double> profile)
    {
        var window = Vector<double>.Build.Dense(survey.Receivers.Count, i => profile(survey.Receivers[i]));
        double[][] shapes = survey.Shapes.ToRowArrays();
        var mass = Matrix<double>.Build.DenseOfRowArrays(MatrixProduct.Of(shapes, shapes));
        var ridge = Matrix<double>.Build.DenseIdentity(mass.RowCount) * 1e-6 * mass.Trace() / mass.RowCount;
        return (mass + ridge).Cholesky().Solve(survey.Shapes * window);
    }

    /// <summary>Of a pulse that swings both ways, this is until its integral first nears its peak.</summary>
    private static int SamplesOfMostOf(Vector<double> pulse)
    {
        double sum = 0;
        double[] integral = [.. pulse.Select(value => Math.Abs(sum += value))];
        double most = 0.9 * integral.Max();
        return 1 + Array.FindIndex(integral, value => value >= most);
    }

    private static double Sum(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values) sum += value;
        return sum;
    }
}
