namespace BcNotebooks;

/// <summary>
/// The source encoding of a survey. A probe ψ_p is a smooth, local combination of the shapes, and the fit uses the
/// signals K_pq(t) = ∫ ψ_q R_p dγ between a few of them. The encoding is orthogonal, so white noise stays white.
/// </summary>
internal sealed class Probes
{
    /// <summary>The counts that low and high frequencies need under an aperture about twice the depth long.</summary>
    public const int Fewest = 16, Most = 22;

    private readonly Axis _receivers;
    private readonly double[][] _shapes;

    /// <param name="survey">The prepared survey.</param>
    /// <param name="wanted">The number of probes. A survey with fewer shapes gets one for each.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Probes(Survey survey, int wanted, CancellationToken cancellation)
    {
        int shapes = survey.Shapes.RowCount, count = Math.Min(wanted, shapes);
        var encoding = Encoding(survey, count, smoothing: survey.Aperture.HalfWidth / wanted);
        _receivers = survey.Receivers;
        _shapes = (encoding * survey.Shapes).ToRowArrays();

        // The kernel K_lk of the shapes is encoded in its first index, and then in its second.
        double[][] kernel = survey.Projections.Get(cancellation).Kernel;
        double[][] half = Work.Map(count * shapes,
            at => Encode(at / shapes, l => kernel[Projections.Pair(l, at % shapes)]), cancellation);
        Signals = Work.Map(count * count, at => Encode(at % count, k => half[at / count * shapes + k]), cancellation);

        double energy = _shapes.Average(shape => Simd.Dot(shape, shape));
        double noise = survey.HarmfulNoise * Noise.RmsOnAperture(survey);
        NoiseDensity = energy * Math.Pow(noise * survey.Receivers.Step, 2) * survey.Times.Step;

        double[] Encode(int probe, Func<int, double[]> seriesOfShape)
        {
            var sum = new double[survey.RecordLength];
            for (int l = 0; l < shapes; l++) Simd.AddScaled(sum, encoding.At(probe, l), seriesOfShape(l));
            return sum;
        }
    }

    /// <summary>K_pq at the survey's times, at the index p · count + q.</summary>
    public double[][] Signals { get; }

    /// <summary>The variance of a sample's noise, before reciprocity halved it, times the sampling interval.</summary>
    public double NoiseDensity { get; }

    /// <summary>The probes on another grid, by a windowed sinc that drops what either grid cannot hold.</summary>
    public double[][] On(Axis columns)
    {
        // In cells of the coarser grid: the variance of the Gaussian window, and the distance at which that is 3e-5.
        const double WindowVariance = 7, Reach = 12;
        double cell = Math.Max(columns.Step, _receivers.Step), share = _receivers.Step / cell;
        double[] x = _receivers.ToArray();
        var weights = Array.ConvertAll(columns.ToArray(), to => Array.ConvertAll(x, at => Weight((at - to) / cell)));
        return MatrixProduct.Of(_shapes, weights);

        double Weight(double u) => Math.Abs(u) < Reach ? share * Sinc.Weight(u, Math.Sqrt(WindowVariance)) : 0;
    }

    /// <summary>The weight of each shape in each probe, indexed [probe, shape].</summary>
    private static Matrix<double> Encoding(Survey survey, int count, double smoothing)
    {
        // The smoothest combinations are those that keep the most energy when they are smoothed.
        var shapes = survey.Shapes;
        var smooth = Gaussian.Smooth(shapes, smoothing / survey.Receivers.Step, 0);
        var bySmoothness = Eigenvectors(smooth.TransposeAndMultiply(smooth));
        var smoothest = bySmoothness.SubMatrix(0, shapes.RowCount, shapes.RowCount - count, count);

        // Among those, the eigenvectors of the position along the boundary each have their own place.
        var offsets = Vector<double>.Build.Dense(survey.Receivers.ToArray()) - survey.Aperture.Center;
        var centres = shapes.PointwisePower(2).NormalizeRows(1) * offsets / survey.Aperture.HalfWidth;
        var position = smoothest.Transpose() * Matrix<double>.Build.DenseOfDiagonalVector(centres) * smoothest;
        return (smoothest * Eigenvectors(position)).Transpose();

        static Matrix<double> Eigenvectors(Matrix<double> matrix) => matrix.Evd(Symmetricity.Symmetric).EigenVectors;
    }
}
