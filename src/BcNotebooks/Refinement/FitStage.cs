using MathNet.Numerics.Distributions;
using static BcNotebooks.Lbfgs;

namespace BcNotebooks;

/// <summary>The RMS residual over the RMS signal, on the signals that are fitted and on those held out.</summary>
internal readonly record struct Misfits(double Fitted, double HeldOut);

/// <summary>One band of frequencies and one length of record, on a grid of its own, with the value to lower there.</summary>
internal sealed class FitStage : IDisposable
{
    /// <summary>The share of the misfit at the outset that is treated as if it were noise.</summary>
    private const double Unexplained = 0.1;

    /// <summary>The curvature of χ², over that of the penalty, from which a coefficient takes shorter steps.</summary>
    private const double Stiff = 1000;

    /// <summary>
    /// The power of its curvature by which those steps are shorter. With a power of 1, fine bumps would fill in detail
    /// which the data cannot judge.
    /// </summary>
    private const double Relief = 0.7;

    private readonly Func<double[], double[]> _speeds;
    private readonly ModelSpace.Sampled _bumps;
    private readonly ModelSpace _space;

    /// <param name="problem">The data and the model space.</param>
    /// <param name="coefficients">The current model, for which the box and the time step are chosen.</param>
    /// <param name="stage">The band and the part of the record.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FitStage(FitProblem problem, double[] coefficients, StagePlan stage, CancellationToken cancellation)
    {
        var plan = problem.Experiment.Plan(stage, problem.Model(coefficients), problem.Slow, cancellation);
        (Grid, _space) = (plan.Box, problem.Space);
        Misfit = new(problem.Experiment.Waves(stage, plan, problem.Slow, cancellation), Grid);
        (_speeds, _bumps) = problem.On(Grid.X1, Grid.X2);
        Noise = Math.Sqrt(Waves.NoiseDensity * Waves.Band.NoiseGain * Misfit.EffectiveSamples / Misfit.SignalEnergy);
    }

    public Box Grid { get; }

    public WaveformMisfit Misfit { get; }

    /// <summary>The misfit that noise alone would leave.</summary>
    public double Noise { get; }

    /// <summary>About how many independent numbers the held-out signals hold.</summary>
    private double HeldOutCount =>
        Signals.Count(Waves.IsHeldOut) * Misfit.EffectiveSamples * Waves.Band.Times.Step * Waves.Band.NoiseGain / Waves.Repeats;

    private IWaveSet Waves => Misfit.Waves;

    private IEnumerable<int> Signals => Enumerable.Range(0, Waves.Measured.Length);

    public Misfits Measure(double[] coefficients, CancellationToken cancellation) =>
        Sizes(Misfit.Residuals(_speeds(coefficients), [], null, cancellation));

    /// <summary>The same for a speed map where it is known, and the model elsewhere.</summary>
    public Misfits Measure(SpeedMap map, double[] coefficients, CancellationToken cancellation)
    {
        double[] mapped = Field.From("", Grid.X1, Grid.X2, map.At).Values.ToRowMajorArray();
        double[] speeds = [.. mapped.Zip(_speeds(coefficients), (known, model) => known > 0 ? known : model)];
        return Sizes(Misfit.Residuals(speeds, [], null, cancellation));
    }

    /// <summary>The part of a misfit that noise does not explain. The noise's variance is known only to about a tenth.</summary>
    public double BeyondNoise(double misfit) => Math.Sqrt(Math.Max(0, misfit * misfit - 1.1 * Noise * Noise));

    /// <summary>Whether the χ² of the held-out signals has fallen by three standard deviations between two misfits.</summary>
    public bool IsClearFall(double before, double after) => (Math.Pow(before / after, 2) - 1) * HeldOutCount > 3 * 3;

