namespace BcNotebooks.Interactive;

/// <summary>
/// Knows which cells were already waiting when another was stopped or failed. The kernel reads its requests one at a
/// time and cannot look ahead, but each request says when it was sent.
/// </summary>
internal sealed class CellQueue
{
    // A browser's clock need not agree with ours. The least delay of a client's requests bounds the difference from
    // above, so a cell that is sent after a failure never seems to have been sent before it.
    private readonly Dictionary<string, TimeSpan> leastDelays = [];
    private DateTimeOffset lastDrop = DateTimeOffset.MinValue;

    public void DropWaitingCells() => lastDrop = DateTimeOffset.UtcNow;

    /// <summary>Whether a request was already waiting when the cells were last dropped.</summary>
    /// <remarks>Call this for every request when its turn comes, since it also learns the client's delay.</remarks>
    public bool WasDropped(JupyterRequest request)
    {
        if (request.Sent is not { } sent) return false;
        var delay = DateTimeOffset.UtcNow - sent;
        if (leastDelays.TryGetValue(request.Client, out var least) && least < delay) delay = least;
        leastDelays[request.Client] = delay;
        return sent + delay < lastDrop;
    }
}
