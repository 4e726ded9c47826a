using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The method's error is nearly the same in similar media. So we find it in a medium that we know, our best guess, and
/// take it off the direct result. That gives a better guess, and the round can be repeated.
/// </summary>
/// <remarks>
/// Let F be the survey of a medium, D the direct method, and c₁ = D(data). A round takes the guess c to
///
///     log c₁ − (log D(F(c)) − log c).
///
/// The true speed is a fixed point, since for it D(F(c)) = c₁.
/// </remarks>
internal sealed class RepeatedCorrection
{
    /// <summary>A difference counts only if it is this many times the scatter that noise causes.</summary>
    public const double LeastOverNoise = 3;

    /// <summary>
    /// The data and the trials come from different solvers, and α must outweigh the errors of both. Otherwise their
    /// difference is amplified with every round. What a larger α costs in accuracy, the rounds win back.
    /// </summary>
    private const double LeastAlpha = 1e-5;

    /// <summary>A round takes most of the ripples from the sides, so more of a corrected result is believed.</summary>
    private const double EdgeOfCorrectedResult = 0.9;

    /// <summary>The distance, as a part of L, over which an error stands in for one that is not known.</summary>
    private const double Nearness = 0.03;

    private readonly Smoothing _smoothing;
    private readonly CancellationToken _cancellation;

    /// <summary>Tries the method on the direct result, which is the first guess.</summary>
    public RepeatedCorrection(Solution solution, Smoothing smoothing, CancellationToken cancellation)
    {
        if (solution.Alpha < LeastAlpha) solution = solution.Procedure.Solve(solution.Gram, LeastAlpha, cancellation);
        (Procedure, _smoothing, _cancellation) = (solution.Procedure, smoothing, cancellation);
        var images = UniformSubtraction.SmoothAndSubtract(solution.Images(), smoothing, cancellation);
        FromData = images.RayMap().Differentiate();
        (First, var trial) = Try(FromData, RecoveredMedium.EdgeOfDirectResult);

        // The trials have no noise. One that is done again with noise shows what that does.
        var withNoise = Procedure.Data.MeasuredNoise.Harmful > 0
            ? trial.WithNoise(draw: 0, cancellation).Recover(smoothing, cancellation)
            : First.Recovered;
        TypicalScatter = TypicalDifference(First.Recovered, withNoise);
        ScatterSquares = ErrorEstimate.MeanSquare(FromData, withNoise.At, First.Recovered.At);
    }

    /// <summary>The steps of the direct method D.</summary>
    public Procedure Procedure { get; }

    /// <summary>The direct result c₁ = D(data).</summary>
    public SpeedMap FromData { get; }

    /// <summary>The first guess, which is c₁ itself.</summary>
    public Guess First { get; }

    /// <summary>The typical relative change of a result that the data's noise causes.</summary>
    public double TypicalScatter { get; }

    /// <summary>The mean square of that change around each node.</summary>
    public Matrix<double> ScatterSquares { get; }

    /// <summary>Makes one round, and gives the next guess with its trial.</summary>
    public Guess Next(Guess guess)
    {
        var corrected = FromData.Speed.Values.PointwiseMultiply((-ErrorIn(guess)).PointwiseExp());

        // Where receivers had to be filled in, the sides have an error that no round removes.
        bool isWhole = Procedure.Data.LiveLine is null;
        return Try(MapOf(corrected), isWhole ? EdgeOfCorrectedResult : RecoveredMedium.EdgeOfDirectResult).Guess;
    }

    /// <summary>A map with other speeds at the nodes of c₁.</summary>
    public SpeedMap MapOf(Matrix<double> speeds) =>
        FromData.WithSpeed(new("speed", FromData.Speed.X1, FromData.Speed.X2, speeds));

    /// <summary>log D(F(c)) − log c at the nodes of c₁, as far as it stands out from the noise.</summary>
    private Matrix<double> ErrorIn(Guess guess)
    {
        var errors = Field.From("", FromData.Speed.X1, FromData.Speed.X2,
            (x1, x2) => Math.Log(guess.Recovered.At(x1, x2) / guess.Medium.SpeedAt(x1, x2)));
        var errorSquares = ErrorEstimate.MeanSquare(FromData, guess.Recovered.At, guess.Medium.SpeedAt);

        // The trial's tube may end a little short of the data's. There the error nearby stands in.
        var nearby = Gaussian.KnownMeans(errors, Nearness * FromData.Size, Nearness * FromData.Size);
        return errors.Values.MapIndexed((row, column, own) =>
        {
            double signal = errorSquares[row, column];
            double noise = LeastOverNoise * LeastOverNoise * ScatterSquares[row, column];
            double seen = double.IsFinite(own) ? own : nearby[row, column];
            double error = signal / (signal + noise) * seen;
            return double.IsFinite(error) ? Share(row, column) * error : 0;
        }, Zeros.Include);

        // Where the rays of a ring meet, the least change of the medium moves the error, and the rounds do not settle.
        // So the correction fades out around the inner edge of the core, from 1.25 to 0.75 times its radius.
        double Share(int row, int column) => FromData.Ring is null
            ? 1
            : Ramp.At(2 * (1 - FromData.RelativeDepth(row, column)) / Bath.InnerEdgeOfCore - 1.5);
    }

    private (Guess Guess, Trial Trial) Try(SpeedMap speed, double edge)
    {
        var medium = RecoveredMedium.ForTrial(speed, edge);
        var trial = Trial.In(medium, Procedure, _cancellation);
        var recovered = trial.Recover(_smoothing, _cancellation);
        double dataMisfit = Consistency.SlowMisfit(Procedure.Data.Survey, trial.Survey, _cancellation);
        return (new(speed, medium, recovered, TypicalDifference(FromData, recovered), dataMisfit), trial);
    }

    /// <summary>The median of |log(a / b)| over the nodes of the first map at which both are known.</summary>
    private static double TypicalDifference(SpeedMap a, SpeedMap b)
    {
        var differences = Field.From("", a.Speed.X1, a.Speed.X2,
            (x1, x2) => Math.Abs(Math.Log(a.At(x1, x2) / b.At(x1, x2))));
        return differences.Values.Enumerate().Where(double.IsFinite).Median();
    }

    /// <summary>A guess at the speed, and what its trial has shown.</summary>
    /// <param name="Speed">The guess in the tube.</param>
    /// <param name="Medium">The guess c as it was surveyed, continued beyond the tube.</param>
    /// <param name="Recovered">D(F(c)).</param>
    /// <param name="Mismatch">The typical relative difference between D(F(c)) and c₁.</param>
    /// <param name="DataMisfit">The part of the slow data that F(c) leaves unexplained.</param>
    internal sealed record Guess(SpeedMap Speed, Medium Medium, SpeedMap Recovered, double Mismatch, double DataMisfit);
}
