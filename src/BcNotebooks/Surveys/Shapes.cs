namespace BcNotebooks;

/// <summary>The spatial profiles φ_l(γ) of the controls. <see cref="Controls"/> makes them.</summary>
public sealed class Shapes
{
    /// <summary>A shape counts as zero below this part of its peak, which is about the rounding of a float.</summary>
    internal const double Negligible = 1e-7;

    private readonly Func<int, double, double> _value;
    private readonly Pulse _usualPulse;
    private Aperture? _support;

    internal Shapes(string name, int count, Aperture aperture, double featureWidth, Pulse usualPulse,
        Func<int, double, double> value)
    {
        (Name, Count, Aperture, FeatureWidth) = (name, count, aperture, featureWidth);
        (_usualPulse, _value) = (usualPulse, value);
    }

    /// <summary>The name of the family.</summary>
    public string Name { get; }

    /// <summary>The number of shapes, the paper's N_γ.</summary>
    public int Count { get; }

    /// <summary>The part σ of the boundary that they cover. They may have small tails beyond it.</summary>
    public Aperture Aperture { get; }

    /// <summary>The length of the finest detail, which a grid has to resolve.</summary>
    internal double FeatureWidth { get; }

    /// <summary>φ_l(γ), with l counted from 0.</summary>
    public double At(int shape, double position) => _value(shape, position);

    /// <summary>
    /// Makes the controls φ_l(γ) θ(t − mΔ): each shape times a pulse, delayed by m = 0, …, N_t − 1 steps Δ = T / N_t.
    /// </summary>
    /// <param name="shifts">N_t, which is also the number of layers in depth; 32 is typical.</param>
    /// <param name="observationTime">
    /// T, in your unit of time. The method sees as deep as waves travel in T, and listens for 2T. Typically waves
    /// travel half the aperture in T, which is 1 in the paper's units.
    /// </param>
    /// <param name="pulse">θ. Unless it is given, the paper's shapes get its tent and all others the spline.</param>
    /// <example><code>var controls = Controls.Tents(31).Shifted(32, observationTime: 1);</code></example>
    /// <seealso href="docs/tasks.md#simulate">Simulating</seealso>
    public Controls Shifted(int shifts, double observationTime, Pulse? pulse = null)
    {
        Check.Between(shifts, Survey.LeastShifts, Survey.MostShifts);
        return new(this, pulse ?? _usualPulse, shifts, Check.Positive(observationTime));
    }

    /// <summary>The values on a grid, indexed [shape, position], with negligible tails set to zero.</summary>
    internal Matrix<double> Sample(Axis positions)
    {
        var values = Matrix<double>.Build.Dense(Count, positions.Count, (l, i) => At(l, positions[i]));
        Check.Finite(values, "The shapes");
        var peaks = values.RowNorms(double.PositiveInfinity);
        return values.MapIndexed((l, _, value) => Math.Abs(value) < Negligible * peaks[l] ? 0 : value);
    }

    /// <summary>The interval outside which every shape is negligible.</summary>
    internal Aperture Support() => _support ??= FindSupport();

    private Aperture FindSupport()
    {
        // The shapes are sampled at steps of L / 100, up to 4 L beside the aperture.
        const int Margin = 4, SamplesPerHalfWidth = 100;
        double margin = Margin * Aperture.HalfWidth;
        int count = 2 * (1 + Margin) * SamplesPerHalfWidth + 1;
        var probe = Axis.Between(Aperture.From - margin, Aperture.To + margin, count);
        var (first, end) = Survey.NonZeroColumns(Sample(probe));
        Check.That(first > 0 && end < probe.Count,
            $"The shapes do not die away beside the aperture from {Aperture.From} to {Aperture.To}. " +
            $"Make them zero there.");
        return new(Math.Min(Aperture.From, probe[first - 1]), Math.Max(Aperture.To, probe[end]));
    }
}
