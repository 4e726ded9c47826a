namespace BcNotebooks;

/// <summary>
/// The media of the paper's tests, in its units, where the aperture runs from −1 to 1. Two more are for a ring of
/// radius 1 around the origin, in water of speed 1.
/// </summary>
public static class Media
{
    // The numbers of Tests 1 to 4 are those of the paper's formulas. The other media are our own drawings.

    /// <summary>Speed 1 everywhere.</summary>
    public static Medium Uniform { get; } = Medium.FromSpeed((_, _) => 1, "uniform");

    /// <summary>Test 1: a slow lens. The paper observes it for T = 1.</summary>
    public static Medium Test1 { get; } =
        Medium.FromDensity((x1, x2) => 1 + Bell(x1, 0.5) * Bell(x2 + 0.5, 0.5), "test1");

    /// <summary>Test 2: a slow body above a fast one. T = 1.5.</summary>
    public static Medium Test2 { get; } = Medium.FromDensity(
        (x1, x2) => Background(x1, x2) - 0.25 * Bell(x1, 0.5) * BellSlope(x2 + 0.5, 0.25), "test2");

    /// <summary>Test 3: a strong fast body above a slow one. T = 1.5.</summary>
    public static Medium Test3 { get; } = Medium.FromDensity(
        (x1, x2) => Background(x1, x2) + 0.25 * Bell(x1, 0.5) * (1 - x2) * BellSlope(x2 + 0.5, 0.25), "test3");

    /// <summary>Test 4: a tilted pair of bodies, so that the speed varies along the boundary. T = 1.</summary>
    public static Medium Test4 { get; } = Medium.FromDensity((x1, x2) =>
    {
        var (sin, cos) = Math.SinCos(Math.PI / 12);
        double along = cos * x1 + sin * (x2 + 0.25), across = cos * (x2 + 0.25) - sin * x1;
        return 1 - 0.25 * Bell(across, 0.25) * cos * BellSlope(along, 0.375);
    }, "test4");

    /// <summary>
    /// Test 5: a wedge of density 5 with corners (−0.5, −0.25), (0.5, −0.25) and (0.5, −0.55). T = 1.
    /// </summary>
    public static Medium Test5 { get; } = Medium.FromDensity((x1, x2) =>
    {
        // The distances from the three sides, positive inside the wedge. The bottom falls with this slope.
        const double Slope = 0.3;
        double top = -0.25 - x2, right = 0.5 - x1;
        double bottom = (x2 + 0.25 + Slope * (x1 + 0.5)) / Math.Sqrt(1 + Slope * Slope);
        return 1 + 4 * Edge(top) * Edge(right) * Edge(bottom);
    }, "test5");

    /// <summary>
    /// For a ring: a fast blob, a slow one and a small fast one, all smooth, with speeds from 0.88 to 1.15.
    /// </summary>
    public static Medium Blobs { get; } = Medium.FromSpeed((x1, x2) =>
    {
        double Blob(double at1, double at2, double width) => Bell(x1 - at1, width) * Bell(x2 - at2, width);
        double blobs = 0.15 * Blob(0.3, 0.35, 0.2) - 0.12 * Blob(-0.4, 0.05, 0.2) + 0.08 * Blob(0.15, -0.5, 0.13);
        double fadeToWater = Ramp.At((0.92 - double.Hypot(x1, x2)) / 0.2);
        return 1 + blobs * fadeToWater;
    }, "blobs").InWater(new());

    /// <summary>
    /// For a ring: a made-up section of a breast. Fat of speed 0.97 holds a lobed gland of 1.01, with a tumour of 1.05
    /// in it, and a cyst of 1.025 beside it.
    /// </summary>
    public static Medium Phantom { get; } = Medium.FromSpeed((x1, x2) =>
    {
        double Disk(double at1, double at2, double radius) => Edge(radius - double.Hypot(x1 - at1, x2 - at2));
        double breast = Edge(0.75 * (1 - double.Hypot(x1 / 0.8, x2 / 0.7)));
        double gland = Disk(-0.05, 0.03, 0.42 + 0.07 * Math.Cos(5 * Math.Atan2(x2 - 0.03, x1 + 0.05)));
        double tissue = double.Lerp(0.97, 1.01, gland);
        tissue = double.Lerp(tissue, 1.05, Disk(0.15, 0.16, 0.11));
        tissue = double.Lerp(tissue, 1.025, Disk(0.42, -0.38, 0.08));
        return double.Lerp(1, tissue, breast);
    }, "phantom").InWater(new());

    /// <summary>All presets that lie below a line.</summary>
    public static IReadOnlyList<Medium> All { get; } = [Uniform, Test1, Test2, Test3, Test4, Test5];

    /// <summary>All presets, with those for a ring.</summary>
    internal static IReadOnlyList<Medium> Presets { get; } = [.. All, Blobs, Phantom];

    /// <summary>The paper's published observation time T for one of its media; 1 for the others.</summary>
    internal static double PublishedTime(Medium medium) => medium == Test2 || medium == Test3 ? 1.5 : 1;

    internal static Medium? Find(string name) =>
        Presets.FirstOrDefault(medium => medium.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The density in which the bodies of Tests 2 and 3 lie.</summary>
    private static double Background(double x1, double x2) => 1 - 0.5 * x2 + 0.0625 * x1 * x1;

    private static double Bell(double x, double width) => Math.Exp(-x * x / (2 * width * width));

    private static double BellSlope(double x, double width) => -x / (width * width) * Bell(x, width);

    /// <summary>A logistic step from 0 outside a body to 1 inside it.</summary>
    private static double Edge(double distanceInside)
    {
        const double Width = 0.01;
        return 1 / (1 + Math.Exp(-distanceInside / Width));
    }
}
