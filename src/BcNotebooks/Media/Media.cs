namespace BcNotebooks;

/// <summary>The media of the paper's tests, in its units, where the aperture runs from −1 to 1.</summary>
public static class Media
{
    /// <summary>Speed 1 everywhere.</summary>
    public static Medium Uniform { get; } = Medium.FromSpeed((_, _) => 1, "uniform");

    /// <summary>Test 1: a slow lens. The paper observes it for T = 1.</summary>
    public static Medium Test1 { get; } = Medium.FromDensity((x1, x2) => 1 + Bell(x1, 0.5) * Bell(x2 + 0.5, 0.5), "test1");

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

    /// <summary>Test 5: a wedge of density 5 with corners (−0.5, −0.25), (0.5, −0.25) and (0.5, −0.55). T = 1.</summary>
    public static Medium Test5 { get; } = Medium.FromDensity((x1, x2) =>
        1 + 4 * Edge(-0.25 - x2) * Edge(0.5 - x1) * Edge((x2 + 0.25 + 0.3 * (x1 + 0.5)) / Math.Sqrt(1.09)), "test5");

    /// <summary>All presets.</summary>
    public static IReadOnlyList<Medium> All { get; } = [Uniform, Test1, Test2, Test3, Test4, Test5];

    /// <summary>The paper's published observation time T for one of its media; 1 for the others.</summary>
    internal static double PublishedTime(Medium medium) => medium == Test2 || medium == Test3 ? 1.5 : 1;

    internal static Medium? Find(string name) =>
        All.FirstOrDefault(medium => medium.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static double Background(double x1, double x2) => 1 - 0.5 * x2 + 0.0625 * x1 * x1;

    private static double Bell(double x, double width) => Math.Exp(-x * x / (2 * width * width));

    private static double BellSlope(double x, double width) => -x / (width * width) * Bell(x, width);

    private static double Edge(double distanceInside) => 1 / (1 + Math.Exp(-distanceInside / 0.01));
}
