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

    /// <summary>The numbers 0, 1, …, count − 1.</summary>
    internal static double[] Indices(int count) => Spaced(0, count - 1, count);

    /// <summary>The least and greatest finite values, or (0, 1) if there are none.</summary>
    internal static (double Min, double Max) Extent(params IEnumerable<double[]> arrays)
    {
        double min = double.PositiveInfinity, max = double.NegativeInfinity;
        foreach (var array in arrays)
            foreach (var value in array)
                if (double.IsFinite(value)) (min, max) = (Math.Min(min, value), Math.Max(max, value));
        return min <= max ? (min, max) : (0, 1);
    }

    /// <summary>A quantile of the sizes of the finite, nonzero values; 1 if there are none.</summary>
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
        // Adding zero turns −0 into 0.
        for (var i = 0; i < values.Length; i++) rounded[i] = Math.Round(values[i] * scale) / scale + 0.0;
        return rounded;
    }

    /// <summary>The indices to keep of a long graph: its ends, and the extremes and a gap of each block.</summary>
    internal static int[] Thinned(double[] y, int blocks)
    {
        SortedSet<int> kept = [0, y.Length - 1];
        var length = (y.Length + blocks - 1) / blocks;
        for (var start = 0; start < y.Length; start += length)
        {
            int low = start, high = start, gap = start;
            for (var i = start; i < Math.Min(start + length, y.Length); i++)
            {
                if (!double.IsFinite(y[i]))
                {
                    gap = i;
                    continue;
                }
                low = y[low] <= y[i] ? low : i;
                high = y[high] >= y[i] ? high : i;
            }
            kept.UnionWith([low, high, gap]);
        }
        return [.. kept];
    }

    internal static string PowerOfTen(int exponent) => "10" + string.Concat(
        exponent.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    internal static string Percent(double value) => value.ToString("F2", CultureInfo.InvariantCulture) + "\u00a0%";

    /// <summary>A position as text, which is 0 if it is only a rounding error on the given scale.</summary>
    internal static string Position(double value, double scale) => Text(Math.Abs(value) < 1e-6 * scale ? 0 : value);

    /// <summary>A number for a reader, such as 0.0125, 2500 or 3.7 × 10⁵.</summary>
    internal static string Text(double value, int digits = 3)
    {
        if (double.IsNaN(value)) return "undefined";
        if (double.IsInfinity(value)) return value > 0 ? "∞" : "−∞";
        var scientific = value.ToString("E" + (digits - 1), CultureInfo.InvariantCulture);
        var parts = scientific.Split('E');
        var exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        if (exponent is >= -3 and < 5) return Shortest(scientific);
        string mantissa = Shortest(parts[0]);
        return mantissa == "1" ? PowerOfTen(exponent) : $"{mantissa} × {PowerOfTen(exponent)}";

        static string Shortest(string text)
        {
            double number = double.Parse(text, CultureInfo.InvariantCulture) + 0.0; // −0 becomes 0.
            return number.ToString(CultureInfo.InvariantCulture).Replace('-', '−');
        }
    }
}
