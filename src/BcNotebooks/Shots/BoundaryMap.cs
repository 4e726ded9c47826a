using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The echo between two nodes of the line, at the point of the contour that has the index k.</summary>
internal delegate Complex NodeEchoes(int node, int otherNode, int k);

/// <summary>From the echoes δS at a line to the Dirichlet-to-Neumann map Λ on x² = 0, and so to a survey.</summary>
/// <remarks>
/// A uniform medium has the map κ = √(k² + p²/c₀²), at the wavenumber k along the line. So Λ = κ + δΛ. Under a top that
/// reflects with the coefficient r, a point at the depth d sends and hears a wave with the strength
///
///     U = (e^(κd) + r e^(−κd)) / 2κ.
///
/// Dividing that out gives E = −U⁻¹ δS U⁻¹. Taking out the waves that the top sent down again leaves
///
///     δΛ = E (1 − (1 + r) E / 2κ)⁻¹.
/// </remarks>
internal sealed class BoundaryMap
{
    /// <summary>The number of the survey's receivers to the width of a shape.</summary>
    private const int ReceiversPerWidth = 4;

    private readonly ConversionPlan _plan;

    /// <summary>The nodes of the plan with their margins, and the survey's receivers over the same stretch.</summary>
    private readonly Axis _nodes, _receivers;
    private readonly double[] _wavenumbers;
    private readonly Matrix<double> _shapes;

    /// <summary>δΛ φ_l at each point of the contour, with a row for each wavenumber and a column for each l.</summary>
    private readonly Matrix<Complex>[] _changes;

    public BoundaryMap(NodeEchoes echoes, UniformRecord uniform, ConversionPlan plan, CancellationToken cancellation)
    {
        var direct = plan.Direct;
        double step = plan.Nodes.Step, fine = plan.Shapes.FeatureWidth / ReceiversPerWidth;
        int count = plan.Nodes.Count + 2 * plan.Margin;
        _plan = plan;
        _nodes = new(plan.Nodes[-plan.Margin], step, count);
        _receivers = new(_nodes.Start, fine, (int)((count - 1) * step / fine) + 1);
        _wavenumbers = [.. Enumerable.Range(-count / 2, count).Select(m => 2 * Math.PI * m / (count * step))];
        _shapes = plan.Shapes.Sample(_receivers);

        double[][] basis = HartleyBasis(_nodes);
        double[][] shapeSpectra = MatrixProduct.Of(HartleyBasis(_receivers), (_shapes * fine / step).ToRowArrays());
        double[][]? spongeEcho = direct.Top == Top.Open ? SpongeEcho(uniform) : null;
        _changes = Work.Map(plan.Contour.P.Length, Change, cancellation);

        Matrix<Complex> Change(int k)
        {
            Complex p = plan.Contour.P[k], sent = Contour.At(uniform.Sent, k);
            Complex[] kappas = Array.ConvertAll(_wavenumbers, wavenumber => direct.Kappa(wavenumber, p));
            Complex[] reflections = [.. kappas.Select(Reflection)];
            Complex[] hearing = [.. kappas.Select((_, m) => -step / sent / Coupling(m, direct.ReceiverDepth))];
            Complex[] sending = [.. kappas.Select((_, m) => 1 / Coupling(m, direct.SourceDepth))];

            var byNode = CreateMatrix.Dense(count, count, (a, b) => echoes(a - plan.Margin, b - plan.Margin, k));
            double[][] real = ByWavenumber(byNode.Real()), imaginary = ByWavenumber(byNode.Imaginary());
            var echo = CreateMatrix.Dense(count, count,
                (m, n) => hearing[m] * new Complex(real[m][n], imaginary[m][n]) * sending[n]);
            var shapes = CreateMatrix.Dense<Complex>(count, _shapes.RowCount, (m, l) => shapeSpectra[m][l]);

            // A free top has 1 + r = 0, so there δΛ is E itself.
            if (direct.Top == Top.Free) return echo * shapes;
            var multiples = CreateMatrix.Dense(count, count,
                (m, n) => (m == n ? 1 : 0) - (1 + reflections[m]) / (2 * kappas[m]) * echo.At(m, n));
            return echo * multiples.LU().Solve(shapes);

            // r. For an open top it is measured: the echo of the sponge, less its way up and down again.
            Complex Reflection(Complex kappa, int m)
            {
                if (spongeEcho is null) return direct.Reflection;
                double path = direct.SourceDepth + direct.ReceiverDepth;
                return 2 * kappa * Complex.Exp(kappa * path) * Contour.At(spongeEcho[m], k) / sent;
            }

            // U.
            Complex Coupling(int m, double depth) =>
                (Complex.Exp(kappas[m] * depth) + reflections[m] * Complex.Exp(-kappas[m] * depth)) / (2 * kappas[m]);
        }

        double[][] ByWavenumber(Matrix<double> part) =>
            MatrixProduct.Of(basis, MatrixProduct.Of(basis, part.ToRowArrays()));
    }

