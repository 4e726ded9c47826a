namespace BcNotebooks;

/// <summary>The times of a survey that is converted from the records of a line or a ring, and its pulse.</summary>
internal sealed class SurveyTiming
{
    /// <summary>Fewer shifts leave no layer to image.</summary>
    public const int LeastShifts = 8;

    /// <summary>The number of samples from one shift of the pulse to the next.</summary>
    private const int SamplesPerStep = 6;

    /// <summary>The width that was asked for, before it was fitted to a whole number of shifts.</summary>
    private readonly double _wantedWidth;

    /// <param name="observationTime">T.</param>
    /// <param name="usualWidth">The width of the pulse, unless the user gave one.</param>
    /// <param name="given">The user's choices.</param>
    public SurveyTiming(double observationTime, double usualWidth, ConversionOptions given)
    {
        ObservationTime = observationTime;
        _wantedWidth = WidthOf(usualWidth, given);
        double steps = observationTime / (GaussianPulse.Step * _wantedWidth);
        Shifts = given.Shifts ?? (int)Math.Min(Math.Round(steps), Survey.MostShifts);
        Pulse = new(given.PulseWidth ?? observationTime / Shifts / GaussianPulse.Step);
    }

    public double ObservationTime { get; }

    public int Shifts { get; }

    public GaussianPulse Pulse { get; }

    /// <summary>The times of the samples, from 0 to 2T.</summary>
    public Axis Times => new(0, ObservationTime / Shifts / SamplesPerStep, 2 * Shifts * SamplesPerStep + 1);

    public double[] PulseSamples => Array.ConvertAll(Times.ToArray(), Pulse.At);

    public static double WidthOf(double usualWidth, ConversionOptions given) =>
        Check.Positive(given.PulseWidth ?? usualWidth, "The pulse width");

    /// <summary>Refuses a T that is longer than the records allow.</summary>
    public static void RequireRecorded(double observationTime, double longest, Axis recorded) =>
        Check.That(observationTime <= longest,
            $"The records end at t = {recorded.End:G4}, so T ({Argument.ConvertedTime}) can be at most {longest:G4}.");

    public void RequireUsableShifts(string cure) => Check.That(Shifts is >= LeastShifts and <= Survey.MostShifts,
        $"There must be {LeastShifts} to {Survey.MostShifts} layers, but T = {ObservationTime:G4} and a pulse of " +
        $"width {_wantedWidth:G3} give {Shifts}. {cure}");

    public override string ToString() =>
        Invariant($"T = {ObservationTime:G4}, and {Shifts} shifts of a pulse of width {Pulse.Width:G3}");
}
