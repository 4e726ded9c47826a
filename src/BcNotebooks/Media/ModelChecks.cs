using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>Finds what is wrong with a gridded model, and what only looks wrong.</summary>
internal static class ModelChecks
{
    // The warnings are guesses, made for models of the Earth, and change nothing. These bounds are generous ones.

    /// <summary>Below this a value is too small for a speed even in km/s, but fits a slowness in s/m.</summary>
    private const double LeastSpeed = 0.01;

    /// <summary>Speeds below the first look like km/s, and speeds above the second like m/s.</summary>
    private const double MostKilometresPerSecond = 20, LeastMetresPerSecond = 100;

    /// <summary>Cells of 1 m to 100 m, given in kilometres.</summary>
    private const double LeastCellInKilometres = 0.001, MostCellInKilometres = 0.1;

    /// <summary>The largest likely ratios of a cell's width to its height, and of one speed to another.</summary>
    private const double MostCellAspect = 200, MostContrast = 100;

    private const double MetresPerKilometre = 1000, KilometresPerMetre = 1 / MetresPerKilometre;

    /// <summary>The count and the first position of the values that are no speed; null if there are none.</summary>
    public static string? Defect(Matrix<double> speeds)
    {
        int zeros = 0, negative = 0, notFinite = 0;
        var first = (Row: int.MaxValue, Column: 0);
        double[] values = speeds.AsColumnMajorArray();
        for (int at = 0; at < values.Length; at++)
        {
            if (Medium.IsSpeed(values[at])) continue;
            if (!double.IsFinite(values[at])) notFinite++;
            else if (values[at] == 0) zeros++;
            else negative++;
            if (at % speeds.RowCount < first.Row) first = (at % speeds.RowCount, at / speeds.RowCount);
        }
        int count = zeros + negative + notFinite;
        if (count == 0) return null;
        string verb = count == 1 ? "is" : "are";
        return Invariant($"{count} of its {values.Length} values {verb} not positive and finite ")
            + Invariant($"({zeros} zero, {negative} negative, {notFinite} NaN or infinite), ")
            + Invariant($"the first at [{first.Row}, {first.Column}] ([depth, lateral], counted from 0).");
    }

    /// <summary>Warns of signs that the speeds and the cells are in units that do not go together.</summary>
    public static IEnumerable<string> UnitWarnings(GriddedModel model)
    {
        var (slowest, fastest) = model.Range;
        double dx = model.Speed.X1.Step, dz = -model.Speed.X2.Step;
        bool cellsLookLikeMetres = model.HasCellSize && dx >= 1;
        bool cellsLookLikeKilometres = model.HasCellSize && dx is >= LeastCellInKilometres and <= MostCellInKilometres;
        if (fastest < LeastSpeed)
            yield return Invariant($"The largest speed is only {fastest:G3}. ")
                + $"If the values are slowness or density, say so with {Argument.Quantity}.";
        else if (fastest < MostKilometresPerSecond && cellsLookLikeMetres)
            yield return Invariant($"Speeds up to {fastest:G3} look like km/s, but cells of {dx:G4} look like metres. ")
                + $"If so, times come out 1000 times too long. Give {Argument.ModelFactor.With(1000)} for m/s, "
                + $"or {UseCells(KilometresPerMetre * dx, KilometresPerMetre * dz)}";
        else if (slowest > LeastMetresPerSecond && cellsLookLikeKilometres)
            yield return Invariant($"Speeds from {slowest:G4} look like m/s, but cells of {dx:G4} may be kilometres. ")
                + "If so, times come out 1000 times too short: "
                + UseCells(MetresPerKilometre * dx, MetresPerKilometre * dz);
        else if (dx > MostCellAspect * dz)
            yield return Invariant($"Cells of {dx:G4} by {dz:G4} may be in metres and kilometres. ")
                + $"If so, {UseCells(dx, MetresPerKilometre * dz)}";
        if (fastest > MostContrast * slowest)
            yield return Invariant($"The speeds run from {slowest:G3} to {fastest:G3}. ")
                + "Look for mixed units, or a mark for missing values.";

        // Both sizes are named, since the file or the user may have given the other.
        static string UseCells(double dx, double dz) =>
            $"use one unit of length, as with {Argument.Together((Argument.Dx, dx), (Argument.Dz, dz))}.";
    }

    /// <summary>Warns of signs that the axes are mixed up. Most models are wide, and vary mainly with depth.</summary>
    public static IEnumerable<string> AxisWarnings(GriddedModel model, ModelAxes axes)
    {
        if (axes == ModelAxes.Known) yield break;
        bool mayBeScrambled = axes == ModelAxes.MayBeScrambled;
        string cure = mayBeScrambled
            ? $"If the values lie row by row, give {Argument.RawOrder.With(RawOrder.Rows)}."
            : $"If the axes are swapped, use {Argument.Transpose}.";

        // A variation below this part of the slowest speed is no sign of anything.
        const double Slight = 0.01;
        var values = model.Speed.Values;
        double withDepth = (values.RowSums() / values.ColumnCount).PopulationStandardDeviation();
        double sideways = (values.ColumnSums() / values.RowCount).PopulationStandardDeviation();
        if (sideways > 2 * withDepth + Slight * model.Range.Min)
            yield return $"The speed changes more from side to side than with depth. {cure}";
        else if (!mayBeScrambled && model.Width < model.Height / 2 && sideways > withDepth / 2)
            yield return $"The model is much deeper than wide. {cure}";
    }
}
