using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>From the echoes of a ring to the Dirichlet-to-Neumann map Λ of its disk, and so to a survey.</summary>
/// <remarks>
/// <para>
/// The elements measure the single-layer operator S: the wave on the circle, from sources on the circle. Those sources
/// feed the disk and the water outside it, so S⁻¹ = Λ + Λ_outside. The outside is the same with and without the medium.
/// So with the echoes δS = S − S₀,
///
///     Λ = Λ₀ + (S₀ + δS)⁻¹ − S₀⁻¹.
/// </para>
/// <para>
/// In water both operators are diagonal in the modes cos nψ and sin nψ of the angle ψ. With z = pR/c,
///
///     S₀ = R Iₙ(z) Kₙ(z),    Λ₀ = (z/R) Iₙ′(z) / Iₙ(z).
/// </para>
/// <para>
/// All of this is taken at the p at which a leapfrog scheme on the survey's times would answer. The Gram matrix is
/// built by that scheme, and only so does it stay positive definite.
/// </para>
/// </remarks>
internal sealed class DiskMap
{
    /// <summary>
    /// The echoes are kept up to this multiple of the highest order of the shapes. A wave that is scattered into a
    /// higher order can come back into theirs.
    /// </summary>
    private const double MoreOrders = 2.5;

    private readonly Survey _design;
    private readonly Contour _contour;

    /// <summary>Λ − Λ₀ at each p, with a row for each mode and a column for each shape.</summary>
    private readonly Matrix<Complex>[] _changes;

    /// <param name="design">A survey of the ring. All of it is used but its response.</param>
    /// <param name="echoes">The records less the water scan.</param>
    /// <param name="cancellation">Stops the work.</param>
    public DiskMap(Survey design, EchoTraces echoes, CancellationToken cancellation)
    {
        _design = design;
        var (records, bath) = (echoes.Records, design.Boundary.Bath!);
        var wavelet = new WaveletBand([.. records.Wavelet!], records.Times);
        int shapes = design.Shapes.RowCount;
        int orders = Math.Min((records.Ring!.Elements - 1) / 2, (int)(MoreOrders * (shapes / 2)));
        int modes = 2 * orders + 1;

        // The division by the wavelet must keep within its band. A Gaussian pulse has faded out at twice its own.
        double cut = Math.Min(2 * PulseOf(design).Highest, wavelet.Highest);
        _contour = new(design.ObservationTime, cut, Math.Max(records.Times.Step, design.Times.Step));
        var answered = _contour.AnsweredByLeapfrog(design.Times.Step);
        var byMode = EchoesByMode(echoes, modes, answered.Forward(records.Times, wavelet.Fading), cancellation);
        double[] sent = answered.SpectrumOf(wavelet);
        _changes = Work.Map(_contour.P.Length, Change, cancellation);

        // (S₀ + δS)⁻¹ − S₀⁻¹ = −(S₀ + δS)⁻¹ δS S₀⁻¹, which loses no digits when the echo is faint.
        Matrix<Complex> Change(int k)
        {
            Complex InWater(int mode) => SingleLayerInWater(bath, OrderOf(mode), answered.P[k]);
            Complex[] inWater = [.. Enumerable.Range(0, modes).Select(InWater)];
            var recorded = CreateMatrix.Dense(modes, modes, (heard, fired) => Contour.At(byMode[heard][fired], k));
            var echo = 1 / Contour.At(sent, k) * recorded;
            var whole = echo + CreateMatrix.DenseOfDiagonalArray(inWater);
            return whole.LU().Solve(CreateMatrix.Dense(modes, shapes, (heard, l) => -echo.At(heard, l) / inWater[l]));
        }
    }

    /// <summary>
    /// The modes are 1, cos ψ, sin ψ, cos 2ψ and so on, each with a mean square of 1 round the circle. The first ones
    /// are the shapes of the survey.
    /// </summary>
    public static double Mode(int mode, double angle)
    {
        if (mode == 0) return 1;
        double phase = OrderOf(mode) * angle;
        return Math.Sqrt(2) * (mode % 2 == 1 ? Math.Cos(phase) : Math.Sin(phase));
    }

