namespace BcNotebooks;

/// <summary>
/// The map x(γ, ξ): where the ray that leaves the boundary at γ, at a right angle, has come after the travel time ξ.
/// True rays and recovered rays are both of this type.
/// </summary>
public sealed class RayMap
{
    /// <summary>A ray map from the two coordinates of its points, each indexed [travel time, ray].</summary>
    public RayMap(Axis starts, IEnumerable<double> travelTimes, Matrix<double> x1, Matrix<double> x2, double observationTime)
    {
        Starts = starts;
        TravelTimes = Check.Ascending(travelTimes);
        ObservationTime = Check.Positive(observationTime);
        Aperture = new(starts.Start, starts.End);
        X1 = Check.Sized(x1, TravelTimes.Count, starts.Count);
        X2 = Check.Sized(x2, TravelTimes.Count, starts.Count);
        Folds = [.. from i in Enumerable.Range(0, TravelTimes.Count - 1)
                    from k in Enumerable.Range(0, starts.Count - 1)
                    where !(CellArea(i, k) > 0)
                    select (i, k)];
    }

    /// <summary>The points γ from which the rays start.</summary>
    public Axis Starts { get; }

    /// <summary>The travel times ξ of the rows.</summary>
    public IReadOnlyList<double> TravelTimes { get; }

    /// <summary>The lateral coordinate, indexed [travel time, ray].</summary>
    public Matrix<double> X1 { get; }

    /// <summary>The vertical coordinate, negative below the boundary, indexed [travel time, ray].</summary>
    public Matrix<double> X2 { get; }

    /// <summary>The part σ of the boundary that the rays start from.</summary>
    public Aperture Aperture { get; }

    /// <summary>The observation time T.</summary>
    public double ObservationTime { get; }

    /// <summary>The mesh cells that are turned over, because rays cross or run back, each by its upper left corner.</summary>
    public IReadOnlyList<(int Row, int Ray)> Folds { get; }

    /// <summary>The signed area of a mesh cell, from its diagonals.</summary>
    internal double CellArea(int i, int k) =>
        ((X1.At(i + 1, k + 1) - X1.At(i, k)) * (X2.At(i, k + 1) - X2.At(i + 1, k))
         - (X2.At(i + 1, k + 1) - X2.At(i, k)) * (X1.At(i, k + 1) - X1.At(i + 1, k))) / 2;
}
