using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Surveys as NumPy .npz files.</summary>
public static class SurveyFile
{
    /// <summary>
    /// Release 2 would take any boundary for the line x² = 0. So only the survey of a ring or of a deep line has the
    /// later version.
    /// </summary>
    internal const int FormatVersion = 1, VersionWithBoundary = 2;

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
        bool isUsualLine = survey.Boundary.Bath is null && survey.LineDepth == 0;
        using var file = new NpzWriter(stream, isUsualLine ? FormatVersion : VersionWithBoundary);
        var (shapes, receivers, samples) = (survey.Shapes.RowCount, survey.Receivers.Count, survey.Times.Count);
        file.Add("x", survey.Receivers.ToArray(), receivers);
        file.Add("t", survey.Times.ToArray(), samples);
        file.Add("shapes", survey.Shapes.ToRowMajorArray(), shapes, receivers);
        file.Add("pulse", survey.Pulse.ToArray(), samples);
        file.Add("T", [survey.ObservationTime]);
        file.AddInteger("shifts", survey.Shifts);
        file.Add("aperture", [survey.Aperture.From, survey.Aperture.To], 2);
        if (survey.Boundary.Bath?.ToArray() is { } ring) file.Add("ring", ring, ring.Length);
        if (survey.LineDepth > 0) file.Add("line_depth", [survey.LineDepth]);
        if (survey.Conversion is { } conversion)
            file.Add("conversion_errors", [conversion.Noise, survey.FindingList.HiddenError], 2);
        if (survey.Conversion?.Echoes is { } echoes) EchoArrays.Write(file, echoes.Get());
        var traces = new float[receivers * samples];
        file.AddFloats("response", survey.Samples.Select(response => Transpose(response, traces, receivers, samples)),
            shapes, receivers, samples);
    });

    /// <summary>In strips of a cache line, on all cores.</summary>
    private static float[] Transpose(float[] byTime, float[] byReceiver, int receivers, int samples)
    {
        const int Strip = 16;
        Work.For((receivers + Strip - 1) / Strip, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (strip) =>
        {
            var (from, to, width, length) = (byTime, byReceiver, receivers, samples);
            for (int i = strip * Strip; i < Math.Min(width, (strip + 1) * Strip); i++)
                for (int n = 0; n < length; n++) to[i * length + n] = from[n * width + i];
        });
        return byReceiver;
    }
}
