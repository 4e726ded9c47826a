namespace BcNotebooks;

/// <summary>The speed just below the boundary, from the youngest part of the record.</summary>
internal static class SurfaceSpeed
{
    /// <summary>Averaged over the aperture.</summary>
    public static double Mean(Survey survey) => Near(survey, survey.Aperture.Centre, survey.Aperture.HalfWidth * 0.7);

    /// <summary>
    /// In a uniform medium the flux summed over the boundary is ∫ f_t dγ / c, whatever the control f. This takes for f the
    /// sum of shapes that comes closest to a Gaussian window, until most of the pulse has been sent, and integrates twice in
    /// time against noise. The result is negative if the response has the wrong sign.
    /// </summary>
    public static double Near(Survey survey, double position, double width)
    {
        var window = Vector<double>.Build.Dense(survey.Receivers.Count, i => Math.Exp(-Math.Pow((survey.Receivers[i] - position) / width, 2) / 2));
        var mass = survey.Shapes.TransposeAndMultiply(survey.Shapes);
        var shares = (mass + Matrix<double>.Build.DenseIdentity(mass.RowCount) * 1e-6 * mass.Trace() / mass.RowCount).Cholesky().Solve(survey.Shapes * window);
        double whole = survey.Pulse.L1Norm(), sent = 0, flux = 0, sum = 0;
        int end = 0;
        for (; sum < 0.9 * whole; end++) sum += Math.Abs(survey.Pulse[end]);
        end = Math.Min(end, survey.RecordLength / 2);
        var (first, last) = survey.Sources;
        int reach = (int)Math.Ceiling(0.2 * survey.Aperture.HalfWidth / survey.Receivers.Step);
        for (int n = 0; n < end; n++)
        {
            sent += (survey.Pulse[n] + survey.Pulse[n + 1]) / 2;
            for (int l = 0; l < shares.Count; l++)
                flux += shares[l] * (end - n) * Sum(survey.Snapshot(l, n)[Math.Max(0, first - reach)..Math.Min(survey.Receivers.Count, last + reach)]);
        }
        return shares * survey.Shapes.RowSums() * sent / (flux * survey.Times.Step);
    }

    private static double Sum(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values) sum += value;
        return sum;
    }
}
