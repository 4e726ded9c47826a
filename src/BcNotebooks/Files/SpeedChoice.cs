using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>Tells by their names which of a file's arrays or columns is the model.</summary>
internal static partial class SpeedChoice
{
    /// <summary>
    /// The only name that stands for the quantity, which is the speed unless it is given. If none does, it is the only
    /// name of all. The answer is null if the user must choose.
    /// </summary>
    public static string? Among(string[] names, ModelQuantity? quantity)
    {
        string[] named = Array.FindAll(names, name => QuantityOf(name) == (quantity ?? ModelQuantity.Speed));
        string[] fitting = named.Length > 0 ? named : names;
        // What lies beside a struct or group comes before what lies in it.
        if (fitting.Length > 1) fitting = Array.FindAll(fitting, name => !name.AsSpan().ContainsAny('.', '/'));
        if (fitting is not [var only]) return null;

        // A density or a mask is taken only if the user says what it is.
        bool isVouchedFor = named.Length > 0 || (names.Length == 1 && quantity is not null);
        return isVouchedFor || !DensityOrMask().IsMatch(only) ? only : null;
    }

    /// <summary>The quantity that a name stands for; null if it tells none.</summary>
    public static ModelQuantity? QuantityOf(string name) => Word(name) switch
    {
        var word when Speed().IsMatch(word) => ModelQuantity.Speed,
        "slowness" => ModelQuantity.Slowness,
        "density" or "rho" => ModelQuantity.Density,
        _ => null,
    };

    /// <summary>The letters and digits of a path's last telling part: soundspeed for run/Sound_Speed/data.</summary>
    private static string Word(string path)
    {
        string[] parts = path.ToLowerInvariant().Split('.', '/');
        string last = parts.LastOrDefault(part => part is not ("data" or "value" or "values"), "");
        return string.Concat(last.Where(char.IsLetterOrDigit));
    }

    /// <summary>A word for speed, perhaps with a kind before it, and a role or a unit after it.</summary>
    [GeneratedRegex(
        "^(true|sound|wave|acoustic|p|pwave)?(v|c|c0|vel|velocity|speed|speedofsound|sos)p?(true|model|map|k?mp?s)?$")]
    private static partial Regex Speed();

    [GeneratedRegex(
        "((?<![a-z])(rho[ab]?|dens?)|density|densities|mask)(?![a-z])|^(rho|density|mask)(model|map|true)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DensityOrMask();
}
