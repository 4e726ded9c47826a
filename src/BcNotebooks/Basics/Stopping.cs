namespace BcNotebooks;

/// <summary>
/// Long work stops for its own token, and for the Stop button of a notebook, which reaches it with no argument.
/// </summary>
internal static class Stopping
{
    /// <summary>That of the running cell. Outside a notebook it is never cancelled.</summary>
    public static CancellationToken Interrupt { get; set; }

    public static void ThrowIfStopped(this CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        ThrowIfInterrupted();
    }

    public static void ThrowIfInterrupted() => Interrupt.ThrowIfCancellationRequested();
}
