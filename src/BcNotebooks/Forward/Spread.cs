namespace BcNotebooks;

/// <summary>
/// How shot records are made: point sources and receivers on one level line, and what is sent and recorded.
/// </summary>
/// <param name="Sources">The positions x¹ of the sources.</param>
/// <param name="Receivers">The positions x¹ of the receivers, which are the same for every shot.</param>
/// <param name="Times">The times of the samples, from 0.</param>
/// <param name="Wavelet">w(t). It is taken as zero before the time 0.</param>
/// <param name="Depth">The line lies at x² = −Depth.</param>
public sealed record Spread(Axis Sources, Axis Receivers, Axis Times, Func<double, double> Wavelet, double Depth)
{
    /// <summary>The default times have this many samples to a period of the wavelet.</summary>
    internal const int SamplesPerPeriod = 16;

    /// <summary>
    /// The proportions of a marine survey at 8 Hz in water of 1500 m/s, with sources 100 m and receivers 50 m apart.
    /// </summary>
    private const double WavelengthsBetweenSources = 0.53, ReceiversPerWavelength = 3.75;

    /// <summary>However sparse the sources are, the default wavelet makes this many periods in the time T.</summary>
    private const double LeastPeriods = 7;

    /// <summary>Generous bounds on the sources, and on the receivers or samples, so that counts fit an int.</summary>
    private const int MostSources = 100_000, MostCount = 100_000_000;

    /// <summary>The positions x¹ of the sources.</summary>
    public Axis Sources { get; init => field = Line(value, "sources"); } = Line(Sources, "sources");

    /// <summary>The positions x¹ of the receivers, which are the same for every shot.</summary>
    public Axis Receivers { get; init => field = Line(value, "receivers"); } = Line(Receivers, "receivers");

    /// <summary>The times of the samples, from 0.</summary>
    public Axis Times { get; init => field = FromZero(value); } = FromZero(Times);

    /// <summary>The line lies at x² = −Depth.</summary>
    public double Depth { get; init => field = Check.NotNegative(value, "The depth"); } =
        Check.NotNegative(Depth, "The depth");

    /// <summary>
    /// A spread to see down to the travel time T. With d the spacing of the sources, the line is d / 4 deep. The
    /// receivers are d / 2 apart, or closer for short waves, and reach as far beside the aperture as waves travel in T.
    /// The wavelet is a Ricker wavelet of a frequency f that peaks at 1.5 / f. The record lasts 2T + 3 / f, with 16
    /// samples to a period.
    /// </summary>
    /// <param name="aperture">The sources run from end to end of it.</param>
    /// <param name="observationTime">T.</param>
    /// <param name="speed">About the speed at the line.</param>
    /// <param name="sources">The number of sources.</param>
    /// <param name="frequency">f; by default 0.53 speed / d, or 7 / T if that is more.</param>
    public static Spread Over(
        Aperture aperture, double observationTime, double speed, int sources = 41, double? frequency = null)
    {
        double time = Check.Positive(observationTime);
        var line = aperture.Points(Check.Between(sources, 2, MostSources));
        double usual = Math.Max(WavelengthsBetweenSources * Check.Positive(speed) / line.Step, LeastPeriods / time);
        double f = Check.Positive(frequency ?? usual, "The frequency of the wavelet");

        double receiversPerSource = Math.Max(2, Math.Ceiling(ReceiversPerWavelength * f * line.Step / speed));
        double spacing = line.Step / receiversPerSource;
        double receiversBeside = Tolerant.Ceiling(speed * time / spacing);
        double samples = Tolerant.Ceiling(SamplesPerPeriod * (2 * f * time + 2 * Wavelets.PeriodsToPeak)) + 1;
        Check.That(Math.Max(receiversBeside + receiversPerSource * sources, samples) < MostCount,
            $"In the time {time:G4} waves of speed {speed:G4} pass {receiversBeside:G3} " +
            $"receivers, which is too many. Check the units of speed, time and length.");

        int count = (int)(receiversPerSource * (sources - 1) + 2 * receiversBeside) + 1;
        var receivers = new Axis(line.Start - receiversBeside * spacing, spacing, count);
        var times = new Axis(0, 1 / (SamplesPerPeriod * f), (int)samples);
        return new(line, receivers, times, UsualWavelet(f), Depth: line.Step / 4);
    }

    /// <summary>The wavelet that is simulated unless another is given.</summary>
    internal static Func<double, double> UsualWavelet(double frequency) =>
        Wavelets.Ricker(frequency, Wavelets.PeriodsToPeak / frequency);

    private static Axis Line(Axis line, string name)
    {
        Check.That(line.Count > 0 && (line.Step > 0 || line.Count == 1) && double.IsFinite(line.End),
            $"The {name} must be one or more finite positions in ascending order, but are {line.Count} " +
            $"from {line.Start:G6} in steps of {line.Step:G6}.");
        return line;
    }

    internal static Axis FromZero(Axis times)
    {
        Check.That(times is { Start: 0, Step: > 0, Count: > 1 } && double.IsFinite(times.End),
            $"The times must be two or more, ascending from 0, but are {times.Count} " +
            $"from {times.Start:G6} in steps of {times.Step:G6}.");
        return times;
    }
}
