namespace BcNotebooks;

/// <summary>
/// The map x(γ, ξ): where the ray that leaves the boundary at γ, at a right angle, has come after the travel time ξ.
/// True rays and recovered rays are both of this type.
/// </summary>
public sealed class RayMap
{
    /// <summary>A ray map from the two coordinates of its points, each indexed [travel time, ray].</summary>
    public RayMap(
        Axis starts, IEnumerable<double> travelTimes, Matrix<double> x1, Matrix<double> x2, double observationTime)
        : this(Boundary.Line(starts), travelTimes, x1, x2, observationTime)
    {
    }

    internal RayMap(
        Boundary starts, IEnumerable<double> travelTimes, Matrix<double> x1, Matrix<double> x2, double observationTime)
    {
        Boundary = starts;
        TravelTimes = Check.Ascending(travelTimes);
        ObservationTime = Check.Positive(observationTime);
        Aperture = new(Starts.Start, Starts[starts.Intervals]);
        X1 = Check.Sized(x1, TravelTimes.Count, starts.Count);
        X2 = Check.Sized(x2, TravelTimes.Count, starts.Count);
    }

    /// <summary>The points γ from which the rays start.</summary>
    public Axis Starts => Boundary.Positions;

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

    /// <summary>
    /// The cells of the mesh of rays and wave fronts that are turned over, because rays cross or run back. Each is
    /// given by its upper left corner.
    /// </summary>
    public IReadOnlyList<(int Row, int Ray)> Folds
    {
        get
        {
            // The mesh turns one way or the other, as the medium lies to the right or to the left of the boundary.
            int orientation = Math.Sign((Boundary.Point(1) - Boundary.Point(0)).Cross(Boundary.Normal(0)));
            List<(int Row, int Ray)> folds = [];
            for (int row = 0; row < TravelTimes.Count - 1; row++)
                for (int ray = 0; ray < Boundary.Intervals; ray++)
                    if (!(orientation * CellArea(row, ray) > 0)) folds.Add((row, ray));
            return folds;
        }
    }

    internal Boundary Boundary { get; }

    /// <summary>The number of mesh cells between the rays and the wave fronts.</summary>
    internal int CellCount => (TravelTimes.Count - 1) * Boundary.Intervals;

    internal PlaneVector Point(int row, int ray) => new(X1.At(row, ray), X2.At(row, ray));

    /// <summary>These rays of a line, moved down by a depth.</summary>
    internal RayMap LoweredBy(double depth) =>
        new(Boundary.Line(Starts, Boundary.LineDepth + depth), TravelTimes, X1, X2 - depth, ObservationTime);

    /// <summary>The signed area of a mesh cell, from its diagonals.</summary>
    private double CellArea(int row, int ray)
    {
        int next = Boundary.Next(ray);
        return (Point(row + 1, next) - Point(row, ray)).Cross(Point(row, next) - Point(row + 1, ray)) / 2;
    }

    /// <summary>There are two rays to a shape, but always enough to give a picture smooth edges.</summary>
    internal static int RaysFor(int shapes)
    {
        const int LeastRays = 81;
        return Math.Max(LeastRays, 2 * shapes + 1);
    }
}
