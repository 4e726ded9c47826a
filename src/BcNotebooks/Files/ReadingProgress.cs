namespace BcNotebooks;

/// <summary>Reports how far a file has been read, once for each percent, and stops when asked to.</summary>
internal sealed class ReadingProgress(IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    private int _percent = -1;

    public void Reach(double fraction)
    {
        cancellation.ThrowIfCancelled();
        int percent = (int)(100 * fraction);
        if (percent <= _percent) return;
        _percent = percent;
        new WorkStatus("Reading", _percent / 100.0).SendTo(progress);
    }
}
