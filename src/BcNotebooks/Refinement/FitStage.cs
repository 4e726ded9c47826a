using MathNet.Numerics.Distributions;
using static BcNotebooks.Lbfgs;

namespace BcNotebooks;

/// <summary>One band of frequencies and one length of record, on a grid of its own, with the value to lower there.</summary>
internal sealed class FitStage : IDisposable
{
    /// <summary>The share of the misfit at the outset that is treated as if it were noise.</summary>
    private const double Unexplained = 0.2;

    /// <summary>The curvature of χ², over that of the penalty, from which a coefficient takes shorter steps.</summary>
    private const double Stiff = 1000;

    private readonly Func<double[], double[]> _speeds;
    private readonly ModelSpace.Sampled _bumps;
    private readonly double _signal;
    private readonly Axis _times;
    private readonly ModelSpace _space;

    /// <param name="problem">The data and the model space.</param>
    /// <param name="coefficients">The current model, for which the box and the time step are chosen.</param>
    /// <param name="sharpness">T over the standard deviation of the low-pass filter.</param>
    /// <param name="part">The part of the record that is used.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FitStage(FitProblem problem, double[] coefficients, double sharpness, double part, CancellationToken cancellation)
    {
        var survey = problem.Survey;
        var plan = new StagePlan(survey, problem.Model(coefficients), problem.Slow, sharpness, part, cancellation);
        Probes = problem.ProbesOf(plan.MostProbes, cancellation);
        Grid = plan.Grid.Box;
        var band = new Band(survey.Times with { Count = survey.RecordLength }, plan.Grid.Steps, plan.FilterWidth);
        Misfit = new(survey, Probes, Grid, band);
        (_speeds, _bumps) = problem.On(Grid.X1, Grid.X2);
        (_times, _space) = (survey.Times with { Count = survey.RecordLength }, problem.Space);
        _signal = Misfit.Data.Average(signal => Simd.Dot(signal, signal));
        Noise = Math.Sqrt(Probes.NoiseDensity * band.NoiseGain / 2 * Misfit.EffectiveSamples / _signal);
    }

    public Probes Probes { get; }

    public Box Grid { get; }

    public WaveformMisfit Misfit { get; }

    /// <summary>The misfit that noise alone would leave.</summary>
    public double Noise { get; }

    /// <summary>About how many independent numbers the held-out signals hold.</summary>
    public double HeldOutCount => HeldOutPairs * Misfit.EffectiveSamples * Misfit.Band.Times.Step * Misfit.Band.NoiseGain;

    private int HeldOutPairs => Enumerable.Range(0, Probes.Count * Probes.Count).Count(IsHeldOut) / 2;

    /// <summary>The RMS residual over the RMS signal, on the pairs of probes that are fitted and on those held out.</summary>
    public (double Fitted, double HeldOut) Measure(double[] coefficients, CancellationToken cancellation) =>
        Sizes(Misfit.Residuals(_speeds(coefficients), [], null, cancellation));

    /// <summary>The same for a speed map where it is known, and the model elsewhere.</summary>
    public (double Fitted, double HeldOut) Measure(SpeedMap map, double[] coefficients, CancellationToken cancellation)
    {
        double[] mapped = Field.From("", Grid.X1, Grid.X2, map.At).Values.ToRowMajorArray();
        double[] speeds = [.. mapped.Zip(_speeds(coefficients), (known, model) => known > 0 ? known : model)];
        return Sizes(Misfit.Residuals(speeds, [], null, cancellation));
    }

