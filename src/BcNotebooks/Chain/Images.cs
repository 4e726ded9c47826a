namespace BcNotebooks;

// Smoothing in one call: it chooses the widths, makes the local fit, and subtracts its error in a uniform medium.
public sealed partial class Images
{
    /// <summary>
    /// The images that the same steps give of a uniform medium with the survey's surface speed, where the answer is
    /// known. Null for smoothed images, and after a step that was built from your own numbers.
    /// </summary>
    public Images? Uniform => UniformSubtraction.IsPossible(Procedure)
        ? UniformSubtraction.RawImages(Procedure, CancellationToken.None)
        : null;

    /// <summary>Smooths as the paper does, with a Gaussian of the same width at every depth.</summary>
    /// <param name="lateral">
    /// Its standard deviation along the boundary, as a part of L, which is half the length of the aperture. 0.1 is
    /// typical: on an aperture of 4000 m that is 200 m.
    /// </param>
    /// <param name="temporal">
    /// Its standard deviation in travel time, as a part of the observation time T. Exact data need 0, and noisy data
    /// about 0.06.
    /// </param>
    /// <example><code>var asInThePaper = rawImages.Smooth(lateral: 0.1);</code></example>
    /// <seealso href="docs/method.md#smoothing">Smoothing</seealso>
    public Images Smooth(double lateral, double temporal = 0) => Smooth(Smoothing.Constant(lateral, temporal));

    /// <summary>Damps the ripples that the finite basis leaves, which differentiation would magnify.</summary>
    /// <param name="smoothing">
    /// <see cref="Smoothing.Default"/> unless given. That fits a parabola along the boundary. Its width grows from
    /// about 0.08 L at the surface to 0.3 L at the bottom, where L is half the length of the aperture.
    /// </param>
    /// <example><code>var images = rawImages.Smooth();</code></example>
    /// <seealso href="docs/method.md#smoothing">Smoothing</seealso>
    public Images Smooth(Smoothing? smoothing = null) =>
        UniformSubtraction.SmoothAndSubtract(this, smoothing ?? Smoothing.Default, CancellationToken.None);
}
