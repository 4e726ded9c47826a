using System.Collections;
using System.Globalization;
using System.Text;

namespace BcNotebooks.Views;

/// <summary>
/// Writes the attributes of our own charts as JSON that is safe inside a script element. Plotly.NET's serialiser works
/// by reflection, and starting it would take longer than the rest of a report.
/// </summary>
internal static class Json
{
    internal static string Write(Attributes attributes) => new StringBuilder().AppendJson(attributes).ToString();

    private static StringBuilder AppendJson(this StringBuilder json, object? value)
    {
        switch (value)
        {
            case null: return json.Append("null");
            case bool flag: return json.Append(flag ? "true" : "false");
            case int count: return json.AppendNumber(count);
            case double number: return json.AppendNumber(number);
            case string text: return json.AppendString(text);
            case Plotly.NET.Trace trace:
                return json.AppendJson(new Attributes(trace.Properties) { ["type"] = trace.type });
            case DynamicObj.DynamicObj part: return json.AppendJson(part.Properties);
            case Attributes attributes:
                json.Append('{');
                foreach (var (name, item) in attributes)
                    json.AppendString(name).Append(':').AppendJson(item).Append(',');
                return json.Close('}');
            case double[] numbers:
                json.Append('[');
                foreach (var number in numbers) json.AppendNumber(number).Append(',');
                return json.Close(']');
            default:
                json.Append('[');
                foreach (var item in (IEnumerable)value) json.AppendJson(item).Append(',');
                return json.Close(']');
        }
    }

    /// <summary>Writes up to twelve digits, which is ample for a picture, or null for a gap.</summary>
    private static StringBuilder AppendNumber(this StringBuilder json, double number)
    {
        if (!double.IsFinite(number)) return json.Append("null");
        Span<char> digits = stackalloc char[32];
        number.TryFormat(digits, out var length, "G12", CultureInfo.InvariantCulture);
        return json.Append(digits[..length]);
    }

    private static StringBuilder AppendString(this StringBuilder json, string text)
    {
        json.Append('"');
        foreach (var c in text)
        {
            if (c is < ' ' or > '~' or '"' or '\\' or '<') json.Append("\\u").Append(((int)c).ToString("x4", null));
            else json.Append(c);
        }
        return json.Append('"');
    }

    private static StringBuilder Close(this StringBuilder json, char bracket)
    {
        if (json[^1] == ',') json.Length--;
        return json.Append(bracket);
    }
}
