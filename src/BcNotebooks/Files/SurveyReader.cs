using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads and checks the arrays of a survey file.</summary>
internal static class SurveyReader
{
    public static Survey Read(Stream stream)
    {
        using var file = new Npz(stream);
        double version = Optional(file, "format_version", 1)?[0] ?? 1;
        Check.That(version == SurveyFile.FormatVersion,
            $"'format_version' is {version}, but this release reads version {SurveyFile.FormatVersion}. Update BcNotebooks.");
        var (x, t) = (EvenlySpaced(file, "x"), EvenlySpaced(file, "t"));
        var shapes = file.Read("shapes", array =>
        {
            Check.That(array.Shape is [> 0, var columns] && columns == x.Count,
                $"'shapes' is {Size(array)}, but must be shapes × {x.Count} receivers.");
            return array.ReadMatrix(array.Shape[0], x.Count);
        });
        var samples = file.Read("response", array => Response(array, shapes.RowCount, x.Count, t.Count));
        double[] ends = Values(file, "aperture", 2);
        double shifts = Values(file, "shifts", 1)[0];
        Check.That(double.IsInteger(shifts), $"'shifts' must be a whole number, but is {shifts}.");
        var survey = new Survey(x, t, shapes, Values(file, "pulse", t.Count), samples, Values(file, "T", 1)[0], (int)shifts, new(ends[0], ends[1]));
        SurveyChecks.Samples(survey);
        return survey;
    }

    private static double[]? Optional(Npz file, string key, int count) => file.Keys.Contains(key) ? Values(file, key, count) : null;

    private static double[] Values(Npz file, string key, int? count = null) => file.Read(key, array =>
    {
        Check.That(array.Shape.Count(length => length != 1) <= 1, $"'{key}' is {Size(array)}, but must have one axis.");
        Check.That(array.Count == (count ?? array.Count), $"'{key}' has {array.Count} values, but must have {count}.");
        double[] values = array.ReadValues();
        int bad = Array.FindIndex(values, value => !double.IsFinite(value));
        Check.That(bad < 0, $"'{key}' holds a NaN or an infinite value, first at index {bad}.");
        return values;
    });

    private static Axis EvenlySpaced(Npz file, string key)
    {
        double[] values = Values(file, key);
        Check.That(values.Length >= 3 && values[0] != values[^1], $"'{key}' must hold three or more different values.");
        var axis = Axis.Between(values[0], values[^1], values.Length);
        int worst = Enumerable.Range(0, values.Length).MaxBy(i => Math.Abs(values[i] - axis[i]));
        Check.That(Math.Abs(values[worst] - axis[worst]) <= 0.02 * Math.Abs(axis.Step),
            $"'{key}' must be evenly spaced, but value {worst} is {values[worst]:G7} where {axis[worst]:G7} is expected. Resample the data.");
        return axis;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[][] Response(Npy array, int shapes, int receivers, int times)
    {
        Check.That(array.Shape.SequenceEqual([shapes, receivers, times]),
            $"'response' is {Size(array)}, but must be shapes × receivers × times, {shapes} × {receivers} × {times}.");
        float[][] samples = [.. Enumerable.Range(0, shapes).Select(_ => new float[receivers * times])];
        var line = new double[array.FortranOrder ? shapes : times];
        for (int at = 0; at < array.Count / line.Length; at++)
        {
            array.Type.Read(array.Stream, line);
            var (l, i) = Math.DivRem(at, receivers);
            for (int k = 0; k < line.Length; k++)
                if (array.FortranOrder) samples[k][at] = (float)line[k];
                else samples[l][k * receivers + i] = (float)line[k];
        }
        return samples;
    }

    private static string Size(Npy array) => array.Shape.Length == 0 ? "a single number" : string.Join(" × ", array.Shape);
}
