using System.Globalization;

namespace BcNotebooks.Studies;

/// <summary>The steps of a run, in order. Runs whose settings agree up to a step share its result.</summary>
internal enum Step { Survey, Noise, Solve, Speed }

/// <summary>Something that a study can fix or vary, named as on the command line.</summary>
/// <param name="Name">The option's name, without dashes in front.</param>
/// <param name="Step">The first step that it changes.</param>
/// <param name="Takes">Its kind of value, in words.</param>
/// <param name="Accepts">Whether a value is of that kind. Whether it is in range is found out by the run.</param>
internal sealed record Setting(string Name, Step Step, string Takes, Func<object, bool> Accepts)
{
    public static readonly Setting[] OfSimulation =
    [
        new("medium", Step.Survey, "a medium's name or file", value => value is string or Medium),
        new("aperture", Step.Survey, "two ends such as [-1, 1], or a positive half-width", value => value is Aperture or > 0.0),
        Text("basis"), Whole("shapes"), Number("cell"), Text("scheme"),
    ];

    public static readonly Setting[] OfSurvey =
    [
        new("survey", Step.Survey, "a survey file", value => value is string or Survey),
        new("truth", Step.Survey, "a medium's name or file", value => value is string or Medium),
    ];

    public static readonly Setting[] All =
    [
        .. OfSimulation, .. OfSurvey, Number("time"), Whole("shifts"),
        Number("dx"), Number("dz"), Whole("nx"), Whole("nz"), Text("variable"), Text("quantity"), Flag("transpose"),
        Number("noise", Step.Noise), Text("noise-type", Step.Noise), Whole("seed", Step.Noise),
        Number("alpha", Step.Solve),
        Number("smoothing", Step.Speed), Number("time-smoothing", Step.Speed), Flag("refine", Step.Speed),
    ];

    public static Setting Number(string name, Step step = Step.Survey) => new(name, step, "a number", value => value is double);

    /// <summary>Every number becomes a double, so that 1 and 1.0 are the same value. Null stands for the default.</summary>
    public static object? Normal(object? value) => value switch
    {
        "default" => null,
        int or long or float or decimal or short or byte or uint => Convert.ToDouble(value, CultureInfo.InvariantCulture),
        Enum named => named.ToString().ToLowerInvariant(),
        double[] and [var from, var to] => new Aperture(from, to),
        _ => value,
    };

    /// <summary>A value as a table holds it: a number, a flag or a text.</summary>
    public static object Label(object? value) => value switch
    {
        null => "default",
        Aperture aperture => Invariant($"[{aperture.From}, {aperture.To}]"),
        Medium medium => medium.Name,
        Survey => "survey",
        _ => value,
    };

    public static string Written(object? value) =>
        Label(value) is bool flag ? flag ? "true" : "false" : Invariant($"{Label(value)}");

    public object? Checked(object? given)
    {
        object? value = Normal(given);
        bool needed = Name is "medium" or "survey";
        Check.That(value is null ? !needed : Accepts(value) && (value is not double number || double.IsFinite(number)),
            $"'{Name}' takes {Takes}, not {(value is string ? "the text " : "")}'{SafeFile.Excerpt(Written(value))}'.");
        return value;
    }

    private static Setting Whole(string name, Step step = Step.Survey) =>
        new(name, step, "a whole number", value => value is double number && number == (int)number);

    private static Setting Text(string name, Step step = Step.Survey) => new(name, step, "a name", value => value is string);

    private static Setting Flag(string name, Step step = Step.Survey) => new(name, step, "true or false", value => value is bool);
}
