using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace BcNotebooks;

/// <summary>Adds measurement noise to a survey.</summary>
public static class Noise
{
    /// <summary>
    /// Adds white Gaussian noise to every sample. Its standard deviation is <paramref name="level"/> times the RMS response
    /// on the aperture, so 0.01 is 1 %. The same seed gives the same noise.
    /// </summary>
    public static Survey WithNoise(this Survey survey, double level, int seed = 0)
    {
        if (Check.NotNegative(level, "The noise level") == 0) return survey;
        double deviation = level * RmsOnAperture(survey);
        var samples = new float[survey.Samples.Length][];
        Work.For(samples.Length, l =>
        {
            // A stream for each shape, so that the order of the threads does not matter.
            var noise = new double[survey.Samples[l].Length];
            Normal.Samples(new Xoshiro256StarStar(unchecked(seed * 1_000_003 + l), threadSafe: false), noise, 0, deviation);
            samples[l] = new float[noise.Length];
            for (int at = 0; at < noise.Length; at++) samples[l][at] = (float)(survey.Samples[l][at] + noise[at]);
        });
        return survey.WithSamples(samples);
    }

    internal static double RmsOnAperture(Survey survey)
    {
        int first = Math.Max(0, (int)Math.Ceiling(survey.Receivers.IndexOf(survey.Aperture.From)));
        int end = Math.Min(survey.Receivers.Count, (int)survey.Receivers.IndexOf(survey.Aperture.To) + 1);
        double sum = 0;
        for (int l = 0; l < survey.Samples.Length; l++)
            for (int n = 0; n < survey.RecordLength; n++)
                foreach (double value in survey.Snapshot(l, n)[first..end]) sum += value * value;
        return Math.Sqrt(sum / survey.Samples.Length / survey.RecordLength / (end - first));
    }
}
