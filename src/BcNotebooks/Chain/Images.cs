namespace BcNotebooks;

// Smoothing in one call: the choice of the widths, the local fit, and the subtraction of its error in a uniform medium.
public sealed partial class Images
{
    /// <summary>
    /// The images that the same steps give of a uniform medium with the survey's surface speed, where the answer is
    /// known. Null for smoothed images, and after a step that was built from your own numbers.
    /// </summary>
    public Images? Uniform => UniformSubtraction.IsPossible(Procedure)
        ? UniformSubtraction.RawImages(Procedure, CancellationToken.None)
        : null;

    /// <summary>
    /// Smooths with one Gaussian width along the boundary, as a part of L, and one in time, as a part of T.
    /// </summary>
    public Images Smooth(double lateral, double temporal = 0) => Smooth(Smoothing.Constant(lateral, temporal));

    /// <summary>
    /// Damps the Gibbs ripples, by <see cref="Smoothing.Default"/> unless another smoothing is given.
    /// </summary>
    public Images Smooth(Smoothing? smoothing = null) =>
        UniformSubtraction.SmoothAndSubtract(this, smoothing ?? Smoothing.Default, CancellationToken.None);
}
