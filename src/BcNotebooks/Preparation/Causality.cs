using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Nothing arrives before the first wave, so what a receiver holds until then is noise, and is muted. No more is taken
/// away than the noise can be, so the change vanishes with it.
/// </summary>
internal static class Causality
{
    /// <summary>Gaussian noise practically never exceeds this many standard deviations.</summary>
    private const double MostDeviations = 6;

    /// <summary>The parts of their peaks below which the pulse and a shape are taken to send nothing.</summary>
    private const double SilentPulse = 1e-4, SilentShape = 1e-3;

    public static PreparedSurvey Mute(PreparedSurvey prepared)
    {
        var (survey, noise) = (prepared.Survey, prepared.MeasuredNoise.Harmful);
        if (noise == 0) return prepared;
        float most = (float)(MostDeviations * noise * Noise.RmsOnAperture(survey));
        double[][] distances = [.. survey.Shapes.EnumerateRows().Select(row => Distances(row, survey.Receivers.Step))];

        // To be safe, the waves are taken to start two samples before the pulse does.
        double silent = SilentPulse * survey.Pulse.AbsoluteMaximum();
        int onset = survey.Pulse.Find(value => Math.Abs(value) > silent).Item1;
        double start = survey.Times[Math.Max(0, onset - 2)];
        double fastest = FastestArrival(survey, distances, start, prepared.SurfaceSpeed);
        var muted = Work.Map(distances.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (l) =>
        {
            float[] samples = [.. survey.Samples[l]];
            for (int n = 0, at = 0; n < survey.RecordLength; n++)
            {
                double front = fastest * (survey.Times[n] - start);
                foreach (double distance in distances[l])
                {
                    ref float sample = ref samples[at++];
                    if (distance > front) sample -= float.ClampNative(sample, -most, most);
                }
            }
            return samples;
        });
        var finding = Finding.Note("Noise ahead of the first arrivals was muted.");
        return prepared.With(Repairs.Muting, survey.WithSamples(muted), finding);
    }

    /// <summary>A safe bound for the apparent speed of arrivals. Waves that dive outrun the surface speed.</summary>
    /// <remarks>
    /// The samples are stacked in bins of slowness, that is of time over distance, from 0 to that of the surface. The
    /// first bin whose stack stands out from the noise holds the fastest arrival.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FastestArrival(Survey survey, double[][] distances, double start, double surfaceSpeed)
    {
        const int Bins = 40;
        var areas = survey.Shapes.RowSums();
        var stacks = new double[Bins, distances.Length];
        for (int l = 0; l < distances.Length; l++)
            for (int n = 0; n <= survey.RecordLength / 2; n++)
            {
                var row = survey.Snapshot(l, n);
                double travelled = surfaceSpeed * (survey.Times[n] - start);
                for (int i = 0; i < row.Length; i++)
                    if (travelled >= 0 && travelled < distances[l][i])
                        stacks[(int)(Bins * travelled / distances[l][i]), l] += areas[l] * row[i];
            }

        // The shapes' noises are independent, so their scatter measures the noise of the stack, whatever its spectrum.
        // The square of the total over the sum of squares is about 1 for noise, and at most the number of shapes.
        const double ClearSignal = 10, MostShareOfShapes = 0.7;
        double threshold = Math.Min(ClearSignal, MostShareOfShapes * distances.Length);
        int quietBins = Matrix<double>.Build.DenseOfArray(stacks).ToRowArrays()
            .TakeWhile(stack => !(stack.Sum() * stack.Sum() > threshold * stack.Sum(part => part * part))).Count();

        // One bin and a factor are left as a margin. If no quiet bin remains, the speed is as good as infinite.
        const double Margin = 1.15, LeastBins = 0.01;
        return Margin * surfaceSpeed * Bins / Math.Max(quietBins - 1, LeastBins);
    }

    /// <summary>The distance from each receiver to the stretch of the line on which a shape sends.</summary>
    private static double[] Distances(Vector<double> shape, double spacing)
    {
        var (first, end) = Survey.RangeAbove([.. shape], SilentShape);
        return [.. shape.Select((_, i) => spacing * Math.Max(0, Math.Max(first - 1 - i, i - end)))];
    }
}
