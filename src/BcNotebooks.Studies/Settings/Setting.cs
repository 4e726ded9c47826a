using System.Globalization;

namespace BcNotebooks.Studies;

/// <summary>The steps of a run, in order. Runs whose settings agree up to a step share its result.</summary>
internal enum Step { Input, Survey, Noise, Conversion, Gram, Solve, Speed }

/// <summary>Something that a run can be told. <see cref="Settings"/> declares them all.</summary>
/// <param name="Name">The key in a study and in the summary, and with two dashes in front the option of bcm.</param>
/// <param name="Placeholder">What stands for its value in the help; empty for a flag.</param>
/// <param name="Step">The first step that it changes.</param>
/// <param name="Help">Its meaning, in the Markdown of the manual.</param>
/// <param name="Type">The type of its value. An enum lists its choices.</param>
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
        nameof(Aperture) =>
            ("two ends such as [-1, 1], or a positive half-width", value => value is Aperture or > 0.0),
        nameof(Medium) => ("a medium's name or file", value => value is string or Medium),
        nameof(Survey) => ("a survey file", value => value is string or Survey),
        nameof(ShotRecords) => ("a file of shot records", value => value is string or ShotRecords),
        nameof(Regulariser) => ("a Regulariser", value => value is Regulariser),
        nameof(Smoothing) => ("what Smoothing.Custom gives", value => value is Smoothing { Smoother: not null }),
        _ => ("a name", value => value is string),
    };

    /// <summary>
    /// A value in the form in which it is kept. Every number becomes a double, so that 1 and 1.0 are the same value,
    /// and a choice becomes its name. Null stands for the default.
    /// </summary>
    public static object? Normal(object? value) => value switch
    {
        "default" => null,
        int or long or float or decimal or short or byte or uint =>
            Convert.ToDouble(value, CultureInfo.InvariantCulture),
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
        Smoothing { Smoother: var (_, name) } => name,
        _ => value,
    };

    public static string Written(object? value) => Label(value) switch
    {
        true => "true",
        false => "false",
        var label => Invariant($"{label}"),
    };

    /// <summary>The normal form of a value. One of another kind is refused; the run checks its range.</summary>
    public object? Checked(object? given)
    {
        object? value = Normal(given);
        bool isValid = value switch
        {
            null => !IsInput,
            double number when !double.IsFinite(number) => false,
            _ => Kind.Accepts(value),
        };
        string kind = value is string ? "the text " : "";
        Check.That(isValid, $"'{Name}' takes {Takes}, not {kind}'{SafeFile.Excerpt(Written(value))}'.");
        return value;
    }

    /// <summary>A choice in full and in lower case; any other value as it is.</summary>
    public object? InFull(object? value)
    {
        if (!Type.IsEnum || value is not string text) return value;
        string typed = text.ToLowerInvariant();
        bool isShort = Abbreviations.Contains(typed);
        bool Matches(string choice) => isShort ? choice.StartsWith(typed, StringComparison.Ordinal) : choice == typed;
        return Array.Find(Choices, Matches) ?? value;
    }

    /// <summary>Refuses a value that is out of range, or none of the choices.</summary>
    public virtual void CheckRange(object value)
    {
        if (!Type.IsEnum) return;

        // Choices that are flags may be joined by commas.
        string text = $"{InFull(value)}";
        bool areFlags = Type.IsDefined(typeof(FlagsAttribute), inherit: false);
        string[] chosen = areFlags ? text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries) : [text];
        Check.That(chosen.All(Choices.Contains),
            $"There is no {Name.Replace('-', ' ')} '{value}'. "
            + $"Choose {string.Join(", ", Choices[..^1])} or {Choices[^1]}.");
    }
}

/// <summary>A setting whose value the code reads as a T. A T that may be null leaves the choice to the run.</summary>
internal sealed record Setting<T>(string Name, string Placeholder, Step Step, string Help)
    : Setting(Name, Placeholder, Step, Help, Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T))
{
    public T Default { get; init; } = default!;

    /// <summary>Throws if a number is out of range, for settings that would else fail only after long work.</summary>
    public Action<double>? Guard { get; init; }

    public override object? NormalDefault => Normal(Default);

    public override void CheckRange(object value)
    {
        base.CheckRange(value);
        if (value is double number) Guard?.Invoke(number);
    }

    /// <summary>A value in its normal form as a T, after checking its range.</summary>
    public T Read(object? value)
    {
        if (value is null) return Default;
        CheckRange(value);
        if (Type.IsEnum) value = Enum.Parse(Type, (string)InFull(value)!, ignoreCase: true);
        if (Type == typeof(int)) value = (int)(double)value;
        return (T)value;
    }
}
