namespace BcNotebooks;

/// <summary>
/// What a job takes, from counts of its work. The rates are those of one core of a recent processor; the benchmark
/// prints each forecast beside the time that was measured.
/// </summary>
/// <param name="CoreSeconds">The time that the job would take on one core.</param>
/// <param name="Bytes">The memory.</param>
internal readonly record struct Cost(double CoreSeconds, double Bytes)
{
    /// <summary>The seconds for a multiplication and an addition in a matrix product.</summary>
    public const double PerProduct = 7e-11;

    /// <summary>The seconds for a number that is passed over in memory.</summary>
    public const double PerNumber = 2e-9;

    /// <summary>The time that the job takes when all cores share it.</summary>
    public double Seconds => CoreSeconds / Environment.ProcessorCount;

    public static Cost operator +(Cost a, Cost b) => new(a.CoreSeconds + b.CoreSeconds, a.Bytes + b.Bytes);

    /// <summary>The same job several times over, one after the other in the same memory.</summary>
    public Cost Repeated(double times) => this with { CoreSeconds = times * CoreSeconds };
}
