using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>The instructions that update a row.</summary>
internal enum Instructions
{
    Scalar,
    Vector,
    Vector512,
}

/// <summary>
/// One leapfrog step on part of a row: v ← 2u − v + k (16 near − far − 60 u). Here u is the present wave, and v holds
/// the previous one and receives the next. Near and far are the sums over the four neighbours at one and at two cells,
/// and k = (c dt / h)² / 12.
/// </summary>
/// <remarks>
/// The 12 of the fourth-order Laplacian stands in k, so that the other weights are whole numbers and sum to exactly
/// zero. Rounded ones would add a false mass term. The scalar row states the formula; the others are tested against it.
/// </remarks>
internal static unsafe class Stencil
{
    /// <summary>Floats in a cache line. Rows start on one, and are updated in whole lines.</summary>
    public const int Line = 16;

    /// <summary>The stencil reads this many nodes on each side of the one that it updates.</summary>
    public const int Reach = 2;

    /// <summary>The 12 in k. A source multiplies by it to get (c dt / h)².</summary>
    public const int Denominator = 12;

    /// <summary>The widest instructions that this processor runs fast.</summary>
    public static Instructions Best =>
        Avx512F.IsSupported && Vector512.IsHardwareAccelerated ? Instructions.Vector512
        : Vector.IsHardwareAccelerated ? Instructions.Vector
        : Instructions.Scalar;

    /// <summary>Updates <paramref name="count"/> nodes. Rows lie <paramref name="pitch"/> floats apart.</summary>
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
        for (float* end = v + count; v < end; v += Lanes.Count) (factor * Vector.Load(v)).Store(v);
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

    /// <summary>
    /// The weights are arguments so that they stay in registers. As constants they are loaded on every pass of the
    /// loop, whose speed is bound by its loads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RowVector(
        float* k, float* u, float* v, nint pitch, nint count, float nearWeight = 16, float centreWeight = -60)
    {
        Lanes nearWeights = Vector.Create(nearWeight), centreWeights = Vector.Create(centreWeight);
        float* above = u - pitch, below = u + pitch, farAbove = above - pitch, farBelow = below + pitch;
        for (nint i = 0; i < count; i += Lanes.Count)
        {
            var centre = Vector.Load(u + i);
            var near = Vector.Load(u + i - 1) + Vector.Load(u + i + 1)
                + (Vector.Load(above + i) + Vector.Load(below + i));
            var far = Vector.Load(u + i - 2) + Vector.Load(u + i + 2)
                + (Vector.Load(farAbove + i) + Vector.Load(farBelow + i));
            var neighbours = Vector.MultiplyAddEstimate(nearWeights, near, -far);
            var sum = Vector.MultiplyAddEstimate(centreWeights, centre, neighbours);
            var extrapolated = centre + centre - Vector.Load(v + i);
            Vector.MultiplyAddEstimate(Vector.Load(k + i), sum, extrapolated).Store(v + i);
        }
    }

    /// <summary>
    /// Each pass of the loop updates one cache line. Loaded from memory, the neighbours along the row would span two
    /// lines. So they are shifted out of three registers, which hold this line and those on its left and right.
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
            var near = Avx512F.AlignRight32(middle, left, 15).AsSingle()
                + Avx512F.AlignRight32(right, middle, 1).AsSingle()
                + (Vector512.Load(above + i) + Vector512.Load(below + i));
            var far = Avx512F.AlignRight32(middle, left, 14).AsSingle()
                + Avx512F.AlignRight32(right, middle, 2).AsSingle()
                + (Vector512.Load(farAbove + i) + Vector512.Load(farBelow + i));
            var sum = Avx512F.FusedMultiplyAddNegated(sixty, centre, Avx512F.FusedMultiplySubtract(sixteen, near, far));
            var extrapolated = Avx512F.FusedMultiplySubtract(two, centre, Vector512.Load(v + i));
            Avx512F.FusedMultiplyAdd(Vector512.Load(k + i), sum, extrapolated).Store(v + i);
            left = middle;
            middle = right;
        }
    }
}
