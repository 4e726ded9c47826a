using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads and checks the arrays of a survey file.</summary>
internal static class SurveyReader
{
    public static Survey Read(Stream stream)
    {
        using var file = new Npz(stream);
        double version = Optional(file, "format_version", 1)?[0] ?? 1;
        bool isOfRing = version == SurveyFile.VersionWithBoundary && file.Keys.Contains("ring");
        bool isOfDeepLine = version == SurveyFile.VersionWithBoundary && file.Keys.Contains("line_depth");
        Check.That(version == SurveyFile.FormatVersion || isOfRing || isOfDeepLine,
            $"'format_version' is {version}, but this release reads version {SurveyFile.FormatVersion}, " +
            $"and version {SurveyFile.VersionWithBoundary} with a 'ring' or a 'line_depth'. Update BcNotebooks.");
        Check.That(file.Keys.Contains("response"),
            $"The key 'response' is missing. The file has: {string.Join(", ", file.Keys.Take(20).Select(SafeFile.Excerpt))}. " +
            $"If these are shot records, read them as such ({Argument.Shots}), " +
            $"and give {Argument.Keys} if their arrays have other names than shots, sources, receivers and t.");
        var (x, t) = (file.Open("x").ReadAxis(), file.Open("t").ReadAxis());
        List<string> notes = [];
        var shapes = Shapes(file.Open("shapes"), x.Count, notes);
        var samples = Response(file.Open("response"), [shapes.RowCount, x.Count, t.Count], x.Step < 0, notes);
        if (x.Step < 0)
        {
            x = new(x.End, -x.Step, x.Count);
            shapes = Matrix<double>.Build.DenseOfColumnVectors(shapes.EnumerateColumns().Reverse());
        }
        double[] pulse = file.Open("pulse").ReadVector(t.Count);
        double? givenTime = Optional(file, "T", 1)?[0], givenShifts = Optional(file, "shifts", 1)?[0];
        Check.That(double.IsInteger(givenShifts ?? 0), $"'shifts' must be a whole number, but is {givenShifts}.");
        Check.FromZero(t);
        var (time, shifts) = SurveyDefaults.TimeAndShifts(t, pulse, givenTime, (int?)givenShifts);
        double[]? ends = Optional(file, "aperture", 2);
        var aperture = ends is null ? SurveyDefaults.ApertureOf(x, shapes) : new(ends.Min(), ends.Max());

        List<string> derived = [];
        if (givenTime is null) derived.Add(Invariant($"T = {time:G5}"));
        if (givenShifts is null) derived.Add(Invariant($"{shifts} shifts"));
        if (ends is null) derived.Add(Invariant($"the aperture from {aperture.From:G5} to {aperture.To:G5}"));
        if (derived.Count > 0) notes.Add($"Not given in the file, and derived from its data: {string.Join(", ", derived)}.");
        var bath = isOfRing ? Bath.FromArray(file.Open("ring").ReadVector(6)) : null;
        var boundary = bath is null ? Boundary.Line(x) : Boundary.Circle(bath, x.Count);
        var (conversion, inherited) = ConversionOf(file, bath?.Ring);
        return SurveyChecks.Oriented(new(boundary, t, shapes, pulse, new(_ => samples), time, shifts, aperture)
        {
            FindingList = [.. Finding.Cautions(notes), .. inherited],
            Conversion = conversion,
        });
    }

    /// <summary>Of the findings of a conversion, a file keeps only the floor that they set under the error estimate.</summary>
    private static (Conversion? Conversion, Finding[] Findings) ConversionOf(Npz file, Ring? ring)
    {
        const string Sentence = "This survey was converted from shot records with a warning, which still holds.";
        if (Optional(file, "conversion_errors", 2) is not [var noise, var hiddenError]) return (null, []);
        Finding[] findings = hiddenError switch
        {
            Finding.Unbounded => [Finding.Fault(Sentence)],
            > 0 => [Finding.Caution(Sentence, hiddenError)],
            _ => [],
        };
        double lineDepth = Check.NotNegative(Optional(file, "line_depth", 1)?[0] ?? 0, "'line_depth'");
        var echoes = EchoArrays.Read(file, ring);
        return (new(noise, echoes is null ? null : new(_ => echoes)) { LineDepth = lineDepth }, findings);
    }

    private static Matrix<double> Shapes(StoredArray array, int receivers, List<string> notes)
    {
        Check.That(array.Shape is [> 0, > 0] && array.Shape.Contains(receivers),
            $"'shapes' is {array.Size}, but must be shapes × {receivers} receivers.");
        var shapes = Check.Finite(array.ReadMatrix((int)array.Shape[0], (int)array.Shape[1]), "'shapes'");
        if (shapes.ColumnCount == receivers) return shapes;
        notes.Add("The axes of 'shapes' are swapped: it is receivers × shapes. It was transposed.");
        return shapes.Transpose();
    }

    private static double[]? Optional(Npz file, string key, int count) =>
        file.Keys.Contains(key) ? file.Open(key).ReadVector(count) : null;

    /// <summary>Reads the response in whichever order of axes fits the numbers of shapes, receivers and times.</summary>
    private static float[][] Response(StoredArray array, int[] sizes, bool descending, List<string> notes)
    {
        var cube = new Cube(array, sizes, ["shapes", "receivers", "times"], notes);
        Limits.Require($"This survey", "Keep fewer shapes, receivers or samples", 4.0 * array.Count);
        float[][] samples = [.. Enumerable.Range(0, sizes[0]).Select(_ => new float[sizes[1] * sizes[2]])];
        cube.Read([MethodImpl(MethodImplOptions.AggressiveOptimization)] (at, axis, values) =>
        {
            for (int k = 0; k < values.Length; k++, at[axis]++)
                samples[at[0]][at[2] * sizes[1] + (descending ? sizes[1] - 1 - at[1] : at[1])] = (float)values[k];
        });
        return samples;
    }
}
