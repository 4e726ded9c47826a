namespace BcNotebooks;

/// <summary>Scores a result against a true medium.</summary>
public static class Comparing
{
    /// <summary>The errors of a recovered speed, given the true medium in the same units.</summary>
    public static Score CompareWith(this SpeedMap speed, Medium truth) => new(speed, truth);

    /// <summary>The errors of a reconstruction's speed, given the true medium in the same units.</summary>
    public static Score CompareWith(this Reconstruction reconstruction, Medium truth) => new(reconstruction.Speed, truth);
}
