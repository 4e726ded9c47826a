namespace BcNotebooks;

/// <summary>
/// A value that is worked out once, when it is first needed. Unlike with Lazy, a cancelled try can be repeated.
/// </summary>
internal sealed class Deferred<T>(Func<CancellationToken, T> compute)
{
    private readonly Lock _gate = new();
    private T? _value;

    public bool IsKnown { get; private set; }

    public T Get(CancellationToken cancellation = default)
    {
        lock (_gate)
        {
            if (!IsKnown) (_value, IsKnown) = (compute(cancellation), true);
            return _value!;
        }
    }

    public Deferred<TNext> Then<TNext>(Func<T, CancellationToken, TNext> step) =>
        new(cancellation => step(Get(cancellation), cancellation));
}
