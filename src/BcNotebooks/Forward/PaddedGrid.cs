using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>
/// Floats on a grid whose rows start on cache lines. Spare nodes lie beyond every edge, for the stencil to read.
/// </summary>
internal sealed unsafe class PaddedGrid
{
    private readonly float[] _values;
    private readonly float* _origin;

    public PaddedGrid(Box box) : this(box.X1.Count, box.X2.Count) { }

    public PaddedGrid(int columns, int rows)
    {
        Width = (columns + Stencil.Line - 1) / Stencil.Line * Stencil.Line;
        Pitch = Width + Stencil.Line;

        // One more line holds the spare nodes before the first row, and another leaves room to align the start.
        _values = GC.AllocateArray<float>(Pitch * (rows + 2 * Stencil.Reach) + 2 * Stencil.Line, pinned: true);
        nint start = Marshal.UnsafeAddrOfPinnedArrayElement(_values, Stencil.Reach * Pitch + Stencil.Line);
        _origin = (float*)(start + (-start & (Stencil.Line * sizeof(float) - 1)));
    }

    /// <summary>The number of columns, rounded up to whole cache lines.</summary>
    public int Width { get; }

    /// <summary>The number of floats from the start of one row to the start of the next.</summary>
    public int Pitch { get; }

    /// <summary>The start of a row; valid while this grid is alive.</summary>
    public float* this[int row] => _origin + (nint)row * Pitch;

    public Span<float> Row(int row) => new(this[row], Width);

    /// <summary>A row as SIMD vectors.</summary>
    public Span<Lanes> Lanes(int row) => MemoryMarshal.Cast<float, Lanes>(Row(row));

    public void Fill(float value) => Array.Fill(_values, value);
}
