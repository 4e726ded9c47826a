namespace BcNotebooks;

/// <summary>
/// Stops a reader that follows links in a circle. PureHDF cannot be told not to, and would overflow the stack, which ends the
/// process, or go on for ever. But it reads at every turn.
/// </summary>
internal sealed unsafe class GuardedStream(Stream file) : Stream
{
    /// <summary>Far more stack than an honest file needs. Unwinding a whole stack would take many seconds.</summary>
    private const int MostStackBytes = 200_000;

    private long _readsLeft, _stackAtStart;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    /// <summary>Allows so many reads, by calls from this place on this thread.</summary>
    public void Allow(long reads) => (_readsLeft, _stackAtStart) = (reads, StackPosition());

    public override int Read(Span<byte> buffer)
    {
        bool isTooDeep = Math.Abs(StackPosition() - _stackAtStart) > MostStackBytes;
        return --_readsLeft < 0 || isTooDeep ? throw new InvalidDataException() : file.Read(buffer);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private static long StackPosition()
    {
        byte local = 0;
        return (long)&local;
    }
}
