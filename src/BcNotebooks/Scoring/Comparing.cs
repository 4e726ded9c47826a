namespace BcNotebooks;

/// <summary>Scores a result against a true medium.</summary>
public static class Comparing
{
    /// <summary>
    /// The relative errors of a recovered speed, in percent. For a smooth medium and exact data, the median in the core
    /// is typically a few tenths of a percent.
    /// </summary>
    /// <param name="speed">The recovered speed.</param>
    /// <param name="truth">The true medium, in the same units.</param>
    /// <example><code>double median = speed.CompareWith(Media.Test1).Core.Median;</code></example>
    /// <seealso href="docs/method.md#the-score">The score</seealso>
    public static Score CompareWith(this SpeedMap speed, Medium truth) => new(speed, truth);

    /// <summary>The errors of a reconstruction's speed, given the true medium in the same units.</summary>
    public static Score CompareWith(this Reconstruction reconstruction, Medium truth) =>
        new(reconstruction.Speed, truth);
}
