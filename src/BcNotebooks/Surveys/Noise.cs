using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>Measurement noise: adding it, and finding how much a survey has.</summary>
public static class Noise
{
    /// <summary>The median of |x| for a standard normal x.</summary>
    internal const double MedianOfUnitNoise = 0.67449;

    /// <summary>
    /// Adds Gaussian noise to every sample. Its standard deviation is <paramref name="level"/> times the RMS response
    /// on the aperture, so 0.01 is 1 %. The same seed gives the same noise.
    /// </summary>
    /// <param name="survey">The survey.</param>
    /// <param name="level">The relative size of the noise.</param>
    /// <param name="seed">Selects one of the possible noises.</param>
    /// <param name="bandLimited">Whether the noise has the spectrum of the pulse. If not, it is white.</param>
    /// <remarks>A survey from shot records keeps their traces, and those get the same level.</remarks>
    public static Survey WithNoise(this Survey survey, double level, int seed = 0, bool bandLimited = false)
    {
        if (Check.NotNegative(level, "The noise level") == 0) return survey;
        var noisy = Add(survey, level * RmsOnAperture(survey), seed, bandLimited);
        return noisy.With(survey.Conversion?.WithNoise(level, seed), noisy.FindingList);
    }

    /// <summary>The level of the noise in a survey, relative to its RMS response on the aperture.</summary>
    /// <remarks>
    /// By reciprocity ∫ φ_k R_l dγ = ∫ φ_l R_k dγ, so the difference of the two is noise alone. It is taken between T
    /// and 2T, and by its median size, since a solver's errors are large at a few samples only.
    /// </remarks>
    /// <param name="survey">The survey.</param>
    /// <param name="window">
    /// The number of samples summed first. 1 gives the level of the noise. A long window gives the level of a white
    /// noise with as much energy at low frequencies, and those are what the method amplifies.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static double Estimate(Survey survey, int window)
    {
        // A median needs only a sample: so many times, and so many partners for each shape.
        const int MostTimes = 32, MostPartners = 16;
        var (first, end) = survey.Sources;
        double[][] shapes = survey.Shapes.ToRowArrays(), sums = Array.ConvertAll(shapes, _ => new double[end - first]);
        double[] energies = Array.ConvertAll(shapes, shape => Simd.Dot(shape, shape));
        double[] taper = Taper(window), row = new double[end - first];
        int stride = Math.Max(window / 2, 1 + survey.RecordLength / 2 / MostTimes);
        List<double> sizes = [];
        for (int start = survey.RecordLength / 2; start + window <= survey.RecordLength; start += stride)
            for (int l = 0; l < shapes.Length; l++)
            {
                Array.Clear(sums[l]);
                for (int n = 0; n < window; n++)
                {
                    Simd.Widen(survey.Snapshot(l, start + n)[first..end], row);
                    Simd.AddScaled(sums[l], taper[n], row);
                }
                for (int k = Math.Max(0, l - MostPartners); k < l; k++)
                {
                    double oneWay = Simd.Dot(sums[l], shapes[k].AsSpan(first));
                    double otherWay = Simd.Dot(sums[k], shapes[l].AsSpan(first));
                    sizes.Add(Math.Abs(oneWay - otherWay) / Math.Sqrt(energies[l] + energies[k]));
                }
            }
        return sizes.Median() / MedianOfUnitNoise / Math.Sqrt(Simd.Dot(taper, taper)) / RmsOnAperture(survey);
    }

    /// <summary>A Hann window of so many samples, without the zeros at its ends.</summary>
    internal static double[] Taper(int count) =>
        [.. Enumerable.Range(1, count).Select(n => Math.Pow(Math.Sin(Math.PI * n / (count + 1)), 2))];

    /// <summary>Adds noise of a given standard deviation to the samples.</summary>
    internal static Survey Add(Survey survey, double deviation, int seed, bool bandLimited)
    {
        // The samples must stay well within single precision.
        const double MostDeviation = 1e30;
        Check.That(deviation < MostDeviation, $"The noise level is too large. It is a fraction: 0.01 is 1 %.");
        double[] filter = bandLimited ? [.. survey.Pulse.Normalize(2)] : [1];
        var (from, to) = Survey.NonZero(filter);
        var live = survey.LiveReceivers();
        int receivers = survey.Receivers.Count;
        var noisy = Work.Map(survey.Samples.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (l) =>
        {
            // Each shape has its own stream, so that the order of the threads does not matter.
            const int StreamsPerSeed = 1_000_003;
            var random = new Xoshiro256StarStar(unchecked(seed * StreamsPerSeed + l), threadSafe: false);
            var samples = new float[survey.Samples[l].Length];
            double[] white = new double[samples.Length + (to - from - 1) * receivers], row = new double[receivers];
            Normal.Samples(random, white, 0, deviation);
            for (int n = 0; n < survey.Times.Count; n++)
            {
                Simd.Widen(survey.Snapshot(l, n), row);
                for (int m = from; m < to; m++)
                    Simd.AddScaled(row, filter[m], white.AsSpan((n + m - from) * receivers, receivers));

                // Zeros at the ends of the line may stand for missing receivers, and must stay recognisable.
                for (int i = live.First; i < live.End; i++) samples[n * receivers + i] = (float)row[i];
            }
            return samples;
        });
        return survey.WithSamples(noisy);
    }

    /// <summary>The RMS of the response up to 2T at the receivers on σ. Levels of noise are relative to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static double RmsOnAperture(Survey survey)
    {
        int first = Math.Max(0, (int)Math.Ceiling(survey.Receivers.IndexOf(survey.Aperture.From)));
        int end = Math.Clamp((int)survey.Receivers.IndexOf(survey.Aperture.To) + 1, first + 1, survey.Receivers.Count);
        var row = new double[end - first];
        double sum = 0;
        for (int l = 0; l < survey.Samples.Length; l++)
            for (int n = 0; n < survey.RecordLength; n++)
            {
                Simd.Widen(survey.Snapshot(l, n)[first..end], row);
                sum += Simd.Dot(row, row);
            }
        return Math.Sqrt(sum / survey.Samples.Length / survey.RecordLength / row.Length);
    }
}
