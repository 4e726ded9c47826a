using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Fills in receivers that are missing beside the aperture, or that hold only zeros there.</summary>
/// <remarks>
/// The harmonic products need the flux wherever waves come within T, also beside σ. The missing traces are taken from a
/// uniform medium with the speed found at that end of σ. The last live receiver shows how the real medium differs from
/// that one. This difference is carried outwards too, delayed, and fading as a wave along the boundary does. The
/// constants are empirical.
/// </remarks>
internal static class MissingReceivers
{
    /// <summary>The speed at an end of σ is read in a window this far inside it and this wide, as parts of L.</summary>
    private const double WindowInset = 0.1, WindowWidth = 0.08;

    /// <summary>Receivers that cover this part of the distance that waves travel in T are enough.</summary>
    private const double EnoughReach = 0.85;

    /// <summary>
    /// New receivers cover a generous multiple of that distance, plus a part of L for the shapes' tails.
    /// </summary>
    private const double NewReach = 1.1, Tails = 0.2;

    /// <summary>
    /// If the last receiver has less than this part of the uniform medium's flux, the waves end before it.
    /// </summary>
    private const double LeastFlux = 0.15;

    public static PreparedSurvey Fill(PreparedSurvey prepared, CancellationToken cancellation)
    {
        var survey = prepared.Survey;
        var (first, end) = survey.LiveReceivers();
        var aperture = survey.Aperture;
        var filled = survey;
        List<string> notes = [];
        FillSide("left", side: -1, aperture.From, lastLive: survey.Receivers[first]);
        FillSide("right", side: 1, aperture.To, lastLive: survey.Receivers[end - 1]);
        if (notes.Count == 0) return prepared;

        var finding = Finding.Repair(
            "The receivers do not reach as far beside the aperture as the waves do. "
            + $"The missing traces were filled in from a uniform medium: {string.Join(", and ", notes)}. "
            + "Expect larger errors near the sides and at depth.");
        var live = new Aperture(survey.Receivers[first], survey.Receivers[end - 1]);
        return new(prepared.With(Repairs.Filling, filled, finding)) { LiveLine = live };

        void FillSide(string name, int side, double corner, double lastLive)
        {
            double size = aperture.HalfWidth;
            double speed = SurfaceSpeed.Near(survey, corner - side * WindowInset * size, WindowWidth * size);
            double reach = speed * survey.ObservationTime;
            bool fallsShort = speed > 0 && side * (lastLive - corner) < EnoughReach * reach;
            if (!fallsShort) return;

            // Three surveys are held at once: the given, the wider and the uniform one.
            double more = Math.Ceiling((NewReach * reach + Tails * size) / survey.Receivers.Step);
            double samples = (survey.Receivers.Count + 2 * more) * survey.Times.Count * survey.Samples.Length;
            Limits.Require($"Filling in the missing receivers", "Check the units of 'x', 't' and 'response'",
                bytes: 3 * sizeof(float) * samples);

            var wider = filled == survey ? Widened(survey, (int)more) : filled;
            var uniform = UniformResponse.Of(wider.Receivers, wider.Shapes, wider, speed, cancellation);
            int last = (int)Math.Round(wider.Receivers.IndexOf(lastLive));
            if (IntegratedFlux(wider, last) / IntegratedFlux(uniform, last) < LeastFlux) return;
            Work.For(survey.Samples.Length, l => FillBeyond(wider, uniform, l, last, side, speed), cancellation);
            filled = wider;
            notes.Add(Invariant($"{name} of x1 = {lastLive:G4} with the speed {speed:G4}"));
        }
    }

    /// <summary>A copy with so many more silent receivers on each side.</summary>
    private static Survey Widened(Survey survey, int more)
    {
        int count = survey.Receivers.Count + 2 * more;
        var shapes = Matrix<double>.Build.Dense(survey.Shapes.RowCount, count);
        shapes.SetSubMatrix(0, more, survey.Shapes);
        float[][] samples = [.. survey.Samples.Select(_ => new float[count * survey.Times.Count])];
        for (int l = 0; l < samples.Length; l++)
        {
            for (int n = 0; n < survey.Times.Count; n++)
                survey.Snapshot(l, n).CopyTo(samples[l].AsSpan(n * count + more));
            ContinueTail(l, edge: more, side: -1);
            ContinueTail(l, edge: count - 1 - more, side: 1);
        }
        var receivers = new Axis(survey.Receivers[-more], survey.Receivers.Step, count);
        return survey.OnLine(receivers, shapes, samples);

        // A shape that was cut off while clearly falling goes on as a Gaussian. In that, the ratio of neighbouring
        // values changes by a constant factor.
        void ContinueTail(int l, int edge, int side)
        {
            const double ClearlyFalling = 0.9;
            double ratio = shapes[l, edge] / shapes[l, edge - side];
            double factor = Math.Min(1, ratio * shapes[l, edge - 2 * side] / shapes[l, edge - side]);
            for (int k = 1; k <= more && ratio is > 0 and < ClearlyFalling && factor > 0; k++)
            {
                ratio *= factor;
                shapes[l, edge + side * k] = shapes[l, edge + side * (k - 1)] * ratio;
            }
        }
    }

    /// <summary>Writes the traces of one shape at all receivers beyond the last live one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillBeyond(Survey survey, Survey uniform, int shape, int last, int side, double speed)
    {
        // A wave along the boundary fades with this power of its distance. That distance counts as at least a part of
        // L, or the wave of a shape at the last receiver would fade at once.
        const double FadingPower = 1.5, LeastDistance = 0.1;
        var x = survey.Receivers;
        var energy = survey.Shapes.Row(shape).PointwisePower(2);
        double source = Simd.Dot(energy.ToArray(), x.ToArray()) / energy.Sum();
        double travelled = Math.Max(Math.Abs(x[last] - source), LeastDistance * survey.Aperture.HalfWidth);

        float[] samples = survey.Samples[shape], inUniform = uniform.Samples[shape];
        var excess = new float[survey.RecordLength];
        for (int n = 0; n < excess.Length; n++) excess[n] = samples[n * x.Count + last] - inUniform[n * x.Count + last];
        for (int i = last + side; i >= 0 && i < x.Count; i += side)
        {
            double further = Math.Abs(x[i] - x[last]), delay = further / speed / survey.Times.Step;
            double fading = Math.Pow(travelled / (travelled + further), FadingPower);
            for (int n = 0; n < excess.Length; n++)
            {
                double at = n - delay;
                double carried = at < 0 ? 0 : double.Lerp(excess[(int)at], excess[(int)Math.Ceiling(at)], at % 1);
                samples[n * x.Count + i] = (float)(inUniform[n * x.Count + i] + fading * carried);
            }
        }
    }

    /// <summary>
    /// The flux at one receiver, summed over the shapes and integrated twice up to T, as the harmonic products take it.
    /// </summary>
    private static double IntegratedFlux(Survey survey, int receiver)
    {
        double sum = 0;
        int half = survey.RecordLength / 2;
        var areas = survey.Shapes.RowSums();
        for (int l = 0; l < areas.Count; l++)
            for (int n = 0; n < half; n++) sum += areas[l] * (half - n) * survey.Snapshot(l, n)[receiver];
        return sum;
    }
}