    /// <summary>
    /// Lowers ½ χ² plus the penalty on the model. The variance in χ² is the noise's, plus a share of what is unexplained at
    /// the outset: so a poor model is changed gently, and noise is never fitted.
    /// </summary>
    /// <param name="coefficients">The model to start from.</param>
    /// <param name="allowances">The factor by which each coefficient may exceed the usual.</param>
    /// <param name="misfit">The misfit at the outset.</param>
    /// <param name="cancellation">Stops the work.</param>
    public IEnumerable<(double[] Coefficients, double Fitted, double HeldOut)> Descend(
        double[] coefficients, double[] allowances, double misfit, CancellationToken cancellation) =>
        Lbfgs.Descend([.. coefficients.Zip(allowances, (a, b) => a / b)], Objective(allowances, misfit, cancellation), 0.1,
                Preconditioner(coefficients, allowances, misfit, cancellation))
            .Select(step => (Times(step.Point, allowances), step.Notes.Fitted, step.Notes.HeldOut));

    public Func<double[], (double Value, double[] Gradient, (double Fitted, double HeldOut) Notes)> Objective(
        double[] allowances, double misfit, CancellationToken cancellation)
    {
        double[] weights = Weights(misfit);
        return point =>
        {
            var atNodes = new double[Grid.Speeds.Length];
            var residuals = Misfit.Residuals(_speeds(Times(point, allowances)), weights, atNodes, cancellation);
            double[] gradient = Times(_bumps.Collect(atNodes), allowances);
            double value = residuals.Select((residual, pair) => weights[pair] * Simd.Dot(residual, residual) / 2).Sum();
            return (value + ModelSpace.Penalty(point, gradient), gradient, Sizes(residuals));
        };
    }

    /// <summary>For each pair of probes, a white noise of this density that has passed the filter.</summary>
    public double[][] RandomSignals(double density)
    {
        var draws = Normal.Samples(new Random(1), 0, Math.Sqrt(density / _times.Step));
        return Misfit.Band.Apply([.. Misfit.Data.Select(_ => draws.Take(_times.Count).ToArray())]);
    }

    public void Dispose() => Misfit.Dispose();

    private double[] Weights(double misfit)
    {
        double excess = Math.Max(0, Math.Max(misfit * misfit, 1e-8) - 1.1 * Noise * Noise) * _signal / Misfit.EffectiveSamples;
        double weight = Misfit.Band.Times.Step / (Probes.NoiseDensity + Unexplained * 2 * excess / Misfit.Band.NoiseGain);
        return [.. Enumerable.Range(0, Probes.Count * Probes.Count).Select(pair => IsHeldOut(pair) ? 0 : weight)];
    }

    /// <summary>
    /// Wide, shallow bumps change the misfit far more than others, and would set the step for all. The square of the gradient for
    /// random residuals estimates each one's curvature. Only its root is undone: fine bumps that are freed wholly fill in detail
    /// which the data cannot judge.
    /// </summary>
    private double[] Preconditioner(double[] coefficients, double[] allowances, double misfit, CancellationToken cancellation)
    {
        double[] weights = Weights(misfit), atNodes = new double[Grid.Speeds.Length];
        var noise = RandomSignals(Misfit.Band.Times.Step / weights[0]);
        Misfit.Residuals(_speeds(coefficients), weights, atNodes, cancellation, sentBack: noise);
        double[] curvatures = Times(_space.LocalSquares(_bumps.Collect(atNodes)), Times(allowances, allowances));
        return Array.ConvertAll(curvatures, curvature => 1 / Math.Sqrt(1 + curvature / Stiff));
    }

    /// <summary>About one pair in seven, at all offsets, and always together with its reciprocal.</summary>
    private bool IsHeldOut(int pair)
    {
        var (p, q) = Math.DivRem(pair, Probes.Count);
        return p != q && (p + q) % 7 == Math.Min(3, Probes.Count - 1);
    }

    private (double Fitted, double HeldOut) Sizes(double[][] residuals)
    {
        return (Size(false), Size(true));

        double Size(bool heldOut)
        {
            var chosen = residuals.Where((_, pair) => IsHeldOut(pair) == heldOut);
            return Math.Sqrt(chosen.Average(residual => Simd.Dot(residual, residual)) / _signal);
        }
    }
}
