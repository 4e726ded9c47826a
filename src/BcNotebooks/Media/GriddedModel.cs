namespace BcNotebooks;

/// <summary>
/// A medium given on a grid, whose first node is usually at x¹ = 0, x² = 0. Its density is bilinear between the nodes, and
/// beyond the edges it continues with its edge values.
/// </summary>
public sealed class GriddedModel : Medium
{
    private readonly IReadOnlyList<string> _notes;
    private readonly ModelAxes _axes;
    private readonly string? _defect;

    private GriddedModel(string name, Field speed, bool hasCellSize, IReadOnlyList<string> notes, ModelAxes axes)
        : base(name, (x1, x2) => Averaged(speed, x1, x2, cell: 0))
    {
        (Speed, HasCellSize, _notes, _axes) = (speed, hasCellSize, notes, axes);
        _defect = ModelChecks.Defect(speed.Values);
        var finite = speed.Values.AsColumnMajorArray().Where(double.IsFinite).DefaultIfEmpty(double.NaN);
        Range = (finite.Min(), finite.Max());
        var doubts = _defect is null ? ModelChecks.Doubts(this, axes) : [$"{_defect} It cannot be simulated as it stands."];
        Warnings = [.. notes, .. doubts];
    }

    /// <summary>The speed at the nodes, indexed [depth, lateral].</summary>
    public Field Speed { get; }

    /// <summary>Says so if values are no speed, or if the units or the order of the axes look wrong.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>False if the cell size is not known, and 1 stands in for it.</summary>
    internal bool HasCellSize { get; }

    internal (double Min, double Max) Range { get; }

    /// <summary>A model from values indexed [depth, lateral].</summary>
    /// <param name="values">The first row lies on the boundary.</param>
    /// <param name="dx">The distance between columns.</param>
    /// <param name="dz">The distance between rows; <paramref name="dx"/> unless given.</param>
    /// <param name="quantity">What the values stand for.</param>
    /// <param name="name">The name shown in figures and messages.</param>
    public static GriddedModel From(Matrix<double> values, double dx, double? dz = null,
        ModelQuantity quantity = ModelQuantity.Speed, string name = "model") =>
        From(values, (dx, dz ?? dx), quantity, name, []);

    /// <summary>The model with depth and lateral position exchanged, each with its cell size.</summary>
    public GriddedModel Transposed() =>
        From(Speed.Values.Transpose(), HasCellSize ? (-Speed.X2.Step, Speed.X1.Step) : null, ModelQuantity.Speed, Name, _notes,
            corner: Corner);

    /// <summary>The size, the extent and the range of speeds, in a line.</summary>
    public override string ToString() => $"{Name}: {Description}";

    internal string Description =>
        Invariant($"{Speed.X2.Count} × {Speed.X1.Count} nodes (depth × lateral), {Extent}, ") +
        Invariant($"speed from {Range.Min:G7} to {Range.Max:G7}");

    internal double Width => Speed.X1.End - Speed.X1.Start;

    internal double Height => Speed.X2.Start - Speed.X2.End;

    private PlaneVector Corner => new(Speed.X1.Start, Speed.X2.Start);

    private string Extent => !HasCellSize ? "cell size not given"
        : Invariant($"{Width:G6} wide and {Height:G6} deep in cells of {Speed.X1.Step:G6} by {-Speed.X2.Step:G6}")
        + (Corner == default ? "" : Invariant($", from x = {Corner.X1:G7} and the depth {0 - Corner.X2:G7}"));

    internal static GriddedModel Of(Field speed) => From(speed.Values, (speed.X1.Step, -speed.X2.Step), ModelQuantity.Speed,
        "the recovered medium", [], ModelAxes.Known, corner: new(speed.X1.Start, speed.X2.Start));

    internal GriddedModel InOtherUnits(double lengths, double speeds, string note) =>
        From(speeds * Speed.Values, HasCellSize ? (lengths * Speed.X1.Step, -lengths * Speed.X2.Step) : null, ModelQuantity.Speed,
            Name, [.. _notes, note], _axes, corner: lengths * Corner);

