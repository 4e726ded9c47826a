namespace BcNotebooks;

/// <summary>
/// The survey as the refinement uses it: at most <see cref="Most"/> smooth, local mixtures ψ_p of the shapes, and the
/// signals K_pq(t) = ∫ ψ_q R_p dγ between them. The mixing is orthogonal, so white noise stays white.
/// </summary>
internal sealed class Probes
{
    public const int Most = 22;

    private readonly Axis _receivers;
    private readonly double[][] _shapes;

    public Probes(Survey survey, CancellationToken cancellation)
    {
        var (shapes, x) = (survey.Shapes, Vector<double>.Build.Dense(survey.Receivers.ToArray()));
        Count = Math.Min(Most, shapes.RowCount);
        var smooth = Gaussian.Smooth(shapes, survey.Aperture.HalfWidth / Most / survey.Receivers.Step, 0);
        var smoothest = smooth.TransposeAndMultiply(smooth).Evd(Symmetricity.Symmetric).EigenVectors.SubMatrix(0, shapes.RowCount, shapes.RowCount - Count, Count);
        var centres = Matrix<double>.Build.DenseOfDiagonalVector(shapes.PointwisePower(2).NormalizeRows(1) * (x - survey.Aperture.Centre) / survey.Aperture.HalfWidth);
        var mixing = (smoothest * (smoothest.Transpose() * centres * smoothest).Evd(Symmetricity.Symmetric).EigenVectors).Transpose();
        (_receivers, _shapes) = (survey.Receivers, (mixing * shapes).ToRowArrays());
        double[][] kernel = BoundaryIdentities.Kernel(survey, cancellation), half = new double[Count * shapes.RowCount][];
        Work.For(half.Length, at => half[at] = Mix(at / shapes.RowCount, l => kernel[BoundaryIdentities.Pair(l, at % shapes.RowCount)]), cancellation);
        Signals = new double[Count * Count][];
        Work.For(Signals.Length, at => Signals[at] = Mix(at % Count, k => half[at / Count * shapes.RowCount + k]), cancellation);
        double energy = _shapes.Average(shape => Simd.Dot(shape, shape)), noise = survey.IsNoisy ? survey.SlowNoiseLevel * Noise.RmsOnAperture(survey) : 0;
        NoiseDensity = energy * Math.Pow(noise * survey.Receivers.Step, 2) * survey.Times.Step;

        double[] Mix(int probe, Func<int, double[]> series)
        {
            var sum = new double[survey.RecordLength];
            for (int l = 0; l < shapes.RowCount; l++) Simd.AddScaled(sum, mixing.At(probe, l), series(l));
            return sum;
        }
    }

    public int Count { get; }

    /// <summary>K_pq at the survey's times, at index p · Count + q.</summary>
    public double[][] Signals { get; }

    /// <summary>The variance of the noise in one sample of a signal, before reciprocity halved it, times the sampling interval.</summary>
    public double NoiseDensity { get; }

    /// <summary>The mixtures on another grid, by a windowed sinc that drops what either grid cannot hold.</summary>
    public double[][] On(Axis columns)
    {
        double cell = Math.Max(columns.Step, _receivers.Step), share = _receivers.Step / cell;
        double[] x = _receivers.ToArray();
        return Simd.Products(_shapes, Array.ConvertAll(columns.ToArray(), column => Array.ConvertAll(x, receiver =>
            (receiver - column) / cell is var u && Math.Abs(u) < 12 ? share * MathNet.Numerics.Trig.Sinc(u) * Math.Exp(-u * u / 14) : 0)));
    }
}
