namespace BcNotebooks;

/// <summary>
/// Elements that lie evenly on a circle in open water, numbered anticlockwise. Each sends and receives.
/// </summary>
/// <example><c>new Ring(radius: 0.05, elements: 128)</c></example>
public sealed record Ring
{
    /// <summary>A node within this many radii of a circle counts as on it, whatever the rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>These are generous bounds for the number of elements.</summary>
    internal const int LeastElements = 8, MostElements = 4096;

    /// <summary>The usual grid over the disk has cells of R / 80, and that of the score has cells of R / 50.</summary>
    private const int UsualNodes = 161, NodesOfScore = 101;

    /// <summary>A ring from its size and its place, in the units of the medium.</summary>
    /// <param name="radius">The radius R.</param>
    /// <param name="elements">The number of elements. A direct result needs 32 or more.</param>
    /// <param name="centerX1">The x¹ of the centre.</param>
    /// <param name="centerX2">The x² of the centre.</param>
    /// <param name="firstAngle">The angle of element 0, in radians anticlockwise from the x¹ axis.</param>
    public Ring(double radius = 1, int elements = 64, double centerX1 = 0, double centerX2 = 0, double firstAngle = 0)
    {
        Radius = Check.Positive(radius, "The radius of the ring");
        Elements = Check.Between(elements, LeastElements, MostElements, "The number of elements in a ring");
        Check.That(double.IsFinite(centerX1 + centerX2 + firstAngle),
            $"The centre and the first angle of a ring must be finite.");
        CenterX1 = centerX1;
        CenterX2 = centerX2;
        FirstAngle = firstAngle;
    }

    /// <summary>The radius R.</summary>
    public double Radius { get; }

    /// <summary>The number of elements.</summary>
    public int Elements { get; }

    /// <summary>The x¹ of the centre.</summary>
    public double CenterX1 { get; }

    /// <summary>The x² of the centre.</summary>
    public double CenterX2 { get; }

    /// <summary>The angle of element 0, in radians anticlockwise from the x¹ axis.</summary>
    public double FirstAngle { get; }

    internal PlaneVector Center => new(CenterX1, CenterX2);

    /// <summary>The place of each element, as the length along the ring from element 0.</summary>
    internal Axis Positions => new(0, 2 * Math.PI * Radius / Elements, Elements);

    /// <summary>The whole circle, as an aperture.</summary>
    internal Aperture Circumference => new(0, 2 * Math.PI * Radius);

    /// <summary>The number that each element has in the user's lists of sources and of receivers.</summary>
    internal (int[] AsSource, int[] AsReceiver)? GivenNumbers { get; init; }

    /// <summary>Where an element lies.</summary>
    public (double X1, double X2) Element(int index)
    {
        var point = PointAt(Positions[index]);
        return (point.X1, point.X2);
    }

    /// <summary>The number of elements, the radius and the centre.</summary>
    public override string ToString() =>
        Invariant($"{Elements} elements on a radius of {Radius:G5} around {Place(Center)}");

    /// <summary>A point in words, without the digits that are only rounding.</summary>
    internal string Place(PlaneVector point)
    {
        // The unit is the fifth digit of the radius. Adding 0 turns a negative zero into a plain one.
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Radius)) - 4);
        double Rounded(double x) => Math.Round(x / unit) * unit + 0;
        return Invariant($"x1 = {Rounded(point.X1):G9}, x2 = {Rounded(point.X2):G9}");
    }

    /// <summary>The angle from the x¹ axis of a position along the ring.</summary>
    internal double AngleAt(double position) => FirstAngle + position / Radius;

    internal PlaneVector PointAt(double position) => Center + Radius * PlaneVector.Towards(AngleAt(position));

    /// <summary>The element at a position along the ring.</summary>
    internal int IndexOf(double position) => (int)Math.Round(position / Positions.Step);

    /// <summary>Any whole number of steps round the ring, as the index of an element.</summary>
    internal int Wrapped(int index) => (index % Elements + Elements) % Elements;

    /// <summary>The straight distance between two points that lie so far apart along the ring.</summary>
    internal double Chord(double arc) => 2 * Radius * Math.Abs(Math.Sin(arc / (2 * Radius)));

    /// <summary>The distance of a point from the centre, in radii.</summary>
    internal double RadiiFromCenter(double x1, double x2)
    {
        var offset = new PlaneVector(x1, x2) - Center;
        return Math.Sqrt(offset.Dot(offset)) / Radius;
    }

    /// <summary>A square grid that reaches so many radii to each side of the centre. Its rows run downwards.</summary>
    internal (Axis X1, Axis X2) Grid(int nodes = UsualNodes, double radii = 1) => (
        Axis.Between(CenterX1 - radii * Radius, CenterX1 + radii * Radius, nodes),
        Axis.Between(CenterX2 + radii * Radius, CenterX2 - radii * Radius, nodes));

    /// <summary>A copy of a field that is NaN outside the ring.</summary>
    internal Field Cut(Field field)
    {
        bool IsOutside(int row, int column) => RadiiFromCenter(field.X1[column], field.X2[row]) > 1 + Rounding;
        var inside = field.Values.MapIndexed((row, column, value) => IsOutside(row, column) ? double.NaN : value);
        return new(field.Name, field.X1, field.X2, inside);
    }

    /// <summary>The grid on which a speed in the ring is kept: 80 cells to a radius, and 8 more outside.</summary>
    internal (Axis X1, Axis X2) GridWithWater() => Grid(nodes: 177, radii: 1.1);

    /// <summary>The nodes of the score's grid that lie between two distances from the centre, in radii.</summary>
    internal IEnumerable<(double X1, double X2)> NodesBetween(double inner, double outer)
    {
        var (columns, rows) = Grid(NodesOfScore);
        return from x2 in rows.ToArray()
               from x1 in columns.ToArray()
               let radii = RadiiFromCenter(x1, x2)
               where radii > inner - Rounding && radii < outer + Rounding
               select (x1, x2);
    }
}