    /// <summary>The survey: the response of the uniform medium, plus δΛ applied to the shapes.</summary>
    /// <param name="echoPulse">The transform of the pulse in the second term. It may be filtered.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Survey ToSurvey(Func<Complex, Complex> echoPulse, CancellationToken cancellation)
    {
        var (contour, timing) = (_plan.Contour, _plan.Timing);
        int shapes = _shapes.RowCount;
        var design = new Survey(_receivers, timing.Times, _shapes, timing.PulseSamples, new float[shapes][],
            timing.ObservationTime, timing.Shifts, _plan.Shapes.Aperture);
        var survey = UniformResponse.Of(_receivers, _shapes, design, _plan.Direct.Speed, cancellation);

        var inverse = contour.Inverse(timing.Times);
        double[][] byReceiver = Simd.Transposed(HartleyBasis(_receivers));
        Complex[] pulse = [.. contour.P.Select(echoPulse)];
        Work.For(shapes, l =>
        {
            var spectra = _wavenumbers.Select((_, m) => contour.Spectrum((k, _) => pulse[k] * _changes[k].At(m, l)));
            double[][] rows = MatrixProduct.Of(Simd.Transposed(inverse([.. spectra])), byReceiver);
            for (int n = 0; n < rows.Length; n++)
            {
                // After the time T, the method uses the response only under the shapes.
                var (first, end) = n <= rows.Length / 2 ? (0, _receivers.Count) : survey.Sources;
                for (int i = first; i < end; i++) survey.Samples[l][n * _receivers.Count + i] += (float)rows[n][i];
            }
        }, cancellation);
        return survey;
    }

    /// <summary>
    /// The relative change that the echoes make in the product of a shape's wave with 1 at the time T, as an RMS over
    /// the shapes. That product is the flux, summed along the boundary and integrated twice in time.
    /// </summary>
    public double ChangeOfProducts(Func<Complex, Complex> echoPulse)
    {
        var (contour, timing) = (_plan.Contour, _plan.Timing);
        int zeroWavenumber = _nodes.Count / 2;
        var spectra = Enumerable.Range(0, _shapes.RowCount).Select(l =>
            contour.Spectrum((k, p) => echoPulse(p) / (p * p) * _changes[k].At(zeroWavenumber, l)));
        double[][] changes = contour.Inverse(new(timing.ObservationTime, Step: 1, Count: 1))([.. spectra]);
        double pulseArea = timing.Pulse.Transform(0).Real;
        double inUniformMedium = _shapes.Row(0).Sum() * _receivers.Step * pulseArea / _plan.Direct.Speed;
        double meanSquare = changes.Average(change => change[0] * change[0]);
        return Math.Sqrt(_nodes.Count * meanSquare) * _nodes.Step / inUniformMedium;
    }

    /// <summary>
    /// The waves cos kx + sin kx, indexed [wavenumber][position]. Since κ, r and U are even in k, these real waves make
    /// them diagonal, just as e^(ikx) would.
    /// </summary>
    private double[][] HartleyBasis(Axis positions) => Array.ConvertAll(_wavenumbers, wavenumber =>
        Array.ConvertAll(positions.ToArray(), x =>
            Math.Sqrt(2.0 / _nodes.Count) * Math.Sin(wavenumber * (x - _nodes.Start) + Math.PI / 4)));

    /// <summary>The echo of the sponge in the reference, by wavenumber. No sponge lets low frequencies out.</summary>
    private double[][] SpongeEcho(UniformRecord uniform)
    {
        double spacing = _plan.ReceiverSpacing;
        double[] distances = new Axis(0, spacing, (int)(_plan.Reach / spacing)).ToArray();
        double[][] cosineTransform = Array.ConvertAll(_wavenumbers, wavenumber =>
            Array.ConvertAll(distances, x => (x > 0 ? 2 : 1) * spacing * Math.Cos(wavenumber * x)));
        double[][] byDistance = Work.Map(distances.Length, at => uniform.Excess(distances[at]));
        return MatrixProduct.Of(cosineTransform, Simd.Transposed(byDistance));
    }
}
