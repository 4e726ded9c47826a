namespace BcNotebooks;

/// <summary>Derives what a survey file may leave out: the aperture, the observation time and the shifts.</summary>
internal static class SurveyDefaults
{
    /// <summary>The step Δ lies in this range, in standard deviations of the pulse.</summary>
    /// <remarks>
    /// It holds the steps of a spline and of a tent, which are 2 and √6 of their standard deviations.
    /// </remarks>
    private const double LeastStep = 1.2, MostStep = 2.6;

    /// <summary>A very short pulse gets no more shifts than this, since the work grows with their cube.</summary>
    private const int MostDerivedShifts = 128;

    /// <summary>The interval on which some shape reaches 3 % of its peak.</summary>
    public static Aperture ApertureOf(Axis receivers, Matrix<double> shapes)
    {
        const double Edge = 0.03;
        Check.That(shapes.Enumerate().Any(value => value != 0), $"Every shape is zero.");
        double[] envelope = [.. shapes.NormalizeRows(double.PositiveInfinity).ColumnNorms(double.PositiveInfinity)];
        int first = Array.FindIndex(envelope, value => value > Edge);
        int last = Array.FindLastIndex(envelope, value => value > Edge);
        return new(Crossing(first, -1), Crossing(last, 1));

        double Crossing(int inside, int outwards) => receivers[inside] + outwards * receivers.Step
            * (envelope[inside] - Edge) / (envelope[inside] - envelope.ElementAtOrDefault(inside + outwards));
    }

    /// <summary>Completes T and the number of shifts. Unless it is given, T is half the record at most.</summary>
    /// <remarks>
    /// The step Δ must suit the pulse. Within its range, this takes the step at which the shifted pulses add up most
    /// nearly to a constant. For a spline or a tent, that is its own step.
    /// </remarks>
    public static (double Time, int Shifts) TimeAndShifts(Axis times, double[] pulse, double? time, int? shifts)
    {
        double longest = Check.Positive(time ?? times[(times.Count - 1) / 2], "T");
        if (shifts is { } given) return (longest, given);

        double[] t = times.ToArray();
        var (bump, shortening) = AsBump(pulse);
        double deviation = StandardDeviation(bump, t);
        double least = Math.Max(Math.Max(LeastStep * shortening * deviation, times.Step), longest / MostDerivedShifts);
        double most = Math.Max(MostStep * shortening * deviation, least);

        // If T is free, the step is a whole number of samples, which needs no interpolation.
        var candidates = time is null
            ? Enumerable.Range(1, times.Count).Select(samples => samples * times.Step)
            : Enumerable.Range(1, Survey.MostShifts).Select(count => longest / count);
        double step = candidates.MinBy(candidate => (DistanceFromRange(candidate), Unevenness(candidate)));

        const double Rounding = 1e-6;
        int layers = (int)(longest / step + Rounding);
        Check.That(layers >= Survey.LeastShifts,
            $"The pulse is too long for this record: it calls for steps of {step:G3}, " +
            $"and T = {longest:G3} holds only {layers}. Record for longer, or give 'shifts'.");
        return (time ?? layers * step, layers);

        double DistanceFromRange(double candidate) => Math.Max(0, Math.Max(least - candidate, candidate - most));

        // The sum of the shifted pulses varies mostly by their Fourier coefficient at the period of the shifts.
        double Unevenness(double candidate) => DistanceFromRange(candidate) > 0 ? 0 : double.Hypot(
            bump.Zip(t, (value, at) => value * Math.Cos(2 * Math.PI * at / candidate)).Sum(),
            bump.Zip(t, (value, at) => value * Math.Sin(2 * Math.PI * at / candidate)).Sum());
    }

    /// <summary>
    /// The bump of one sign that a pulse is a derivative of, and the factor by which its step is shorter.
    /// </summary>
    /// <remarks>
    /// The shifts of a derivative span what those of the bump do, if they are a little closer. So a Ricker pulse is
    /// judged by the Gaussian that it comes from.
    /// </remarks>
    private static (double[] Bump, double Shortening) AsBump(double[] pulse)
    {
        // A pulse swings both ways if its area is less than this part of that of its absolute value.
        const double Balanced = 0.1, ShorteningPerDerivative = 0.75;
        double shortening = 1;
        for (int order = 0; order < 2; order++)
        {
            double imbalance = pulse.Sum() / pulse.Sum(Math.Abs), integral = 0;
            if (!(Math.Abs(imbalance) < Balanced)) break;

            // The imbalance is taken out, so that the integral returns to zero.
            pulse = Array.ConvertAll(pulse, value => integral += value - imbalance * Math.Abs(value));
            shortening *= ShorteningPerDerivative;
        }
        return (pulse, shortening);
    }

    /// <summary>
    /// The standard deviation in time of |pulse|. Faint values are left out, since a long tail would rule it.
    /// </summary>
    private static double StandardDeviation(double[] pulse, double[] times)
    {
        const double Faint = 1e-3;
        double least = Faint * pulse.Max(Math.Abs);
        double[] weights = Array.ConvertAll(pulse, value => Math.Abs(value) > least ? Math.Abs(value) : 0);
        double total = weights.Sum();
        Check.That(total > 0, $"'pulse' is zero throughout.");
        double mean = Simd.Dot(weights, times) / total;
        return Math.Sqrt(weights.Zip(times, (weight, at) => weight * (at - mean) * (at - mean)).Sum() / total);
    }
}
