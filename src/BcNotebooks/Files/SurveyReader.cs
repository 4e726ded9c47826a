using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads and checks the arrays of a survey file.</summary>
internal static class SurveyReader
{
    public static Survey Read(Stream stream)
    {
        using var file = new Npz(stream);
        bool isOfRing = RequireKnownVersion(file) == SurveyFile.VersionWithBoundary && file.Keys.Contains("ring");
        file.Require("response", $" If these are shot records, read them as such ({Argument.Shots}), " +
            $"and give {Argument.Keys} if their arrays have other names than shots, sources, receivers and t.");

        Axis x = file.Open("x").ReadAxis(), t = file.Open("t").ReadAxis();
        bool descends = x.Step < 0;
        List<string> notes = [];
        var shapes = ReadShapes(file.Open("shapes"), x.Count, notes);
        var samples = ReadResponse(file.Open("response"), shapes.RowCount, x.Count, t.Count, descends, notes);
        if (descends)
        {
            x = new(x.End, -x.Step, x.Count);
            shapes = Matrix<double>.Build.DenseOfColumnVectors(shapes.EnumerateColumns().Reverse());
        }

        double[] pulse = file.Open("pulse").ReadVector(t.Count);
        double? givenTime = OptionalNumber(file, "T"), givenShifts = OptionalNumber(file, "shifts");
        Check.That(double.IsInteger(givenShifts ?? 0), $"'shifts' must be a whole number, but is {givenShifts}.");
        Check.FromZero(t);
        var (time, shifts) = SurveyDefaults.TimeAndShifts(t, pulse, givenTime, (int?)givenShifts);
        double[]? ends = Optional(file, "aperture", count: 2);
        var aperture = ends is null ? SurveyDefaults.ApertureOf(x, shapes) : new(ends.Min(), ends.Max());

        List<string> derived = [];
        if (givenTime is null) derived.Add(Invariant($"T = {time:G5}"));
        if (givenShifts is null) derived.Add(Invariant($"{shifts} shifts"));
        if (ends is null) derived.Add(Invariant($"the aperture from {aperture.From:G5} to {aperture.To:G5}"));
        if (derived.Count > 0)
            notes.Add($"Not given in the file, and derived from its data: {string.Join(", ", derived)}.");

        var bath = isOfRing ? Bath.FromArray(file.Open("ring").ReadVector(Bath.Keys.Length)) : null;
        var boundary = bath is null ? Boundary.Line(x) : Boundary.Circle(bath, x.Count);
        var (conversion, inherited) = ReadConversion(file, bath?.Ring);
        return SurveyChecks.Oriented(new(boundary, t, shapes, pulse, new(_ => samples), time, shifts, aperture)
        {
            FindingList = [.. Finding.Cautions(notes), .. inherited],
            Conversion = conversion,
        });
    }

    private static double RequireKnownVersion(Npz file)
    {
        const int First = SurveyFile.FormatVersion, Second = SurveyFile.VersionWithBoundary;
        double version = OptionalNumber(file, "format_version") ?? First;
        bool hasBoundary = file.Keys.Contains("ring") || file.Keys.Contains("line_depth");
        Check.That(version == First || (version == Second && hasBoundary),
            $"'format_version' is {version}, but this release reads version {First}, " +
            $"and version {Second} with a 'ring' or a 'line_depth'. Update BcNotebooks.");
        return version;
    }

    /// <summary>
    /// What the file says of a conversion from shot records, if there was one. Of its findings a file keeps only the
    /// floor that they set under the error estimate.
    /// </summary>
    private static (Conversion? Conversion, Finding[] Findings) ReadConversion(Npz file, Ring? ring)
    {
        const string Sentence = "This survey was converted from shot records with a warning, which still holds.";
        if (Optional(file, "conversion_errors", count: 2) is not [var noise, var hiddenError]) return (null, []);
        Finding[] findings = hiddenError switch
        {
            Finding.Unbounded => [Finding.Fault(Sentence)],
            > 0 => [Finding.Caution(Sentence, hiddenError)],
            _ => [],
        };
        double lineDepth = Check.NotNegative(OptionalNumber(file, "line_depth") ?? 0, "'line_depth'");
        var echoes = EchoArrays.Read(file, ring);
        return (new(noise, echoes is null ? null : new(_ => echoes)) { LineDepth = lineDepth }, findings);
    }

    private static Matrix<double> ReadShapes(StoredArray array, int receivers, List<string> notes)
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

    private static double? OptionalNumber(Npz file, string key) => Optional(file, key, count: 1)?[0];

    /// <summary>
    /// Reads the response in whichever order of axes fits the sizes. It gives an array for each shape, indexed
    /// [time, receiver], with the receivers in ascending order.
    /// </summary>
    private static float[][] ReadResponse(
        StoredArray array, int shapes, int receivers, int times, bool descends, List<string> notes)
    {
        var cube = new Cube(array, [shapes, receivers, times], ["shapes", "receivers", "times"], notes);
        Limits.Require($"This survey", "Keep fewer shapes, receivers or samples", sizeof(float) * array.Count);
        float[][] samples = [.. Enumerable.Range(0, shapes).Select(_ => new float[receivers * times])];
        cube.Read([MethodImpl(MethodImplOptions.AggressiveOptimization)] (at, axis, values) =>
        {
            for (int k = 0; k < values.Length; k++, at[axis]++)
            {
                int receiver = descends ? receivers - 1 - at[1] : at[1];
                samples[at[0]][at[2] * receivers + receiver] = (float)values[k];
            }
        });
        return samples;
    }
}
