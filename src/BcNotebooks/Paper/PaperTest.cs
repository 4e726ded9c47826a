using System.Text.Json.Nodes;

namespace BcNotebooks;

/// <summary>
/// One of the paper's numerical tests, with the settings and figures published for it in data/paper.json.
/// </summary>
/// <example><c>var test = PaperTest.Named("1a"); test.Run().CompareWith(test.Medium)</c></example>
public sealed class PaperTest
{
    /// <summary>The paper widens σ_γ "for ξ ≈ T". We let it grow linearly from this part of T on.</summary>
    private const double WideningFrom = 0.7;

    private readonly Dictionary<string, double> _published;

    private PaperTest(JsonNode entry)
    {
        Name = (string)entry["name"]!;
        Medium = Media.Find((string)entry["medium"]!)!;
        Alpha = (double)entry["alpha"]!;

        int count = (int)entry["shapes"]!;
        double time = (double)entry["time"]!;
        var shapes = (string)entry["basis"]! == "tents" ? Controls.Tents(count) : Controls.Trigonometric(count);
        Controls = shapes.Shifted((int)entry["shifts"]!, time);

        // The paper does not subtract the error that the method makes on a uniform medium.
        double width = (double)entry["sigma_gamma"]!, deepWidth = (double?)entry["sigma_gamma_deep"] ?? width;
        Smoothing = Smoothing.ByDepth(WidthAt, (double)entry["sigma_t"]! / time).With(subtraction: 0);
        _published = entry["published"]!.AsObject().ToDictionary(pair => pair.Key, pair => (double)pair.Value!);

        double WidthAt(double depth) =>
            double.Lerp(width, deepWidth, Math.Clamp((depth - WideningFrom) / (1 - WideningFrom), 0, 1));
    }

    /// <summary>Tests 1a, 1b, 2, 3, 4 and 5.</summary>
    public static IReadOnlyList<PaperTest> All { get; } = Load();

    /// <summary>The test's number in the paper, such as "1a".</summary>
    public string Name { get; }

    /// <summary>The true medium.</summary>
    public Medium Medium { get; }

    /// <summary>The published basis and observation time T.</summary>
    public Controls Controls { get; }

    /// <summary>The published Tikhonov parameter, read as a relative one.</summary>
    public double Alpha { get; }

    /// <summary>The published smoothing, with the wider σ_γ near ξ = T.</summary>
    public Smoothing Smoothing { get; }

    /// <summary>The test with this number.</summary>
    public static PaperTest Named(string name) =>
        All.FirstOrDefault(test => test.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"The paper has no test '{name}'. Choose from {string.Join(", ", All.Select(test => test.Name))}.");

    /// <summary>Simulates the survey and inverts it with the published settings.</summary>
    public Reconstruction Run(IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Reconstruction.From(Survey.Simulate(Medium, Controls, progress: progress, cancellation: cancellation),
            Alpha, Smoothing, progress, cancellation);

    /// <summary>Inverts products from any source, such as another grid, with the published α and smoothing.</summary>
    public Reconstruction Invert(GramSystem gram, CancellationToken cancellation = default) =>
        Reconstruction.From(gram.Solve(Alpha, cancellation), Smoothing, cancellation);

    /// <summary>Each figure that the paper gives for this test, beside the same figure of a result.</summary>
    public IReadOnlyList<PaperFigure> Compare(Reconstruction result) =>
    [
        .. _published.Select(figure => new PaperFigure(figure.Key.Replace('_', ' '), figure.Value, figure.Key switch
        {
            "condition_number" => result.Gram.ConditionNumbers()[^1],
            "condition_power" => ConditionGrowth.Of(result.Gram).Power,
            "largest_density" => result.Speed.Density.Values.Enumerate().Aggregate(double.MaxNumber),
            _ => throw new InvalidDataException($"paper.json has the unknown figure '{figure.Key}'."),
        })),
    ];

    /// <summary>The settings in a line, in the paper's units.</summary>
    public override string ToString() => string.Join(", ",
        Invariant($"Test {Name}: T = {Controls.ObservationTime}"),
        Invariant($"{Controls.Shapes.Count} shapes ({Controls.Shapes.Name}) × {Controls.Shifts} shifts"),
        Invariant($"α = {Alpha:0e0}"),
        Invariant($"σ_γ = {Smoothing.LateralAt(0):G5} at the top and {Smoothing.LateralAt(1):G5} at ξ = T"),
        Invariant($"σ_t = {Smoothing.Temporal * Controls.ObservationTime:G5}"));

    private static PaperTest[] Load()
    {
        using var stream = typeof(PaperTest).Assembly.GetManifestResourceStream("paper.json")!;
        return [.. JsonNode.Parse(stream)!["tests"]!.AsArray().Select(entry => new PaperTest(entry!))];
    }
}
