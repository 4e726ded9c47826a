using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Brings a true model to the units of a result. A model file states no units, and many solvers keep speeds in km/s
/// though their positions are in metres.
/// </summary>
internal static class TruthUnits
{
    /// <summary>No error of a result is as large as this factor, so it must come from the prefix "kilo".</summary>
    private const double OtherUnit = 100;

    /// <summary>The truth in the units of the result. It is changed only if its speeds have another unit.</summary>
    public static Medium Matching(SpeedMap result, Medium truth)
    {
        if (truth is not GriddedModel model) return truth;
        double speedFactor = UnitFactor(MedianOf(result.Speed) / MedianOf(model.Speed));
        if (speedFactor == 1) return truth;
        double lengthFactor = UnitFactor(WidthOf(result.Speed) / WidthOf(model.Speed));
        string lengths = lengthFactor == 1 ? "" : Invariant($", and its lengths by {lengthFactor}");
        string note = $"'{model.Name}' has other units than the result. "
            + Invariant($"To score it, its speeds were multiplied by {speedFactor}{lengths}.");
        return model.InOtherUnits(lengthFactor, speedFactor, note);
    }

    private static double MedianOf(Field speed) => speed.Values.Enumerate().Where(double.IsFinite).Median();

    private static double WidthOf(Field speed) => speed.X1.End - speed.X1.Start;

    private static double UnitFactor(double ratio) => ratio switch
    {
        > OtherUnit => 1e3,
        < 1 / OtherUnit => 1e-3,
        _ => 1,
    };
}
