namespace BcNotebooks;

/// <summary>A survey done again, in a medium that is known.</summary>
internal static class Trial
{
    /// <summary>A large survey is tried with fewer cells in a step than it was made with, for less than half the work.</summary>
    public static double CellsPerStep(bool isLarge) => isLarge ? 1.5 : Planning.CellsPerStep;

    /// <summary>What the same shapes and pulse would record there. Receivers that fell short fall as short again.</summary>
    public static Survey Of(PreparedSurvey prepared, Medium medium, CancellationToken cancellation)
    {
        var (survey, measured) = (prepared.Survey, prepared.Mended);
        var profiles = new Field("", survey.Receivers, new(0, 1, survey.Shapes.RowCount), survey.Shapes);
        var signal = new Field("", survey.Times, new(0, 1, 1), survey.Pulse.ToRowMatrix());
        var pulse = new Pulse("", 2 * survey.Shifts, steps => OrZero(signal.At(steps * survey.Step, 0)));
        var controls = Controls.Custom(survey.Shapes.RowCount, (l, x) => OrZero(profiles.At(x, l)), survey.Aperture)
            .Shifted(survey.Shifts, survey.ObservationTime, pulse);
        double cell = Planning.ChooseCell(medium, controls, CellsPerStep(survey.IsLarge), cancellation);
        var trial = Simulation.Planned(medium, controls, cell, Scheme.Leapfrog, thin: true, cancellation)
            .Run(Work.Quiet, cancellation);
        if (!prepared.Applied.HasFlag(Repairs.Filling)) return trial;

        var (first, end) = measured.LiveReceivers();
        bool[] dead =
            [.. trial.Receivers.ToArray().Select(x => x < measured.Receivers[first] || x > measured.Receivers[end - 1])];
        foreach (float[] samples in trial.Samples)
            for (int at = 0; at < samples.Length; at++) samples[at] *= dead[at % dead.Length] ? 0 : 1;
        return trial;

        static double OrZero(double value) => double.IsNaN(value) ? 0 : value;
    }

    /// <summary>Adds noise that harms as much as that of the measured survey, whose samples may be fewer or more.</summary>
    public static Survey WithNoiseOf(this Survey trial, Survey measured, int seed)
    {
        double denser = measured.Receivers.Step * measured.Times.Step / (trial.Receivers.Step * trial.Times.Step);
        return measured.HarmfulNoise == 0 ? trial
            : Noise.Add(trial, measured.HarmfulNoise * Noise.RmsOnAperture(measured) * Math.Sqrt(denser), seed, false);
    }

    /// <summary>
    /// The result is poorest at the sides, and waves feel the medium there and beyond. So from 0.7 L outwards the trial follows
    /// the trend further in, levelling off. Absurd speeds are cut, since they would make the trial take very long.
    /// </summary>
    public static Medium MediumLike(SpeedMap result)
    {
        const double Edge = 0.7, Trend = 0.2, Levelling = 0.3;
        var (medium, aperture) = (RecoveredMedium.From(result, (_, _) => 1, _ => 0), result.Aperture);
        double typical = RecoveredMedium.Typical(result);
        return Medium.FromSpeed((x1, x2) =>
        {
            double side = Math.CopySign(aperture.HalfWidth, x1 - aperture.Center), beyond = (x1 - aperture.Center) / side - Edge;
            double edge = medium.SpeedAt(aperture.Center + Edge * side, x2);
            double inner = medium.SpeedAt(aperture.Center + (Edge - Trend) * side, x2);
            double outer = edge * Math.Pow(edge / inner, Levelling / Trend * Math.Tanh(beyond / Levelling));
            double speed = double.Lerp(medium.SpeedAt(x1, x2), outer, Math.Clamp(0.5 + beyond / Trend, 0, 1));
            return Math.Clamp(speed, typical / 3, 3 * typical);
        });
    }
}
