using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>From the echoes of a ring to the Dirichlet-to-Neumann map Λ of its disk, and so to a survey.</summary>
/// <remarks>
/// <para>
/// The elements send and hear a single layer S: the wave on the circle, from sources on the circle. Those sources feed
/// the disk and the water outside it, so S⁻¹ = Λ + Λ_outside. The outside is the same with and without the medium. So
/// with the echoes δS = S − S₀,
///
///     Λ = Λ₀ + (S₀ + δS)⁻¹ − S₀⁻¹.
/// </para>
/// <para>
/// In water each order n of cos nψ and sin nψ, in the angle ψ, keeps to itself. With z = pR/c,
///
///     S₀ = R Iₙ(z) Kₙ(z),    Λ₀ = (z/R) Iₙ′(z) / Iₙ(z).
/// </para>
/// <para>
/// All of this is taken at the p at which a leapfrog scheme on the survey's times would answer. The Gram matrix is built
/// by that scheme, and only so does it stay positive definite.
/// </para>
/// </remarks>
internal sealed class DiskMap
{
    /// <summary>
    /// The echoes are kept up to this multiple of the highest order of the shapes. A wave that is scattered into a higher
    /// order can come back into theirs.
    /// </summary>
    private const double MoreOrders = 2.5;

    private readonly Survey _design;
    private readonly Bath _bath;
    private readonly Contour _contour;

    /// <summary>Λ − Λ₀ at each p, with a row for each mode and a column for each shape.</summary>
    private readonly Matrix<Complex>[] _changes;

    /// <param name="design">A survey of the ring. Its boundary, times, shapes and pulse are used, and not its response.</param>
    /// <param name="echoes">The records less the water scan.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DiskMap(Survey design, EchoTraces echoes, CancellationToken cancellation)
    {
        (_design, _bath) = (design, design.Boundary.Bath!);
        var (records, shapes) = (echoes.Records, design.Shapes.RowCount);
        var wavelet = new WaveletBand([.. records.Wavelet!], records.Times);

        // The division by the wavelet must keep within its band. A Gaussian pulse has faded out at twice its own.
        double cut = Math.Min(2 * PulseOf(design).Highest, wavelet.Highest);
        _contour = new(design.ObservationTime, cut, Math.Max(records.Times.Step, design.Times.Step));
        var answered = _contour.AnsweredByLeapfrog(design.Times.Step);
        int orders = Math.Min((records.Ring!.Elements - 1) / 2, (int)(MoreOrders * (shapes / 2))), modes = 2 * orders + 1;
        double[][][] projected = EchoesByMode(echoes, modes, answered.Forward(records.Times, 0.7 * wavelet.Period), cancellation);
        double[] sent = answered.SpectrumOf(wavelet);
        _changes = Work.Map(_contour.P.Length, Change, cancellation);

        // (S₀ + δS)⁻¹ − S₀⁻¹ = −(S₀ + δS)⁻¹ δS S₀⁻¹, which loses no digits when the echo is faint.
        Matrix<Complex> Change(int k)
        {
            var p = answered.P[k];
            Complex[] inWater = [.. Enumerable.Range(0, modes).Select(mode => SingleLayerInWater(_bath, OrderOf(mode), p))];
            var perWavelet = 1 / Contour.At(sent, k);
            var echo = perWavelet
                * Matrix<Complex>.Build.Dense(modes, modes, (heard, fired) => Contour.At(projected[heard][fired], k));
            var whole = echo + Matrix<Complex>.Build.DenseOfDiagonalArray(inWater);
            return whole.LU().Solve(Matrix<Complex>.Build.Dense(modes, shapes, (heard, l) => -echo.At(heard, l) / inWater[l]));
        }
    }

    /// <summary>
    /// The modes are 1, cos ψ, sin ψ, cos 2ψ and so on, each with a mean square of 1 round the circle. The first ones are
    /// the shapes of the survey.
    /// </summary>
    public static double Mode(int mode, double angle) =>
        mode == 0 ? 1 : Math.Sqrt(2) * (mode % 2 == 1 ? Math.Cos(OrderOf(mode) * angle) : Math.Sin(OrderOf(mode) * angle));

    /// <summary>What the controls of a ring's survey would record in water alone.</summary>
    public static Survey InWater(Survey design)
    {
        var contour = new Contour(design.ObservationTime, cut: double.PositiveInfinity, design.Times.Step);
        var answered = contour.AnsweredByLeapfrog(design.Times.Step);
        double[] pulse = contour.SpectrumOf(PulseOf(design));
        double[][] byOrder = contour.Inverse(design.Times)(Work.Map(design.Shapes.RowCount / 2 + 1, order =>
            contour.Spectrum((k, _) => Contour.At(pulse, k) * MapOfWater(design.Boundary.Bath!, order, answered.P[k]))));
        float[][] samples = [.. design.Shapes.ToRowArrays().Select((shape, l) =>
            byOrder[OrderOf(l)].SelectMany(flux => Simd.Narrowed(Simd.Scaled(flux, shape))).ToArray())];
        return new(design.Boundary, design.Times, design.Shapes, design.Pulse, new(_ => samples),
            design.ObservationTime, design.Shifts, design.Aperture);
    }

