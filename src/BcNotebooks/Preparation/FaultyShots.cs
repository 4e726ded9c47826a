using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Every shape sends in about as much energy for its size. One that sends in none is dead, and one that takes it out is reversed.
/// </summary>
internal static class FaultyShots
{
    public static PreparedSurvey Repair(PreparedSurvey prepared)
    {
        var (survey, squares) = (prepared.Survey, prepared.Survey.Shapes.PointwisePower(2));
        int[] all = [.. Enumerable.Range(0, survey.Samples.Length)];
        double[] sent = Array.ConvertAll(all, l => SurveyChecks.Rise(survey, l) / squares.Row(l).Sum());
        var centres = Faults.Centres(survey);
        double usual = sent.Where(energy => energy != 0).Median();
        int[] dead = [.. all.Where(l => Math.Abs(sent[l] / usual) < 0.05)],
            reversed = [.. all.Except(dead).Where(l => sent[l] / usual < 0)];
        if (reversed.Length > 0)
        {
            string fault = $"{Faults.Name("shot", reversed, centres.At)} reversed.";
            prepared = prepared.Repaired(Repairs.Shots, fault, Faults.Turned, given => Turned(given, reversed));
        }
        if (dead.Length == 0) return prepared;
        string deadShots = Faults.Name("shot", dead, centres.At);
        Check.That(3 * dead.Length <= all.Length,
            $"{deadShots} dead, too many to fill in. Record them again, or leave those shapes out.");
        return prepared.Repaired(Repairs.Shots, $"{deadShots} dead.", Faults.Filled,
            given => Filled(given, dead, [.. all.Except(dead)]));
    }

    private static float[][] Turned(Survey survey, int[] reversed) =>
    [
        .. survey.Samples.Select((samples, shape) =>
            reversed.Contains(shape) ? Array.ConvertAll(samples, value => -value) : samples),
    ];

    /// <summary>
    /// The responses of the nearest live shapes, moved along the line, give a first one. By reciprocity, its products with all
    /// live shapes are known exactly, and are then set to that.
    /// </summary>
    private static float[][] Filled(Survey survey, int[] dead, int[] live)
    {
        float[][] samples = [.. survey.Samples];
        var guess = Faults.Guess(survey, live);
        foreach (int l in dead)
            samples[l] = [.. Simd.Transposed([.. Enumerable.Range(0, survey.Receivers.Count).Select(i => guess(l, i))])
                .SelectMany(row => row).Select(value => (float)value)];
        var shapes = Matrix<double>.Build.DenseOfRowVectors(live.Select(survey.Shapes.Row));
        double[][] duals = shapes.TransposeAndMultiply(shapes).Cholesky().Solve(shapes).ToRowArrays();
        Faults.Correct(survey, samples, (mismatch, row) =>
        {
            foreach (int l in dead)
            {
                var change = new double[survey.Receivers.Count];
                for (int k = 0; k < live.Length; k++) Simd.AddScaled(change, mismatch.At(l, live[k]), duals[k]);
                for (int i = 0; i < change.Length; i++) row(l)[i] += (float)change[i];
            }
        });
        return samples;
    }
}
