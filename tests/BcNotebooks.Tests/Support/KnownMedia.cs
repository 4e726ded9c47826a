using MathNet.Numerics.Statistics;

namespace BcNotebooks.Tests;

/// <summary>The media behind the reference surveys, and random ones, for the tests and the benchmarks.</summary>
internal static class KnownMedia
{
    public static Medium TruthOf(string survey) => survey switch
    {
        "test4-metres" => Media.Test4.Scaled(2000, 1500, 5000),
        "layers" => Medium.FromSpeed((_, x2) => 1 - 0.4 * x2 + 0.1 * Math.Tanh((-x2 - 0.45) / 0.08)),
        _ => Media.Find(survey)!,
    };

    /// <summary>The seeds of ten random media on which nothing was tuned.</summary>
    public static IEnumerable<int> HeldOut => Enumerable.Range(301, 10);

    /// <summary>Gradients in both directions, and four smooth lenses of up to 15 %.</summary>
    public static Medium RandomMedium(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
        var (down, across) = (Between(-0.15, 0.55), Between(-0.1, 0.1));
        var lenses = Enumerable.Range(0, 4)
            .Select(_ => (
                X1: Between(-1, 1), X2: Between(0, -1), Width: Between(0.2, 0.5), Size: Between(-0.15, 0.15)))
            .ToArray();
        return Medium.FromSpeed((x1, x2) => Math.Exp(down * Math.Tanh(-x2) + across * Math.Tanh(x1)
            + lenses.Sum(lens =>
                lens.Size * Math.Exp(-Math.Pow(double.Hypot(x1 - lens.X1, x2 - lens.X2) / lens.Width, 2) / 2))));
    }

    /// <summary>A gradient, and two to five dipping, wavy interfaces at which log c jumps by −0.2 to 0.3.</summary>
    public static Medium RandomLayers(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
        double down = Between(0, 0.4);
        var interfaces = Enumerable.Range(0, random.Next(2, 6))
            .Select(_ => (
                Depth: Between(0.1, 0.9), Dip: Between(-0.15, 0.15),
                Wave: Between(0, 0.05), K: Between(1, 4), Jump: Between(-0.2, 0.3)))
            .ToArray();
        return Medium.FromSpeed((x1, x2) => Math.Exp(down * Math.Tanh(-x2) + interfaces.Sum(at =>
        {
            double below = -x2 - at.Depth - at.Dip * Math.Tanh(x1) - at.Wave * Math.Sin(at.K * x1);
            return at.Jump * (1 + Math.Tanh(below / 0.01)) / 2;
        })));
    }

    /// <summary>The survey with receivers at |γ| ≤ 1.05 L only. The others are left out, or hold zeros.</summary>
    public static Survey OnAperture(Survey survey, bool zeroed = false)
    {
        var (x, shapes) = (survey.Receivers, survey.Shapes);
        int[] kept = [.. Enumerable.Range(0, x.Count)
            .Where(i => Math.Abs(x[i] - survey.Aperture.Center) <= 1.05 * survey.Aperture.HalfWidth)];
        var (first, count) = zeroed ? (0, x.Count) : (kept[0], kept.Length);
        var responses = Enumerable.Range(0, shapes.RowCount).Select(l => survey.Response(l)
            .MapIndexed((i, _, value) => i < kept[0] || i > kept[^1] ? 0 : value)
            .SubMatrix(first, count, 0, survey.Times.Count));
        return new(new(x[first], x.Step, count), survey.Times, shapes.SubMatrix(0, shapes.RowCount, first, count),
            survey.Pulse, responses, survey.ObservationTime, survey.Shifts, survey.Aperture);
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
