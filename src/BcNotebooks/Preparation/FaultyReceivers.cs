using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Finds and repairs the dead and reversed receivers of a survey. A wave changes little from one receiver to the next,
/// so one that is silent or upside down between its neighbours is faulty. The thresholds are empirical.
/// </summary>
internal sealed class FaultyReceivers
{
    /// <summary>A receiver is compared with this many others on each side.</summary>
    private const int Neighbours = 12;

    /// <summary>A receiver with less than this part of the greatest energy has heard no wave.</summary>
    private const double Faint = 1e-7;

    /// <summary>Neighbours whose correlation is above this are alike.</summary>
    private const double Alike = 0.7;

    private readonly double[][] _signals;
    private readonly double[] _energies;
    private readonly double _faintEnergy;

    private FaultyReceivers(Survey survey)
    {
        _signals = BlockSums(survey);
        _energies = Array.ConvertAll(_signals, signal => Simd.Dot(signal, signal));
        _faintEnergy = Faint * _energies.Max();
    }

    public static PreparedSurvey Repair(PreparedSurvey prepared)
    {
        var survey = prepared.Survey;
        var receivers = new FaultyReceivers(survey);
        var all = Enumerable.Range(0, survey.Receivers.Count);
        int[] dead = [.. all.Where(receivers.IsDead)], live = [.. all.Except(dead)];
        int[] reversed = AreShapesSmooth(survey) ? receivers.ReversedAmong(live) : [];
        if (reversed.Length > 0)
        {
            int[] signs = [.. all.Select(i => reversed.Contains(i) ? -1 : 1)];
            prepared = prepared.Repaired(Repairs.Receivers, Describe(reversed, "reversed"), Faults.Turned,
                given => given.MapSamples((_, at, value) => signs[at % signs.Length] * value));
        }
        if (dead.Length == 0) return prepared;
        return prepared.Repaired(Repairs.Receivers, Describe(dead, "dead"), Faults.Filled,
            given => MadeReciprocal(given, Interpolated(given, dead, live), dead));

        string Describe(int[] faulty, string state) =>
            Faults.Describe("receiver", faulty, i => survey.Receivers[i], state);
    }

    /// <summary>A dead receiver holds zeros, or only weak noise, between receivers that hold a wave.</summary>
    private bool IsDead(int i)
    {
        // Noise has at most this part of the energy around it, and this sum of correlations with its two neighbours.
        const double MostEnergy = 0.1, MostCorrelation = 0.5;
        var steps = Enumerable.Range(1, Neighbours);
        double around = Math.Min(steps.Max(step => Energy(i - step)), steps.Max(step => Energy(i + step)));
        if (!(around > _faintEnergy)) return false;
        if (Energy(i) == 0) return true;
        return Energy(i) < MostEnergy * around
            && Math.Abs(Correlation(i, i - 1)) + Math.Abs(Correlation(i, i + 1)) < MostCorrelation
            && HasWave(side: -1) && HasWave(side: 1);

        bool HasWave(int side) => steps.Any(step => Correlation(i + side * step, i + side * (step + 1)) > Alike);
    }

    /// <summary>
    /// The polarity changes between two neighbours that are clearly opposite. The polarity that has most of the energy
    /// is taken as right.
    /// </summary>
    private int[] ReversedAmong(int[] live)
    {
        // The correlation of two noises of n values has the standard deviation 1 / √n.
        const double LeastOpposition = 0.4, Deviations = 5;
        double opposite = -Math.Max(LeastOpposition, Deviations / Math.Sqrt(_signals[0].Length));
        List<int> unlikeFirst = [];
        bool isTurned = false;
        foreach (var (before, i) in live.Zip(live.Skip(1)))
        {
            // Two receivers still count as neighbours with one dead one between them.
            if (i - before <= 2 && Correlation(before, i) < opposite) isTurned = !isTurned;
            if (isTurned) unlikeFirst.Add(i);
        }
        bool isFirstWrong = 2 * unlikeFirst.Sum(Energy) > _energies.Sum();
        return [.. (isFirstWrong ? live.Except(unlikeFirst) : unlikeFirst).Where(i => Energy(i) > _faintEnergy)];
    }

    /// <summary>
    /// If the shapes themselves change quickly along the receivers, sound neighbours can be opposite.
    /// </summary>
    private static bool AreShapesSmooth(Survey survey)
    {
        var shapes = survey.Shapes.NormalizeRows(2);
        double overlap = Enumerable.Range(1, shapes.ColumnCount - 1).Sum(i => shapes.Column(i) * shapes.Column(i - 1));
        return overlap / shapes.RowCount > Alike;
    }

