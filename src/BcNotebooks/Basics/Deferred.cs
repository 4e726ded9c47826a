namespace BcNotebooks;

/// <summary>
/// A value that is worked out once, when it is first needed. Unlike with Lazy, a cancelled try can be repeated.
/// </summary>
internal sealed class Deferred<T>(Func<CancellationToken, T> compute) where T : class
{
    private readonly Lock _gate = new();
    private T? _value;

    public T Get(CancellationToken cancellation = default)
    {
        lock (_gate) return _value ??= compute(cancellation);
    }

    public Deferred<TNext> Then<TNext>(Func<T, CancellationToken, TNext> step) where TNext : class =>
        new(cancellation => step(Get(cancellation), cancellation));
}
