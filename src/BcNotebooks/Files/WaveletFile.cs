namespace BcNotebooks;

/// <summary>Reads a wavelet from a file, and brings it to the times of the records.</summary>
internal static class WaveletFile
{
    private static readonly string[] TimeNames = ["t", "time", "times"];

    public static double[] Read(Stream stream, string extension, Axis times, List<string> notes)
    {
        var (values, own) = Npy.IsIn(stream) ? FromArray(Npy.Open(stream, stream.Length, "The wavelet"), null)
            : ArrayFile.ReaderFor(stream, extension) is { } arrays ? FromArrays(arrays)
            : Segy.ReaderFor(stream, extension) is { } traces ? FromTrace(traces(null), notes)
            : FromText(stream, notes);
        return Sampled(values, own, times, notes);
    }

    /// <summary>The wavelet at the records' times. With no times of its own it is at those already.</summary>
    public static double[] Sampled(double[] values, Axis? own, Axis times, List<string> notes)
    {
        Check.That(values.All(double.IsFinite) && values.Any(value => value != 0),
            $"The wavelet must be finite, and not zero throughout.");
        if (own is not { } from)
        {
            if (values.Length > times.Count)
                notes.Add(Invariant($"The wavelet has {values.Length} samples, and the records {times.Count}. It was cut. ") +
                    $"If it is sampled more finely than they are, give it with its times, by {Argument.Wavelet}.");
            return values;
        }
        double peak = values.Max(Math.Abs), end = from[values.Length - 1];
        double onset = from[Array.FindIndex(values, value => Math.Abs(value) >= 0.01 * peak)];
        Check.That(from.Step > 0 && from.Step < times.End / 4 && end - from.Start > times.Step && onset < times.End,
            $"The wavelet's times run from {from.Start:G6} to {end:G6} in steps of {from.Step:G6}, and those of the records " +
            $"to {times.End:G6} in steps of {times.Step:G6}. Give ascending times, in the records' unit.");
        if (onset > -times.Step / 2) return Resampled(values, from, times);

        // The delay of the wavelet is measured in the records anyway, so only its shape must be whole.
        double start = from[Array.FindIndex(values, value => Math.Abs(value) >= 1e-6 * peak)];
        notes.Add(Invariant($"The wavelet sets in at the time {onset:G6}, before the records start. ")
            + Invariant($"It was moved later by {-start:G6}."));
        return Resampled(values, new(from.Start - start, from.Step, from.Count), times);
    }

    /// <summary>
    /// Spreads each sample by a sinc in a Gaussian window, cut off at the lower of the two Nyquist frequencies. Below 0.8 of that
    /// the spectrum stays. What would fall before the time 0 is added there, so that the integral stays too.
    /// </summary>
    private static double[] Resampled(double[] values, Axis from, Axis to)
    {
        const double Window = 6, Reach = 6.5 * Window;
        double width = Math.Max(1, from.Step / to.Step), gain = from.Step / to.Step / width;
        var sampled = new double[to.Count];
        for (int k = 0; k < values.Length; k++)
        {
            double centre = to.IndexOf(from[k]);
            if (centre < -Reach * width) continue;
            for (double n = Math.Ceiling(centre - Reach * width); n < Math.Min(to.Count, centre + Reach * width); n++)
            {
                double x = (n - centre) / width, sinc = x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
                sampled[(int)Math.Max(0, n)] += gain * values[k] * sinc * Math.Exp(-x * x / (2 * Window * Window));
            }
        }
        return sampled;
    }

    private static (double[], Axis?) FromArrays(Func<ArrayFile> open)
    {
        using var file = open();
        string[] vectors = [.. file.Arrays.Where(array => array.Shape.Count(length => length > 1) == 1)
            .Select(array => array.Name).Where(name => !TimeNames.Contains(name.Split('/', '.')[^1]))];
        var wavelet = file.Find("wavelet") ?? (vectors is [var only] ? file.Open(only) : null);
        Check.That(wavelet is not null,
            $"There is no array named 'wavelet', nor a single vector. The file holds {file.Listing}. " +
            $"Save the wavelet by that name.");
        return FromArray(wavelet!, TimeNames.Select(file.Find).FirstOrDefault(times => times is not null));
    }

    private static (double[], Axis?) FromArray(StoredArray array, StoredArray? times)
    {
        if (times is null && array.Shape is [> 2 and var rows, 2])
            return FromColumns([.. array.ReadMatrix((int)rows, 2).ToColumnArrays()]);
        Check.That(times is null || times.Count >= array.Count,
            $"{array.Name} has {array.Count} values, but {times!.Name} only {times.Count}. Save one time for each value.");
        return (array.ReadVector(), times?.ReadAxis());
    }

    private static (double[], Axis?) FromTrace(Segy file, List<string> notes)
    {
        Check.That(file.Traces == 1, $"The file holds {file.Traces} traces, but a wavelet is one. Save that trace alone.");
        var values = new double[file.Samples];
        file.ReadHeader(0);
        file.ReadSamples(0, values);
        double interval = SampleInterval.Of(file, [file.TraceInterval], notes);
        return (values, interval > 0 ? new(file.Delay, interval, values.Length) : null);
    }

    private static (double[], Axis?) FromText(Stream stream, List<string> notes)
    {
        var table = TextTable.Read(stream, [.. TimeNames, "wavelet", "w", "value", "amplitude"],
            "A wavelet is read from text, .npy, .npz, .mat, .h5, .sgy or .su.", narrowest: 1);
        notes.AddRange(table.Notes);
        if (table.Rows is [var row]) return (row, null);
        // A data frame writes its row numbers first, under no name.
        return FromColumns([.. Enumerable.Range(0, table.Width).Skip(table.Header is ["", _, ..] ? 1 : 0)
            .Where(column => table.Width == 1 || !table.Rows.All(cells => double.IsNaN(cells[column])))
            .OrderBy(column => !TimeNames.Contains(TextTable.Stem(table.Header?[column] ?? "")))
            .Select(column => table.Rows.Select(cells => cells[column]).ToArray())]);
    }

    private static (double[], Axis?) FromColumns(double[][] columns)
    {
        Check.That(columns.Length <= 2, $"The table has {columns.Length} columns. Keep the values alone, or times and values.");
        int gap = columns.Select(column => Array.FindIndex(column, value => !double.IsFinite(value))).Max();
        Check.That(gap < 0, $"Row {gap + 1} of the numbers lacks a finite value. Fill it in.");
        Check.That(columns is not [[_, _, ..] only] || only.Zip(only.Skip(1)).Any(pair => pair.First >= pair.Second),
            $"The only column rises throughout, as times do. Add a column with the wavelet's values.");
        return (columns[^1], columns.Length == 2 ? StoredArray.EvenlySpaced(columns[0], "The column of times") : null);
    }
}
