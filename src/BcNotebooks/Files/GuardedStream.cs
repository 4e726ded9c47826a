using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Stops a reader that follows links in a circle. PureHDF cannot be told not to, and would overflow the stack, which ends the
/// process, or go on for ever. But it reads at every turn.
/// </summary>
internal sealed class GuardedStream(Stream file) : Stream
{
    /// <summary>How many more reads are allowed.</summary>
    public long ReadsLeft { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position { get => file.Position; set => file.Position = value; }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return --ReadsLeft >= 0 ? file.Read(buffer) : throw new InvalidDataException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
