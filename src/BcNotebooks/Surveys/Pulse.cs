namespace BcNotebooks;

/// <summary>The time profile θ of the controls, as a function of time measured in steps Δ = T / N_t.</summary>
public sealed class Pulse
{
    /// <summary>The paper's tent is delayed by the first, and rounded over the second, as parts of Δ.</summary>
    private const double TentDelay = 1.0 / 8, TentRounding = 1.0 / 64;

    private readonly Func<double, double> _value;

    internal Pulse(string name, double duration, Func<double, double> value) =>
        (Name, Duration, _value) = (name, duration, value);

    /// <summary>The paper's tent, two steps wide, with corners rounded over Δ/64 and delayed by Δ/8.</summary>
    public static Pulse Tent { get; } = new("tent", 2 + 3 * TentDelay, steps => RoundedTent(steps - TentDelay));

    /// <summary>The quadratic B-spline, three steps wide.</summary>
    public static Pulse Spline { get; } = new("spline", 3, steps => Math.Abs(steps - 1.5) switch
    {
        < 0.5 and var offset => 0.75 - offset * offset,
        var offset => (1.5 - offset) * (1.5 - offset) / 2,
    });

    /// <summary>The name shown in figures and summaries.</summary>
    public string Name { get; }

    /// <summary>The number of steps after which the pulse is over.</summary>
    public double Duration { get; }

    /// <summary>
    /// Your own pulse. It should rise from zero, and its shifts by whole steps should add up to about a constant.
    /// </summary>
    public static Pulse From(Func<double, double> valueAtSteps, double duration, string name = "own")
    {
        var pulse = new Pulse(name, Check.Positive(duration), valueAtSteps);

        // The peak is sought at so many times. The pulse may start at this part of it.
        const int Probes = 1001;
        const double MostStart = 1e-3;
        double[] times = Axis.Between(0, duration, Probes).ToArray();
        double peak = times.Select(steps => Math.Abs(pulse.At(steps))).Aggregate(Math.Max);
        Check.That(peak > 0 && double.IsFinite(peak),
            $"The pulse must be finite and not zero throughout, but its peak is {peak}.");
        Check.That(!(Math.Abs(valueAtSteps(0)) > MostStart * peak),
            $"The pulse must rise from zero, but starts at {valueAtSteps(0):G3} with a peak of {peak:G3}. Delay it.");
        return pulse;
    }

    /// <summary>θ at a time given in steps. It is zero at time 0, or the response would start with a spike.</summary>
    public double At(double steps) => steps > 0 && steps < Duration ? _value(steps) : 0;

    /// <summary>
    /// θ at the times of a record from 0 to 2T. A pulse that no survey could hold is refused before it is sent.
    /// </summary>
    internal double[] Sample(int samplesPerStep, int count)
    {
        double[] values = [.. Enumerable.Range(0, count).Select(n => At((double)n / samplesPerStep))];
        int bad = Array.FindIndex(values, value => !double.IsFinite(value));
        Check.That(bad < 0,
            $"The pulse must be finite, but is {values[bad]} after {(double)bad / samplesPerStep:G4} steps.");
        Check.That(values.Take(count / 2).Any(value => value != 0),
            $"The pulse is zero up to the time T at all {samplesPerStep} samples of each step. " +
            $"Make it earlier or wider.");
        return values;
    }

    /// <summary>The paper's θ for Δ = 1. As a second difference of rounded ramps, it cannot overflow.</summary>
    internal static double RoundedTent(double t)
    {
        return Ramp(t) - 2 * Ramp(t - 1) + Ramp(t - 2);

        static double Ramp(double t) =>
            Math.Max(t, 0) + TentRounding * Math.Log(1 + Math.Exp(-Math.Abs(t) / TentRounding));
    }
}
