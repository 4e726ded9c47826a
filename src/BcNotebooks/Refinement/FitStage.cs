using MathNet.Numerics.Distributions;

namespace BcNotebooks;

/// <summary>The RMS residual over the RMS signal, on the signals that are fitted and on those held out.</summary>
internal readonly record struct Misfits(double Fitted, double HeldOut);

/// <summary>
/// One stage of a fit: a band of frequencies and a time window, on a grid of its own, and the objective to minimise.
/// </summary>
/// <remarks>
/// The objective is ½ χ² plus the penalty on the model. The variance in χ² is that of the noise, plus a share of what
/// is unexplained when the stage begins. So a poor model is changed gently, and noise is never fitted.
/// </remarks>
internal sealed class FitStage : IDisposable
{
    /// <summary>The share of the initial squared misfit that is treated as noise. It was chosen by trial.</summary>
    private const double ShareTakenForNoise = 0.1;

    /// <summary>A smaller misfit is weighted as this one, so that the variance of exact data is not zero.</summary>
    private const double LeastMisfit = 1e-4;

    /// <summary>The variance of the noise is known only to about a tenth, so this much of it is allowed for.</summary>
    private const double NoiseMargin = 1.1;

    /// <summary>A fall of χ² by this many standard deviations is not put down to chance.</summary>
    private const double Significance = 3;

    /// <summary>The first step moves no coefficient by more than this, where 1 is a plausible change.</summary>
    private const double FirstStep = 0.1;

    private readonly Func<double[], double[]> _speeds;
    private readonly BumpBasis _bumps;
    private readonly ModelSpace _space;
    private readonly IWaveSet _waves;

    /// <param name="problem">The data and the model space.</param>
    /// <param name="coefficients">The current model, for which the box and the time step are chosen.</param>
    /// <param name="stage">The band and the time window.</param>
    /// <param name="cancellation">Stops the work, now and in every later call.</param>
    public FitStage(FitProblem problem, double[] coefficients, StagePlan stage, CancellationToken cancellation)
    {
        var plan = problem.Experiment.Plan(stage, problem.Model(coefficients), problem.SlowSpeed, cancellation);
        Grid = plan.Box;
        _space = problem.Space;
        _waves = problem.Experiment.Waves(stage, plan, problem.SlowSpeed, cancellation);
        Misfit = new(_waves, Grid, cancellation);
        (_speeds, _bumps) = problem.On(Grid.X1, Grid.X2);
        Noise = Math.Sqrt(_waves.NoiseDensity * Filter.NoiseGain * Misfit.EffectiveSamples / Misfit.SignalEnergy);
    }

    public Box Grid { get; }

    public WaveformMisfit Misfit { get; }

    /// <summary>The misfit that noise alone would leave.</summary>
    public double Noise { get; }

    private ResamplingFilter Filter => _waves.Filter;

    private IEnumerable<int> Signals => Enumerable.Range(0, _waves.Measured.Length);

    public Misfits Measure(double[] coefficients) => MisfitsOf(Misfit.Residuals(_speeds(coefficients)));

    /// <summary>The misfits of a speed map, which the model continues where the map has no value.</summary>
    public Misfits Measure(SpeedMap map, double[] coefficients)
    {
        double[] mapped = Field.From("", Grid.X1, Grid.X2, map.At).Values.ToRowMajorArray();
        double[] speeds = [.. mapped.Zip(_speeds(coefficients), (known, model) => known > 0 ? known : model)];
        return MisfitsOf(Misfit.Residuals(speeds));
    }

    /// <summary>The part of a misfit that noise does not explain.</summary>
    public double BeyondNoise(double misfit) => Math.Sqrt(Math.Max(0, misfit * misfit - NoiseMargin * Noise * Noise));

    /// <summary>Whether the misfit of the held-out signals has fallen by more than chance explains.</summary>
    public bool IsSignificantFall(double before, double after)
    {
        double samples = Signals.Count(_waves.IsHeldOut) * Misfit.EffectiveSamples;
        double degreesOfFreedom = samples * Filter.Times.Step * Filter.NoiseGain / _waves.Repeats;
        return (Math.Pow(before / after, 2) - 1) * degreesOfFreedom > Significance * Significance;
    }

