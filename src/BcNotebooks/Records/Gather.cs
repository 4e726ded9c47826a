namespace BcNotebooks;

/// <summary>One shot: the wave of a point source, as a line of receivers recorded it.</summary>
public sealed class Gather
{
    /// <summary>Makes a gather from its traces. The receivers may come in any order.</summary>
    /// <param name="source">The position x¹ of the source.</param>
    /// <param name="receivers">The positions x¹ of the receivers.</param>
    /// <param name="traces">The wave u, indexed [receiver, time]. Kept in single precision.</param>
    public Gather(double source, IEnumerable<double> receivers, Matrix<double> traces)
        : this(source, receivers, traces.ToRowArrays()) { }

    internal Gather(double source, IEnumerable<double> receivers, double[][] traces)
        : this(source, receivers, Array.ConvertAll(traces, Simd.Narrowed)) { }

    internal Gather(double source, IEnumerable<double> receivers, float[][] samples)
    {
        double[] positions = [.. receivers];
        Check.That(positions.Length == samples.Length && positions.Length > 0,
            $"The shot at {source:G7} has {samples.Length} traces, but {positions.Length} receivers.");
        Check.That(double.IsFinite(source) && positions.All(double.IsFinite),
            $"The position of a source or a receiver is NaN or infinite.");
        Array.Sort(positions, samples);
        (Source, Receivers, Samples) = (source, positions, samples);
        for (int i = 0; i < positions.Length; i++)
        {
            Check.That(i == 0 || positions[i] > positions[i - 1],
                $"The shot at {source:G7} has two traces at the receiver {positions[i]:G7}. Stack them, or keep one.");
            Check.That(Simd.AreFinite(samples[i]),
                $"The shot at {source:G7} holds a NaN or an infinite value, first at the receiver " +
                $"{positions[i]:G7}, time sample {samples[i].TakeWhile(float.IsFinite).Count()}. " +
                $"A solver that blew up leaves such values.");
        }
    }

    /// <summary>The position x¹ of the source.</summary>
    public double Source { get; }

    /// <summary>The positions x¹ of the receivers, in ascending order.</summary>
    public IReadOnlyList<double> Receivers { get; }

    /// <summary>A copy of the wave u, indexed [receiver, time].</summary>
    public Matrix<double> Traces =>
        Matrix<double>.Build.Dense(Samples.Length, Samples[0].Length, (i, n) => Samples[i][n]);

    /// <summary>One trace for each receiver.</summary>
    internal float[][] Samples { get; }
}
