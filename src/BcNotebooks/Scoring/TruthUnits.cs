using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>A model file states no units. Many solvers keep speeds in km/s, though their positions are in metres.</summary>
internal static class TruthUnits
{
    /// <summary>The truth in the units of a result. Only a model that is off by about a factor of 1000 is changed.</summary>
    public static Medium Matching(SpeedMap result, Medium truth)
    {
        if (truth is not GriddedModel { Speed: var grid } model) return truth;
        double speeds = Thousands(Typical(result.Speed) / Typical(grid));
        if (speeds == 1) return truth;
        double lengths = Thousands((result.Speed.X1.End - result.Speed.X1.Start) / (grid.X1.End - grid.X1.Start));
        string note = Invariant($"'{model.Name}' has other units than the result. To score it, its speeds were multiplied by ")
            + Invariant($"{speeds}{(lengths == 1 ? "" : Invariant($", and its lengths by {lengths}"))}.");
        return model.InOtherUnits(lengths, speeds, note);
    }

    private static double Typical(Field speed) => speed.Values.Enumerate().Where(double.IsFinite).Median();

    private static double Thousands(double ratio) => ratio > 100 ? 1e3 : ratio < 0.01 ? 1e-3 : 1;
}
