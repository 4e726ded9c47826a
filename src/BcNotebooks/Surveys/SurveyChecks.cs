namespace BcNotebooks;

/// <summary>What a survey must satisfy. The messages use the keys of the survey file.</summary>
internal static class SurveyChecks
{
    /// <summary>A part of a sampling interval by which a file's rounded numbers may miss a bound.</summary>
    private const double Slack = 0.01;

    /// <summary>Beyond this condition number, only about three digits of double precision would be left.</summary>
    private const double MostCondition = 1e13;

    /// <summary>Checks all but the samples.</summary>
    public static void Layout(Survey survey)
    {
        var (x, t) = (survey.Receivers, survey.Times);
        Check.That(x.Count >= 3 && x.Step > 0 && double.IsFinite(x.End),
            $"'x' must hold three or more ascending positions.");
        Check.FromZero(t);
        Check.That(t.End > 2 * survey.ObservationTime - Slack * t.Step,
            $"The record is shorter than 2T: it ends at t = {t.End:G6}, and T = {survey.ObservationTime:G6}. " +
            $"Record for longer, or lower T to {t.End / 2:G6}.");
        Check.That(survey.Step > (1 - Slack) * t.Step,
            $"The step T / shifts = {survey.Step:G4} is shorter than the sampling interval {t.Step:G4}. " +
            $"Use fewer shifts.");
        Check.That(survey.Pulse.Count == t.Count, $"'pulse' has {survey.Pulse.Count} samples, but 't' has {t.Count}.");
        Check.Finite(survey.Pulse.ToColumnMatrix(), "'pulse'");
        Check.That(survey.Pulse.Take((int)t.IndexOf(survey.ObservationTime)).Any(value => value != 0),
            $"'pulse' is zero up to the time T.");
        int shapes = survey.Shapes.RowCount;
        Check.That(shapes >= 2, $"A survey needs two or more shapes, but has {shapes}.");
        int empty = Array.IndexOf([.. survey.Shapes.RowAbsoluteSums()], 0);
        Check.That(empty < 0, $"Shape {empty} is zero at every receiver. Leave it out.");
        var (aperture, overhang) = (survey.Aperture, (1 + Slack) * x.Step);
        Check.That(aperture.From > x.Start - overhang && aperture.To < x.End + overhang,
            $"The aperture, from {aperture.From:G6} to {aperture.To:G6}, reaches beyond the receivers, " +
            $"from {x.Start:G6} to {x.End:G6}. Are both in the same unit?");
    }

    /// <summary>The amplitude formula inverts the matrix M of the shapes' products with each other.</summary>
    public static void IndependentShapes(Matrix<double> mass) =>
        Check.That(new CholeskyFactor(mass.LowerRows()).ConditionNumber(mass.RowCount) < MostCondition,
            $"The {mass.RowCount} shapes are not linearly independent on the receivers. " +
            $"Leave out repeated shapes, or use closer receivers ({Argument.Cell}, if they are simulated).");

    /// <summary>
    /// Checks the samples of a file, and repairs two slips that their sizes do not betray: the swapped axes of a square
    /// response, and the opposite sign. Only with the right axes and sign do the controls send in much energy.
    /// </summary>
    public static Survey Oriented(Survey survey)
    {
        int count = survey.Times.Count;
        if (survey.Receivers.Count == count)
        {
            var transposed = survey.MapSamples((l, at, _) => survey.Samples[l][at % count * count + at / count]);
            var swapped = survey.WithSamples(transposed, Finding.Repair(
                "The axes of 'response' are swapped: it is shapes × times × receivers. They were put in order."));
            if (Math.Abs(EnergySentIn(swapped)) > 2 * Math.Abs(EnergySentIn(survey))) survey = swapped;
        }
        Samples(survey);
        if (!(EnergySentIn(survey) < 0)) return survey;
        return survey.WithSamples(survey.MapSamples((_, _, value) => -value), Finding.Repair(
            "'response' has the opposite sign: it is the derivative along the inward normal, not the outward one. " +
            "That is a gain of -1, and the sign was changed."));
    }

    /// <summary>The energy ∫∫ f_t u_ν of one shape's wave, up to a factor. It is positive for every medium.</summary>
    public static double EnergySentIn(Survey survey, int shape)
    {
        double[] profile = survey.Shapes.Row(shape).ToArray(), row = new double[profile.Length];
        var (first, end) = Survey.NonZero(profile);
        double energy = 0;
        for (int n = 1; n < survey.RecordLength / 2; n++)
        {
            Simd.Widen(survey.Snapshot(shape, n)[first..end], row);
            double flux = Simd.Dot(profile.AsSpan(first..end), row);
            if (double.IsFinite(flux)) energy += (survey.Pulse[n + 1] - survey.Pulse[n - 1]) * flux;
        }
        return energy;
    }

    private static double EnergySentIn(Survey survey) =>
        Enumerable.Range(0, survey.Samples.Length).Sum(l => EnergySentIn(survey, l));

    /// <summary>
    /// Every sample that the method uses must be a number. The others may hold anything, and a NaN there becomes 0.
    /// </summary>
    public static void Samples(Survey survey)
    {
        int half = (int)Math.Ceiling(survey.Times.IndexOf(survey.ObservationTime));
        for (int l = 0; l < survey.Samples.Length; l++)
        {
            var samples = survey.Samples[l];
            for (int at = 0; at < samples.Length; at++)
            {
                if (float.IsFinite(samples[at])) continue;
                var (n, i) = Math.DivRem(at, survey.Receivers.Count);
                bool used = n <= half || (n <= 2 * half && i >= survey.Sources.First && i < survey.Sources.End);
                Check.That(!used,
                    $"'response' is {samples[at]} for shape {l}, receiver {i}, time sample {n}. " +
                    $"Every sample must be a finite number.");
                samples[at] = 0;
            }
        }
        bool hasSignal = survey.Samples.Any(samples => samples.AsSpan().ContainsAnyExcept(0));
        Check.That(hasSignal, $"'response' is zero throughout.");
    }
}
