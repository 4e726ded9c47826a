using static System.FormattableString;

namespace BcNotebooks.Studies;

/// <summary>
/// What a command will take, from counts of its work. The rates are those of one core of a recent processor; the benchmark
/// prints each forecast beside the time that was measured.
/// </summary>
/// <param name="CoreSeconds">The work that all cores share.</param>
/// <param name="Bytes">The peak memory.</param>
internal readonly record struct Forecast(double CoreSeconds, double Bytes)
{
    /// <summary>Seconds for a multiplication and an addition in a matrix product, and for a number that is passed over.</summary>
    private const double PerProduct = 7e-11, PerNumber = 2e-9;

    /// <summary>The start of a command, and a report.</summary>
    public static Forecast Overhead { get; } = new(Environment.ProcessorCount, 2e8);

    public double Seconds => CoreSeconds / Environment.ProcessorCount;

    public static Forecast operator +(Forecast a, Forecast b) => new(a.CoreSeconds + b.CoreSeconds, a.Bytes + b.Bytes);

    public static Forecast Simulating(double nodes, double steps, int shots, double record, Scheme scheme = Scheme.Leapfrog) =>
        new(nodes * steps * shots * Planning.SecondsPerNode(scheme) + 2 * PerNumber * record,
            sizeof(float) * record + 40 * nodes);

    /// <summary>From a survey whose record has so many numbers to the speed, with its error estimate.</summary>
    public static Forecast Inverting(
        Controls controls, double record, double slowest, double fastest, RunSettings run, bool noisy = false)
    {
        var (shapes, shifts, time) = (controls.Shapes.Count, controls.Shifts, controls.ObservationTime);
        double order = (double)shapes * shifts, pairs = shapes * (shapes + 1) / 2.0;
        bool large = order > Survey.MostSmall;
        noisy |= run.Get(Settings.Noise) > 0;
        double cell = Math.Min(
            controls.Shapes.FeatureWidth / Planning.CellsPerFeature, slowest * controls.Step / Trial.CellsPerStep(large));
        double depth = 1.2 * Math.Sqrt(slowest * fastest) * time / cell;
        double columns = 2 * (controls.Shapes.Aperture.HalfWidth / cell + depth);
        double steps = 2 * Math.Max(4 * shifts, fastest * time / (Leapfrog.Courant * cell));
        var line = Thinning.For(new(0, cell, (int)Math.Min(columns, int.MaxValue)), controls.Shapes, steps);
        double tried = shapes * steps * line.Receivers.Count;

        // The search for α takes one or two factors, the uniform medium one, and each draw of the trial one or two.
        int draws = noisy ? 3 : 1, factors = (run.Get(Settings.Alpha) is null && !noisy && !large ? 3 : 2) + draws * (large ? 1 : 2);
        double products = Math.Pow(order, 3) / 6 + pairs * shifts * shifts * steps / 3;
        // Passes over the factors, the records and the kernels. Noise needs copies of a record, and random numbers.
        double numbers = 6 * factors * order * order + (noisy ? 40 : 4) * (record + draws * tried)
            + 40 * (1 + draws) * pairs * steps;
        double bytes = 8 * order * order + 32 * pairs * steps + (noisy ? 20 * (record + tried) : 0);
        return Simulating(columns * depth, steps, shapes, tried)
            + new Forecast(PerProduct * factors * products + PerNumber * numbers, bytes);
    }

    /// <summary>
    /// The seconds of a refinement: on a smooth medium, which needs only the stages with a low mark, and on one that needs all.
    /// </summary>
    public static (double Least, double Most) Refining(Reconstruction direct)
    {
        double typical = RecoveredMedium.Typical(direct.Speed), halfWidth = direct.Survey.Aperture.HalfWidth;
        double[] speeds = [.. direct.Speed.Speed.Values.Enumerate().Where(speed => speed > 0).Order()];
        double slow = Math.Max(speeds[speeds.Length / 10], typical / 2), fast = speeds[speeds.Length * 19 / 20];
        double time = direct.Survey.ObservationTime;
        var stages = Fit.StagesFor(direct.Survey);
        return (stages.Where(stage => stage.Mark < 1e-3).Sum(Of), stages.Sum(Of));

        double Of((double Sharpness, double Part, int Iterations, double Mark) stage)
        {
            double length = slow * time / stage.Sharpness, probes = Math.Clamp(halfWidth / length, Probes.Few, Probes.Most);
            double cell = Math.Min(length / 2.8, 0.55 * halfWidth / probes);
            double depth = 1.1 * stage.Part * typical * time / cell + 24;
            double steps = 2.5 * stage.Part * fast * time / (Leapfrog.Courant * cell);
            // Two solves for each probe, and as much again for their products.
            return Simulating(2 * (halfWidth / cell + depth) * depth, steps, 4 * (int)probes * (stage.Iterations + 4), 0).Seconds;
        }
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 20 => Invariant($"{Math.Ceiling(seconds)} s"),
        < 120 => Invariant($"{5 * Math.Round(seconds / 5)} s"),
        _ => Invariant($"{seconds / 60:F0} minutes"),
    };

    public override string ToString() => Invariant($"about {Duration(Seconds)} and {Bytes / 1e9:0.0} GB");
}
