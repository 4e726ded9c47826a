namespace BcNotebooks;

/// <summary>
/// The raw images of a uniform medium of a known speed. The finite basis, α and the smoothing displace the rays in much the same
/// way in any medium, and here the true rays are known: they run straight down.
/// </summary>
internal sealed record UniformImages(Deferred<Images> Raw, double Speed)
{
    /// <summary>Moves each point back by the displacement of its twin, scaled by the ratio of their depths.</summary>
    public Images SubtractedFrom(Images images, CancellationToken cancellation)
    {
        var twin = LocalFit.Of(Raw.Get(cancellation), images.Smoothing!).RayMap();
        if (twin.Starts != images.Starts || twin.TravelTimes.Count != images.TravelTimes.Count) return images;
        var scale = images.Smoothing!.Subtraction!.Value * images.X2.PointwiseDivide(twin.X2);
        var x1 = images.X1.MapIndexed((i, k, value) => value + scale.At(i, k) * (twin.Starts[k] - twin.X1.At(i, k)));
        var x2 = images.X2.MapIndexed((i, k, value) => value - scale.At(i, k) * (Speed * twin.TravelTimes[i] + twin.X2.At(i, k)));
        return new(images.Starts, images.TravelTimes, images.One, x1, x2, images.ObservationTime)
        {
            Smoothing = images.Smoothing,
        };
    }
}