    internal static GriddedModel From(Matrix<double> values, (double Dx, double Dz)? cell, ModelQuantity quantity, string name,
        IReadOnlyList<string> notes, ModelAxes axes = default, PlaneVector corner = default)
    {
        Check.That(double.IsFinite(corner.Length), $"The position of the model's first node must be finite.");
        var (rows, columns) = (values.RowCount, values.ColumnCount);
        var (dx, dz) = cell ?? (1, 1);
        Check.That(rows >= 2 && columns >= 2,
            $"A model needs two or more nodes along each axis, but this one is {rows} × {columns}.");
        Check.That(dx > 0 && dz > 0 && double.IsFinite(dx * columns + dz * rows),
            $"The cell size ({Argument.Dx}, {Argument.Dz}) must be positive and finite, but is {dx} by {dz}.");
        var speeds = quantity switch
        {
            ModelQuantity.Speed => values,
            ModelQuantity.Slowness => values.Map(value => value > 0 ? 1 / value : value, Zeros.Include),
            ModelQuantity.Density => values.Map(value => value > 0 ? 1 / Math.Sqrt(value) : value, Zeros.Include),
            _ => throw new InputException($"There is no quantity {quantity}. Choose Speed, Slowness or Density."),
        };
        var speed = new Field("speed", new(corner.X1, dx, columns), new(corner.X2, -dz, rows), speeds);
        return new(name, speed, cell is not null, notes, axes);
    }

    /// <summary>Refuses a model that waves cannot be sent through.</summary>
    internal GriddedModel Usable()
    {
        if (_defect is not null)
            throw Guesses.AddedTo(_notes, new(
                $"'{Name}' is no usable speed. {_defect} Replace these values, or check how the file is read with 'bcm model'."));
        Check.That(HasCellSize,
            $"The cell size of '{Name}' is not known. Give it with {Argument.Dx} and {Argument.Dz}, " +
            $"as in {Argument.Together((Argument.Dx, 10), (Argument.Dz, 10))}.");
        return this;
    }

    internal override double SpeedAround(double x1, double x2, double cell) => Averaged(Usable().Speed, x1, x2, cell);

    /// <summary>
    /// Averages the density over the cell: it is the coefficient of the wave equation, and so what waves feel of
    /// detail that is finer than they are. Picking single nodes would turn thin layers into false thick ones.
    /// Over one of the model's own cells the average is the bilinear interpolant, so every grid sees the same mass.
    /// </summary>
    private static double Averaged(Field nodes, double x1, double x2, double cell)
    {
        Window columns = new(nodes.X1, x1, cell), rows = new(nodes.X2, x2, cell);
        double density = 0;
        for (int i = columns.First; i <= columns.Last; i++)
            for (int j = rows.First; j <= rows.Last; j++)
            {
                double speed = nodes.Values.At(j, i);
                density += speed > 0 ? columns.Share(i) * rows.Share(j) / (speed * speed) : double.NaN;
            }
        return 1 / Math.Sqrt(density);
    }

    /// <summary>An interval on an axis whose nodes each own one step, and the end nodes all that lies beyond them.</summary>
    private readonly struct Window
    {
        private readonly double _start, _width;

        public Window(Axis axis, double centre, double size)
        {
            _width = Math.Max(1, size / Math.Abs(axis.Step));
            _start = axis.IndexOf(centre) - _width / 2 + 0.5;
            First = (int)Math.Clamp(_start, 0, axis.Count - 1);
            Last = (int)Math.Clamp(Math.Ceiling(_start + _width) - 1, First, axis.Count - 1);
        }

        public int First { get; }

        public int Last { get; }

        public double Share(int node) =>
            ((node == Last ? _width : node + 1 - _start) - (node == First ? 0 : node - _start)) / _width;
    }
}
