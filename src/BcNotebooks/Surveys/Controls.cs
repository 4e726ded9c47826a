namespace BcNotebooks;

/// <summary>The boundary controls f(γ, t) = φ_l(γ) θ(t − mΔ): every shape, at every shift of one pulse.</summary>
/// <example><c>Controls.Tents(31).Shifted(32, observationTime: 1)</c></example>
public sealed class Controls
{
    /// <summary>A generous bound. The memory limit is usually met long before it.</summary>
    private const int MostShapes = 1024;

    internal Controls(Shapes shapes, Pulse pulse, int shifts, double observationTime) =>
        (Shapes, Pulse, Shifts, ObservationTime) = (shapes, pulse, shifts, observationTime);

    /// <summary>The profiles φ_l along the boundary.</summary>
    public Shapes Shapes { get; }

    /// <summary>The profile θ in time.</summary>
    public Pulse Pulse { get; }

    /// <summary>The number of shifts N_t, and so of depth layers.</summary>
    public int Shifts { get; }

    /// <summary>The observation time T. Waves are recorded for twice as long.</summary>
    public double ObservationTime { get; }

    /// <summary>The step Δ = T / N_t between shifts.</summary>
    public double Step => ObservationTime / Shifts;

    /// <summary>The paper's tents with rounded corners, each reaching to its neighbours' peaks.</summary>
    /// <param name="count">
    /// How many shapes there are; 31 is typical. More see finer lateral detail, and cost more.
    /// </param>
    /// <param name="aperture">
    /// The stretch of the boundary that they cover, in your unit of length. From −1 to 1 unless given.
    /// </param>
    /// <example><code>var tents = Controls.Tents(31);</code></example>
    /// <seealso href="docs/tasks.md#simulate">Simulating</seealso>
    public static Shapes Tents(int count, Aperture? aperture = null)
    {
        aperture ??= Aperture.Unit;
        double spacing = Spacing(CheckedCount(count), aperture);
        return new("tents", count, aperture, spacing, Pulse.Tent,
            (l, x) => Pulse.RoundedTent((x - aperture.From) / spacing - l));
    }

    /// <summary>The paper's sines and cosines, cut off at the ends of the aperture over L/32.</summary>
    public static Shapes Trigonometric(int count, Aperture? aperture = null)
    {
        // The finest detail is the rise of the cutoff, or half a period of the fastest shape.
        const int Steepness = 32;
        aperture ??= Aperture.Unit;
        double detail = aperture.HalfWidth / Math.Max(Steepness / 2, CheckedCount(count) / 2);
        return new("trigonometric", count, aperture, detail, Pulse.Tent, (l, x) =>
        {
            double gamma = (x - aperture.Center) / aperture.HalfWidth;
            return Cutoff(gamma - 1) * Cutoff(-gamma - 1) * Math.Cos(Math.PI * (l / 2.0 + (l + 1) / 2 * (gamma - 1)));
        });

        static double Cutoff(double gamma) => 1 / (1 + Math.Exp(Steepness * gamma));
    }

    /// <summary>
    /// Evenly spaced Gaussians with a standard deviation of 0.6 spacings. They stay accurate on sparse receivers.
    /// </summary>
    /// <param name="count">How many shapes there are; 22 is typical.</param>
    /// <param name="aperture">
    /// The stretch of the boundary that they cover, in your unit of length. From −1 to 1 unless given.
    /// </param>
    /// <example><code>var inMetres = Controls.Gaussians(22, new Aperture(3000, 7000));</code></example>
    /// <seealso href="docs/tasks.md#simulate">Simulating</seealso>
    public static Shapes Gaussians(int count, Aperture? aperture = null)
    {
        const double DeviationInSpacings = 0.6;
        aperture ??= Aperture.Unit;
        double spacing = Spacing(CheckedCount(count), aperture);
        return new("gaussians", count, aperture, spacing, Pulse.Spline,
            (l, x) => Gaussian.At(((x - aperture.From) / spacing - l - 1) / DeviationInSpacings));
    }

    /// <summary>
    /// Your own shapes, as a function of the index l and the position γ. They must die away beside the aperture.
    /// </summary>
    public static Shapes Custom(
        int count, Func<int, double, double> shape, Aperture? aperture = null, string name = "own")
    {
        aperture ??= Aperture.Unit;
        return new(name, count, aperture, Spacing(CheckedCount(count), aperture), Pulse.Spline, shape);
    }

    /// <summary>The distance between the peaks of so many shapes that are spread evenly inside an aperture.</summary>
    internal static double Spacing(int count, Aperture aperture) => 2 * aperture.HalfWidth / (count + 1);

    private static int CheckedCount(int count) => Check.Between(count, 2, MostShapes, "The number of shapes");
}
