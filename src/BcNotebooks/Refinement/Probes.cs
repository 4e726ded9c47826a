namespace BcNotebooks;

/// <summary>
/// The survey as the refinement uses it: a few smooth, local mixtures ψ_p of the shapes, and the
/// signals K_pq(t) = ∫ ψ_q R_p dγ between them. The mixing is orthogonal, so white noise stays white.
/// </summary>
internal sealed class Probes
{
    /// <summary>The counts that low and high frequencies need under an aperture about twice as long as the depth.</summary>
    public const int Few = 16, Most = 22;

    private readonly Axis _receivers;
    private readonly double[][] _shapes;

    public Probes(Survey survey, int most, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount;
        Count = Math.Min(most, shapes);
        var mixing = Mixing(survey, Count, most);
        _receivers = survey.Receivers;
        _shapes = (mixing * survey.Shapes).ToRowArrays();

        // The kernel is mixed in its first index, and then in its second.
        double[][] kernel = survey.Projections.Get(cancellation).Kernel, half = new double[Count * shapes][];
        Work.For(half.Length, at => half[at] = Mix(at / shapes, l => kernel[Projections.Pair(l, at % shapes)]),
            cancellation);
        Signals = new double[Count * Count][];
        Work.For(Signals.Length, at => Signals[at] = Mix(at % Count, k => half[at / Count * shapes + k]), cancellation);

        double energy = _shapes.Average(shape => Simd.Dot(shape, shape));
        double noise = survey.HarmfulNoise * Noise.RmsOnAperture(survey);
        NoiseDensity = energy * Math.Pow(noise * survey.Receivers.Step, 2) * survey.Times.Step;

        double[] Mix(int probe, Func<int, double[]> series)
        {
            var sum = new double[survey.RecordLength];
            for (int l = 0; l < shapes; l++) Simd.AddScaled(sum, mixing.At(probe, l), series(l));
            return sum;
        }
    }

    public int Count { get; }

    /// <summary>K_pq at the survey's times, at index p · Count + q.</summary>
    public double[][] Signals { get; }

    /// <summary>The variance of the noise in a sample, before reciprocity halved it, times the sampling interval.</summary>
    public double NoiseDensity { get; }

    /// <summary>The mixtures on another grid, by a windowed sinc that drops what either grid cannot hold.</summary>
    public double[][] On(Axis columns)
    {
        double cell = Math.Max(columns.Step, _receivers.Step), share = _receivers.Step / cell;
        double[] x = _receivers.ToArray();
        double[][] weights = Array.ConvertAll(columns.ToArray(), to => Array.ConvertAll(x, from => Weight((from - to) / cell)));
        return MatrixProduct.Of(_shapes, weights);

        double Weight(double u) => Math.Abs(u) < 12 ? share * Sinc.Weight(u, window: Math.Sqrt(7)) : 0;
    }

    /// <summary>The smoothest mixtures, turned among themselves so that each has its own place. Indexed [probe, shape].</summary>
    private static Matrix<double> Mixing(Survey survey, int count, int most)
    {
        var shapes = survey.Shapes;
        var smooth = Gaussian.Smooth(shapes, survey.Aperture.HalfWidth / most / survey.Receivers.Step, 0);
        var bySmoothness = Eigenvectors(smooth.TransposeAndMultiply(smooth));
        var smoothest = bySmoothness.SubMatrix(0, shapes.RowCount, shapes.RowCount - count, count);
        var offsets = Vector<double>.Build.Dense(survey.Receivers.ToArray()) - survey.Aperture.Center;
        var centres = shapes.PointwisePower(2).NormalizeRows(1) * offsets / survey.Aperture.HalfWidth;
        var position = smoothest.Transpose() * Matrix<double>.Build.DenseOfDiagonalVector(centres) * smoothest;
        return (smoothest * Eigenvectors(position)).Transpose();

        static Matrix<double> Eigenvectors(Matrix<double> matrix) => matrix.Evd(Symmetricity.Symmetric).EigenVectors;
    }
}