    /// <summary>What the controls of a ring's survey would record in water alone.</summary>
    public static Survey InWater(Survey design)
    {
        var contour = new Contour(design.ObservationTime, cut: double.PositiveInfinity, design.Times.Step);
        var answered = contour.AnsweredByLeapfrog(design.Times.Step);
        double[] pulse = contour.SpectrumOf(PulseOf(design));
        var bath = design.Boundary.Bath!;
        double[][] spectra = Work.Map(design.Shapes.RowCount / 2 + 1,
            order => contour.Spectrum((k, _) => Contour.At(pulse, k) * MapOfWater(bath, order, answered.P[k])));
        double[][] fluxByOrder = contour.Inverse(design.Times)(spectra);
        float[][] samples = [.. design.Shapes.ToRowArrays().Select((shape, l) =>
            fluxByOrder[OrderOf(l)].SelectMany(flux => Simd.Narrowed(Simd.Scaled(flux, shape))).ToArray())];
        return new(design.Boundary, design.Times, design.Shapes, design.Pulse, new(_ => samples),
            design.ObservationTime, design.Shifts, design.Aperture);
    }

    /// <summary>The survey: the response of water, plus Λ − Λ₀ applied to the shapes.</summary>
    /// <param name="isReciprocal">Whether the map is made symmetric. If it is not, its noise can be measured.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Survey ToSurvey(bool isReciprocal, CancellationToken cancellation)
    {
        var survey = InWater(_design);
        int shapes = _changes[0].ColumnCount, modes = _changes[0].RowCount;
        double radius = _design.Boundary.Bath!.Ring.Radius;
        double[] pulse = _contour.SpectrumOf(PulseOf(_design));
        var inverse = _contour.Inverse(_design.Times);
        double[][] byReceiver = Simd.Transposed(Modes(modes, _design.Receivers, position => position / radius));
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

        Complex Change(int k, int mode, int l)
        {
            var change = _changes[k].At(mode, l);
            return isReciprocal && mode < shapes ? (change + _changes[k].At(l, mode)) / 2 : change;
        }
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
        var scaledRatio = z * SpecialFunctions.BesselKScaled(order + 1, z) / SpecialFunctions.BesselKScaled(order, z);
        var outside = (scaledRatio - order) / bath.Ring.Radius;
        return 1 / (MapOfWater(bath, order, p) + outside);
    }

    /// <summary>The spectra of the echoes, indexed [mode that is heard][mode that is fired].</summary>
    private static double[][][] EchoesByMode(
        EchoTraces echoes, int modes, Func<double[][], double[][]> transform, CancellationToken cancellation)
    {
        var (ring, times) = (echoes.Records.Ring!, echoes.Records.Times);
        var traces = RingTraces.Of(echoes.Records, ring);
        double noise = Math.Sqrt(echoes.NoiseDensity / times.Step);
        double[][] atElements = Modes(modes, ring.Positions, ring.AngleAt);
        double[][][] byShot = Work.Map(ring.Elements, source =>
        {
            var shot = Enumerable.Range(0, ring.Elements).Select(receiver => Trace(source, receiver));
            return MatrixProduct.Of(atElements, Simd.Transposed(transform([.. shot])));
        }, cancellation);

        // A mode of sources is a density along the ring, and a mode that is heard is a mean over the elements.
        double weight = ring.Positions.Step / ring.Elements;
        double[][] fired = Array.ConvertAll(atElements, mode => Simd.Scaled(weight, mode));
        return Work.Map(modes, heard =>
        {
            double[][] bySource = Array.ConvertAll(byShot, shot => shot[heard]);
            return MatrixProduct.Of(fired, Simd.Transposed(bySource));
        }, cancellation);

        double[] Trace(int source, int receiver)
        {
            double earliest = traces.Distance(source - receiver) / (DirectWave.FastestWave * echoes.LineSpeed);
            return RecordNoise.Muted(traces.FilledIn(source, receiver, times.Count), earliest / times.Step, noise);
        }
    }

    /// <summary>The first modes at some positions along the ring, indexed [mode][position].</summary>
    private static double[][] Modes(int count, Axis positions, Func<double, double> angleAt)
    {
        double[] angles = [.. positions.ToArray().Select(angleAt)];
        return [.. Enumerable.Range(0, count).Select(mode => Array.ConvertAll(angles, angle => Mode(mode, angle)))];
    }

    private static int OrderOf(int mode) => (mode + 1) / 2;

    private static WaveletBand PulseOf(Survey survey) => new([.. survey.Pulse], survey.Times);
}
