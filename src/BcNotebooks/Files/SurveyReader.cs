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
        List<string> notes = [];
        var shapes = file.Read("shapes", array => Shapes(array, x.Count, notes));
        var samples = file.Read("response", array => Response(array, [shapes.RowCount, x.Count, t.Count], x.Step < 0, notes));
        if (x.Step < 0)
        {
            x = new(x.End, -x.Step, x.Count);
            shapes = Matrix<double>.Build.DenseOfColumnVectors(shapes.EnumerateColumns().Reverse());
        }
        double[] pulse = Values(file, "pulse", t.Count);
        double? givenTime = Optional(file, "T", 1)?[0], givenShifts = Optional(file, "shifts", 1)?[0];
        Check.That(double.IsInteger(givenShifts ?? 0), $"'shifts' must be a whole number, but is {givenShifts}.");
        SurveyChecks.Times(t);
        var (time, shifts) = SurveyDefaults.TimeAndShifts(t, pulse, givenTime, (int?)givenShifts);
        double[]? ends = Optional(file, "aperture", 2);
        var aperture = ends is null ? SurveyDefaults.ApertureOf(x, shapes) : new(ends.Min(), ends.Max());

        List<string> derived = [];
        if (givenTime is null) derived.Add(Invariant($"T = {time:G5}"));
        if (givenShifts is null) derived.Add(Invariant($"{shifts} shifts"));
        if (ends is null) derived.Add(Invariant($"the aperture from {aperture.From:G5} to {aperture.To:G5}"));
        if (derived.Count > 0) notes.Add($"Not given in the file, and derived from its data: {string.Join(", ", derived)}.");
        return SurveyChecks.Oriented(new(x, t, shapes, pulse, samples, time, shifts, aperture) { Warnings = notes });
    }

    private static Matrix<double> Shapes(Npy array, int receivers, List<string> notes)
    {
        Check.That(array.Shape is [> 0, > 0] && array.Shape.Contains(receivers),
            $"'shapes' is {Size(array)}, but must be shapes × {receivers} receivers.");
        var shapes = Check.Finite(array.ReadMatrix(array.Shape[0], array.Shape[1]), "'shapes'");
        if (shapes.ColumnCount == receivers) return shapes;
        notes.Add("The axes of 'shapes' are swapped: it is receivers × shapes. It was transposed.");
        return shapes.Transpose();
    }

    private static double[]? Optional(Npz file, string key, int count) =>
        file.Keys.Contains(key) ? Values(file, key, count) : null;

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
            $"'{key}' must be evenly spaced, but value {worst} is {values[worst]:G7} where {axis[worst]:G7} is expected. " +
            $"Resample the data.");
        return axis;
    }

    /// <summary>Reads the response in whichever order of axes fits the numbers of shapes, receivers and times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[][] Response(Npy array, int[] sizes, bool descending, List<string> notes)
    {
        int[][] orders = [[0, 1, 2], [0, 2, 1], [2, 1, 0], [1, 0, 2], [1, 2, 0], [2, 0, 1]];
        int[]? order = orders.FirstOrDefault(axes => axes.Select(axis => sizes[axis]).SequenceEqual(array.Shape));
        Check.That(order is not null,
            $"'response' is {Size(array)}, but must be shapes × receivers × times, {string.Join(" × ", sizes)}.");
        string[] names = ["shapes", "receivers", "times"];
        if (order != orders[0])
            notes.Add($"The axes of 'response' are swapped: it is {string.Join(" × ", order!.Select(axis => names[axis]))}, " +
                $"not {string.Join(" × ", names)}. They were put in order.");
        Limits.Require($"This survey", "Keep fewer shapes, receivers or samples", 4.0 * array.Count);
        var (slow, middle, fast) = array.FortranOrder ? (order![2], order[1], order[0]) : (order![0], order[1], order[2]);
        float[][] samples = [.. Enumerable.Range(0, sizes[0]).Select(_ => new float[sizes[1] * sizes[2]])];
        var (line, at) = (new double[sizes[fast]], new int[3]);
        for (at[slow] = 0; at[slow] < sizes[slow]; at[slow]++)
            for (at[middle] = 0; at[middle] < sizes[middle]; at[middle]++)
            {
                array.Type.Read(array.Stream, line);
                for (at[fast] = 0; at[fast] < line.Length; at[fast]++)
                    samples[at[0]][at[2] * sizes[1] + (descending ? sizes[1] - 1 - at[1] : at[1])] = (float)line[at[fast]];
            }
        return samples;
    }

    private static string Size(Npy array) => array.Shape.Length == 0 ? "a single number" : string.Join(" × ", array.Shape);
}
