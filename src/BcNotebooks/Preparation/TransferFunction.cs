using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The filter H(p) that the recording has applied to the response, measured in the data themselves.</summary>
/// <remarks>
/// A control cos kx that changes slowly sends no wave. It only fades downwards, and its flux is √(k² + p²/c²) ≈ k times
/// itself in any medium. So the measured flux over that one is H. <see cref="CosineProbe"/> measures it at one place
/// and one wavenumber k. The difference between two wavenumbers shows a solver's own error, and the scatter between
/// places shows the noise and the medium's part. The constants here are empirical: with them, clean data from several
/// solvers and random media show no fault.
/// </remarks>
/// <param name="LogGain">The logarithm of the size of H.</param>
/// <param name="Sign">The sign of H.</param>
/// <param name="Delay">The lag that the phase of H shows.</param>
/// <param name="Corner">About the angular frequency below which H falls off.</param>
internal sealed record TransferFunction(MeasuredValue LogGain, int Sign, MeasuredValue Delay, MeasuredValue Corner)
{
    /// <summary>A smaller error of the gain, or a shorter delay, is never taken for a fault.</summary>
    public const double LeastGainError = 0.03, LeastDelayInSamples = 0.4;

    /// <summary>Re p, times T. With less, the Laplace transform would feel the end of the record.</summary>
    private const double Damping = 4;

    /// <summary>
    /// A change counts as slow if c k / Re p is above the first of these. The probes aim at the second, or as near to
    /// it as the shapes allow.
    /// </summary>
    private const double LeastRatio = 2.5, AimedRatio = 10;

    /// <summary>The second wavenumber as a part of the first.</summary>
    private const double CoarseRatio = 0.7;

    /// <summary>The number of probes, which are spread evenly over the middle half of the aperture.</summary>
    private const int Places = 7;

    /// <summary>Zero for a whole response of gain 1, also if it has a solver's error of the order k².</summary>
    public double GainResidual { get; init; }

    public bool IsLowCut => Corner is { IsSignificant: true, Value: > 0 };

    /// <summary>Null if the shapes are so wide against T that no change of them counts as slow.</summary>
    public static TransferFunction? Of(Survey survey)
    {
        double apparent = Math.Abs(SurfaceSpeed.Mean(survey)), damping = Damping / survey.ObservationTime;
        if (!double.IsNormal(apparent)) return null;

        // A period of the finest cosine spans two and a half shapes, and about nine receivers.
        double ofShapes = 0.4 * Math.PI * survey.Shapes.RowCount / survey.Aperture.HalfWidth;
        double finest = Math.Min(ofShapes, 0.7 / survey.Receivers.Step);
        var central = new CosineProbe(survey, finest, survey.Aperture.Center, phase: 0);
        double speed = SpeedWithoutGain(survey, central, apparent, damping);

        // A low cut passes for a small gain, and so for a low speed. Then only the cut can be looked for.
        bool isSlow = IsSlow();
        if (!isSlow) speed = apparent;
        if (!IsSlow()) return null;

        double wavenumber = Math.Min(finest, AimedRatio * damping / speed);
        int sign = central.Filter(damping, speed).Real < 0 ? -1 : 1;
        var found = Measure(survey, wavenumber, speed, damping, sign);
        return isSlow || found.IsLowCut ? found : null;

        bool IsSlow() => speed * finest > LeastRatio * damping;
    }

    /// <summary>
    /// The onset shows only the speed over the gain, and the gain depends on the speed. So we iterate.
    /// </summary>
    private static double SpeedWithoutGain(Survey survey, CosineProbe probe, double apparent, double damping)
    {
        // The bound on the speed is generous, and in units of L / T.
        const int Rounds = 3, MostSpeed = 30;
        double speed = survey.Aperture.HalfWidth / survey.ObservationTime;
        double most = MostSpeed * survey.Aperture.HalfWidth / survey.ObservationTime;
        for (int round = 0; round < Rounds; round++)
            speed = Math.Min(apparent * probe.Filter(damping, speed).Magnitude, most);
        return speed;
    }

    private static TransferFunction Measure(Survey survey, double wavenumber, double speed, double damping, int sign)
    {
        // An uncertainty is the scatter, with this share of the noise, plus a multiple of the change with k.
        const double NoiseShare = 0.2, GainMargin = 1.5, Margin = 4;

        // Bounds on the uncertainty of the corner, as parts of Re p.
        const double LeastCorner = 0.08, SureCorner = 0.6;

        var fine = Fits(wavenumber);
        var coarse = Fits(CoarseRatio * wavenumber);
        var gain = Summary(fit => fit.LogGain, unit: 1, GainMargin);
        var delay = Summary(fit => fit.Delay, unit: 1 / damping, Margin);
        var corner = Summary(fit => fit.Corner, unit: damping, Margin);

        // A first-order solver's flux is too small in proportion to k, so the gain is extrapolated to k = 0.
        return new(
            new(gain.Value - gain.Change / (1 - CoarseRatio), Math.Max(LeastGainError, gain.Uncertainty)),
            sign,
            new(delay.Value, Math.Max(LeastDelayInSamples * survey.Times.Step, delay.Uncertainty)),
            new(corner.Value, Math.Clamp(corner.Uncertainty, LeastCorner * damping, SureCorner * damping)))
        {
            GainResidual = (1 - CoarseRatio * CoarseRatio) * gain.Value - gain.Change,
        };

        // Neighbouring probes differ in phase by a quarter of a period.
        CosineProbe.Terms[] Fits(double k) => Work.Map(Places, place =>
        {
            int offset = place - Places / 2;
            double position = survey.Aperture.Center + offset * survey.Aperture.HalfWidth / Places;
            return new CosineProbe(survey, k, position, offset * Math.PI / 2).Fit(damping, speed);
        });

        (double Value, double Change, double Uncertainty) Summary(
            Func<CosineProbe.Terms, double> term, double unit, double margin)
        {
            double[] values = [.. fine.Select(fit => unit * term(fit))];
            double change = values.Median() - unit * coarse.Select(term).Median();
            double scatter = values.InterquartileRange() + NoiseShare * unit * survey.HarmfulNoise;
            return (values.Median(), change, margin * Math.Abs(change) + scatter);
        }
    }
}

/// <summary>A measured value, and the size up to which clean data could give it.</summary>
internal readonly record struct MeasuredValue(double Value, double Uncertainty)
{
    public bool IsSignificant => Math.Abs(Value) > Uncertainty;
}
