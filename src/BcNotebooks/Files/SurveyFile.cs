using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>Surveys as NumPy .npz files.</summary>
public static class SurveyFile
{
    internal const int FormatVersion = 1;

    extension(Survey)
    {
        /// <summary>Reads a survey file, written by <see cref="Save"/> or by <c>numpy.savez</c>.</summary>
        public static Survey Load(string path) => SafeFile.Read(path, SurveyReader.Read);
    }

    /// <summary>
    /// Writes the survey so that <c>numpy.load</c> reads it. An earlier file is replaced only by a whole new one.
    /// </summary>
    public static void Save(this Survey survey, string path) => SafeFile.Write(path, stream =>
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        var (shapes, receivers, samples) = (survey.Shapes.RowCount, survey.Receivers.Count, survey.Times.Count);
        Add("format_version", entry => WriteInteger(entry, FormatVersion));
        Add("x", entry => Npy.Write(entry, survey.Receivers.ToArray(), receivers));
        Add("t", entry => Npy.Write(entry, survey.Times.ToArray(), samples));
        Add("shapes", entry => Npy.Write(entry, survey.Shapes.ToRowMajorArray(), shapes, receivers));
        Add("pulse", entry => Npy.Write(entry, survey.Pulse.ToArray(), samples));
        Add("T", entry => Npy.Write(entry, [survey.ObservationTime]));
        Add("shifts", entry => WriteInteger(entry, survey.Shifts));
        Add("aperture", entry => Npy.Write(entry, [survey.Aperture.From, survey.Aperture.To], 2));
        Add("response", entry =>
        {
            Npy.WriteHeader(entry, "f4", [shapes, receivers, samples]);
            var traces = new float[receivers * samples];
            foreach (var response in survey.Samples)
            {
                Transpose(response, traces, receivers, samples);
                entry.Write(MemoryMarshal.AsBytes(traces.AsSpan()));
            }
        });

        void Add(string key, Action<Stream> write)
        {
            var entry = archive.CreateEntry(key + ".npy", CompressionLevel.Fastest);
            // A fixed date, so that the same survey gives the same bytes.
            entry.LastWriteTime = new DateTime(1980, 1, 1);
            using var content = entry.Open();
            write(content);
        }
    });

    private static void WriteInteger(Stream stream, long value)
    {
        Npy.WriteHeader(stream, "i8", []);
        stream.Write(BitConverter.GetBytes(value));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transpose(float[] byTime, float[] byReceiver, int receivers, int samples)
    {
        for (int i = 0; i < receivers; i++)
            for (int n = 0; n < samples; n++) byReceiver[i * samples + n] = byTime[n * receivers + i];
    }
}
