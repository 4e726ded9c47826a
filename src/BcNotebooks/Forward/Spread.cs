namespace BcNotebooks;

/// <summary>How shot records are made: point sources and receivers on one level line, and what is sent and recorded.</summary>
/// <param name="Sources">The positions x¹ of the sources.</param>
/// <param name="Receivers">The positions x¹ of the receivers, which are the same for every shot.</param>
/// <param name="Times">The times of the samples, from 0.</param>
/// <param name="Wavelet">w(t). It is taken as zero before the time 0.</param>
/// <param name="Depth">The line lies at x² = −Depth.</param>
public sealed record Spread(Axis Sources, Axis Receivers, Axis Times, Func<double, double> Wavelet, double Depth)
{
    internal const int SamplesPerPeriod = 16;

    /// <summary>The positions x¹ of the sources.</summary>
    public Axis Sources { get; init => field = Line(value, "sources"); } = Line(Sources, "sources");

    /// <summary>The positions x¹ of the receivers, which are the same for every shot.</summary>
    public Axis Receivers { get; init => field = Line(value, "receivers"); } = Line(Receivers, "receivers");

    /// <summary>The times of the samples, from 0.</summary>
    public Axis Times { get; init => field = FromZero(value); } = FromZero(Times);

    /// <summary>The line lies at x² = −Depth.</summary>
    public double Depth { get; init => field = Check.NotNegative(value, "The depth"); } = Check.NotNegative(Depth, "The depth");

    /// <summary>
    /// A spread to see down to the travel time T. With d the spacing of the sources, the line is d / 4 deep, and the receivers
    /// are d / 2 apart, or closer for short waves, and reach as far beside the aperture as waves travel in T. The wavelet is a
    /// Ricker wavelet of a frequency f that peaks at 1.5 / f. The record lasts 2T + 3 / f, with 16 samples to a period.
    /// </summary>
    /// <param name="aperture">The sources run from end to end of it.</param>
    /// <param name="observationTime">T.</param>
    /// <param name="speed">About the speed at the line.</param>
    /// <param name="sources">The number of sources.</param>
    /// <param name="frequency">f; by default 0.53 speed / d, or 7 / T if that is more.</param>
    public static Spread Over(Aperture aperture, double observationTime, double speed, int sources = 41, double? frequency = null)
    {
        var (time, line) = (Check.Positive(observationTime), aperture.Points(Check.Between(sources, 2, 100_000)));
        double usual = Math.Max(0.53 * Check.Positive(speed) / line.Step, 7 / time);
        double f = Check.Positive(frequency ?? usual, "The frequency of the wavelet");
        double closer = Math.Max(2, Math.Ceiling(3.75 * f * line.Step / speed)), spacing = line.Step / closer;
        double beside = Math.Ceiling(speed * time / spacing - 1e-6);
        double samples = Math.Ceiling(SamplesPerPeriod * (2 * f * time + 3) - 1e-6) + 1;
        Check.That(Math.Max(beside + closer * sources, samples) < 1e8,
            $"In the time {time:G4} waves of speed {speed:G4} pass {beside:G3} " +
            $"receivers, which is too many. Check the units of speed, time and length.");
        return new(line, new(line.Start - beside * spacing, spacing, (int)(closer * (sources - 1) + 2 * beside) + 1),
            new(0, 1 / (SamplesPerPeriod * f), (int)samples), Wavelets.Ricker(f, 1.5 / f), line.Step / 4);
    }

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
