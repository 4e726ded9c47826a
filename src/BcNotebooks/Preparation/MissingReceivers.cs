using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The harmonic products need the flux wherever waves come within T, also beside σ. Where receivers are missing there, or
/// hold only zeros, their traces are taken from a uniform medium with the speed found at that end of σ. What the last live
/// receiver has heard beyond that is carried outwards too, delayed, and fading as a wave along the boundary does.
/// </summary>
internal static class MissingReceivers
{
    /// <summary>
    /// Below this part of the uniform medium's signal, the last receiver shows that the waves have not got so far.
    /// </summary>
    private const double Heard = 0.15;

    public static PreparedSurvey Fill(PreparedSurvey prepared, CancellationToken cancellation)
    {
        var survey = prepared.Survey;
        var (first, end) = survey.LiveReceivers();
        var (aperture, filled) = (survey.Aperture, survey);
        List<string> notes = [];
        foreach (int side in (int[])[-1, 1])
        {
            double corner = side < 0 ? aperture.From : aperture.To, edge = survey.Receivers[side < 0 ? first : end - 1];
            double speed = SurfaceSpeed.Near(survey, corner - side * 0.1 * aperture.HalfWidth, 0.08 * aperture.HalfWidth);
            double reach = speed * survey.ObservationTime;
            double more = Math.Ceiling((1.1 * reach + 0.2 * aperture.HalfWidth) / survey.Receivers.Step);
            if (!(speed > 0 && side * (edge - corner) < 0.85 * reach)) continue;
            Limits.Require($"Filling in the missing receivers", "Check the units of 'x', 't' and 'response'",
                12.0 * survey.Samples.Length * survey.Times.Count * (survey.Receivers.Count + 2 * more));
            var wider = filled == survey ? Widened(survey, (int)more) : filled;
            var uniform = UniformResponse.Of(wider.Receivers, wider.Shapes, wider, speed, cancellation);
            int last = (int)Math.Round(wider.Receivers.IndexOf(edge));
            if (Moment(wider, last) / Moment(uniform, last) < Heard) continue;
            Work.For(survey.Samples.Length, l => Continue(wider, uniform, l, last, side, speed), cancellation);
            filled = wider;
            notes.Add(Invariant($"{(side < 0 ? "left" : "right")} of x1 = {edge:G4} with the speed {speed:G4}"));
        }
        if (notes.Count == 0) return prepared;
        var finding = Finding.Repair(
            "The receivers do not reach as far beside the aperture as the waves do. "
            + $"The missing traces were filled in from a uniform medium: {string.Join(", and ", notes)}. "
            + "Expect larger errors near the sides and at depth.");
        var live = new Aperture(survey.Receivers[first], survey.Receivers[end - 1]);
        return new(prepared.With(Repairs.Filling, filled, finding)) { LiveLine = live };
    }

    /// <summary>
    /// A copy with silent receivers added on both sides. A shape whose tail was cut off is continued as a Gaussian.
    /// </summary>
    private static Survey Widened(Survey survey, int more)
    {
        int count = survey.Receivers.Count + 2 * more;
        var shapes = Matrix<double>.Build.Dense(survey.Shapes.RowCount, count);
        shapes.SetSubMatrix(0, more, survey.Shapes);
        float[][] samples = [.. survey.Samples.Select(_ => new float[count * survey.Times.Count])];
        for (int l = 0; l < samples.Length; l++)
        {
            for (int n = 0; n < survey.Times.Count; n++) survey.Snapshot(l, n).CopyTo(samples[l].AsSpan(n * count + more));
            foreach (var (side, edge) in new[] { (-1, more), (1, count - 1 - more) })
            {
                double ratio = shapes[l, edge] / shapes[l, edge - side];
                double change = Math.Min(1, ratio * shapes[l, edge - 2 * side] / shapes[l, edge - side]);
                for (int k = 1; k <= more && ratio is > 0 and < 0.9 && change > 0; k++)
                {
                    ratio *= change;
                    shapes[l, edge + side * k] = shapes[l, edge + side * (k - 1)] * ratio;
                }
            }
        }
        return new(new(survey.Receivers[-more], survey.Receivers.Step, count), survey.Times, shapes, survey.Pulse, samples,
            survey.ObservationTime, survey.Shifts, survey.Aperture);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Continue(Survey survey, Survey uniform, int shape, int last, int side, double speed)
    {
        var (x, energy) = (survey.Receivers, survey.Shapes.Row(shape).PointwisePower(2));
        double source = Simd.Dot(energy.ToArray(), x.ToArray()) / energy.Sum();
        double travelled = Math.Max(Math.Abs(x[last] - source), 0.1 * survey.Aperture.HalfWidth);
        var excess = new float[survey.RecordLength];
        for (int n = 0; n < excess.Length; n++) excess[n] = survey.Snapshot(shape, n)[last] - uniform.Snapshot(shape, n)[last];
        for (int i = last + side; i >= 0 && i < x.Count; i += side)
        {
            double further = Math.Abs(x[i] - x[last]), delay = further / speed / survey.Times.Step;
            double fading = Math.Pow(travelled / (travelled + further), 1.5);
            for (int n = 0; n < excess.Length; n++)
            {
                double then = n - delay;
                double carried = then < 0 ? 0 : double.Lerp(excess[(int)then], excess[(int)Math.Ceiling(then)], then % 1);
                survey.Samples[shape][n * x.Count + i] = (float)(uniform.Samples[shape][n * x.Count + i] + fading * carried);
            }
        }
    }

    /// <summary>
    /// The flux at one receiver, summed over the shapes and integrated twice up to T, as the harmonic products take it.
    /// </summary>
    private static double Moment(Survey survey, int receiver)
    {
        double sum = 0;
        int half = survey.RecordLength / 2;
        var areas = survey.Shapes.RowSums();
        for (int l = 0; l < areas.Count; l++)
            for (int n = 0; n < half; n++) sum += areas[l] * (half - n) * survey.Snapshot(l, n)[receiver];
        return sum;
    }
}