    /// <summary>The iterates of L-BFGS on the objective, of which the first is the given model.</summary>
    /// <param name="coefficients">The model to start from.</param>
    /// <param name="priorScales">The plausible size of each coefficient. The optimiser works in these units.</param>
    /// <param name="initialMisfit">The misfit when the stage began.</param>
    public IEnumerable<(double[] Coefficients, Misfits Misfits)> Descend(
        double[] coefficients, double[] priorScales, double initialMisfit)
    {
        double[] start = [.. coefficients.Zip(priorScales, (coefficient, scale) => coefficient / scale)];
        double[] preconditioner = Preconditioner(coefficients, priorScales, Weights(initialMisfit));
        return Lbfgs.Descend(start, Objective(priorScales, initialMisfit), FirstStep, preconditioner)
            .Select(iterate => (Simd.Product(iterate.Point, priorScales), iterate.Details));
    }

    public Func<double[], (double Value, double[] Gradient, Misfits)> Objective(
        double[] priorScales, double initialMisfit)
    {
        double[] weights = Weights(initialMisfit);
        return point =>
        {
            var (residuals, atNodes) = Misfit.Gradient(_speeds(Simd.Product(point, priorScales)), weights);
            double[] gradient = Simd.Product(_bumps.Collect(atNodes), priorScales);
            double halfChiSquared = residuals.Zip(weights, (r, weight) => weight * Simd.Dot(r, r) / 2).Sum();
            return (halfChiSquared + ModelSpace.Penalty(point, gradient), gradient, MisfitsOf(residuals));
        };
    }

    /// <summary>Adds as much noise again to the measured signals of this stage.</summary>
    public void DoubleTheNoise()
    {
        // Repeated signals get noises of their own, which the fit averages.
        foreach (var (signal, noise) in _waves.Measured.Zip(RandomSignals(_waves.Repeats * _waves.NoiseDensity)))
            Simd.AddScaled(signal, 1, noise);
    }

    public void Dispose() => Misfit.Dispose();

    /// <summary>For each signal, a white noise of this density that has passed the filter.</summary>
    private double[][] RandomSignals(double density)
    {
        var random = new Random(1);
        double[][] white = Array.ConvertAll(_waves.Measured, _ => new double[Filter.DataTimes.Count]);
        foreach (var series in white) Normal.Samples(random, series, 0, Math.Sqrt(density / Filter.DataTimes.Step));
        return Filter.Apply(white);
    }

    /// <summary>The weight of each signal in χ². It is zero for those that are held out.</summary>
    private double[] Weights(double initialMisfit)
    {
        double excess = Math.Pow(BeyondNoise(Math.Max(initialMisfit, LeastMisfit)), 2);
        double excessDensity = excess * Misfit.SignalEnergy / Misfit.EffectiveSamples / Filter.NoiseGain;
        double weight = Filter.Times.Step / _waves.Repeats / (_waves.NoiseDensity + ShareTakenForNoise * excessDensity);
        return [.. Signals.Select(signal => _waves.IsHeldOut(signal) ? 0 : weight)];
    }

    /// <summary>A diagonal preconditioner, which shortens the steps of the bumps that change the misfit most.</summary>
    /// <remarks>
    /// Those are the wide, shallow ones, which would otherwise set the step for all. The diagonal of the Hessian is
    /// estimated as the square of the gradient for random residuals.
    /// </remarks>
    private double[] Preconditioner(double[] coefficients, double[] priorScales, double[] weights)
    {
        // Steps get shorter from this curvature of χ² on, where the penalty's is 1, and by this power of it. Both were
        // chosen by trial. With a power of 1, fine bumps would fill in detail that the data cannot judge.
        const double LargeCurvature = 1000, Power = 0.7;
        var randomResiduals = RandomSignals(Filter.Times.Step / weights.Max());
        double[] gradient = _bumps.Collect(Misfit.Gradient(_speeds(coefficients), weights, randomResiduals).Gradient);
        double[] curvatures = Simd.Product(_space.LocalMeanSquares(gradient), Simd.Product(priorScales, priorScales));
        return Array.ConvertAll(curvatures, curvature => Math.Pow(1 + curvature / LargeCurvature, -Power));
    }

    private Misfits MisfitsOf(double[][] residuals)
    {
        return new(Rms(heldOut: false), Rms(heldOut: true));

        double Rms(bool heldOut)
        {
            var chosen = residuals.Where((_, signal) => _waves.IsHeldOut(signal) == heldOut);
            return Math.Sqrt(chosen.Average(residual => Simd.Dot(residual, residual)) / Misfit.SignalEnergy);
        }
    }
}
