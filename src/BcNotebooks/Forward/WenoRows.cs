using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>The arithmetic of the central-upwind scheme on part of a row.</summary>
/// <remarks>Counts are rounded up to whole vectors.</remarks>
internal static unsafe class WenoRows
{
    /// <summary>
    /// The values on the two faces of each cell, towards its neighbours at ∓<paramref name="stride"/>. This is the
    /// compact WENO reconstruction of Levy, Puppo and Russo (2000). It blends two one-sided lines and a parabola. Their
    /// weights are ¼, ¼ and ½, each divided by (ε + its roughness)². The roughness of a line is its slope squared, and
    /// that of the parabola is 13/3 of its curvature squared, plus its slope squared.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Reconstruct(float* cells, nint stride, float epsilon, float* low, float* high, nint count)
    {
        var (one, inverse) = (Lanes.One, new Lanes(1 / epsilon));
        for (nint i = 0; i < count; i += Lanes.Count)
        {
            Lanes centre = Vector.Load(cells + i), back = centre - Vector.Load(cells + i - stride);
            Lanes ahead = Vector.Load(cells + i + stride) - centre;
            Lanes curvature = ahead - back, slope = 0.5f * (ahead + back);

            // The divisors a, b and c of the weights. All weights are multiplied by abc, which leaves one division.
            Lanes a = one + inverse * back * back, b = one + inverse * ahead * ahead;
            Lanes c = one + inverse * (13f / 3 * curvature * curvature + slope * slope);
            (a, b, c) = (a * a, b * b, c * c);
            Lanes ofBack = b * c, ofAhead = a * c, ofParabola = (a + a) * b;
            Lanes half = new Lanes(0.5f) / (ofBack + ofAhead + ofParabola);

            // The two faces share the even part of the blend, and take the odd part with opposite signs.
            Lanes even = centre + 1f / 3 * half * ofParabola * curvature;
            Lanes odd = half * (ofBack * back + ofAhead * ahead + ofParabola * slope);
            (even - odd).Store(low + i);
            (even + odd).Store(high + i);
        }
    }

    /// <summary>
    /// Twice the central-upwind flux through a row of faces, with the sign of the right-hand side. The local speeds are
    /// ±c, so it is the mean flux plus c/2 times the jump of ρu and of w.
    /// </summary>
    /// <param name="before">The values of u on the near side of the faces.</param>
    /// <param name="after">The values of u on the far side.</param>
    /// <param name="flux">Receives the flux of u.</param>
    /// <param name="across">In those three, the offset from u to the part of w across the face.</param>
    /// <param name="along">The offset from u to the part of w along the face.</param>
    /// <param name="speeds">The speeds of the cells on the near side.</param>
    /// <param name="stride">The offset from those to the speeds on the far side.</param>
    /// <param name="count">The number of faces.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Flux(float* before, float* after, float* flux, nint across, nint along,
        float* speeds, nint stride, nint count)
    {
        int lanes = Lanes.Count;
        for (float* end = flux + count; flux < end; before += lanes, after += lanes, flux += lanes, speeds += lanes)
        {
            var speed = Vector.MaxNative(Vector.Load(speeds), Vector.Load(speeds + stride));
            Lanes u0 = Vector.Load(before), u1 = Vector.Load(after);
            Lanes w0 = Vector.Load(before + across), w1 = Vector.Load(after + across);
            (w0 + w1 + (u1 - u0) / speed).Store(flux);
            (u0 + u1 + (w1 - w0) * speed).Store(flux + across);
            ((Vector.Load(after + along) - Vector.Load(before + along)) * speed).Store(flux + along);
        }
    }

    /// <summary>
    /// One Runge–Kutta stage: to = (1 − share) start + share (from + rate · gain). The gain of a cell is the difference
    /// of the fluxes through its two sides, plus that of the fluxes below and above it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Stage(float* start, float* from, float* to, float share, float* rate,
        float* sides, float* above, float* below, nint count)
    {
        for (nint i = 0; i < count; i += Lanes.Count)
        {
            var gain = Vector.Load(sides + i) - Vector.Load(sides + i - 1)
                + (Vector.Load(below + i) - Vector.Load(above + i));
            var old = Vector.Load(start + i);
            (old + share * (Vector.Load(from + i) - old + Vector.Load(rate + i) * gain)).Store(to + i);
        }
    }
}
