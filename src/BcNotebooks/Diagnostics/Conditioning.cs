namespace BcNotebooks;

/// <summary>
/// How near to singular the matrix G + αP of a solve is. Each number takes dozens of passes over the factor, so it is
/// worked out when it is first asked for, and kept.
/// </summary>
internal sealed class Conditioning
{
    private readonly Deferred<double>[] _conditionNumbers;
    private readonly Deferred<double> _smallestDefiniteAlpha;

    public Conditioning(Solution solution)
    {
        var gram = solution.Gram;
        var matrix = new Deferred<RegularisedMatrix>(token => solution.Regularised ?? new(gram, solution.Alpha, token));
        _conditionNumbers = [.. Enumerable.Range(1, gram.Depths.Count).Select(OfLeadingLayers)];

        // Before a late pulse has begun the waves are all but zero, and say nothing of the data.
        int silentLayers = (int)Math.Min(gram.Depths.Count - 1, gram.Survey.PulsePeak / gram.Survey.Step);
        _smallestDefiniteAlpha = matrix.Then((regularised, _) =>
            regularised.IsPositiveDefinite ? regularised.SmallestDefiniteAlpha(silentLayers) : regularised.Alpha);

        Deferred<double> OfLeadingLayers(int layers) =>
            matrix.Then((regularised, _) => regularised.Factor.ConditionNumber(layers * gram.ShapeCount));
    }

    /// <summary>The condition number of the system that reaches down to this layer.</summary>
    public double ConditionNumber(int layer) => _conditionNumbers[layer].Get();

    /// <summary>The α at which the matrix ceases to be definite. It is negative if G is definite by itself.</summary>
    public double SmallestDefiniteAlpha(CancellationToken cancellation) => _smallestDefiniteAlpha.Get(cancellation);
}
