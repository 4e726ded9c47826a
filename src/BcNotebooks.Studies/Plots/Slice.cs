using BcNotebooks.Views;
using MathNet.Numerics.Statistics;

namespace BcNotebooks.Studies;

/// <summary>
/// The runs that a plot shows. The varied settings that it does not show are held at the values of the best run.
/// </summary>
internal sealed class Slice
{
    private readonly string[] _held;
    private readonly StudyRun _anchor;

    public Slice(StudyResult result, Func<StudyRun, double> measure, params string?[] shown)
    {
        Check.That(result.Runs.Count > 0, $"There are no runs to draw. Check the condition given to Where.");
        foreach (string name in shown.OfType<string>().Where(name => name != "seed" && !result.Varied.Contains(name)))
            throw result.Varied.Count > 0 ? Spelling.Unknown("varied setting", name, result.Varied)
                : new InputException($"The study does not vary '{name}'. Give it values with Vary.");
        _anchor = result.Runs.MinBy(run => (run.Error is not null, double.MinNumber(run["core_median"], double.MaxValue)))!;
        _held = [.. Changing(result).Except(shown).OfType<string>()];
        Runs = [.. result.Runs.Where(run => _held.All(name => run.Cell(name)!.Equals(_anchor.Cell(name))))];
        Values = Runs.ToDictionary(run => run, run => run.Error is null ? measure(run) : double.NaN);
    }

    public StudyRun[] Runs { get; }

    public Dictionary<StudyRun, double> Values { get; }

    /// <summary>The number of different seeds.</summary>
    public int Seeds => Runs.Select(run => run.Settings.GetValueOrDefault("seed")).Distinct().Count();

    /// <summary>The settings that take more than one value in these runs.</summary>
    public static string[] Changing(StudyResult result) =>
        [.. result.Varied.Where(name => result.Runs.Select(run => run.Cell(name)).Distinct().Skip(1).Any())];

    public static string Text(object? value) => value is double number ? Numbers.Text(number, 4) : Setting.Written(value);

    public static string Describe(StudyRun run, IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => $"{(name == "alpha" ? "α" : name)} = {Text(run.Cell(name))}"));

    /// <summary>The values of a setting: numbers in ascending order, then texts as they were given.</summary>
    public object[] Levels(string name) =>
        [.. Runs.Select(run => run.Cell(name)!).Distinct().OrderBy(value => value as double? ?? double.PositiveInfinity)];

    /// <summary>The least, the median and the greatest measure of the runs that succeeded; NaN if none did.</summary>
    public (double Least, double Median, double Most) Spread(Func<StudyRun, bool> chosen) =>
        Runs.Where(chosen).Select(run => Values[run]).Where(double.IsFinite).ToArray() is [_, ..] values
            ? (values.Min(), values.Median(), values.Max()) : (double.NaN, double.NaN, double.NaN);

    /// <summary>Says what was held and what failed, after a remark of the plot's own.</summary>
    public string Title(string remark) => string.Join("; ", new[]
    {
        remark,
        _held.Length == 0 ? "" : Describe(_anchor, _held) + (double.IsNaN(_anchor["core_median"]) ? "" : ", as in the best run"),
        Runs.Count(run => run.Error is not null) is > 0 and var failed ? $"{failed} of {Runs.Length} runs failed" : "",
    }.Where(part => part != ""));
}
