namespace BcNotebooks;

/// <summary>
/// Stops PureHDF when it follows the links of a damaged file in a circle. It would go on for ever, or overflow the
/// stack, which ends the process. But it reads at every turn, so each read checks the count of reads and the stack.
/// </summary>
internal sealed unsafe class ReadGuard
{
    /// <summary>Far more stack than a sound file needs. Unwinding a whole stack would take many seconds.</summary>
    private const int MostStackBytes = 200_000;

    private long _readsLeft, _stackAtStart;

    /// <summary>Allows this many reads, by calls from this place on this thread.</summary>
    public void Allow(long reads) => (_readsLeft, _stackAtStart) = (reads, StackPosition());

    public void CountRead()
    {
        bool isTooDeep = Math.Abs(StackPosition() - _stackAtStart) > MostStackBytes;
        if (--_readsLeft < 0 || isTooDeep) throw new InvalidDataException();
    }

    private static long StackPosition()
    {
        byte local = 0;
        return (long)&local;
    }
}
