namespace BcNotebooks;

/// <summary>
/// A medium given on a grid, whose first node is usually at x¹ = 0, x² = 0. Its density is bilinear between the nodes,
/// and beyond the edges it continues with its edge values.
/// </summary>
public sealed class GriddedModel : Medium
{
    /// <summary>What was guessed or changed when the model was read.</summary>
    private readonly IReadOnlyList<string> _notes;
    private readonly ModelAxes _axes;

    /// <summary>A sentence on the values that are no speed, or null if there are none.</summary>
    private readonly string? _defect;

    private GriddedModel(string name, Field speed, bool hasCellSize, IReadOnlyList<string> notes, ModelAxes axes)
        : base(name, (x1, x2) => Averaged(speed, x1, x2, cell: 0))
    {
        Speed = speed;
        HasCellSize = hasCellSize;
        _notes = notes;
        _axes = axes;
        _defect = ModelChecks.Defect(speed.Values);
        var finite = speed.Values.AsColumnMajorArray().Where(double.IsFinite).DefaultIfEmpty(double.NaN);
        Range = (finite.Min(), finite.Max());
        Warnings = _defect is null
            ? [.. notes, .. ModelChecks.UnitWarnings(this), .. ModelChecks.AxisWarnings(this, axes)]
            : [.. notes, $"{_defect} It cannot be simulated as it stands."];
    }

    /// <summary>The speed at the nodes, indexed [depth, lateral].</summary>
    public Field Speed { get; }

    /// <summary>Warnings that values are no speed, or that the units or the order of the axes look wrong.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>False if the cell size is not known, and 1 stands in for it.</summary>
    internal bool HasCellSize { get; }

    /// <summary>The least and the greatest of the finite values.</summary>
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
    public GriddedModel Transposed()
    {
        (double, double)? cell = HasCellSize ? (-Speed.X2.Step, Speed.X1.Step) : null;
        return From(Speed.Values.Transpose(), cell, ModelQuantity.Speed, Name, _notes, corner: Corner);
    }

    /// <summary>The size, the extent and the range of speeds, in a line.</summary>
    public override string ToString() => $"{Name}: {Description}";

    internal string Description =>
        Invariant($"{Speed.X2.Count} × {Speed.X1.Count} nodes (depth × lateral), {Extent()}, ") +
        Invariant($"speed from {Range.Min:G7} to {Range.Max:G7}");

    internal double Width => Speed.X1.End - Speed.X1.Start;

    internal double Height => Speed.X2.Start - Speed.X2.End;

    private PlaneVector Corner => new(Speed.X1.Start, Speed.X2.Start);

    private string Extent()
    {
        if (!HasCellSize) return "cell size not given";
        string size = Invariant($"{Width:G6} wide and {Height:G6} deep ")
            + Invariant($"in cells of {Speed.X1.Step:G6} by {-Speed.X2.Step:G6}");
        if (Corner == default) return size;

        // Subtracting from 0 avoids the "-0" that a minus sign would print.
        return size + Invariant($", from x = {Corner.X1:G7} and the depth {0 - Corner.X2:G7}");
    }

    /// <summary>A recovered speed as a model.</summary>
    internal static GriddedModel Of(Field speed) =>
        From(speed.Values, (speed.X1.Step, -speed.X2.Step), ModelQuantity.Speed, "the recovered medium", [],
            ModelAxes.Known, corner: new(speed.X1.Start, speed.X2.Start));

    /// <summary>The model with its lengths and speeds multiplied, and a note that says so among its warnings.</summary>
    internal GriddedModel InOtherUnits(double lengths, double speeds, string note)
    {
        (double, double)? cell = HasCellSize ? (lengths * Speed.X1.Step, -lengths * Speed.X2.Step) : null;
        return From(speeds * Speed.Values, cell, ModelQuantity.Speed, Name, [.. _notes, note], _axes, lengths * Corner);
    }

    /// <summary>A model as it was read. Its cell may be unknown, and its corner is the first node.</summary>
    internal static GriddedModel From(Matrix<double> values, (double Dx, double Dz)? cell, ModelQuantity quantity,
        string name, IReadOnlyList<string> notes, ModelAxes axes = default, PlaneVector corner = default)
    {
        Check.That(double.IsFinite(corner.Length), $"The position of the model's first node must be finite.");
        int rows = values.RowCount, columns = values.ColumnCount;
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
        {
            const string Cure = "Replace these values, or check how the file is read with 'bcm model'.";
            throw Guesses.AddedTo(_notes, new($"'{Name}' is no usable speed. {_defect} {Cure}"));
        }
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

    /// <summary>
    /// An interval on an axis, and the share of it that each node owns. A node owns the step around it, and the end
    /// nodes also own all that lies beyond them.
    /// </summary>
    private readonly struct Window
    {
        /// <summary>In steps, counted so that node i owns the part from i to i + 1.</summary>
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

        public double Share(int node)
        {
            double from = node == First ? 0 : node - _start;
            double to = node == Last ? _width : node + 1 - _start;
            return (to - from) / _width;
        }
    }
}
