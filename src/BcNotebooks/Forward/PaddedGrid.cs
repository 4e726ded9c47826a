using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>Floats on a grid whose rows start on cache lines, with two spare nodes beyond every edge for the stencil.</summary>
internal sealed unsafe class PaddedGrid
{
    private readonly float[] _values;
    private readonly float* _origin;

    public PaddedGrid(Box box) : this(box.X1.Count, box.X2.Count) { }

    public PaddedGrid(int columns, int rows)
    {
        Width = (columns + Stencil.Line - 1) / Stencil.Line * Stencil.Line;
        Pitch = Width + Stencil.Line;
        _values = GC.AllocateArray<float>(Pitch * (rows + 4) + 2 * Stencil.Line, pinned: true);
        nint start = Marshal.UnsafeAddrOfPinnedArrayElement(_values, 2 * Pitch + Stencil.Line);
        _origin = (float*)(start + (-start & (Stencil.Line * sizeof(float) - 1)));
    }

    /// <summary>The number of columns, rounded up to whole cache lines.</summary>
    public int Width { get; }

    public int Pitch { get; }

    /// <summary>The start of a row; valid while this grid is alive.</summary>
    public float* this[int row] => _origin + (nint)row * Pitch;

    public Span<float> Row(int row) => new(this[row], Width);

    public Span<Lanes> Lanes(int row) => MemoryMarshal.Cast<float, Lanes>(Row(row));

    public void Fill(float value) => Array.Fill(_values, value);
}
