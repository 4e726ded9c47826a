using static BcNotebooks.RepeatedCorrection;

namespace BcNotebooks;

/// <summary>From the best guess of the repeated correction to the speed that the user gets.</summary>
internal static class CorrectedMap
{
    /// <summary>The least error that the estimate claims. Solvers differ by about as much.</summary>
    private const double LeastError = 0.003;

    /// <summary>Where the error estimate is this large, the result is halfway back to the direct speed.</summary>
    private const double RunawayError = 0.5;

    /// <summary>The corrected speed, with its error estimate.</summary>
    /// <remarks>
    /// At the bottom of the tube the method hardly sees the medium. There the rounds may not settle, and the speed
    /// can run far from the truth. The error estimate is then very large, so where it is, we keep the direct speed.
    /// </remarks>
    public static SpeedMap Of(RepeatedCorrection method, Guess best, SpeedMap direct, double hiddenError)
    {
        var speed = best.Speed.Speed;
        var estimate = ErrorEstimate.FromMeanSquares(best.Speed, ErrorSquares(method, best), LeastError, hiddenError);
        var faded = speed.Values.MapIndexed((row, column, corrected) =>
        {
            double uncorrected = direct.At(speed.X1[column], speed.X2[row]);

            // The fourth power keeps the share near 1 until the estimate comes close to the runaway error.
            double share = 1 / (1 + Math.Pow(estimate.Values[row, column] / RunawayError, 4));
            return double.IsNaN(uncorrected) ? corrected : double.Lerp(uncorrected, corrected, share);
        });
        return method.MapOf(faded).WithErrorEstimate(_ => estimate);
    }

    /// <summary>The squares of four signs of error, added up at each node.</summary>
    /// <remarks>
    /// The signs are the change that another round would make, the whole change so far, the scatter from noise, and the
    /// finest detail. Their factors were set on random media, so that on each of them four errors in five lie within
    /// the estimate.
    /// </remarks>
    private static Matrix<double> ErrorSquares(RepeatedCorrection method, Guess guess)
    {
        const double NextFactor = 2, WholeDivisor = 6, ScatterFactor = 3;
        var nextChange = ErrorEstimate.MeanSquare(guess.Speed, method.FromData.At, guess.Recovered.At);
        var wholeChange = ErrorEstimate.MeanSquare(guess.Speed, method.FromData.At, guess.Speed.At);
        var detail = ErrorEstimate.LostDetail(guess.Speed, method.Procedure);
        return NextFactor * NextFactor * nextChange
            + wholeChange / (WholeDivisor * WholeDivisor)
            + ScatterFactor * ScatterFactor * method.ScatterSquares
            + detail;
    }
}
