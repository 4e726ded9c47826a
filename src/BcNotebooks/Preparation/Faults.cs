namespace BcNotebooks;

/// <summary>What the repairs of receivers and shots share: their sentences, and two ways to estimate a trace.</summary>
internal static class Faults
{
    public const string Turned = "The traces were turned round.";
    public const string Filled = "The traces were filled in from the neighbours.";

    /// <summary>A fault whose repair the user has skipped.</summary>
    public static Finding Left(string fault) => Finding.Fault($"{fault} That was left as it is, as asked.");

    /// <summary>A fault and its cure, or the fault alone if the user has skipped its repair.</summary>
    public static Finding Report(string fault, string cure, bool isSkipped) =>
        isSkipped ? Left(fault) : Finding.Repair($"{fault} {cure}");

    /// <summary>A sentence such as "The receivers 3, 4 (counted from 0; at x1 = 0.1, 0.2) are dead."</summary>
    public static string Describe(string kind, int[] indices, Func<int, double> position, string state)
    {
        const int MostListed = 30;
        var listed = indices.Take(MostListed);
        string more = indices.Length > MostListed ? Invariant($" and {indices.Length - MostListed} more") : "";

        // The rounding keeps a position that is meant to be 0 from being written as 1E-17, and the sum as -0.
        string places = string.Join(", ", listed.Select(i => Invariant($"{Math.Round(position(i), 12) + 0:G7}")));
        var (noun, verb) = indices.Length > 1 ? (kind + "s", "are") : (kind, "is");
        return $"The {noun} {string.Join(", ", listed)}{more} (counted from 0; at x1 = {places}) {verb} {state}.";
    }

    /// <summary>Where along the line each shape lies: the mean position, weighted by φ_l².</summary>
    public static Vector<double> Centres(Survey survey) =>
        survey.Shapes.PointwisePower(2).NormalizeRows(1) * Vector<double>.Build.Dense(survey.Receivers.ToArray());

    /// <summary>
    /// Estimates the trace of a shape at a receiver. It is the mean of the traces that the two nearest of the usable
    /// shapes gave at the same offset from their own centres.
    /// </summary>
    public static Func<int, int, double[]> TraceFromNeighbours(Survey survey, IEnumerable<int> usableShapes)
    {
        // Positions are counted in receivers.
        double[] positions = new Axis(0, 1, survey.Receivers.Count).ToArray();
        double[] centres = [.. Centres(survey) / survey.Receivers.Step];
        var traces = new double[][]?[centres.Length];
        return (shape, receiver) =>
        {
            var others = usableShapes.Where(k => k != shape);
            int[] nearest = [.. others.OrderBy(k => Math.Abs(centres[k] - centres[shape])).Take(2)];
            var mean = new double[survey.Times.Count];
            foreach (int k in nearest)
            {
                double[][] ofNeighbour = traces[k] ??= survey.Response(k).ToRowArrays();
                double position = Math.Clamp(receiver + centres[k] - centres[shape], 0, positions[^1]);
                Simd.AddScaled(mean, 1.0 / nearest.Length, Lagrange.Cubic(positions, ofNeighbour, position));
            }
            return mean;
        };
    }

    /// <summary>
    /// What reciprocity lacks at the time sample n: Σ (φ_l R_k − φ_k R_l) over the receivers, indexed [l, k]. It is
    /// zero for the response of any medium.
    /// </summary>
    public static Matrix<double> ReciprocityGap(double[][] shapes, float[][] samples, int n)
    {
        int receivers = shapes[0].Length;
        double[][] rows = Array.ConvertAll(shapes, _ => new double[receivers]);
        for (int l = 0; l < rows.Length; l++) Simd.Widen(samples[l].AsSpan(n * receivers, receivers), rows[l]);
        var products = Matrix<double>.Build.DenseOfRowArrays(MatrixProduct.Of(shapes, rows));
        return products - products.Transpose();
    }
}
