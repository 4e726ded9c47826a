namespace BcNotebooks;

/// <summary>What the repairs of receivers and shots share.</summary>
internal static class Faults
{
    public const string Turned = "The traces were turned round.", Filled = "The traces were filled in from the neighbours.";

    /// <summary>A fault whose repair the user has skipped.</summary>
    public static Finding Left(string fault) => Finding.Fault($"{fault} That was left as it is, as asked.");

    /// <summary>Such as "The receivers 3 and 4 (counted from 0; at x1 = 0.1, 0.2) are".</summary>
    public static string Name(string kind, int[] indices, Axis positions) => Name(kind, indices, i => positions[i]);

    public static string Name(string kind, int[] indices, Func<int, double> position)
    {
        const int Most = 30;
        string more = indices.Length > Most ? Invariant($" and {indices.Length - Most} more") : "";
        string places = string.Join(", ", indices.Take(Most).Select(i => Invariant($"{Math.Round(position(i), 12) + 0:G7}")));
        return $"The {kind}{(indices.Length > 1 ? "s" : "")} {string.Join(", ", indices.Take(Most))}{more} "
            + $"(counted from 0; at x1 = {places}) {(indices.Length > 1 ? "are" : "is")}";
    }

    /// <summary>Where along the line each shape lies.</summary>
    public static Vector<double> Centres(Survey survey) =>
        survey.Shapes.PointwisePower(2).NormalizeRows(1) * Vector<double>.Build.Dense(survey.Receivers.ToArray());

    /// <summary>
    /// A guess at the trace of a shape at a receiver: the mean of what the two nearest of the other shapes gave at the same
    /// distance from themselves.
    /// </summary>
    public static Func<int, int, double[]> Guess(Survey survey, int[] others)
    {
        double[] positions = new Axis(0, 1, survey.Receivers.Count).ToArray(),
            centres = [.. Centres(survey) / survey.Receivers.Step];
        var traces = Array.ConvertAll(centres, _ => (double[][]?)null);
        return (shape, receiver) =>
        {
            int[] nearest = [.. others.Where(k => k != shape).OrderBy(k => Math.Abs(centres[k] - centres[shape])).Take(2)];
            var mean = new double[survey.Times.Count];
            foreach (int k in nearest)
                Simd.AddScaled(mean, 1.0 / nearest.Length, Lagrange.Cubic(
                    positions, traces[k] ??= survey.Response(k).ToRowArrays(),
                    Math.Clamp(receiver + centres[k] - centres[shape], 0, positions[^1])));
            return mean;
        };
    }

    /// <summary>
    /// Hands a correction, for each time, what reciprocity lacks, Σ (φ_l R_k − φ_k R_l) indexed [l, k], and the rows to change.
    /// </summary>
    public static void Correct(Survey survey, float[][] samples, Action<Matrix<double>, Func<int, Span<float>>> correct)
    {
        double[][] shapes = survey.Shapes.ToRowArrays(), rows = Array.ConvertAll(shapes, shape => new double[shape.Length]);
        for (int n = 0; n < survey.RecordLength; n++)
        {
            for (int l = 0; l < rows.Length; l++) Simd.Widen(Row(l), rows[l]);
            var products = Matrix<double>.Build.DenseOfRowArrays(MatrixProduct.Of(shapes, rows));
            correct(products - products.Transpose(), Row);

            Span<float> Row(int l) => samples[l].AsSpan(n * survey.Receivers.Count, survey.Receivers.Count);
        }
    }
}
