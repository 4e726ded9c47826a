namespace BcNotebooks;

/// <summary>
/// Long work is cancelled by its own token, and also by the Stop button of a notebook. A cell need not pass a token
/// for that, because the button's token is kept here.
/// </summary>
internal static class Interruption
{
    /// <summary>The token of the notebook cell that is running. Outside a notebook it is never cancelled.</summary>
    public static CancellationToken Token { get; set; }

    /// <summary>Throws if either the given token or the Stop button asks for it.</summary>
    public static void ThrowIfCancelled(this CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        ThrowIfRequested();
    }

    /// <summary>Throws if the Stop button was pressed. It is for work that takes no token of its own.</summary>
    public static void ThrowIfRequested() => Token.ThrowIfCancellationRequested();
}
