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

    public static void ThrowIfInterrupted()
    {
        if (Interrupt.IsCancellationRequested) throw new InterruptedException();
    }

    /// <summary>The kernel prints an exception whole, so this one leaves out its stack.</summary>
    private sealed class InterruptedException() : OperationCanceledException("Interrupted. Your variables are kept.", Interrupt)
    {
        public override string StackTrace => "";

        public override string ToString() => Message;
    }
}
