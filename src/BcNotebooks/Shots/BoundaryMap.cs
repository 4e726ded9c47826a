using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// From the echoes δS at the line to the Dirichlet-to-Neumann map Λ = κ + δΛ on x² = 0, where κ = √(k² + p²/c₀²). Under a top
/// that reflects with the coefficient r, a point at the depth d feels the medium through U = (e^(κd) + r e^(−κd)) / 2κ. Dividing
/// that out gives E = −U⁻¹ δS U⁻¹, and taking out the waves that the top sent down again leaves δΛ = E (1 − (1 + r) E / 2κ)⁻¹.
/// </summary>
internal sealed class BoundaryMap
{
    private readonly ConversionPlan _plan;
    private readonly Axis _nodes, _receivers;
    private readonly double[] _wavenumbers;
    private readonly Matrix<double> _shapes;
    private readonly Matrix<Complex>[] _changes;

    public BoundaryMap(Func<int, int, int, Complex> echoes, UniformRecord uniform,
        ConversionPlan plan, CancellationToken cancellation)
    {
        double step = plan.Nodes.Step, fine = plan.Shapes.FeatureWidth / 4;
        int count = plan.Nodes.Count + 2 * plan.Margin;
        (_plan, _nodes) = (plan, new(plan.Nodes[-plan.Margin], step, count));
        _receivers = new(_nodes.Start, fine, (int)((count - 1) * step / fine) + 1);
        _wavenumbers = [.. Enumerable.Range(-count / 2, count).Select(m => 2 * Math.PI * m / (count * step))];
        _shapes = plan.Shapes.Sample(_receivers);
        double[][] waves = Waves(_nodes), controls = MatrixProduct.Of(Waves(_receivers), (_shapes * fine / step).ToRowArrays());
        double[][]? above = plan.Direct.Top == Top.Open ? Above(uniform) : null;
        _changes = new Matrix<Complex>[plan.Contour.P.Length];
        Work.For(_changes.Length, k => _changes[k] = Change(k, plan.Contour.P[k], Contour.At(uniform.Sent, k)), cancellation);

        // δΛ φ_l by wavenumber, at one frequency.
        Matrix<Complex> Change(int k, Complex p, Complex sent)
        {
            var direct = plan.Direct;
            Complex[] kappa = Array.ConvertAll(_wavenumbers, wavenumber => direct.Kappa(wavenumber, p));
            Complex[] r = [.. kappa.Select((value, m) => above is null ? direct.Reflection
                : 2 * value * Complex.Exp(value * (direct.SourceDepth + direct.ReceiverDepth)) * Contour.At(above[m], k) / sent)];
            Complex[] up = [.. kappa.Zip(r, (a, b) => -step / sent / DirectWave.Coupling(a, b, direct.ReceiverDepth))];
            Complex[] down = [.. kappa.Zip(r, (a, b) => 1 / DirectWave.Coupling(a, b, direct.SourceDepth))];
            var given = Matrix<Complex>.Build.Dense(count, count, (a, b) => echoes(a - plan.Margin, b - plan.Margin, k));
            var (real, imaginary) = (ByWavenumber(given.Real()), ByWavenumber(given.Imaginary()));
            var echo = Matrix<Complex>.Build.Dense(count, count, (m, n) =>
                up[m] * new Complex(real[m][n], imaginary[m][n]) * down[n]);
            var sources = Matrix<Complex>.Build.Dense(count, _shapes.RowCount, (m, l) => controls[m][l]);
            return echo * (direct.Top == Top.Free ? sources : Matrix<Complex>.Build.Dense(count, count,
                (m, n) => (m == n ? 1 : 0) - (1 + r[m]) / (2 * kappa[m]) * echo.At(m, n)).LU().Solve(sources));
        }

        double[][] ByWavenumber(Matrix<double> part) => MatrixProduct.Of(waves, MatrixProduct.Of(waves, part.ToRowArrays()));
    }

    /// <summary>The survey, in which the echoes answer to the spectrum of its pulse, or to a part of it.</summary>
    public Survey ToSurvey(Func<Complex, Complex> spectrum, CancellationToken cancellation)
    {
        var (contour, shapes) = (_plan.Contour, _shapes.RowCount);
        double[] pulse = Array.ConvertAll(_plan.Times.ToArray(), _plan.PulseAt);
        var silent = new Survey(_receivers, _plan.Times, _shapes, pulse, new float[shapes][], _plan.Time, _plan.Shifts,
            _plan.Shapes.Aperture);
        var survey = UniformResponse.Of(_receivers, _shapes, silent, _plan.Direct.Speed, cancellation);
        var (inverse, byReceiver) = (contour.Inverse(_plan.Times), Simd.Transposed(Waves(_receivers)));
        Complex[] factors = [.. contour.P.Select(spectrum)];
        Work.For(shapes, l =>
        {
            double[][] series =
                inverse([.. _wavenumbers.Select((_, m) => contour.Spectrum((k, _) => factors[k] * _changes[k].At(m, l)))]);
            double[][] rows = MatrixProduct.Of(Simd.Transposed(series), byReceiver);
            for (int n = 0; n < rows.Length; n++)
            {
                var (first, end) = n <= rows.Length / 2 ? (0, _receivers.Count) : survey.Sources;
                for (int i = first; i < end; i++) survey.Samples[l][n * _receivers.Count + i] += (float)rows[n][i];
            }
        }, cancellation);
        return survey;
    }

    /// <summary>
    /// By what part the echoes change the product of a shape's wave with 1 at the time T, as an RMS over the shapes. That product
    /// is the flux, summed along the boundary and integrated twice.
    /// </summary>
    public double ChangeOfProducts(Func<Complex, Complex> spectrum)
    {
        var (contour, flat) = (_plan.Contour, _nodes.Count / 2);
        double[][] changes = contour.Inverse(new(_plan.Time, 1, 1))([.. Enumerable.Range(0, _shapes.RowCount)
            .Select(l => contour.Spectrum((k, p) => spectrum(p) / (p * p) * _changes[k].At(flat, l)))]);
        double whole = _shapes.Row(0).Sum() * _receivers.Step * _plan.PulseAt(Complex.Zero).Real / _plan.Direct.Speed;
        return Math.Sqrt(_nodes.Count * changes.Average(change => change[0] * change[0])) * _nodes.Step / whole;
    }

    /// <summary>Every symbol is even in k, so the real waves cos kx + sin kx make it diagonal.</summary>
    private double[][] Waves(Axis x) => Array.ConvertAll(_wavenumbers, wavenumber => Array.ConvertAll(x.ToArray(),
        at => Math.Sqrt(2.0 / _nodes.Count) * Math.Sin(wavenumber * (at - _nodes.Start) + Math.PI / 4)));

    /// <summary>A sponge is not transparent at low frequencies. This is its echo in the reference, by wavenumber.</summary>
    private double[][] Above(UniformRecord uniform)
    {
        double h = _plan.ReceiverSpacing;
        double[] distances = new Axis(0, h, (int)(_plan.Reach / h)).ToArray();
        return MatrixProduct.Of(
            Array.ConvertAll(_wavenumbers, k => Array.ConvertAll(distances, x => (x > 0 ? 2 : 1) * h * Math.Cos(k * x))),
            Simd.Transposed(Work.Map(distances.Length, at => uniform.Excess(distances[at]))));
    }
}
