using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>Finds what is wrong with a gridded model, and what only looks wrong.</summary>
internal static class ModelChecks
{
    /// <summary>The count and the first position of the values that are no speed; null if there are none.</summary>
    public static string? Defect(Matrix<double> speeds)
    {
        int zeros = 0, negative = 0, other = 0;
        var first = (Row: int.MaxValue, Column: 0);
        double[] values = speeds.AsColumnMajorArray();
        for (int at = 0; at < values.Length; at++)
        {
            if (values[at] is > 0 and <= double.MaxValue) continue;
            if (!double.IsFinite(values[at])) other++;
            else if (values[at] == 0) zeros++;
            else negative++;
            if (at % speeds.RowCount < first.Row) first = (at % speeds.RowCount, at / speeds.RowCount);
        }
        int count = zeros + negative + other;
        if (count == 0) return null;
        return Invariant($"{count} of its {values.Length} values {(count == 1 ? "is" : "are")} not positive and finite ")
            + Invariant($"({zeros} zero, {negative} negative, {other} NaN or infinite), ")
            + Invariant($"the first at [{first.Row}, {first.Column}] ([depth, lateral], counted from 0).");
    }

    /// <summary>The signs of mixed units and swapped axes. They are guesses, made for the Earth, and change nothing.</summary>
    /// <param name="model">The model.</param>
    /// <param name="axes">How sure its reader is of the axes.</param>
    public static IEnumerable<string> Doubts(GriddedModel model, ModelAxes axes)
    {
        var values = model.Speed.Values;
        var (slowest, fastest) = model.Range;
        double cell = model.Speed.X1.Step, height = -model.Speed.X2.Step;
        if (fastest < 0.01)
            yield return Invariant($"The largest speed is only {fastest:G3}. ")
                + $"If the values are slowness or density, say so with {Argument.Quantity}.";
        else if (model.HasCellSize && fastest < 20 && cell >= 1)
            yield return Invariant($"Speeds up to {fastest:G3} look like km/s, but cells of {cell:G4} look like metres. ")
                + $"If so, times come out 1000 times too long. Give {Argument.ModelFactor.With(1000)} for m/s, "
                + $"or {UseCells(1e-3 * cell, 1e-3 * height)}";
        else if (model.HasCellSize && slowest > 100 && cell is >= 0.001 and <= 0.1)
            yield return Invariant($"Speeds from {slowest:G4} look like m/s, but cells of {cell:G4} may be kilometres. ")
                + $"If so, times come out 1000 times too short: {UseCells(1e3 * cell, 1e3 * height)}";
        else if (cell > 200 * height)
            yield return Invariant($"Cells of {cell:G4} by {height:G4} may be in metres and kilometres. ")
                + $"If so, {UseCells(cell, height * 1e3)}";
        if (fastest > 100 * slowest)
            yield return Invariant($"The speeds run from {slowest:G3} to {fastest:G3}. ")
                + "Look for mixed units, or a mark for missing values.";

        if (axes == ModelAxes.Known) yield break;
        bool scrambled = axes == ModelAxes.MayBeScrambled;
        double withDepth = (values.RowSums() / values.ColumnCount).PopulationStandardDeviation();
        double sideways = (values.ColumnSums() / values.RowCount).PopulationStandardDeviation();
        if (sideways > 2 * withDepth + 0.01 * slowest)
            yield return "The speed changes more from side to side than with depth. " + (scrambled
                ? $"If the values lie row by row, give {Argument.RawOrder.With(RawOrder.Rows)}."
                : $"If the axes are swapped, use {Argument.Transpose}.");
        else if (!scrambled && model.Width < model.Height / 2 && sideways > withDepth / 2)
            yield return $"The model is much deeper than wide. If the axes are swapped, use {Argument.Transpose}.";

        // Both sizes are named, since the file or the user may have given the other.
        static string UseCells(double dx, double dz) =>
            $"use one unit of length, as with {Argument.Together((Argument.Dx, dx), (Argument.Dz, dz))}.";
    }
}
