namespace BcNotebooks;

/// <summary>A harmonic function a(x) = constant + gradient · x.</summary>
internal sealed record HarmonicFunction(double Constant, PlaneVector Gradient)
{
    /// <summary>The three that the method uses: 1, x¹ and x², which the paper calls π⁰, π¹ and π².</summary>
    public static IReadOnlyList<HarmonicFunction> All { get; } =
        [new(1, new(0, 0)), new(0, new(1, 0)), new(0, new(0, 1))];

    /// <summary>The values of a at the points of a boundary.</summary>
    public Vector<double> On(Boundary boundary) =>
        Vector<double>.Build.Dense(boundary.Count, point => Constant + Gradient.Dot(boundary.Point(point)));

    /// <summary>The normal derivative ∂a/∂ν at the points of a boundary.</summary>
    public Vector<double> NormalDerivativeOn(Boundary boundary) =>
        Vector<double>.Build.Dense(boundary.Count, point => Gradient.Dot(boundary.Normal(point)));
}
