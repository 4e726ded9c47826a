using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Finds and repairs the dead and reversed shots of a survey. Every shape sends in about as much energy for its size.
/// One that sends in none is dead, and one that takes energy out is reversed.
/// </summary>
internal static class FaultyShots
{
    /// <summary>A dead shot has less than this part of the median energy. The bound leaves room for noise.</summary>
    private const double Dead = 0.05;

    /// <summary>At most one shot in so many is filled in, since each needs live neighbours.</summary>
    private const int ShotsPerDeadOne = 3;

    public static PreparedSurvey Repair(PreparedSurvey prepared)
    {
        var survey = prepared.Survey;
        var squares = survey.Shapes.PointwisePower(2);
        int[] all = [.. Enumerable.Range(0, survey.Samples.Length)];
        double[] energies = Array.ConvertAll(all, l => SurveyChecks.EnergySentIn(survey, l) / squares.Row(l).Sum());
        double usual = energies.Where(energy => energy != 0).Median();
        int[] dead = [.. all.Where(l => Math.Abs(energies[l] / usual) < Dead)], live = [.. all.Except(dead)];
        int[] reversed = [.. live.Where(l => energies[l] / usual < 0)];
        if (reversed.Length > 0)
            prepared = prepared.Repaired(Repairs.Shots, Describe(reversed, "reversed"), Faults.Turned,
                given => given.MapSamples((l, _, value) => reversed.Contains(l) ? -value : value));
        if (dead.Length == 0) return prepared;
        Check.That(ShotsPerDeadOne * dead.Length <= all.Length,
            $"{Describe(dead, "dead, too many to fill in")} Record them again, or leave those shapes out.");
        return prepared.Repaired(Repairs.Shots, Describe(dead, "dead"), Faults.Filled,
            given => Filled(given, dead, live));

        string Describe(int[] faulty, string state) =>
            Faults.Describe("shot", faulty, Faults.Centres(survey).At, state);
    }

    /// <summary>
    /// The responses of the nearest live shapes, moved along the line, give a first estimate. Reciprocity tells its
    /// products with all live shapes exactly, so it then gets the least change that makes them right.
    /// </summary>
    private static float[][] Filled(Survey survey, int[] dead, int[] live)
    {
        int count = survey.Receivers.Count;
        float[][] samples = [.. survey.Samples];
        var estimate = Faults.TraceFromNeighbours(survey, live);
        foreach (int l in dead)
        {
            double[][] traces = [.. Enumerable.Range(0, count).Select(i => estimate(l, i))];
            samples[l] = [.. Simd.Transposed(traces).SelectMany(Simd.Narrowed)];
        }

        // Each dual has the product 1 with its own live shape, and 0 with the others.
        var liveShapes = Matrix<double>.Build.DenseOfRowVectors(live.Select(survey.Shapes.Row));
        double[][] duals = liveShapes.TransposeAndMultiply(liveShapes).Cholesky().Solve(liveShapes).ToRowArrays();
        double[][] shapes = survey.Shapes.ToRowArrays();
        for (int n = 0; n < survey.RecordLength; n++)
        {
            var gap = Faults.ReciprocityGap(shapes, samples, n);
            foreach (int l in dead)
            {
                var change = new double[count];
                for (int k = 0; k < live.Length; k++) Simd.AddScaled(change, gap.At(l, live[k]), duals[k]);
                for (int i = 0; i < count; i++) samples[l][n * count + i] += (float)change[i];
            }
        }
        return samples;
    }
}
