using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Studies;

/// <summary>What is kept of a run: its numbers by column, its warnings, and the message if it failed.</summary>
internal sealed record RunRecord(Dictionary<string, double> Numbers, string[] Warnings, string? Error = null, string? Key = null)
{
    public static readonly string[] Measures =
    [
        "core_median", "core_p90", "tube_median", "tube_p90", "covered_median", "covered_p90", "alpha_used", "condition_number",
        "residual", "solution_norm", "covered_area", "noise_level", "folded_cells", "seconds",
    ];

    public static readonly string[] Columns = [.. Measures, "warnings", "error"];

    /// <summary>Further measures, which only a table with runs on a ring has as its last columns.</summary>
    public static readonly string[] OfRing = ["center_median", "center_p90"];

    public static bool IsMeasure(string column) => Measures.Contains(column) || OfRing.Contains(column);

    /// <summary>A user's function may throw anything; the type then helps to find the cause.</summary>
    public static RunRecord Failed(Exception error) =>
        new([], [], error is InputException ? error.Message : $"{error.GetType().Name}: {error.Message}");

    /// <summary>The numbers that all runs from one solution share. They are those of the depth T and the function 1.</summary>
    public static Dictionary<string, double> NumbersOf(Solution solution)
    {
        var gram = solution.Gram;
        var layers = solution.Coefficients[^1].Column(0).Chunk(gram.ShapeCount).Select(Vector<double>.Build.Dense);
        return new()
        {
            ["alpha_used"] = solution.Alpha,
            ["condition_number"] = solution.Procedure.Regulariser is null
                ? solution.Conditioning.ConditionNumber(gram.Depths.Count - 1)
                : double.NaN,
            ["residual"] = solution.Residual(gram.Depths.Count - 1),
            ["solution_norm"] = Math.Sqrt(layers.Sum(layer => layer * (gram.Mass * layer))),
            ["noise_level"] = gram.Survey.NoiseLevel,
        };
    }

    public static RunRecord Of(Reconstruction direct, Correction? correction, Refinement? refinement, Input input,
        Dictionary<string, double> shared)
    {
        // A study makes no trial for an error estimate. The brief fit of the traces is shared by many runs, so it is made.
        string[] warnings =
        [
            .. direct.FindingsOfSteps.Warnings, .. direct.SecondOpinion?.Warnings ?? [],
            .. correction?.Warnings ?? [], .. refinement?.Warnings ?? [],
        ];
        var speed = refinement?.Speed ?? correction?.Speed ?? direct.Speed;
        return Of(speed, input, new(shared) { ["folded_cells"] = direct.Rays.Folds.Count }, warnings);
    }

    /// <summary>For a run that has no direct result.</summary>
    public static RunRecord Of(Refinement refinement, Input input) => Of(refinement.Speed, input, [], refinement.Warnings);

    private static RunRecord Of(SpeedMap speed, Input input, Dictionary<string, double> numbers, IEnumerable<string> warnings)
    {
        numbers["covered_area"] = speed.CoveredArea;
        var score = input.Compare(speed);
        if (score is not null)
            foreach (var (region, errors) in new[] { ("core", score.Core), ("tube", score.Tube), ("covered", score.Covered) })
                (numbers[region + "_median"], numbers[region + "_p90"]) = (errors.Median, errors.P90);
        if (score?.Center is { } centre) (numbers["center_median"], numbers["center_p90"]) = (centre.Median, centre.P90);
        var doubts = (score?.Medium as GriddedModel)?.Warnings ?? [];
        return new(numbers, [.. doubts, .. warnings, .. score?.Warnings ?? []]);
    }
}
