using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// A wave changes little from one receiver to the next. One that is silent or upside down between its neighbours is faulty.
/// </summary>
internal static class FaultyReceivers
{
    private const int Blocks = 16, Neighbours = 12;

    public static PreparedSurvey Repair(PreparedSurvey prepared)
    {
        var survey = prepared.Survey;
        double[][] heard = SlowParts(survey);
        double[] energy = Array.ConvertAll(heard, part => Simd.Dot(part, part));
        int[] all = [.. Enumerable.Range(0, energy.Length)];
        double faint = 1e-7 * energy.Max();
        int[] dead = [.. all.Where(i => Math.Min(Loudest(i, -1), Loudest(i, 1)) is var around && around > faint
            && (energy[i] == 0 || (energy[i] < 0.1 * around && Math.Abs(Likeness(i, i - 1)) + Math.Abs(Likeness(i, i + 1)) < 0.5
                && Clear(i, -1) && Clear(i, 1))))];
        int[] live = [.. all.Except(dead)], reversed = Reversed();
        if (reversed.Length > 0)
            prepared = prepared.Repaired(Repairs.Receivers, $"{Named(reversed)} reversed.", Faults.Turned,
                given => Changed(given, row => Array.ForEach(reversed, i => row[i] = -row[i])));
        if (dead.Length > 0)
            prepared = prepared.Repaired(Repairs.Receivers, $"{Named(dead)} dead.", Faults.Filled,
                given => Filled(given, dead, live));
        return prepared;

        string Named(int[] receivers) => Faults.Name("receiver", receivers, survey.Receivers);

        double Loudest(int i, int side) =>
            Enumerable.Range(1, Neighbours).Max(step => energy.ElementAtOrDefault(i + side * step));

        // A receiver that holds only noise is called dead only between receivers that hold a wave.
        bool Clear(int i, int side) =>
            Enumerable.Range(1, Neighbours).Any(step => Likeness(i + side * step, i + side * (step + 1)) > 0.7);

        double Likeness(int a, int b) => energy.ElementAtOrDefault(a) > faint && energy.ElementAtOrDefault(b) > faint
            ? Simd.Dot(heard[a], heard[b]) / Math.Sqrt(energy[a] * energy[b]) : 0;

        // The sign changes between two neighbours that are clearly opposite, and most receivers are right.
        int[] Reversed()
        {
            var columns = survey.Shapes.NormalizeRows(2);
            double alike = all.Skip(1).Sum(i => columns.Column(i) * columns.Column(i - 1)) / columns.RowCount;
            double opposite = -Math.Max(0.4, 5 / Math.Sqrt(heard[0].Length));
            var (turned, sign) = (new List<int>(), 1);
            foreach (var (before, i) in live.Zip(live.Skip(1)))
                if ((sign *= alike > 0.7 && i - before <= 2 && Likeness(before, i) < opposite ? -1 : 1) < 0) turned.Add(i);
            bool most = 2 * turned.Sum(i => energy[i]) > energy.Sum();
            return [.. (most ? live.Except(turned) : turned).Where(i => energy[i] > faint)];
        }
    }

    /// <summary>For each receiver, the sums of its traces over some blocks of time up to T.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] SlowParts(Survey survey)
    {
        int count = survey.Receivers.Count, half = survey.RecordLength / 2, blocks = Math.Min(Blocks, half);
        double[][] sums = [.. Enumerable.Range(0, survey.Samples.Length * blocks).Select(_ => new double[count])];
        var row = new double[count];
        for (int l = 0; l < survey.Samples.Length; l++)
            for (int n = 0; n < half; n++)
            {
                Simd.Widen(survey.Snapshot(l, n), row);
                Simd.AddScaled(sums[l * blocks + n * blocks / half], 1, row);
            }
        return Simd.Transposed(sums);
    }

    /// <summary>
    /// First by interpolation along the line. Near a shape the flux is too sharp for that, so it is done again for the difference
    /// from what the neighbouring shapes suggest. Then reciprocity, Σ φ_k R_l = Σ φ_l R_k over the receivers, corrects the traces
    /// by least squares.
    /// </summary>
    private static float[][] Filled(Survey survey, int[] dead, int[] live)
    {
        double[] positions = Array.ConvertAll(live, i => (double)i);
        double[][] units = Matrix<double>.Build.DenseIdentity(live.Length).ToRowArrays();
        var weights = Array.ConvertAll(dead,
            i => Lagrange.Cubic(positions, units, i).Index().Where(pair => pair.Item != 0).ToArray());
        float[][] filled = Changed(survey, row =>
        {
            for (int d = 0; d < dead.Length; d++) row[dead[d]] = (float)weights[d].Sum(pair => pair.Item * row[live[pair.Index]]);
        });
        for (int round = 0; round < 3; round++)
        {
            var guess = Faults.Guess(survey.WithSamples(filled), [.. Enumerable.Range(0, filled.Length)]);
            filled = Array.ConvertAll(filled, samples => samples.ToArray());
            for (int l = 0; l < filled.Length; l++)
                foreach (var (i, near) in dead.Zip(weights))
                {
                    double[] trace = guess(l, i);
                    foreach (var (at, weight) in near) Simd.AddScaled(trace, -weight, guess(l, live[at]));
                    for (int n = 0, count = survey.Receivers.Count; n < trace.Length; n++)
                        filled[l][n * count + i] =
                            (float)(trace[n] + near.Sum(pair => pair.Item * filled[l][n * count + live[pair.Index]]));
                }
        }
        var there = Matrix<double>.Build.DenseOfColumnVectors(dead.Select(survey.Shapes.Column));
        var ridge = Matrix<double>.Build.DenseIdentity(dead.Length) * 0.01 * Math.Pow(survey.Shapes.ColumnNorms(2).Maximum(), 2);
        var inverse = there * (there.TransposeThisAndMultiply(there) + ridge).Inverse();
        var halved = Matrix<double>.Build.DenseIdentity(there.RowCount) - inverse.TransposeAndMultiply(there) / 2;
        Faults.Correct(survey, filled, (mismatch, row) =>
        {
            var change = halved * mismatch * inverse;
            for (int l = 0; l < change.RowCount; l++)
                for (int d = 0; d < dead.Length; d++) row(l)[dead[d]] += (float)change.At(l, d);
        });
        return filled;
    }

    private static float[][] Changed(Survey survey, Action<float[]> change)
    {
        var row = new float[survey.Receivers.Count];
        return Array.ConvertAll(survey.Samples, samples =>
        {
            var changed = new float[samples.Length];
            for (int at = 0; at < samples.Length; at += row.Length)
            {
                Array.Copy(samples, at, row, 0, row.Length);
                change(row);
                row.CopyTo(changed, at);
            }
            return changed;
        });
    }
}
