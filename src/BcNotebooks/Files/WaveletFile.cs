namespace BcNotebooks;

/// <summary>Reads a wavelet from a file, and brings it to the times of the records.</summary>
internal static class WaveletFile
{
    private static readonly string[] TimeNames = ["t", "time", "times"];

    public static double[] Read(Stream stream, string extension, Axis times, List<string> notes)
    {
        var (values, own) = ReadAsStored(stream, extension, notes);
        return Sampled(values, own, times, notes);
    }

    /// <summary>The wavelet at the records' times. If it has no times of its own, it is at those already.</summary>
    public static double[] Sampled(double[] values, Axis? own, Axis times, List<string> notes)
    {
        // The parts of its peak at which a wavelet counts as having set in, and below which it is negligible.
        const double OnsetLevel = 0.01, NegligibleLevel = 1e-6;
        // Times with fewer steps than this in the whole record must be in another unit.
        const int FewestSteps = 4;

        Check.That(values.All(double.IsFinite) && values.Any(value => value != 0),
            $"The wavelet must be finite, and not zero throughout.");
        if (own is not { } from)
        {
            if (values.Length > times.Count)
                notes.Add($"The wavelet has {values.Length} samples, and the records {times.Count}. It was cut. " +
                    $"If it is sampled more finely than they are, give it with its times, by {Argument.Wavelet}.");
            return values;
        }

        double peak = values.Max(Math.Abs), onset = FirstTimeAbove(OnsetLevel), end = from[values.Length - 1];
        bool hasSoundStep = from.Step > 0 && from.Step < times.End / FewestSteps;
        Check.That(hasSoundStep && end - from.Start > times.Step && onset < times.End,
            $"The wavelet's times run from {from.Start:G6} to {end:G6} in steps of {from.Step:G6}, " +
            $"and those of the records to {times.End:G6} in steps of {times.Step:G6}. " +
            $"Give ascending times, in the records' unit.");
        if (onset > -times.Step / 2) return Resampled(values, from, times);

        // The delay of the wavelet is measured in the records anyway, so only its shape must be whole.
        double start = FirstTimeAbove(NegligibleLevel);
        notes.Add(Invariant($"The wavelet sets in at the time {onset:G6}, before the records start. ")
            + Invariant($"It was moved later by {-start:G6}."));
        return Resampled(values, new(from.Start - start, from.Step, from.Count), times);

        double FirstTimeAbove(double level) => from[Array.FindIndex(values, value => Math.Abs(value) >= level * peak)];
    }

    /// <summary>
    /// Spreads each sample by a sinc in a Gaussian window, cut off at the lower of the two Nyquist frequencies. Below
    /// 0.8 of that the spectrum stays. What would fall before the time 0 is added there, which keeps the integral.
    /// </summary>
    private static double[] Resampled(double[] values, Axis from, Axis to)
    {
        // The window's standard deviation, in steps of the coarser axis. At the reach the window is below 10⁻⁹.
        const double Window = 6, Reach = 6.5 * Window;
        double width = Math.Max(1, from.Step / to.Step), gain = from.Step / to.Step / width;
        var sampled = new double[to.Count];
        for (int k = 0; k < values.Length; k++)
        {
            double centre = to.IndexOf(from[k]), first = centre - Reach * width, last = centre + Reach * width;
            if (last < 0) continue;
            for (double n = Math.Ceiling(first); n < Math.Min(to.Count, last); n++)
            {
                // SinPi is exactly 0 at whole numbers, so a wavelet that is at the records' times stays as it is.
                double x = (n - centre) / width, sinc = x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
                sampled[(int)Math.Max(0, n)] += gain * values[k] * sinc * Math.Exp(-x * x / (2 * Window * Window));
            }
        }
        return sampled;
    }

