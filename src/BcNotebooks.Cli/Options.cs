using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace BcNotebooks.Cli;

/// <summary>The options that commands share, and the settings that they stand for.</summary>
internal sealed class Options
{
    private static readonly RunSettings Defaults = new();

    private readonly Option<double[]> _aperture = new("--aperture")
    {
        Description = "The ends of the part of the boundary that sends waves. Default: -1 1, or most of a model file.",
        HelpName = "FROM TO",
        Arity = new(2, 2),
        AllowMultipleArgumentsPerToken = true,
        CustomParser = result => [.. result.Tokens.Select(token => Parse(result, token.Value))],
    };

    private readonly Option<double?> _time = Number("--time", "T",
        "The observation time; waves are recorded for 2T. Default: the paper's, or to suit a model file.");
    private readonly Option<string> _basis = Text("--basis", "NAME",
        $"The shapes: {string.Join(", ", RunSettings.Bases)}. Default: {Defaults.Basis}.");
    private readonly Option<int?> _shapes = Whole("--shapes", "M",
        $"The number of shapes along the boundary. Default: {Defaults.Shapes}.");
    private readonly Option<int?> _shifts = Whole("--shifts", "N",
        $"The number of shifts in time, and so of layers. Default: {Defaults.Shifts}.");
    private readonly Option<double?> _cell = Number("--cell", "H",
        "The solver's cell size. Default: what the controls need.");
    private readonly Option<string> _scheme = Text("--scheme", "NAME",
        "The solver: leapfrog, or the paper's slower weno. Default: leapfrog.");
    private readonly Option<double?> _noise = Number("--noise", "LEVEL",
        "Adds noise, relative to the RMS response: 0.01 is 1 %.");
    private readonly Option<string> _noiseType = Text("--noise-type", "NAME",
        "white, or band for the spectrum of the pulse. Default: white.");
    private readonly Option<int?> _seed = Whole("--seed", "S",
        "The seed of the noise. Default: 0.");
    private readonly Option<double?> _alpha = Number("--alpha", "A",
        "The relative regularisation parameter. Default: chosen from the data.");
    private readonly Option<double?> _smoothing = Number("--smoothing", "W",
        "The smoothing along the boundary, as a part of the half-aperture. Default: grows with depth.");
    private readonly Option<double?> _timeSmoothing = Number("--time-smoothing", "W",
        "The smoothing in time, as a part of T. Default: chosen from the data.");
    private readonly Option<bool> _refine =
        new("--refine") { Description = "Refines the direct result by fitting the waveforms." };
    private readonly Option<double?> _budget = Number("--budget", "SECONDS",
        "Ends --refine early; the same command then goes on from there. Default: 300.");

    public Option<bool> Json { get; } = new("--json") { Description = "Prints the summary as JSON, and nothing else." };

    public Option[] OfSimulation => [_aperture, _time, _basis, _shapes, _shifts, _cell, _scheme];

    public Option[] OfNoise => [_noise, _noiseType, _seed];

    public Option[] OfInversion => [_alpha, _smoothing, _timeSmoothing, _refine, _budget];

    public static Command Command(string name, string description, Argument argument, Option[] options, Action<ParseResult> run)
    {
        var command = new Command(name, description) { argument };
        var memory = Number("--max-memory", "GB", "Refuses a step that would need more memory. Default: 4.");
        var minutes = Number("--max-minutes", "MIN", "Refuses a step that would take longer. Default: 10.");
        foreach (var option in options.Append(memory).Append(minutes)) command.Add(option);
        command.SetAction(parsed =>
        {
            Limits.Local.Value = (Check.Positive(parsed.GetValue(memory) ?? Limits.Gigabytes, memory.Name),
                Check.Positive(parsed.GetValue(minutes) ?? Limits.Minutes, minutes.Name));
            try
            {
                run(parsed);
            }
            finally
            {
                Limits.Local.Value = default;
            }
        });
        return command;
    }

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<double?> Number(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, CustomParser = result => Parse(result, result.Tokens[0].Value) };

    public static Option<int?> Whole(string name, string value, string description) => new(name)
    {
        HelpName = value,
        Description = description,
        CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int number)) return number;
            result.AddError($"{name} takes a whole number, not '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    public RunSettings Settings(ParseResult parsed) => new RunSettings
    {
        Aperture = parsed.GetValue(_aperture) is [var from, var to] ? new(from, to) : null,
        Time = parsed.GetValue(_time),
        Basis = parsed.GetValue(_basis) ?? Defaults.Basis,
        Shapes = parsed.GetValue(_shapes) ?? Defaults.Shapes,
        Shifts = parsed.GetValue(_shifts) ?? Defaults.Shifts,
        Cell = parsed.GetValue(_cell),
        Scheme = RunSettings.SchemeNamed(parsed.GetValue(_scheme)),
        Noise = parsed.GetValue(_noise) ?? 0,
        BandLimitedNoise = RunSettings.IsBandLimited(parsed.GetValue(_noiseType)),
        Seed = parsed.GetValue(_seed) ?? 0,
        Alpha = parsed.GetValue(_alpha),
        Smoothing = parsed.GetValue(_smoothing),
        TimeSmoothing = parsed.GetValue(_timeSmoothing),
        Refine = parsed.GetValue(_refine),
        Budget = parsed.GetValue(_budget),
    }.Checked();

    /// <summary>No thousands separators: "0,01" must be an error, not 1.</summary>
    private static double Parse(ArgumentResult result, string text)
    {
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!parsed || !double.IsFinite(number))
            result.AddError($"{((OptionResult)result.Parent!).Option.Name} takes a number such as 0.5 or 1e-4, not '{text}'.");
        return number;
    }
}
