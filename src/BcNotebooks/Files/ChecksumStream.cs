using System.IO.Hashing;

namespace BcNotebooks;

/// <summary>Sums what is read through it. .NET's zip reader does not, and a flipped bit would pass as data.</summary>
internal sealed class ChecksumStream(Stream inner) : Stream
{
    private readonly Crc32 _sum = new();
    private long _position;

    public uint Crc32 => _sum.GetCurrentHashAsUInt32();

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    public override int Read(Span<byte> buffer)
    {
        Interruption.ThrowIfRequested();
        int count = inner.Read(buffer);
        _sum.Append(buffer[..count]);
        _position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing) inner.Dispose();
        base.Dispose(disposing);
    }
}