    /// <summary>The values in a file, and their times if it has any.</summary>
    private static (double[], Axis?) ReadAsStored(Stream stream, string extension, List<string> notes)
    {
        if (Npy.IsIn(stream)) return FromArray(Npy.Open(stream, stream.Length, "The wavelet"), times: null);
        using var arrays = ArrayFile.ReaderFor(stream, extension)?.Invoke();
        if (arrays is not null) return FromArrays(arrays);
        var traces = Segy.ReaderFor(stream, extension)?.Invoke(null);
        return traces is null ? FromText(stream, notes) : FromTrace(traces, notes);
    }

    private static (double[], Axis?) FromArrays(ArrayFile file)
    {
        string[] vectors = [.. file.Arrays.Where(array => StoredArray.RankOf(array.Shape) == 1)
            .Select(array => array.Name).Where(name => !TimeNames.Contains(ArrayFile.Leaf(name)))];
        var wavelet = file.Find("wavelet") ?? (vectors is [var only] ? file.Open(only) : null);
        Check.That(wavelet is not null,
            $"There is no array named 'wavelet', nor a single vector. The file holds {file.Listing}. " +
            $"Save the wavelet by that name.");
        return FromArray(wavelet!, TimeNames.Select(file.Find).FirstOrDefault(times => times is not null));
    }

    private static (double[], Axis?) FromArray(StoredArray array, StoredArray? times)
    {
        if (times is null && array.Shape is [> 2 and var rows, 2])
            return FromColumns(array.ReadMatrix((int)rows, 2).ToColumnArrays());
        Check.That(times is null || times.Count >= array.Count,
            $"{array.Name} has {array.Count} values, but {times!.Name} only {times.Count}. " +
            $"Save one time for each value.");
        return (array.ReadVector(), times?.ReadAxis());
    }

    private static (double[], Axis?) FromTrace(Segy file, List<string> notes)
    {
        Check.That(file.Traces == 1,
            $"The file holds {file.Traces} traces, but a wavelet is one. Save that trace alone.");
        var header = new TraceHeader(file, 0);
        var values = new double[file.Samples];
        file.ReadSamples(0, values);
        double interval = SampleInterval.Of(file, [header], notes);
        return (values, interval > 0 ? new(header.Delay, interval, values.Length) : null);
    }

    private static (double[], Axis?) FromText(Stream stream, List<string> notes)
    {
        var table = TextTable.Read(stream, [.. TimeNames, "wavelet", "w", "value", "amplitude"],
            "A wavelet is read from text, .npy, .npz, .mat, .h5, .sgy or .su.", narrowest: 1);
        notes.AddRange(table.Notes);
        if (table.Rows is [var row]) return (row, null);

        // A data frame writes its row numbers first, under no name.
        var columns = Enumerable.Range(0, table.Width).Skip(table.Header is ["", _, ..] ? 1 : 0);
        var numeric = columns.Where(column => table.Width == 1 || !table.IsBlank(column));
        var timesFirst = numeric.OrderBy(column => !TimeNames.Contains(TextTable.Stem(table.Header?[column] ?? "")));
        return FromColumns([.. timesFirst.Select(table.Column)]);
    }

    /// <summary>Takes one column of values, or one of times and one of values.</summary>
    private static (double[], Axis?) FromColumns(double[][] columns)
    {
        Check.That(columns.Length > 0, $"No column holds numbers. Add one with the wavelet's values.");
        Check.That(columns.Length <= 2,
            $"The table has {columns.Length} columns. Keep the values alone, or times and values.");
        int gap = columns.Max(column => Array.FindIndex(column, value => !double.IsFinite(value)));
        Check.That(gap < 0, $"Row {gap + 1} of the numbers lacks a finite value. Fill it in.");
        double[] values = columns[^1];
        if (columns.Length == 2) return (values, StoredArray.EvenlySpaced(columns[0], "The column of times"));
        bool rises = values.Length >= 2 && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
        Check.That(!rises, $"The only column rises throughout, as times do. Add a column with the wavelet's values.");
        return (values, null);
    }
}
