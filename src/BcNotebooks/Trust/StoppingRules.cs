using MathNet.Numerics.Statistics;
using static BcNotebooks.RepeatedCorrection;

namespace BcNotebooks;

/// <summary>When the repeated correction stops. The rules see only the data and the trials, never the truth.</summary>
/// <param name="method">The correction that is to be stopped.</param>
/// <param name="direct">The user's direct result.</param>
internal sealed class StoppingRules(RepeatedCorrection method, SpeedMap direct)
{
    /// <summary>
    /// On random smooth media the first mismatch is typically six times the result's finest detail. On those with
    /// jumps that the rounds made worse, it is about as large as that detail.
    /// </summary>
    private const double LeastOverDetail = 1.5;

    /// <summary>
    /// A guess that leaves more of the slow part of the data unexplained is not similar enough to the truth. These two
    /// limits were found on random media. Most smooth ones meet the first, and under the second noise did no harm.
    /// </summary>
    private const double MostMisfitIfClean = 0.4, MostMisfitIfNoisy = 0.2;

    /// <summary>Deeper than this part of the map, the method's own ripples would pass for detail.</summary>
    private const double BottomOfDirectResult = 0.8;

    /// <summary>Why no round should start from this guess. Null if one should.</summary>
    public string? ReasonNotToTry(Guess guess)
    {
        if (!(guess.Mismatch > LeastOverNoise * method.TypicalScatter))
            return "what is left to correct is lost in the noise";

        // Fine detail is the trace of a jump. A trial gets that jump blurred, and so errs in another way.
        // A ring sees a jump from all sides, and there the rounds gained even so.
        bool isFirstUnderLine = direct.Ring is null && guess == method.First;
        if (isFirstUnderLine && !(guess.Mismatch > LeastOverDetail * FinestDetail()))
            return "the medium has jumps or other detail too fine for a trial to imitate";
        return null;
    }

    /// <summary>Why the next guess should not replace the best one so far. Null if it should.</summary>
    public string? ReasonNotToKeep(Guess next, Guess best)
    {
        double noisiness = SmoothingChoice.Visibility(method.Procedure.Data.MeasuredNoise.Harmful);
        if (!(next.DataMisfit < double.Lerp(MostMisfitIfClean, MostMisfitIfNoisy, noisiness)))
            return "the next guess explained too little of the data, as on rough media or in noise";
        if (!(next.Mismatch < best.Mismatch)) return "a further round did not lower the mismatch";
        return null;
    }

    /// <summary>The typical relative size of features as thin as a layer, away from the result's edges.</summary>
    private double FinestDetail()
    {
        var (speed, aperture) = (direct.Speed, direct.Aperture);
        var squares = ErrorEstimate.LostDetail(direct, method.Procedure);
        double edge = RecoveredMedium.EdgeOfDirectResult * aperture.HalfWidth;
        var inside = speed.KnownNodes()
            .Where(node => node.Row < BottomOfDirectResult * speed.X2.Count)
            .Where(node => Math.Abs(speed.X1[node.Column] - aperture.Center) < edge);
        return Math.Sqrt(inside.Select(node => squares[node.Row, node.Column]).Where(double.IsFinite).Median());
    }
}
