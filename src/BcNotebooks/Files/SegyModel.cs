namespace BcNotebooks;

/// <summary>
/// Reads a model from SEG-Y or Seismic Unix, with a column for each trace. A file may also hold a 3-D cube, whose
/// traces lie on a grid of inlines and crosslines. Then the user picks one line.
/// </summary>
internal static class SegyModel
{
    /// <summary>The fields by which a trace may name its lines: the standard's, older ones, or its position.</summary>
    private static readonly (int Inline, int Crossline)[] LineFields =
    [
        (TraceField.Inline, TraceField.Crossline), (TraceField.Record, TraceField.Ensemble),
        (TraceField.EnsembleY, TraceField.EnsembleX), (TraceField.SourceY, TraceField.SourceX),
    ];

    public static ModelArray Read(Segy file, ModelOptions options)
    {
        // A cube of lines with fewer traces is no model whichever line is picked. Nor is one of amplitudes, of which
        // more than a quarter are negative. Such a cube is not refused, so that it can still be looked at.
        const int ShortestLine = 6;

        TraceGeometry.RequireRoom(file.Traces, samples: 0);
        var nodes = NodesOf(file);
        int[] inlines = [.. nodes.Select(node => node.Inline).Distinct().Order()];
        int[] crosslines = [.. nodes.Select(node => node.Crossline).Distinct().Order()];
        string held = $"the inlines {Text(inlines)} and the crosslines {Text(crosslines)}";
        string advice =
            $"Choose one, as with {Argument.Inline.With(inlines[0])} or {Argument.Crossline.With(crosslines[0])}.";

        int[] traces = [.. Enumerable.Range(0, nodes.Length)];
        bool isLinePicked = (options.Inline ?? options.Crossline) is not null;
        if (isLinePicked)
        {
            traces = [.. traces.Where(trace => IsPicked(nodes[trace])).OrderBy(trace => nodes[trace])];
            Check.That(traces.Length > 0 && (options.Inline is null || options.Crossline is null),
                $"That is not one line of the file, which has {held}. {advice}");
        }

        var (rows, columns) = ModelArray.SizeOf(file.Samples, traces.Length);
        var values = new double[rows * columns];
        foreach (var (column, trace) in traces.Index()) file.ReadSamples(trace, values.AsSpan(column * rows, rows));
        List<string> notes = options.SampleFormat is null ? [.. FormatWarnings(file)] : [];
        if (!isLinePicked && IsCube(nodes))
        {
            string cube = $"The file is a cube, with {held}. {advice}";
            bool isTiny = Math.Max(inlines.Length, crosslines.Length) < ShortestLine;
            bool holdsAmplitudes = values.Count(value => value < 0) > values.Length / 4;
            Check.That(isTiny || holdsAmplitudes, $"{cube}");
            notes.Add($"{cube} All were put side by side.");
        }
        return new(Matrix<double>.Build.Dense(rows, columns, values), notes);

        bool IsPicked((int Inline, int Crossline) node) =>
            node.Inline == options.Inline || node.Crossline == options.Crossline;
    }

    /// <summary>The two lines of each trace, by the first fields that show a cube, or else by the standard's.</summary>
    private static (int Inline, int Crossline)[] NodesOf(Segy file)
    {
        var numberings = Array.ConvertAll(LineFields, _ => new (int, int)[file.Traces]);
        for (int trace = 0; trace < file.Traces; trace++)
        {
            file.ReadHeader(trace);
            foreach (var (k, fields) in LineFields.Index())
                numberings[k][trace] = (file.Header.Integer(fields.Inline), file.Header.Integer(fields.Crossline));
        }
        return Array.Find(numberings, IsCube) ?? numberings[0];
    }

    /// <summary>
    /// One line, however it runs through a grid, has fewer nodes than it meets inlines and crosslines.
    /// </summary>
    private static bool IsCube((int Inline, int Crossline)[] nodes) => nodes.Distinct().Count()
        >= nodes.DistinctBy(node => node.Inline).Count() + nodes.DistinctBy(node => node.Crossline).Count();

    private static string Text(int[] numbers)
    {
        const int MostListed = 6;
        if (numbers.Length > MostListed) return Invariant($"{numbers[0]}, {numbers[1]}, … {numbers[^1]}");
        return string.Join(", ", numbers.Select(number => Invariant($"{number}")));
    }

    /// <summary>Names the format codes under which the values look more like speeds than under the file's.</summary>
    private static IEnumerable<string> FormatWarnings(Segy file)
    {
        // Shares of plausible speeds. They are empirical: another code must do clearly better than the file's own.
        const double EnoughForOwn = 0.98, EnoughForOther = 0.995;
        (int Code, string Name)[] formats =
            [(Segy.IbmFloat, "IBM floats"), (Segy.IeeeFloat, "IEEE floats"), (Segy.Integer, "integers")];
        if (ShareOfSpeeds(file) > EnoughForOwn) yield break;
        foreach (var (code, name) in formats)
            if (file.As(code) is { } other && ShareOfSpeeds(other) > EnoughForOther)
                yield return $"The format code is {file.Format}, but the values look more like speeds as {name}. " +
                    $"If so, give {Argument.SampleFormat.With(code)}; " +
                    $"{Argument.SampleFormat.With(file.Format)} keeps them as they are.";
    }

    /// <summary>
    /// The share of the values other than 0 that could be speeds in the Earth, on a sample of traces.
    /// </summary>
    private static double ShareOfSpeeds(Segy file)
    {
        const int SampledTraces = 64;
        var values = new double[file.Samples];
        double speeds = 0, nonzero = 0;
        for (long trace = 0; trace < file.Traces; trace += file.Traces / SampledTraces + 1)
        {
            file.ReadSamples(trace, values);
            // The first range is for km/s, and the second for m/s and ft/s.
            speeds += values.Count(value => value is (>= 0.5 and < 8.5) or (> 700 and < 25e3));
            nonzero += values.Count(value => value != 0);
        }
        return speeds / nonzero;
    }
}