    /// <summary>The survey that the echoes stand for.</summary>
    /// <param name="isReciprocal">Whether the map is made symmetric. If it is not, its noise can be measured.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Survey ToSurvey(bool isReciprocal, CancellationToken cancellation)
    {
        var (survey, shapes, modes) = (InWater(_design), _changes[0].ColumnCount, _changes[0].RowCount);
        double[] pulse = _contour.SpectrumOf(PulseOf(_design));
        var inverse = _contour.Inverse(_design.Times);
        double[][] byReceiver = Simd.Transposed(Modes(modes, _design.Receivers, gamma => gamma / _bath.Ring.Radius));
        Work.For(shapes, l =>
        {
            double[][] byMode = inverse([.. Enumerable.Range(0, modes)
                .Select(mode => _contour.Spectrum((k, _) => Contour.At(pulse, k) * Change(k, mode, l)))]);
            double[][] rows = MatrixProduct.Of(Simd.Transposed(byMode), byReceiver);
            float[] samples = survey.Samples[l];
            for (int n = 0, at = 0; n < rows.Length; n++)
                foreach (double value in rows[n]) samples[at++] += (float)value;
        }, cancellation);
        return survey;

        Complex Change(int k, int mode, int l) =>
            isReciprocal && mode < shapes ? (_changes[k].At(mode, l) + _changes[k].At(l, mode)) / 2 : _changes[k].At(mode, l);
    }

    /// <summary>Λ₀, by Iₙ′ = Iₙ₊₁ + (n/z) Iₙ. The scaled Bessel functions do not overflow.</summary>
    private static Complex MapOfWater(Bath bath, int order, Complex p)
    {
        var z = p * bath.TimeToCenter;
        var ratio = SpecialFunctions.BesselIScaled(order + 1, z) / SpecialFunctions.BesselIScaled(order, z);
        return (order + z * ratio) / bath.Ring.Radius;
    }

    /// <summary>S₀ = 1 / (Λ₀ + Λ_outside), where Λ_outside = −(z/R) Kₙ′(z) / Kₙ(z).</summary>
    private static Complex SingleLayerInWater(Bath bath, int order, Complex p)
    {
        var z = p * bath.TimeToCenter;
        var outside = z * SpecialFunctions.BesselKScaled(order + 1, z) / SpecialFunctions.BesselKScaled(order, z) - order;
        return 1 / (MapOfWater(bath, order, p) + outside / bath.Ring.Radius);
    }

    /// <summary>The spectra of the echoes, indexed [mode that is heard][mode that is fired].</summary>
    private static double[][][] EchoesByMode(
        EchoTraces echoes, int modes, Func<double[][], double[][]> transform, CancellationToken cancellation)
    {
        var (ring, times) = (echoes.Records.Ring!, echoes.Records.Times);
        var traces = RingTraces.Of(echoes.Records, ring);
        double[][] atElements = Modes(modes, ring.Positions, ring.AngleAt);
        double[][][] byShot = Work.Map(ring.Elements, source =>
        {
            double[][] spectra = transform([.. Enumerable.Range(0, ring.Elements).Select(receiver => Trace(source, receiver))]);
            return MatrixProduct.Of(atElements, Simd.Transposed(spectra));
        }, cancellation);

        // A mode of sources is a density along the ring, and a mode that is heard is a mean over the elements.
        double[][] weights = Array.ConvertAll(atElements, mode => Simd.Scaled(ring.Positions.Step / ring.Elements, mode));
        return Work.Map(modes,
            heard => MatrixProduct.Of(weights, Simd.Transposed(Array.ConvertAll(byShot, shot => shot[heard]))), cancellation);

        // The transform weighs early samples most, so the noise ahead of any possible wave is taken out.
        double[] Trace(int source, int receiver)
        {
            double[] trace = traces.Mended(source, receiver, times.Count);
            double earliest = ring.Chord(ring.Positions[source - receiver]) / (1.5 * echoes.LineSpeed);
            double most = 4 * Math.Sqrt(echoes.NoiseDensity / times.Step);
            for (int n = 0; n < trace.Length && times[n] < earliest; n++) trace[n] -= Math.Clamp(trace[n], -most, most);
            return trace;
        }
    }

    private static double[][] Modes(int count, Axis positions, Func<double, double> angleAt) => [.. Enumerable.Range(0, count)
        .Select(mode => Array.ConvertAll(positions.ToArray(), position => Mode(mode, angleAt(position))))];

    private static int OrderOf(int mode) => (mode + 1) / 2;

    private static WaveletBand PulseOf(Survey survey) => new([.. survey.Pulse], survey.Times);
}
