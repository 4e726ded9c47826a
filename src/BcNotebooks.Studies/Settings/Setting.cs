using System.Globalization;

namespace BcNotebooks.Studies;

/// <summary>The steps of a run, in order. Runs whose settings agree up to a step share its result.</summary>
internal enum Step { Input, Survey, Noise, Conversion, Gram, Solve, Speed }

/// <summary>Something that a run can be told. <see cref="Settings"/> declares them all.</summary>
/// <param name="Name">The key in a study and in the summary, and with two dashes in front the option of bcm.</param>
/// <param name="Placeholder">What stands for its value in the help; empty for a flag.</param>
/// <param name="Step">The first step that it changes.</param>
/// <param name="Help">Its meaning, in the Markdown of the manual.</param>
/// <param name="Type">A number, an int, a flag, a text, an enum of choices, an aperture, or a medium, survey or records.</param>
internal abstract record Setting(string Name, string Placeholder, Step Step, string Help, Type Type)
{
    /// <summary>The inputs that it applies to. With the step, this decides which commands take it.</summary>
    public InputKind For { get; init; } = InputKind.Any;

    /// <summary>Whether it names the input itself, and so is the argument of a command and no option.</summary>
    public bool IsInput { get; init; }

    /// <summary>The default in words, where it is no fixed value.</summary>
    public string? Otherwise { get; init; }

    /// <summary>A setting without which this one changes nothing.</summary>
    public Setting? OnlyWith { get; init; }

    /// <summary>Short forms of its choices.</summary>
    public string[] Abbreviations { get; init; } = [];

    /// <summary>The default, in the form of <see cref="Normal"/>.</summary>
    public abstract object? NormalDefault { get; }

    /// <summary>Whether a text stands for the file that holds its value.</summary>
    public bool NamesFile => Placeholder == "FILE" || (Type.IsClass && Type != typeof(string));

    /// <summary>Its kind of value, in words.</summary>
    public string Takes => Kind.Words;

    private string[] Choices => Array.ConvertAll(Enum.GetNames(Type), name => name.ToLowerInvariant());

    private (string Words, Func<object, bool> Accepts) Kind => Type.Name switch
    {
        nameof(Double) => ("a number", value => value is double),
        nameof(Int32) => ("a whole number", value => value is double number && number == (int)number),
        nameof(Boolean) => ("true or false", value => value is bool),
        nameof(Aperture) => ("two ends such as [-1, 1], or a positive half-width", value => value is Aperture or > 0.0),
        nameof(Medium) => ("a medium's name or file", value => value is string or Medium),
        nameof(Survey) => ("a survey file", value => value is string or Survey),
        nameof(ShotRecords) => ("a file of shot records", value => value is string or ShotRecords),
        nameof(Regulariser) => ("a Regulariser", value => value is Regulariser),
        nameof(Smoothing) => ("what Smoothing.Custom gives", value => value is Smoothing { Own: not null }),
        _ => ("a name", value => value is string),
    };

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
        ShotRecords => "records",
        Regulariser regulariser => regulariser.Name,
        Smoothing { Own: var (_, name) } => name,
        _ => value,
    };

    public static string Written(object? value) =>
        Label(value) is bool flag ? flag ? "true" : "false" : Invariant($"{Label(value)}");

    /// <summary>Refuses a value of another kind. Whether it is in range is found out by the run.</summary>
    public object? Checked(object? given)
    {
        object? value = Normal(given);
        Check.That(value is null ? !IsInput : Kind.Accepts(value) && (value is not double number || double.IsFinite(number)),
            $"'{Name}' takes {Takes}, not {(value is string ? "the text " : "")}'{SafeFile.Excerpt(Written(value))}'.");
        return value;
    }

    /// <summary>A choice in full and in lower case; any other value as it is.</summary>
    public object? Spelled(object? value) => Type.IsEnum && (value as string)?.ToLowerInvariant() is { } typed
        ? Array.Find(Choices, choice => choice == typed
            || (Abbreviations.Contains(typed) && choice.StartsWith(typed, StringComparison.Ordinal))) ?? value
        : value;

    /// <summary>Refuses a value that is out of range, or none of the choices.</summary>
    public virtual void CheckRange(object value) => Check.That(!Type.IsEnum || Parts($"{Spelled(value)}").All(Choices.Contains),
        $"There is no {Name.Replace('-', ' ')} '{value}'. Choose {string.Join(", ", Choices[..^1])} or {Choices[^1]}.");

    /// <summary>Choices that are flags may be joined by commas.</summary>
    private string[] Parts(string text) =>
        Type.IsDefined(typeof(FlagsAttribute), false)
            ? text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) : [text];
}

/// <summary>A setting whose value the code reads as a T. A T that may be null leaves the choice to the run.</summary>
internal sealed record Setting<T>(string Name, string Placeholder, Step Step, string Help)
    : Setting(Name, Placeholder, Step, Help, Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T))
{
    public T Default { get; init; } = default!;

    /// <summary>Throws if a number is out of range, for settings that would otherwise fail only after long work.</summary>
    public Action<double>? Guard { get; init; }

    public override object? NormalDefault => Normal(Default);

    public override void CheckRange(object value)
    {
        base.CheckRange(value);
        if (value is double number) Guard?.Invoke(number);
    }

    public T Read(object? value)
    {
        if (value is null) return Default;
        CheckRange(value);
        return (T)(Type.IsEnum ? Enum.Parse(Type, (string)Spelled(value)!, ignoreCase: true)
            : Type == typeof(int) ? (int)(double)value : value);
    }
}