    private double Energy(int i) => _energies.ElementAtOrDefault(i);

    private double Correlation(int a, int b) => Energy(a) > _faintEnergy && Energy(b) > _faintEnergy
        ? Simd.Dot(_signals[a], _signals[b]) / Math.Sqrt(Energy(a) * Energy(b))
        : 0;

    /// <summary>For each receiver, its traces up to T summed over blocks of time, which averages noise away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] BlockSums(Survey survey)
    {
        const int MostBlocks = 16;
        int count = survey.Receivers.Count, half = survey.RecordLength / 2, blocks = Math.Min(MostBlocks, half);
        double[][] sums = [.. Enumerable.Range(0, survey.Samples.Length * blocks).Select(_ => new double[count])];
        var row = new double[count];
        for (int l = 0; l < survey.Samples.Length; l++)
            for (int n = 0; n < half; n++)
            {
                Simd.Widen(survey.Snapshot(l, n), row);
                Simd.AddScaled(sums[l * blocks + n * blocks / half], 1, row);
            }
        return Simd.Transposed(sums);
    }

    /// <summary>
    /// Fills in the dead receivers by cubic interpolation along the line. Near a shape the flux is too sharp for that
    /// alone. So later rounds interpolate only its difference from what the neighbouring shapes suggest.
    /// </summary>
    private static float[][] Interpolated(Survey survey, int[] dead, int[] live)
    {
        const int LaterRounds = 3;
        int count = survey.Receivers.Count;
        double[] positions = Array.ConvertAll(live, i => (double)i);
        double[][] identity = Matrix<double>.Build.DenseIdentity(live.Length).ToRowArrays();
        var stencils = Array.ConvertAll(dead,
            i => live.Zip(Lagrange.Cubic(positions, identity, i)).Where(pair => pair.Second != 0).ToArray());

        var filled = Round(suggested: (_, _) => new double[survey.Times.Count]);
        for (int round = 0; round < LaterRounds; round++)
            filled = Round(Faults.TraceFromNeighbours(survey.WithSamples(filled), Enumerable.Range(0, filled.Length)));
        return filled;

        float[][] Round(Func<int, int, double[]> suggested)
        {
            float[][] samples = Array.ConvertAll(survey.Samples, given => given.ToArray());
            for (int l = 0; l < samples.Length; l++)
                foreach (var (i, stencil) in dead.Zip(stencils))
                {
                    double[] sharp = suggested(l, i);
                    foreach (var (other, weight) in stencil) Simd.AddScaled(sharp, -weight, suggested(l, other));
                    for (int n = 0; n < sharp.Length; n++)
                    {
                        double smooth = 0;
                        foreach (var (other, weight) in stencil) smooth += weight * samples[l][n * count + other];
                        samples[l][n * count + i] = (float)(sharp[n] + smooth);
                    }
                }
            return samples;
        }
    }

    /// <summary>Changes the traces of the dead receivers in place, to restore reciprocity by least squares.</summary>
    private static float[][] MadeReciprocal(Survey survey, float[][] samples, int[] dead)
    {
        // Reciprocity says nothing of a receiver at which the shapes vanish. The ridge leaves such a trace as it is.
        const double Ridge = 0.01;
        double scale = Math.Pow(survey.Shapes.ColumnNorms(2).Maximum(), 2);
        var ridge = Matrix<double>.Build.DenseIdentity(dead.Length) * Ridge * scale;
        var atDead = Matrix<double>.Build.DenseOfColumnVectors(dead.Select(survey.Shapes.Column));
        var inverse = atDead * (atDead.TransposeThisAndMultiply(atDead) + ridge).Inverse();

        // Within the span of those columns a change acts on both terms of the gap, so half of it is enough there.
        var halving = Matrix<double>.Build.DenseIdentity(atDead.RowCount) - inverse.TransposeAndMultiply(atDead) / 2;
        double[][] shapes = survey.Shapes.ToRowArrays();
        for (int n = 0; n < survey.RecordLength; n++)
        {
            var changes = halving * Faults.ReciprocityGap(shapes, samples, n) * inverse;
            foreach (var (l, d, change) in changes.EnumerateIndexed())
                samples[l][n * survey.Receivers.Count + dead[d]] += (float)change;
        }
        return samples;
    }
}
