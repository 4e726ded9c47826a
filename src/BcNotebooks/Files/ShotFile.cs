namespace BcNotebooks;

/// <summary>Shot records in files: NumPy, MATLAB, HDF5, SEG-Y and Seismic Unix.</summary>
public static class ShotFile
{
    internal const int FormatVersion = 1;

    extension(ShotRecords)
    {
        /// <summary>Reads shot records. Their warnings say what had to be assumed.</summary>
        /// <param name="path">
        /// An .npz, .mat or .h5 file with the arrays <c>shots</c>, <c>sources</c>, <c>receivers</c> and <c>t</c>, or an .sgy or
        /// .su file with the geometry in its trace headers.
        /// </param>
        /// <param name="keys">Other names for the arrays, such as <c>"shots=data,t=time,receivers=geometry/rx"</c>.</param>
        /// <param name="progress">Receives the part of the file that has been read.</param>
        /// <param name="cancellation">Stops the reading.</param>
        public static ShotRecords Load(string path, string? keys = null, IProgress<WorkStatus>? progress = null,
            CancellationToken cancellation = default) => Read(path, depth: null, keys, new(progress, cancellation));

        /// <summary>
        /// Reads shot records whose line lies at this depth, whatever their file says of depths and elevations.
        /// </summary>
        /// <param name="path">The file.</param>
        /// <param name="depth">The depth of the sources and the receivers below the top.</param>
        /// <param name="keys">Other names for the arrays.</param>
        /// <param name="progress">Receives the part of the file that has been read.</param>
        /// <param name="cancellation">Stops the reading.</param>
        public static ShotRecords Load(string path, double depth, string? keys = null, IProgress<WorkStatus>? progress = null,
            CancellationToken cancellation = default) =>
            Read(path, Check.NotNegative(depth, "'depth'"), keys, new(progress, cancellation)).WithDepth(depth);
    }

    /// <summary>
    /// Writes the records as an .npz that <c>numpy.load</c> reads, without their reference. An earlier file is replaced only by a
    /// whole new one.
    /// </summary>
    public static void Save(this ShotRecords records, string path) => SafeFile.Write(path, stream => Write(stream, records));

    /// <summary>The same records with the wavelet in a file. One with times of its own is resampled, band-limited.</summary>
    /// <param name="records">The records.</param>
    /// <param name="path">
    /// A .npy file; an .npz, .mat or .h5 file with <c>wavelet</c> or a single vector, and perhaps <c>t</c>; one trace of SEG-Y or
    /// Seismic Unix; or text with a column of values at the records' times, or with columns of times and values.
    /// </param>
    public static ShotRecords WithWavelet(this ShotRecords records, string path) => SafeFile.Read(path, stream =>
    {
        List<string> notes = [];
        double[] wavelet = WaveletFile.Read(stream, Extension(path), records.Times, notes);
        return records.With(records.Gathers, wavelet, Finding.Cautions(notes));
    });

    internal static ShotRecords Read(string path, double? depth, string? keys, ReadingProgress progress)
    {
        var names = ShotKeys.Parse(keys);
        List<string> notes = [];
        var records = SafeFile.Read(path, stream => Guesses.ShownOnRefusal(notes, () =>
        {
            using var file = ArrayFile.ReaderFor(stream, Extension(path))?.Invoke();
            if (file is not null) return new ShotArrays(new(file, names), progress, notes).Read(depth);
            var traces = Segy.ReaderFor(stream, Extension(path));
            Check.That(traces is not null,
                $"This is no file of shot records. Save the arrays shots, sources, receivers and t together as .npz, .mat " +
                $"or .h5. If it is SEG-Y or Seismic Unix, end its name with .sgy or .su.");
            return new ShotTraces(traces!(null), progress, notes).Read(depth);
        }));
        progress.Reach(1);
        return records;
    }

    internal static void Write(Stream stream, ShotRecords records)
    {
        using var file = new NpzWriter(stream, FormatVersion);
        var (gathers, samples) = (records.Gathers, records.Times.Count);
        int receivers = gathers.Max(gather => gather.Receivers.Count);
        bool moves = gathers.Any(gather => !gather.Receivers.SequenceEqual(gathers[0].Receivers));
        AddPositions("sources", gathers.Select(gather => gather.Source), gathers.Count);
        AddPositions("receivers", gathers.Take(moves ? gathers.Count : 1).SelectMany(shot => Padded(shot.Receivers, double.NaN)),
            moves ? [gathers.Count, receivers] : [receivers]);
        file.Add("t", records.Times.ToArray(), samples);
        if (records.Wavelet is { } wavelet) file.Add("wavelet", wavelet.ToArray(), samples);
        if (records.Ring is null) file.Add("depth", [records.SourceDepth]);
        if (records.ReceiverDepth != records.SourceDepth) file.Add("receiver_depth", [records.ReceiverDepth]);
        file.AddFloats("shots", gathers.SelectMany(gather => Padded(gather.Samples, new float[samples])),
            gathers.Count, receivers, samples);

        // The positions on a ring get a last axis, with x and the depth.
        void AddPositions(string key, IEnumerable<double> positions, params int[] shape)
        {
            if (records.Ring is not { } ring) file.Add(key, [.. positions], shape);
            else file.Add(key, [.. positions.Select(ring.PointAt).SelectMany(XAndDepth)], [.. shape, 2]);
        }

        static double[] XAndDepth(PlaneVector point) => [point.X1, -point.X2];

        IEnumerable<T> Padded<T>(IReadOnlyList<T> row, T filler) => row.Concat(Enumerable.Repeat(filler, receivers - row.Count));
    }

    /// <summary>Whether a file looks like shot records and not like a survey. Its faults are left to its reader.</summary>
    internal static bool Holds(string path)
    {
        try
        {
            // A pipe has no length, and would not open a second time.
            if (File.Exists(path) && new FileInfo(path).Length > 0) return SafeFile.Read(path, Looks);
        }
        catch (InputException)
        {
            // The name decides.
        }
        return Extension(path) is ".mat" or ".h5" or ".hdf5" or ".sgy" or ".segy" or ".su";

        bool Looks(Stream stream)
        {
            if (ArrayFile.Start(stream) is not [(byte)'P', (byte)'K', 3, 4, ..])
                return (ArrayFile.ReaderFor(stream, Extension(path) == ".npz" ? "" : Extension(path))
                    ?? (Delegate?)Segy.ReaderFor(stream, Extension(path))) is not null;
            using var file = new Npz(stream);
            return file.Keys.Contains("shots") && !file.Keys.Contains("response");
        }
    }

    /// <summary>Whether a file's arrays need no other names.</summary>
    internal static bool HasUsualKeys(string path) => SafeFile.Read(path, stream =>
    {
        using var file = ArrayFile.ReaderFor(stream, Extension(path))?.Invoke();
        return file is null || ShotKeys.Required.All(key => file.Find(key) is not null);
    });

    private static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();
}
