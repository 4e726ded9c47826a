using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Something that the user can set, for naming in a message. <c>{Argument.Cell}</c> reads <c>'cell'</c> in C#, and
/// <c>--cell</c> in bcm, which gives the library its own wording.
/// </summary>
/// <param name="inCSharp">The argument, property or call that sets it in a program or a notebook.</param>
/// <param name="name">The key by which a caller finds its own word for it. It is the field's name unless given.</param>
internal sealed class Argument(string inCSharp, [CallerMemberName] string name = "")
{
    // Arguments of a simulation.
    public static readonly Argument Aperture = new("aperture");
    public static readonly Argument Cell = new("cell");
    public static readonly Argument Frequency = new("frequency", nameof(Ricker));
    public static readonly Argument Elements = new("elements", "Ring");
    public static readonly Argument Shapes = new("count");
    public static readonly Argument Shifts = new("shifts");
    public static readonly Argument Sources = new("sources");
    public static readonly Argument Time = new("observationTime");

    // Arguments of shot records and their conversion.
    public static readonly Argument ConvertedAperture = new("ConversionOptions.Aperture", nameof(Aperture));
    public static readonly Argument ConvertedShapes = new("ConversionOptions.Shapes", nameof(Shapes));
    public static readonly Argument ConvertedTime = new("ConversionOptions.ObservationTime", nameof(Time));
    public static readonly Argument Depth = new("WithDepth");
    public static readonly Argument Gain = new("ConversionOptions.Gain");
    public static readonly Argument Keys = new("keys");
    public static readonly Argument Reference = new("WithReference");
    public static readonly Argument Refine = new("Refine");
    public static readonly Argument Ricker = new("Wavelets.Ricker");
    public static readonly Argument Shots = new("ShotRecords.Load", nameof(Top));
    public static readonly Argument Top = new("top");
    public static readonly Argument Wavelet = new("WithWavelet");

    // Arguments for reading a model file.
    public static readonly Argument Crossline = new("ModelOptions.Crossline");
    public static readonly Argument Dx = new("dx");
    public static readonly Argument Dz = new("dz");
    public static readonly Argument Factor = new("factor");
    public static readonly Argument Inline = new("ModelOptions.Inline");
    public static readonly Argument ModelFactor = new("ModelOptions.Factor", nameof(Factor));
    public static readonly Argument Nx = new("nx");
    public static readonly Argument Nz = new("nz");
    public static readonly Argument Quantity = new("ModelOptions.Quantity");
    public static readonly Argument RawOrder = new("ModelOptions.RawOrder");
    public static readonly Argument SampleFormat = new("ModelOptions.SampleFormat");
    public static readonly Argument Transpose = new("ModelOptions.Transpose");
    public static readonly Argument Variable = new("variable");

    // Arguments for writing a file, for scoring, and for the limits of any job.
    public static readonly Argument Axes = new("axes");
    public static readonly Argument Truth = new("truth");
    public static readonly Argument MaxMemory = new("Limits.Gigabytes");
    public static readonly Argument MaxMinutes = new("Limits.Minutes");

    private static readonly AsyncLocal<Wording?> CallersWording = new();

    /// <summary>
    /// How a caller writes an argument, with its value if one is given. Null leaves it as it is in C#.
    /// </summary>
    public delegate string? Wording(string name, object? value);

    /// <summary>Does some work, during which sentences use this wording, unless an outer caller has set one.</summary>
    public static T WordedBy<T>(Wording wording, Func<T> work)
    {
        var outer = CallersWording.Value;
        CallersWording.Value = outer ?? wording;
        try
        {
            return work();
        }
        finally
        {
            CallersWording.Value = outer;
        }
    }

    /// <summary>Several arguments with their values, as they would be typed.</summary>
    public static string Together(params (Argument Argument, object Value)[] given)
    {
        string separator = CallersWording.Value is null ? ", " : " ";
        return string.Join(separator, given.Select(pair => pair.Argument.With(pair.Value)));
    }

    /// <summary>The argument together with a value, such as <c>top: Top.Open</c>.</summary>
    public string With(object value) => CallersWording.Value?.Invoke(name, value) ?? InCSharp(value);

    public override string ToString() => CallersWording.Value?.Invoke(name, null) ?? $"'{inCSharp}'";

    private string InCSharp(object value)
    {
        string literal = value switch
        {
            Enum choice => $"{choice.GetType().Name}.{choice}",
            string text => $"\"{text}\"",
            double number => Invariant($"{number:G6}"),
            _ => Invariant($"{value}"),
        };
        bool isProperty = char.IsUpper(inCSharp[0]);
        return isProperty ? $"{inCSharp} = {literal}" : $"{inCSharp}: {literal}";
    }
}
