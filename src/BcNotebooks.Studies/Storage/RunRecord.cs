using BcNotebooks.Views;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Studies;

/// <summary>What is kept of a run: its numbers by column, its warnings, and the message if it failed.</summary>
internal sealed record RunRecord(
    Dictionary<string, double> Numbers, string[] Warnings, string? Error = null, string? Key = null)
{
    public static readonly string[] Measures =
    [
        "core_median", "core_p90", "tube_median", "tube_p90", "covered_median", "covered_p90", "alpha_used",
        "condition_number", "residual", "solution_norm", "covered_area", "noise_level", "folded_cells", "seconds",
    ];

    public static readonly string[] Columns = [.. Measures, "warnings", "error"];

    /// <summary>Further measures, which only a table with runs on a ring has as its last columns.</summary>
    public static readonly string[] RingMeasures = ["center_median", "center_p90"];

    public static bool IsMeasure(string column) => Measures.Contains(column) || RingMeasures.Contains(column);

    /// <summary>The record of a failure. A user's function may throw anything, so the type is named too.</summary>
    public static RunRecord Failed(Exception error) =>
        new([], [], error is InputException ? error.Message : $"{error.GetType().Name}: {error.Message}");

    /// <summary>The numbers that all runs from one solution share, for the depth T and the function 1.</summary>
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
        // A study makes no trial for an error estimate. It does get the second opinion, which many runs share.
        string[] warnings =
        [
            .. direct.FindingsOfSteps.Warnings, .. direct.SecondOpinion?.Warnings ?? [],
            .. correction?.Warnings ?? [], .. refinement?.Warnings ?? [],
        ];
        var speed = refinement?.Speed ?? correction?.Speed ?? direct.Speed;
        return Of(speed, input, new(shared) { ["folded_cells"] = direct.Rays.Folds.Count }, warnings);
    }

    /// <summary>The record of a run that has no direct result.</summary>
    public static RunRecord Of(Refinement refinement, Input input) =>
        Of(refinement.Speed, input, [], refinement.Warnings);

    private static RunRecord Of(
        SpeedMap speed, Input input, Dictionary<string, double> numbers, IEnumerable<string> warnings)
    {
        numbers["covered_area"] = speed.CoveredArea;
        if (input.Compare(speed) is not { } score) return new(numbers, [.. warnings]);
        foreach (var (column, percent) in Summary.Errors(score)) numbers[column] = percent;
        var warningsOfModel = (score.Medium as GriddedModel)?.Warnings ?? [];
        return new(numbers, [.. warningsOfModel, .. warnings, .. score.Warnings]);
    }
}
