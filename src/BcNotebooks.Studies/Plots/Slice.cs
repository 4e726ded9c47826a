using BcNotebooks.Views;
using MathNet.Numerics.Statistics;

namespace BcNotebooks.Studies;

/// <summary>
/// The runs that a plot shows. The varied settings that it does not show are held at the values of the best run.
/// </summary>
internal sealed class Slice
{
    private readonly string[] _held;
    private readonly StudyRun _best;

    public Slice(StudyResult result, Func<StudyRun, double> measure, params string?[] shown)
    {
        Check.That(result.Runs.Count > 0, $"There are no runs to draw. Check the condition given to Where.");
        if (shown.OfType<string>().Except([.. result.Varied, "seed"]).FirstOrDefault() is { } unknown)
            throw result.Varied.Count > 0
                ? Spelling.Unknown("varied setting", unknown, result.Varied)
                : new InputException($"The study does not vary '{unknown}'. Give it values with Vary.");

        // Without a true medium, the first run that succeeded stands in for the best.
        static double CoreError(StudyRun run) => double.MinNumber(run["core_median"], double.MaxValue);
        _best = result.Runs.MinBy(run => (run.Error is not null, CoreError(run)))!;
        _held = [.. Changing(result).Except(shown).OfType<string>()];
        Runs = [.. result.Runs.Where(run => _held.All(name => run.Cell(name)!.Equals(_best.Cell(name))))];
        Values = Runs.ToDictionary(run => run, run => run.Error is null ? measure(run) : double.NaN);
    }

    public StudyRun[] Runs { get; }

    /// <summary>The measure of each run; NaN for one that failed.</summary>
    public Dictionary<StudyRun, double> Values { get; }

    /// <summary>The number of different seeds.</summary>
    public int Seeds => Runs.Select(run => run.Settings.GetValueOrDefault("seed")).Distinct().Count();

    /// <summary>The settings that take more than one value in these runs.</summary>
    public static string[] Changing(StudyResult result) =>
        [.. result.Varied.Where(name => result.Runs.Select(run => run.Cell(name)).Distinct().Skip(1).Any())];

    public static string Text(object? value) =>
        value is double number ? Numbers.Text(number, digits: 4) : Setting.Written(value);

    public static string Describe(StudyRun run, IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => $"{(name == "alpha" ? "α" : name)} = {Text(run.Cell(name))}"));

    /// <summary>The values of a setting: numbers in ascending order, then texts as they were given.</summary>
    public object[] Levels(string name)
    {
        var values = Runs.Select(run => run.Cell(name)!).Distinct();
        return [.. values.OrderBy(value => value as double? ?? double.PositiveInfinity)];
    }

    /// <summary>The least, median and greatest measure of the chosen runs that succeeded; NaN if none did.</summary>
    public (double Least, double Median, double Most) Spread(Func<StudyRun, bool> chosen)
    {
        double[] values = [.. Runs.Where(chosen).Select(run => Values[run]).Where(double.IsFinite)];
        if (values.Length == 0) return (double.NaN, double.NaN, double.NaN);
        return (values.Min(), values.Median(), values.Max());
    }

    /// <summary>Says what was held and what failed, after a remark of the plot's own.</summary>
    public string Title(string remark)
    {
        List<string> parts = remark == "" ? [] : [remark];
        bool isScored = !double.IsNaN(_best["core_median"]);
        if (_held.Length > 0) parts.Add(Describe(_best, _held) + (isScored ? ", as in the best run" : ""));
        int failed = Runs.Count(run => run.Error is not null);
        if (failed > 0) parts.Add($"{failed} of {Runs.Length} runs failed");
        return string.Join("; ", parts);
    }
}
