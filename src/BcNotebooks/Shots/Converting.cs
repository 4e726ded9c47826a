using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The step from shot records to a survey.</summary>
public static class Converting
{
    /// <summary>
    /// Finds what controls on x² = 0 would have recorded, so that every later step applies. It takes out the direct
    /// wave, divides by the wavelet, and undoes the echo of the top. The medium must be nearly uniform from the top
    /// down to the line. The survey has the units of the records, which are typically metres and seconds.
    /// </summary>
    /// <remarks>
    /// The survey keeps the traces too. Its direct result is checked against them, and a refinement fits them.
    /// </remarks>
    /// <param name="records">The records, with their wavelet, and with their reference if there is one.</param>
    /// <param name="top">What lies above the line.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var fromShots = Reconstruction.From(records.Convert(Top.Free).Survey);</code></example>
    /// <seealso href="docs/shots.md">Shot records</seealso>
    public static ConvertedShots Convert(this ShotRecords records, Top top, ConversionOptions? options = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        if (records.Ring is not null)
            return ShotChecks.InOpenWater(records, top).Convert(options, progress, cancellation);
        return DepthChoice.Using(records, top,
            atDepth => LineConversion.Convert(atDepth, top, options ?? new(), progress, cancellation));
    }

    /// <summary>
    /// Finds what controls on the circle of a ring would have recorded, so that every later step applies. It
    /// subtracts the water scan, divides by the wavelet, and takes away the water outside the ring.
    /// </summary>
    /// <param name="records">The records of a ring, with their water scan as the reference.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><c>ShotRecords.Load("ring.npz").WithReference(ShotRecords.Load("water.npz")).Convert()</c></example>
    [OverloadResolutionPriority(1)] // So that "new() { … }" means the options, and not a top.
    public static ConvertedShots Convert(this ShotRecords records, ConversionOptions? options = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        ShotChecks.RequireRing(records);
        options ??= new();
        new WorkStatus("Converting", 0, "water scan").SendTo(progress);
        return Guesses.ShownOnRefusal(records.Guesses, () =>
        {
            var calibrated = new CalibratedRing(records, options, cancellation);
            return RingConversion.Convert(records, calibrated, options, progress, cancellation);
        });
    }
}
