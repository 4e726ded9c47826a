namespace BcNotebooks;

/// <summary>Reads a model from SEG-Y or Seismic Unix. Each trace of one line is a column.</summary>
internal static class SegyModel
{
    /// <summary>Where a trace may name its two lines: as in the standard, as in older files, or by its position.</summary>
    private static readonly (int Inline, int Crossline)[] Places = [(189, 193), (9, 21), (185, 181), (77, 73)];

    public static ModelArray Read(Segy file, ModelOptions options)
    {
        const int ShortestLine = 6;
        var (traces, cube) = Line(file, options);
        var (rows, columns) = ModelArray.SizeOf(file.Samples, traces.Length);
        var values = new double[rows * columns];
        foreach (var (column, trace) in traces.Index()) file.ReadSamples(trace, values.AsSpan(column * rows, rows));
        List<string> notes = options.SampleFormat is null ? [.. FormatDoubts(file)] : [];
        if (cube is var (lines, longest))
        {
            // Amplitudes, and lines of a few traces, are no model whichever is picked. They can still be looked at.
            Check.That(longest < ShortestLine || values.Count(value => value < 0) > values.Length / 4, $"{lines}");
            notes.Add($"{lines} All were put side by side.");
        }
        return new(Matrix<double>.Build.Dense(rows, columns, values), notes);
    }

    /// <summary>The traces to read. If they are a whole cube, also a message that says so, and the length of its lines.</summary>
    private static (int[] Traces, (string, int)? Cube) Line(Segy file, ModelOptions options)
    {
        TraceGeometry.RequireRoom(file.Traces, 0);
        int[] all = [.. Enumerable.Range(0, (int)file.Traces)];
        var numberings = Array.ConvertAll(Places, _ => new (int Inline, int Crossline)[all.Length]);
        foreach (int trace in all)
        {
            file.ReadHeader(trace);
            foreach (var (k, at) in Places.Index()) numberings[k][trace] = (file.Integer(at.Inline), file.Integer(at.Crossline));
        }
        // One line, however it runs through a grid, has fewer nodes than it meets inlines and crosslines.
        var cube = Array.Find(numberings, nodes => nodes.Distinct().Count()
            >= nodes.DistinctBy(node => node.Inline).Count() + nodes.DistinctBy(node => node.Crossline).Count());
        var lines = cube ?? numberings[0];
        int[] inlines = [.. lines.Select(node => node.Inline).Distinct().Order()];
        int[] crosslines = [.. lines.Select(node => node.Crossline).Distinct().Order()];
        string held = $"the inlines {Text(inlines)} and the crosslines {Text(crosslines)}";
        string advice =
            $"Choose one, as with {Argument.Inline.With(inlines[0])} or {Argument.Crossline.With(crosslines[0])}.";
        if ((options.Inline ?? options.Crossline) is null)
            return (all, cube is null ? null
                : ($"The file is a cube, with {held}. {advice}", Math.Max(inlines.Length, crosslines.Length)));
        int[] chosen = [.. all.OrderBy(trace => lines[trace])
            .Where(trace => lines[trace].Inline == options.Inline || lines[trace].Crossline == options.Crossline)];
        Check.That(chosen.Length > 0 && (options.Inline is null || options.Crossline is null),
            $"That is not one line of the file, which has {held}. {advice}");
        return (chosen, null);

        static string Text(int[] numbers) => numbers.Length <= 6 ? string.Join(", ", numbers.Select(n => Invariant($"{n}")))
            : Invariant($"{numbers[0]}, {numbers[1]}, … {numbers[^1]}");
    }

    /// <summary>Only the values tell whether the format code is right.</summary>
    private static IEnumerable<string> FormatDoubts(Segy file)
    {
        (int Code, string Name)[] formats = [(1, "IBM floats"), (5, "IEEE floats"), (2, "integers")];
        if (Usual(file) > 0.98) yield break;
        foreach (var (code, name) in formats.Where(format => file.As(format.Code) is { } other && Usual(other) > 0.995))
            yield return Invariant($"The format code is {file.Format}, but the values look more like speeds as {name}. ") +
                $"If so, give {Argument.SampleFormat.With(code)}; {Argument.SampleFormat.With(file.Format)} keeps " +
                $"them as they are.";

        // The share of speeds that are usual in km/s, or in m/s or ft/s, on up to about 64 traces.
        static double Usual(Segy reader)
        {
            var (values, usual, all) = (new double[reader.Samples], 0.0, 0.0);
            for (long trace = 0; trace < reader.Traces; trace += reader.Traces / 64 + 1)
            {
                reader.ReadSamples(trace, values);
                usual += values.Count(value => value is (>= 0.5 and < 8.5) or (> 700 and < 25e3));
                all += values.Count(value => value != 0);
            }
            return usual / all;
        }
    }
}
