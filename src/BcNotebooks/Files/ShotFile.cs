namespace BcNotebooks;

/// <summary>Shot records in files: NumPy, MATLAB, HDF5, SEG-Y and Seismic Unix.</summary>
public static class ShotFile
{
    internal const int FormatVersion = 1;

    extension(ShotRecords)
    {
        /// <summary>Reads shot records. Their warnings say what had to be assumed.</summary>
        /// <param name="path">
        /// An .npz, .mat or .h5 file with the arrays <c>shots</c>, <c>sources</c>, <c>receivers</c> and <c>t</c>, or an
        /// .sgy or .su file with the geometry in its trace headers.
        /// </param>
        /// <param name="keys">Other names for the arrays, such as <c>"shots=data,receivers=geometry/rx"</c>.</param>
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
        public static ShotRecords Load(string path, double depth, string? keys = null,
            IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
            Read(path, Check.NotNegative(depth, "'depth'"), keys, new(progress, cancellation)).WithDepth(depth);
    }

    /// <summary>
    /// Writes the records as an .npz that <c>numpy.load</c> reads, without their reference. An earlier file is replaced
    /// only by a whole new one.
    /// </summary>
    public static void Save(this ShotRecords records, string path) =>
        SafeFile.Write(path, stream => Write(stream, records));

    /// <summary>
    /// The same records with the wavelet from a file. A wavelet that has times of its own is resampled to the records'.
    /// </summary>
    /// <param name="records">The records.</param>
    /// <param name="path">
    /// A .npy file; an .npz, .mat or .h5 file with <c>wavelet</c> or a single vector, and perhaps <c>t</c>; one trace
    /// of SEG-Y or Seismic Unix; or text with a column of values at the records' times, or with columns of times and
    /// values.
    /// </param>
    public static ShotRecords WithWavelet(this ShotRecords records, string path) => SafeFile.Read(path, stream =>
    {
        List<string> notes = [];
        double[] wavelet = WaveletFile.Read(stream, FileFormat.ExtensionOf(path), records.Times, notes);
        return records.With(records.Gathers, wavelet, Finding.Cautions(notes));
    });

    internal static ShotRecords Read(string path, double? depth, string? keys, ReadingProgress progress)
    {
        var names = ShotKeys.Parse(keys);
        List<string> notes = [];
        var records = SafeFile.Read(path, stream => Guesses.ShownOnRefusal(notes, () => ReadFrom(stream)));
        progress.Reach(1);
        return records;

        ShotRecords ReadFrom(Stream stream)
        {
            string extension = FileFormat.ExtensionOf(path);
            using var file = ArrayFile.ReaderFor(stream, extension)?.Invoke();
            if (file is not null) return new ShotArrays(new(file, names), progress, notes).Read(depth);
            var traces = Segy.ReaderFor(stream, extension)?.Invoke(null) ?? throw new InputException(
                "This is no file of shot records. Save the arrays shots, sources, receivers and t together as .npz, " +
                ".mat or .h5. If it is SEG-Y or Seismic Unix, end its name with .sgy or .su.");
            return new ShotTraces(traces, progress, notes).Read(depth);
        }
    }

    internal static void Write(Stream stream, ShotRecords records)
    {
        using var file = new NpzWriter(stream, FormatVersion);
        var gathers = records.Gathers;
        int samples = records.Times.Count, receivers = gathers.Max(gather => gather.Receivers.Count);
        bool receiversMove = gathers.Any(gather => !gather.Receivers.SequenceEqual(gathers[0].Receivers));
        AddPositions("sources", gathers.Select(gather => gather.Source), gathers.Count);
        if (receiversMove) AddPositions("receivers", gathers.SelectMany(PaddedReceivers), gathers.Count, receivers);
        else AddPositions("receivers", gathers[0].Receivers, receivers);
        file.AddVector("t", records.Times.ToArray());
        if (records.Wavelet is { } wavelet) file.AddVector("wavelet", wavelet.ToArray());
        if (records.Ring is null) file.AddNumber("depth", records.SourceDepth);
        if (records.ReceiverDepth != records.SourceDepth) file.AddNumber("receiver_depth", records.ReceiverDepth);
        var traces = gathers.SelectMany(gather => Padded(gather.Samples, new float[samples]));
        file.AddFloats("shots", traces, [gathers.Count, receivers, samples]);

        // The positions on a ring get a last axis, with x and the depth.
        void AddPositions(string key, IEnumerable<double> positions, params int[] shape)
        {
            if (records.Ring is not { } ring) file.Add(key, [.. positions], shape);
            else file.Add(key, [.. positions.Select(ring.PointAt).SelectMany(XAndDepth)], [.. shape, 2]);
        }

        static double[] XAndDepth(PlaneVector point) => [point.X1, -point.X2];

        IEnumerable<double> PaddedReceivers(Gather gather) => Padded(gather.Receivers, double.NaN);

        // All gathers are made as long as the longest.
        IEnumerable<T> Padded<T>(IReadOnlyList<T> row, T filler) =>
            row.Concat(Enumerable.Repeat(filler, receivers - row.Count));
    }

    /// <summary>
    /// Whether a file looks like shot records, and not like a survey. A damaged one is not refused here.
    /// </summary>
    internal static bool Holds(string path)
    {
        string extension = FileFormat.ExtensionOf(path);
        try
        {
            // A pipe has no length, and would not open a second time.
            if (File.Exists(path) && new FileInfo(path).Length > 0) return SafeFile.Read(path, LooksLikeShots);
        }
        catch (InputException)
        {
            // The name decides.
        }
        return extension is ".mat" or ".h5" or ".hdf5" or ".sgy" or ".segy" or ".su";

        // A survey is always an .npz, so any other known format holds shots. That name alone proves nothing.
        bool LooksLikeShots(Stream stream)
        {
            if (!FileFormat.StartsWith(stream, Npz.Magic))
                return ArrayFile.ReaderFor(stream, extension == ".npz" ? "" : extension) is not null
                    || Segy.ReaderFor(stream, extension) is not null;
            using var file = new Npz(stream);
            return file.Keys.Contains("shots") && !file.Keys.Contains("response");
        }
    }

    /// <summary>Whether a file can be read with no other names for its arrays.</summary>
    internal static bool HasUsualKeys(string path) => SafeFile.Read(path, stream =>
    {
        using var file = ArrayFile.ReaderFor(stream, FileFormat.ExtensionOf(path))?.Invoke();
        return file is null || ShotKeys.Required.All(key => file.Find(key) is not null);
    });
}
