namespace BcNotebooks;

/// <summary>
/// Reads another stream, and shows an observer all that is read. It has a position even if that stream has none, as
/// one that decompresses. The other stream is left open.
/// </summary>
internal sealed class ObservedStream(Stream inner, Action<ReadOnlySpan<byte>>? observe = null) : Stream
{
    private long _bytesRead;

    public override bool CanRead => true;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => false;

    /// <summary>The length of the other stream; 0 if that cannot seek, and so has none.</summary>
    public override long Length { get; } = inner.CanSeek ? inner.Length : 0;

    public override long Position { get => CanSeek ? inner.Position : _bytesRead; set => inner.Position = value; }

    public override int Read(Span<byte> buffer)
    {
        int count = inner.Read(buffer);
        _bytesRead += count;
        observe?.Invoke(buffer[..count]);
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
