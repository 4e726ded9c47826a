using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Nothing arrives before the first wave, so what a receiver holds until then is noise. No more is taken away than the noise
/// can be, so the change vanishes with it.
/// </summary>
internal static class Causality
{
    private const int Bins = 40;

    public static PreparedSurvey Mute(PreparedSurvey prepared)
    {
        var (survey, noise) = (prepared.Survey, prepared.MeasuredNoise.Harmful);
        if (noise == 0) return prepared;
        float most = (float)(6 * noise * Noise.RmsOnAperture(survey));
        double[][] distances = [.. survey.Shapes.EnumerateRows().Select(shape => Distances(shape, survey.Receivers.Step))];
        double audible = 1e-4 * survey.Pulse.AbsoluteMaximum();
        int onset = survey.Pulse.Find(value => Math.Abs(value) > audible).Item1;
        double start = survey.Times[Math.Max(0, onset - 2)];
        double fastest = FastestArrival(survey, distances, start, prepared.SurfaceSpeed);
        var samples = new float[distances.Length][];
        Work.For(samples.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (l) =>
        {
            samples[l] = [.. survey.Samples[l]];
            for (int n = 0, at = 0; n < survey.RecordLength; n++)
                foreach (double distance in distances[l])
                {
                    ref float sample = ref samples[l][at++];
                    if (distance > fastest * (survey.Times[n] - start)) sample -= float.ClampNative(sample, -most, most);
                }
        });
        var finding = Finding.Note("Noise ahead of the first arrivals was muted.");
        return prepared.With(Repairs.Muting, survey.WithSamples(samples), finding);
    }

    /// <summary>
    /// A safe bound for the apparent speed of arrivals, which exceeds the surface speed where waves dive. The samples of all
    /// shapes are summed by distance over time, and the fastest sum that stands out from the noise is taken, with a margin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FastestArrival(Survey survey, double[][] distances, double start, double surface)
    {
        var (sums, areas) = (new double[distances.Length, Bins], survey.Shapes.RowSums());
        for (int l = 0; l < distances.Length; l++)
            for (int n = 0; n <= survey.RecordLength / 2; n++)
            {
                var row = survey.Snapshot(l, n);
                double travelled = surface * (survey.Times[n] - start);
                for (int i = 0; i < row.Length; i++)
                    if (travelled >= 0 && travelled < distances[l][i])
                        sums[l, (int)(Bins * travelled / distances[l][i])] += areas[l] * row[i];
            }
        // The shapes' noises are independent, so their scatter measures the noise of the sum, whatever its spectrum.
        int bin = 0;
        for (; bin < Bins; bin++)
        {
            double total = 0, squares = 0;
            for (int l = 0; l < distances.Length; l++)
            {
                total += sums[l, bin];
                squares += sums[l, bin] * sums[l, bin];
            }
            if (total * total > Math.Min(10, 0.7 * distances.Length) * squares) break;
        }
        return 1.15 * surface * Bins / Math.Max(bin - 1, 0.01);
    }

    /// <summary>From each receiver to the nearest at which the shape is more than a trace.</summary>
    private static double[] Distances(Vector<double> shape, double spacing)
    {
        double least = 1e-3 * shape.AbsoluteMaximum();
        int[] active = [.. Enumerable.Range(0, shape.Count).Where(i => Math.Abs(shape[i]) > least)];
        int before = active[0] - 1, after = active[^1] + 1;
        return [.. Enumerable.Range(0, shape.Count).Select(i => spacing * Math.Max(0, Math.Max(before - i, i - after)))];
    }
}
