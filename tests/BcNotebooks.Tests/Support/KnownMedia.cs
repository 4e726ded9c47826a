using MathNet.Numerics.Statistics;

namespace BcNotebooks.Tests;

/// <summary>What the tests and the benchmarks share: the truth behind the reference surveys, and two measures.</summary>
internal static class KnownMedia
{
    public static Medium TruthOf(string survey) => survey switch
    {
        "test4-metres" => Media.Test4.Scaled(2000, 1500, 5000),
        "layers" => Medium.FromSpeed((_, x2) => 1 - 0.4 * x2 + 0.1 * Math.Tanh((-x2 - 0.45) / 0.08)),
        _ => Media.Find(survey)!,
    };

    /// <summary>The survey with receivers at |γ| ≤ 1.05 L only. The others are left out, or hold zeros.</summary>
    public static Survey OnAperture(Survey survey, bool zeroed = false)
    {
        var (x, shapes) = (survey.Receivers, survey.Shapes);
        int[] kept = [.. Enumerable.Range(0, x.Count)
            .Where(i => Math.Abs(x[i] - survey.Aperture.Center) <= 1.05 * survey.Aperture.HalfWidth)];
        var (first, count) = zeroed ? (0, x.Count) : (kept[0], kept.Length);
        var responses = Enumerable.Range(0, shapes.RowCount).Select(l => survey.Response(l)
            .MapIndexed((i, _, value) => i < kept[0] || i > kept[^1] ? 0 : value).SubMatrix(first, count, 0, survey.Times.Count));
        return new(new(x[first], x.Step, count), survey.Times, shapes.SubMatrix(0, shapes.RowCount, first, count), survey.Pulse,
            responses, survey.ObservationTime, survey.Shifts, survey.Aperture);
    }

    /// <summary>
    /// Over the nodes of speed.csv: the share whose error is within the estimate, and the ratio of the two medians.
    /// </summary>
    public static (double Within, double Ratio) TrustOf(Score score)
    {
        var estimate = score.Recovered.ErrorEstimate!;
        var nodes = estimate.KnownNodes().Select(node => (
            Estimate: 100 * estimate.Values[node.Row, node.Column],
            Error: Math.Abs(score.Error.Values[node.Row, node.Column]))).ToArray();
        return (nodes.Average(node => node.Error <= node.Estimate ? 1 : 0),
            nodes.Select(node => node.Estimate).Median() / nodes.Select(node => node.Error).Median());
    }
}
