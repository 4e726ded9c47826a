using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The finite basis, α and the smoothing displace the rays in much the same way in any medium. A trial in a uniform
/// medium shows that displacement, because its true rays are straight. It is subtracted from the smoothed images.
/// </summary>
internal static class UniformSubtraction
{
    /// <summary>One solve is often smoothed in many ways, so its trial is kept for as long as it is in use.</summary>
    private static readonly ConditionalWeakTable<Procedure, Deferred<Images>> Trials = [];

    /// <summary>A trial needs steps that can be repeated on other data, and a speed for its medium.</summary>
    public static bool IsPossible([NotNullWhen(true)] Procedure? procedure) =>
        procedure is { HasOwnNumbers: false, Data.HasSurfaceSpeed: true };

    /// <summary>The raw images of the uniform medium.</summary>
    public static Images RawImages(Procedure procedure, CancellationToken cancellation) => Trials
        .GetValue(procedure, _ => new(Trial.InUniformMedium(procedure).RawImages))
        .Get(cancellation);

    /// <summary>Smooths raw images, and subtracts the displacement that the same steps make in the trial.</summary>
    public static Images SmoothAndSubtract(Images raw, Smoothing smoothing, CancellationToken cancellation) =>
        SmoothAndSubtract(raw, smoothing, raw.Procedure, cancellation);

    /// <summary>Smooths and subtracts, but takes the trial in the uniform medium from the given procedure.</summary>
    public static Images SmoothAndSubtract(
        Images raw, Smoothing smoothing, Procedure? procedure, CancellationToken cancellation)
    {
        // Images that were rebuilt from their numbers have no procedure, but the smoothing chosen for them still has.
        if (!IsPossible(procedure)) procedure = smoothing.EarlierSteps;
        var chosen = smoothing.ChosenFor(raw, procedure);
        var smooth = LocalFit.Smooth(raw, chosen);
        if (procedure is null || chosen.Subtraction == 0) return smooth;

        var uniformRays = LocalFit.Smooth(RawImages(procedure, cancellation), chosen).RayMap();
        bool isSameMesh = uniformRays.Starts == smooth.Starts
            && uniformRays.TravelTimes.Count == smooth.TravelTimes.Count;
        if (isSameMesh) Subtract(smooth, uniformRays, procedure.Data.SurfaceSpeed, chosen.Subtraction!.Value);
        return smooth;
    }

    /// <summary>
    /// Moves each point back by the error of the same point in the trial, times the ratio of their depths.
    /// </summary>
    private static void Subtract(Images images, RayMap uniformRays, double speed, double share)
    {
        var starts = uniformRays.Boundary;
        for (int row = 0; row < images.TravelTimes.Count; row++)
            for (int ray = 0; ray < starts.Count; ray++)
            {
                var truth = starts.Point(ray) - speed * uniformRays.TravelTimes[row] * starts.Normal(ray);
                var found = uniformRays.Point(row, ray);

                // The image of the depth carries the factor β, as the images that it changes do.
                var error = share * images.OfDepth(row, ray) / starts.Depth(ray, found) * (found - truth);
                images.X1[row, ray] -= error.X1;
                images.X2[row, ray] -= error.X2;
            }
    }
}
