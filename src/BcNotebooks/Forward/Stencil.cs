using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BcNotebooks;

/// <summary>The instructions that update a row.</summary>
internal enum Instructions
{
    Scalar,
    Vector,
    Vector512,
}

/// <summary>
/// One leapfrog step on part of a row: v ← 2u − v + k (16 near − far − 60 u), where v holds the previous wave, near and far
/// are the sums over the four neighbours at one and two cells, and k = (c dt / h)² / 12.
/// </summary>
/// <remarks>The weights are whole numbers, so they sum to exactly zero. Rounded ones would add a false mass term.</remarks>
internal static unsafe class Stencil
{
    /// <summary>Floats in a cache line. Rows start on one, and are updated in whole lines.</summary>
    public const int Line = 16;

    public static Instructions Best =>
        Avx512F.IsSupported && Vector512.IsHardwareAccelerated ? Instructions.Vector512
        : Vector.IsHardwareAccelerated ? Instructions.Vector
        : Instructions.Scalar;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Row(Instructions instructions, float* k, float* u, float* v, nint pitch, nint count)
    {
        if (instructions == Instructions.Vector512) Row512(k, u, v, pitch, count);
        else if (instructions == Instructions.Vector) RowVector(k, u, v, pitch, count);
        else RowScalar(k, u, v, pitch, count);
    }

    /// <summary>Multiplies part of a row by a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(float* v, float factor, nint count)
    {
        for (float* end = v + count; v < end; v += System.Numerics.Vector<float>.Count) (factor * Vector.Load(v)).Store(v);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RowScalar(float* k, float* u, float* v, nint pitch, nint count)
    {
        for (nint i = 0; i < count; i++)
        {
            float near = u[i - 1] + u[i + 1] + (u[i - pitch] + u[i + pitch]);
            float far = u[i - 2] + u[i + 2] + (u[i - 2 * pitch] + u[i + 2 * pitch]);
            v[i] = 2 * u[i] - v[i] + k[i] * (16 * near - far - 60 * u[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RowVector(float* k, float* u, float* v, nint pitch, nint count)
    {
        int lanes = System.Numerics.Vector<float>.Count;
        for (float* end = u + count; u < end; k += lanes, u += lanes, v += lanes)
        {
            var centre = Vector.Load(u);
            var near = Vector.Load(u - 1) + Vector.Load(u + 1) + (Vector.Load(u - pitch) + Vector.Load(u + pitch));
            var far = Vector.Load(u - 2) + Vector.Load(u + 2) + (Vector.Load(u - 2 * pitch) + Vector.Load(u + 2 * pitch));
            var neighbours = Vector.MultiplyAddEstimate(Vector.Create(16f), near, -far);
            var sum = Vector.MultiplyAddEstimate(Vector.Create(-60f), centre, neighbours);
            Vector.MultiplyAddEstimate(Vector.Load(k), sum, centre + centre - Vector.Load(v)).Store(v);
        }
    }

    /// <summary>
    /// The neighbours along the row are shifted out of registers. Loaded from memory, each would span two cache lines.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Row512(float* k, float* u, float* v, nint pitch, nint count)
    {
        Vector512<int> left = Vector512.Load((int*)u - Line), middle = Vector512.Load((int*)u);
        Vector512<float> sixteen = Vector512.Create(16f), sixty = Vector512.Create(60f), two = Vector512.Create(2f);
        float* above = u - pitch, below = u + pitch, farAbove = above - pitch, farBelow = below + pitch;
        for (nint i = 0; i < count; i += Line)
        {
            var (right, centre) = (Vector512.Load((int*)u + i + Line), middle.AsSingle());
            var near = Avx512F.AlignRight32(middle, left, 15).AsSingle() + Avx512F.AlignRight32(right, middle, 1).AsSingle()
                + (Vector512.Load(above + i) + Vector512.Load(below + i));
            var far = Avx512F.AlignRight32(middle, left, 14).AsSingle() + Avx512F.AlignRight32(right, middle, 2).AsSingle()
                + (Vector512.Load(farAbove + i) + Vector512.Load(farBelow + i));
            var sum = Avx512F.FusedMultiplyAddNegated(sixty, centre, Avx512F.FusedMultiplySubtract(sixteen, near, far));
            var coasting = Avx512F.FusedMultiplySubtract(two, centre, Vector512.Load(v + i));
            Avx512F.FusedMultiplyAdd(Vector512.Load(k + i), sum, coasting).Store(v + i);
            left = middle;
            middle = right;
        }
    }
}
