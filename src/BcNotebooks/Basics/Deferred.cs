namespace BcNotebooks;

/// <summary>
/// A value that is worked out once, when it is first needed. Unlike with Lazy, a cancelled try can be repeated.
/// </summary>
internal sealed class Deferred<T>(Func<CancellationToken, T> compute)
{
    private readonly Lock _gate = new();
    private T? _value;
    private volatile bool _isKnown;

    public bool IsKnown => _isKnown;

    public T Get(CancellationToken cancellation = default)
    {
        if (_isKnown) return _value!;
        lock (_gate)
        {
            if (!_isKnown) _value = compute(cancellation);
            _isKnown = true;
            return _value!;
        }
    }

    /// <summary>A value that follows from this one, and is deferred too.</summary>
    public Deferred<TNext> Then<TNext>(Func<T, CancellationToken, TNext> step) =>
        new(cancellation => step(Get(cancellation), cancellation));
}
