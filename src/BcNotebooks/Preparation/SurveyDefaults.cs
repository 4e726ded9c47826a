namespace BcNotebooks;

/// <summary>Derives what a measured survey does not say: the aperture, the observation time and the number of shifts.</summary>
internal static class SurveyDefaults
{
    /// <summary>The interval on which some shape reaches 3 % of its peak, to a hundredth of its length.</summary>
    public static Aperture ApertureOf(Axis receivers, Matrix<double> shapes)
    {
        const double Edge = 0.03;
        Check.That(shapes.Enumerate().Any(value => value != 0), $"Every shape is zero.");
        double[] envelope = [.. shapes.NormalizeRows(double.PositiveInfinity).ColumnNorms(double.PositiveInfinity)];
        int first = Array.FindIndex(envelope, value => value > Edge), last = Array.FindLastIndex(envelope, value => value > Edge);
        return new(Crossing(first, -1), Crossing(last, 1));

        double Crossing(int inside, int outwards) => receivers[inside] + outwards * receivers.Step
            * (envelope[inside] - Edge) / (envelope[inside] - envelope.ElementAtOrDefault(inside + outwards));
    }

    /// <summary>
    /// T is half the record at most. The step Δ must suit the pulse: from 1.2 to 2.6 of its standard deviations, this takes the
    /// step at which the shifted pulses add up most nearly to a constant. That is a spline's or a tent's own step.
    /// </summary>
    public static (double Time, int Shifts) TimeAndShifts(Axis times, double[] pulse, double? time, int? shifts)
    {
        double longest = Check.Positive(time ?? times[(times.Count - 1) / 2], "T");
        if (shifts is { } given) return (longest, given);
        // Shifts of a derivative span what those of the pulse itself do, if they are a little closer. So a Ricker pulse is judged
        // by the Gaussian that it comes from.
        double closer = 1;
        for (; closer > 0.7 && Math.Abs(pulse.Sum()) < 0.1 * pulse.Sum(Math.Abs); closer *= 0.75)
        {
            double sum = 0, excess = pulse.Sum() / pulse.Sum(Math.Abs);
            pulse = Array.ConvertAll(pulse, value => sum += value - excess * Math.Abs(value));
        }
        double faint = 1e-3 * pulse.Max(Math.Abs);
        double[] t = times.ToArray(), size = Array.ConvertAll(pulse, value => Math.Abs(value) > faint ? Math.Abs(value) : 0);
        Check.That(size.Sum() > 0, $"'pulse' is zero throughout.");
        double mean = Simd.Dot(size, t) / size.Sum();
        double spread = Math.Sqrt(size.Zip(t, (weight, at) => weight * (at - mean) * (at - mean)).Sum() / size.Sum());
        double least = Math.Max(Math.Max(1.2 * closer * spread, times.Step), longest / 128);
        double most = Math.Max(2.6 * closer * spread, least);
        // Whole numbers of samples are preferred if T is free, since they need no interpolation.
        var steps = time is null
            ? Enumerable.Range(1, times.Count).Select(samples => samples * times.Step)
            : Enumerable.Range(1, Survey.MostShifts).Select(count => longest / count);
        double step = steps.MinBy(candidate => (Math.Max(0, Math.Max(least - candidate, candidate - most)), Ripple(candidate)));
        int layers = (int)(longest / step + 1e-6);
        Check.That(layers >= Survey.LeastShifts,
            $"The pulse is too long for this record: it calls for steps of {step:G3}, " +
            $"and T = {longest:G3} holds only {layers}. Record for longer, or give 'shifts'.");
        return (time ?? layers * step, layers);

        double Ripple(double candidate) => candidate < least || candidate > most ? 0 : double.Hypot(
            pulse.Zip(t, (value, at) => value * Math.Cos(2 * Math.PI * at / candidate)).Sum(),
            pulse.Zip(t, (value, at) => value * Math.Sin(2 * Math.PI * at / candidate)).Sum());
    }
}
