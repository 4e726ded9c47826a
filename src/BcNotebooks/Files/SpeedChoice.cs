using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>Tells by their names which of a file's arrays or columns is the model.</summary>
internal static partial class SpeedChoice
{
    /// <summary>The only one named as the quantity is, or else the only one at all; null if the user must choose.</summary>
    public static string? Among(string[] names, ModelQuantity? quantity)
    {
        string[] named = Array.FindAll(names, name => QuantityOf(name) == (quantity ?? ModelQuantity.Speed));
        string[] fitting = named.Length > 0 ? named : names;
        // What lies beside a struct or group comes before what lies in it.
        if (fitting.Length > 1) fitting = Array.FindAll(fitting, name => !name.AsSpan().ContainsAny('.', '/'));
        bool vouchedFor = named.Length > 0 || (names.Length == 1 && quantity is not null);
        return fitting is [var only] && (vouchedFor || !Other().IsMatch(only)) ? only : null;
    }

    public static ModelQuantity? QuantityOf(string name) => Word(name) switch
    {
        var word when Speed().IsMatch(word) => ModelQuantity.Speed,
        "slowness" => ModelQuantity.Slowness,
        "density" or "rho" => ModelQuantity.Density,
        _ => null,
    };

    /// <summary>The last part of a path that says something, without signs: "soundspeed" for "run/Sound_Speed/data".</summary>
    private static string Word(string name) => string.Concat(name.ToLowerInvariant().Split('.', '/')
        .LastOrDefault(part => part is not ("data" or "value" or "values"), "").Where(char.IsLetterOrDigit));

    [GeneratedRegex(
        "^(true|sound|wave|acoustic|p|pwave)?(v|c|c0|vel|velocity|speed|speedofsound|sos)p?(true|model|map|k?mp?s)?$")]
    private static partial Regex Speed();

    /// <summary>The name of a density or a mask.</summary>
    [GeneratedRegex("((?<![a-z])(rho[ab]?|dens?)|density|densities|mask)(?![a-z])|^(rho|density|mask)(model|map|true)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Other();
}