    /// <summary>
    /// Lowers ½ χ² plus the penalty on the model. The variance in χ² is the noise's, plus a share of what is unexplained at
    /// the outset: so a poor model is changed gently, and noise is never fitted.
    /// </summary>
    /// <param name="coefficients">The model to start from.</param>
    /// <param name="allowances">The factor by which each coefficient may exceed the usual.</param>
    /// <param name="misfit">The misfit at the outset.</param>
    /// <param name="cancellation">Stops the work.</param>
    public IEnumerable<(double[] Coefficients, Misfits Misfits)> Descend(
        double[] coefficients, double[] allowances, double misfit, CancellationToken cancellation)
    {
        double[] start = [.. coefficients.Zip(allowances, (coefficient, allowance) => coefficient / allowance)];
        double[] scales = Preconditioner(coefficients, allowances, misfit, cancellation);
        return Lbfgs.Descend(start, Objective(allowances, misfit, cancellation), firstStep: 0.1, scales)
            .Select(step => (Times(step.Point, allowances), step.Notes));
    }

    public Func<double[], (double Value, double[] Gradient, Misfits Notes)> Objective(
        double[] allowances, double misfit, CancellationToken cancellation)
    {
        double[] weights = Weights(misfit);
        return point =>
        {
            var atNodes = new double[Grid.Speeds.Length];
            var residuals = Misfit.Residuals(_speeds(Times(point, allowances)), weights, atNodes, cancellation);
            double[] gradient = Times(_bumps.Collect(atNodes), allowances);
            double value = residuals.Select((residual, signal) => weights[signal] * Simd.Dot(residual, residual) / 2).Sum();
            return (value + ModelSpace.Penalty(point, gradient), gradient, Sizes(residuals));
        };
    }

    /// <summary>Adds as much noise again to the measured signals of this stage.</summary>
    public void DoubleTheNoise()
    {
        // Repeated signals get noises of their own, which the fit averages.
        foreach (var (signal, noise) in Waves.Measured.Zip(RandomSignals(Waves.Repeats * Waves.NoiseDensity)))
            Simd.AddScaled(signal, 1, noise);
    }

    public void Dispose() => Misfit.Dispose();

    /// <summary>For each signal, a white noise of this density that has passed the filter.</summary>
    private double[][] RandomSignals(double density)
    {
        var (random, times) = (new Random(1), Waves.Band.DataTimes);
        double[][] white = Array.ConvertAll(Waves.Measured, _ => new double[times.Count]);
        foreach (double[] series in white) Normal.Samples(random, series, 0, Math.Sqrt(density / times.Step));
        return Waves.Band.Apply(white);
    }

    private double[] Weights(double misfit)
    {
        double excess = Math.Pow(BeyondNoise(Math.Max(misfit, 1e-4)), 2);
        double excessDensity = excess * Misfit.SignalEnergy / Misfit.EffectiveSamples / Waves.Band.NoiseGain;
        double weight = Waves.Band.Times.Step / Waves.Repeats / (Waves.NoiseDensity + Unexplained * excessDensity);
        return [.. Signals.Select(signal => Waves.IsHeldOut(signal) ? 0 : weight)];
    }

    /// <summary>
    /// Wide, shallow bumps change the misfit far more than others, and would set the step for all. The square of the gradient for
    /// random residuals estimates each one's curvature.
    /// </summary>
    private double[] Preconditioner(double[] coefficients, double[] allowances, double misfit, CancellationToken cancellation)
    {
        double[] weights = Weights(misfit), atNodes = new double[Grid.Speeds.Length];
        var noise = RandomSignals(Waves.Band.Times.Step / weights.Max());
        Misfit.Residuals(_speeds(coefficients), weights, atNodes, cancellation, sentBack: noise);
        double[] curvatures = Times(_space.LocalSquares(_bumps.Collect(atNodes)), Times(allowances, allowances));
        return Array.ConvertAll(curvatures, curvature => Math.Pow(1 + curvature / Stiff, -Relief));
    }

    private Misfits Sizes(double[][] residuals)
    {
        return new(Size(heldOut: false), Size(heldOut: true));

        double Size(bool heldOut)
        {
            var chosen = residuals.Where((_, signal) => Waves.IsHeldOut(signal) == heldOut);
            return Math.Sqrt(chosen.Average(residual => Simd.Dot(residual, residual)) / Misfit.SignalEnergy);
        }
    }
}
