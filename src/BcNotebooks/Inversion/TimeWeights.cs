using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The time integrals of the boundary identities, as weights on the data's own samples. They are the leapfrog solutions of
/// the identities, written out; sample 0 has full weight. Any other quadrature leaves G far from positive definite.
/// </summary>
internal sealed class TimeWeights
{
    private readonly Survey _survey;
    private readonly double[] _alternateSums;

    public TimeWeights(Survey survey)
    {
        _survey = survey;
        _alternateSums = survey.Pulse.ToArray();
        for (int n = 2; n < _alternateSums.Length; n++) _alternateSums[n] += _alternateSums[n - 2];
    }

    /// <summary>The number of samples that the Gram matrix needs down to a layer.</summary>
    public int SamplesNeeded(int layer) => 2 * Nodes(layer)[^1].Sample;

    /// <summary>∫₀^ξ (ξ − t) g(t) dt ≈ Σ_n weight[n] g[n], for the depth ξ of a layer.</summary>
    public double[] ForHarmonic(int layer)
    {
        var nodes = Nodes(layer);
        var weights = new double[nodes[^1].Sample];
        foreach (var (end, share) in nodes)
            for (int n = 0; n < end; n++) weights[n] += share * (end - n) * _survey.Times.Step * _survey.Times.Step;
        return weights;
    }

    /// <summary>w(ξ_i, ξ_j) ≈ Σ_n weight[n] K[n].</summary>
    public double[] ForGram(int i, int j)
    {
        var weights = new double[SamplesNeeded(Math.Max(i, j))];
        foreach (var (t, tShare) in Nodes(i))
            foreach (var (s, sShare) in Nodes(j))
                AddCone(weights, Math.Min(t, s), Math.Max(t, s), tShare * sShare * _survey.Times.Step * _survey.Times.Step);
        return weights;
    }

    /// <summary>
    /// Leapfrog at unit Courant number gives w(t, s) as the sum of the source K(n) θ(m) − θ(n) K(m) over every other point
    /// of the cone |m − s| &lt; t − n. With t ≤ s the cone does not meet the edge m = 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCone(double[] weights, int t, int s, double factor)
    {
        for (int n = 0; n < t; n++)
        {
            int low = s - (t - 1 - n), high = s + (t - 1 - n);
            weights[n] += factor * (_alternateSums[high] - (low >= 2 ? _alternateSums[low - 2] : 0));
            weights[low] -= factor * _alternateSums[n];
            if (high > low) weights[high] -= factor * _alternateSums[n];
        }
    }

    /// <summary>
    /// The samples at which a layer's wave is taken, with their shares. If its depth falls between samples, the wave is
    /// interpolated by a cubic, so that G stays the exact Gram matrix of some waves. Interpolating the data would spoil that.
    /// </summary>
    private (int Sample, double Share)[] Nodes(int layer)
    {
        double at = (layer + 1) * _survey.Step / _survey.Times.Step;
        int last = _survey.RecordLength / 2;
        if (Math.Abs(at - Math.Round(at)) < 1e-3) return [(Math.Min((int)Math.Round(at), last), 1)];
        int[] samples = [.. Enumerable.Range(Math.Clamp((int)at - 1, 0, last - 3), 4)];
        return Array.ConvertAll(samples, n => (n, Lagrange(n)));

        double Lagrange(int n) => samples.Where(m => m != n).Aggregate(1.0, (share, m) => share * (at - m) / (n - m));
    }
}
