namespace BcNotebooks;

/// <summary>
/// Carries a time series from the survey's clock to the solver's, through one filter: a Gaussian low-pass, delayed to be
/// causal, and an integration above a corner frequency. Both the pulse and the data pass through it.
/// </summary>
/// <remarks>
/// Leapfrog answers at the frequency ω as the true medium does at Ω = (2/dt) sin(ω dt/2). The filter moves each frequency of
/// the data accordingly, so that the solver's error in time does not pass for a change of speed.
/// </remarks>
internal sealed class Band
{
    /// <summary>The corner frequency, times T.</summary>
    private const double Corner = 8;

    /// <summary>The delay of the Gaussian, in standard deviations.</summary>
    public const double Delay = 4.5;

    private readonly double[][] _weights;

    /// <param name="survey">The survey's times, up to 2T.</param>
    /// <param name="solver">The solver's times.</param>
    /// <param name="width">The standard deviation of the Gaussian.</param>
    public Band(Axis survey, Axis solver, double width)
    {
        double timeStep = solver.Step;
        Times = solver;
        Width = width;

        double corner = 2 * Corner / survey.End, spacing = Math.PI / (1.5 * survey.End + 8 / corner);
        double highest = Math.Min(6 / width, Math.PI / Math.Max(timeStep, survey.Step));
        double[] frequencies = new Axis(spacing / 2, spacing, (int)(highest / spacing)).ToArray();
        double[] answered = Array.ConvertAll(frequencies, omega => 2 / timeStep * Math.Sin(omega * timeStep / 2));
        double[] gains = Array.ConvertAll(answered, omega =>
            Math.Exp(-Math.Pow(omega * width, 2) / 2) / double.Hypot(1, omega / corner));
        NoiseGain = Simd.Dot(gains, gains) * spacing / Math.PI;

        // A Fourier transform on the survey's clock, and its inverse on the solver's, as one matrix.
        double[][] analysis = Array.ConvertAll(survey.ToArray(), t => Phasors(k =>
            (gains[k] * spacing * survey.Step / Math.PI, answered[k] * (t + Delay * width) + Math.Atan(answered[k] / corner))));
        double[][] synthesis = Array.ConvertAll(Times.ToArray(), t => Phasors(k => (1, frequencies[k] * t)));
        _weights = MatrixProduct.Of(synthesis, analysis);

        double[] Phasors(Func<int, (double Size, double Angle)> of)
        {
            var parts = new double[2 * frequencies.Length];
            for (int k = 0; k < frequencies.Length; k++)
            {
                var (size, angle) = of(k);
                (parts[2 * k], parts[2 * k + 1]) = (size * Math.Cos(angle), size * Math.Sin(angle));
            }
            return parts;
        }
    }

    /// <summary>The solver's times.</summary>
    public Axis Times { get; }

    public double Width { get; }

    /// <summary>The variance that a white noise of unit density has after the filter.</summary>
    public double NoiseGain { get; }

    public double[][] Apply(params double[][] series) => MatrixProduct.Of(series, _weights);
}
