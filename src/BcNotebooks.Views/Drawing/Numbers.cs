using System.Globalization;

namespace BcNotebooks.Views;

/// <summary>Ranges, rounding and thinning, which keep pages small without changing what the eye sees.</summary>
internal static class Numbers
{
    internal static double[] Spaced(double from, double to, int count)
    {
        var values = new double[count];
        for (var i = 0; i < count; i++) values[i] = from + (to - from) * i / Math.Max(count - 1, 1);
        return values;
    }

    /// <summary>The least and greatest finite values, or (0, 1) if there are none.</summary>
    internal static (double Min, double Max) Extent(params IEnumerable<double[]> arrays)
    {
        double min = double.PositiveInfinity, max = double.NegativeInfinity;
        foreach (var array in arrays)
            foreach (var value in array)
                if (double.IsFinite(value)) (min, max) = (Math.Min(min, value), Math.Max(max, value));
        return min <= max ? (min, max) : (0, 1);
    }

    /// <summary>The size that the given share of the finite, nonzero values does not exceed; 1 if there are none.</summary>
    internal static double SizeQuantile(IEnumerable<double[]> arrays, double share)
    {
        var sizes = Sorted(arrays, value => value == 0 ? double.NaN : Math.Abs(value));
        return sizes.Count == 0 ? 1 : sizes[(int)(share * (sizes.Count - 1))];
    }

    /// <summary>The finite values of a function of the entries, in ascending order.</summary>
    internal static List<double> Sorted(IEnumerable<double[]> arrays, Func<double, double> map)
    {
        List<double> values = [];
        foreach (var array in arrays)
            foreach (var entry in array)
                if (map(entry) is var value && double.IsFinite(value)) values.Add(value);
        values.Sort();
        return values;
    }

    /// <summary>Rounds to a power of ten that resolves <paramref name="span"/> to at least that many digits.</summary>
    internal static double[] Round(double[] values, double span, int digits)
    {
        var scale = Math.Pow(10, digits - Math.Floor(Math.Log10(span)));
        if (!double.IsNormal(scale)) return values;
        var rounded = new double[values.Length];
        for (var i = 0; i < values.Length; i++) rounded[i] = Math.Round(values[i] * scale) / scale + 0.0;
        return rounded;
    }

    /// <summary>The points to keep of a long graph: the ends, the gaps and the extremes of each run of points.</summary>
    internal static int[] Outline(double[] y, int runs)
    {
        SortedSet<int> kept = [0, y.Length - 1];
        var length = (y.Length + runs - 1) / runs;
        for (var start = 0; start < y.Length; start += length)
        {
            int low = start, high = start, gap = start;
            for (var i = start; i < Math.Min(start + length, y.Length); i++)
            {
                if (!double.IsFinite(y[i])) gap = i;
                else (low, high) = (y[low] <= y[i] ? low : i, y[high] >= y[i] ? high : i);
            }
            kept.UnionWith([low, high, gap]);
        }
        return [.. kept];
    }

    internal static string PowerOfTen(int exponent) => "10" + string.Concat(
        exponent.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    internal static string Percent(double value) => value.ToString("F2", CultureInfo.InvariantCulture) + "\u00a0%";

    /// <summary>A number for a reader, such as 0.0125, 2500 or 3.7 × 10⁵.</summary>
    internal static string Text(double value, int digits = 3)
    {
        if (!double.IsFinite(value)) return double.IsNaN(value) ? "undefined" : value > 0 ? "∞" : "−∞";
        var scientific = value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture);
        var parts = scientific.Split('E');
        var exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        if (exponent is >= -3 and < 5) return Plain(scientific);
        return Plain(parts[0]) is var mantissa && mantissa == "1" ? PowerOfTen(exponent) : $"{mantissa} × {PowerOfTen(exponent)}";

        static string Plain(string number) =>
            (double.Parse(number, CultureInfo.InvariantCulture) + 0.0).ToString(CultureInfo.InvariantCulture).Replace('-', '−');
    }
}
