namespace BcNotebooks;

/// <summary>A wave u(x, t) inside the medium at a series of times. No observer on the boundary can see it.</summary>
public sealed class Wave
{
    internal Wave(Axis times, Field[] snapshots) => (Times, Snapshots) = (times, snapshots);

    /// <summary>The times of the snapshots.</summary>
    public Axis Times { get; }

    /// <summary>The wave at each of the times.</summary>
    public IReadOnlyList<Field> Snapshots { get; }

    /// <summary>The snapshot nearest to a time.</summary>
    public Field At(double time)
    {
        int nearest = (int)Math.Round(Times.IndexOf(time));
        return Snapshots[Check.Between(nearest, 0, Times.Count - 1, "The snapshot for that time")];
    }
}
