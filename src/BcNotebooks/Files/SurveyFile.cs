using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Surveys as NumPy .npz files.</summary>
public static class SurveyFile
{
    /// <summary>
    /// The survey of a ring or of a deep line has the later version, so that releases which know only the line x² = 0
    /// refuse it. Every other survey keeps version 1, so that they still read it.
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
        int shapes = survey.Shapes.RowCount, receivers = survey.Receivers.Count, samples = survey.Times.Count;
        file.AddVector("x", survey.Receivers.ToArray());
        file.AddVector("t", survey.Times.ToArray());
        file.Add("shapes", survey.Shapes.ToRowMajorArray(), [shapes, receivers]);
        file.AddVector("pulse", survey.Pulse.ToArray());
        file.AddNumber("T", survey.ObservationTime);
        file.AddInteger("shifts", survey.Shifts);
        file.AddVector("aperture", [survey.Aperture.From, survey.Aperture.To]);
        if (survey.Boundary.Bath is { } bath) file.AddVector("ring", bath.ToArray());
        if (survey.LineDepth > 0) file.AddNumber("line_depth", survey.LineDepth);
        if (survey.Conversion is { } conversion)
            file.AddVector("conversion_errors", [conversion.Noise, survey.FindingList.HiddenError]);
        if (survey.Conversion?.Echoes is { } echoes) EchoArrays.Write(file, echoes.Get());

        // The responses are written one at a time, and so can share a buffer.
        var buffer = new float[receivers * samples];
        var responses = survey.Samples.Select(response => Transpose(response, buffer, receivers, samples));
        file.AddFloats("response", responses, [shapes, receivers, samples]);
    });

    /// <summary>Turns a response from [time, receiver], as a survey holds it, into the file's order.</summary>
    private static float[] Transpose(float[] byTime, float[] byReceiver, int receivers, int samples)
    {
        const int Strip = 16; // Each task takes the receivers whose floats fill one cache line.
        Work.For((receivers + Strip - 1) / Strip, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (strip) =>
        {
            // Local copies stay in registers, as captured variables do not.
            var (from, to, width, length) = (byTime, byReceiver, receivers, samples);
            for (int i = strip * Strip; i < Math.Min(width, (strip + 1) * Strip); i++)
                for (int n = 0; n < length; n++) to[i * length + n] = from[n * width + i];
        });
        return byReceiver;
    }
}
