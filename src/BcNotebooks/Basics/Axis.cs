namespace BcNotebooks;

/// <summary>Evenly spaced positions or times. The step is negative along x², which runs downwards from 0.</summary>
/// <param name="Start">The first value.</param>
/// <param name="Step">The difference between neighbours.</param>
/// <param name="Count">The number of values.</param>
public readonly record struct Axis(double Start, double Step, int Count)
{
    /// <summary>The last value.</summary>
    public double End => this[Count - 1];

    /// <summary>The value with this index, counted from 0.</summary>
    public double this[int index] => Start + index * Step;

    /// <summary>The axis of <paramref name="count"/> values that has both ends among them.</summary>
    public static Axis Between(double start, double end, int count) =>
        new(start, (end - start) / (Check.Between(count, 2, int.MaxValue) - 1), count);

    /// <summary>All values.</summary>
    public double[] ToArray()
    {
        var values = new double[Count];
        for (int i = 0; i < Count; i++) values[i] = this[i];
        return values;
    }

    /// <summary>The fractional index of a value. A value within rounding of a node gets a whole index.</summary>
    internal double IndexOf(double value)
    {
        // This part of a step is a generous bound for rounding.
        const double Rounding = 1e-7;
        double index = (value - Start) / Step;
        double nearest = Math.Round(index);
        return Math.Abs(index - nearest) < Rounding ? nearest : index;
    }
}
