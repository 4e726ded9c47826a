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
    /// <summary>
    /// The data and the trials come from different solvers, and α must outweigh the errors of both. Otherwise their
    /// difference is amplified with every round. What a larger α costs in accuracy, the rounds win back.
    /// </summary>
    private const double LeastAlpha = 1e-5;

    /// <summary>A mismatch of fewer times the scatter that noise causes is mostly that scatter.</summary>
    private const double LeastOverNoise = 3;

    /// <summary>
    /// On random smooth media the first mismatch is typically six times the result's finest detail. On those with
    /// jumps that the rounds made worse, it is about as large as that detail.
    /// </summary>
    private const double LeastOverDetail = 1.5;

    /// <summary>
    /// A guess that leaves more of the slow part of the data unexplained is not similar enough to the truth. These two
    /// limits were found on random media: smooth ones stay below the first, and noise did no harm below the second.
    /// </summary>
    private const double MostMisfitIfClean = 0.4, MostMisfitIfNoisy = 0.2;

    /// <summary>Below this part of its depth, a direct result has ripples that are no detail of the medium.</summary>
    private const double BottomOfDirectResult = 0.8;

    /// <summary>A round takes most of the ripples from the sides, so more of a corrected result is believed.</summary>
    private const double EdgeOfCorrectedResult = 0.9;

    /// <summary>The least error that the estimate claims. Solvers differ by about as much.</summary>
    private const double LeastError = 0.003;

    private readonly Procedure _procedure;
    private readonly Smoothing _smoothing;
    private readonly CancellationToken _cancellation;

    /// <summary>c₁.</summary>
    private readonly SpeedMap _direct;

    /// <summary>How far the data's noise moves a result: typically, and as a mean square around each node.</summary>
    private readonly double _typicalNoise;
    private readonly Matrix<double> _noiseSquares;

    /// <summary>Tries the method on the direct result, which is the first guess.</summary>
    public RepeatedCorrection(Solution solution, Smoothing smoothing, CancellationToken cancellation)
    {
        if (solution.Alpha < LeastAlpha) solution = solution.Procedure.Solve(solution.Gram, LeastAlpha, cancellation);
        (_procedure, _smoothing, _cancellation) = (solution.Procedure, smoothing, cancellation);
        var images = UniformSubtraction.SmoothAndSubtract(solution.Images(), smoothing, cancellation);
        _direct = images.RayMap().Differentiate();
        (First, var trial) = Try(_direct, RecoveredMedium.EdgeOfDirectResult);

        // The trials have no noise. One that is done again with noise shows what that does.
        var withNoise = Noise > 0 ? trial.WithNoise(draw: 0).Recover(smoothing, cancellation) : First.Recovered;
        _typicalNoise = TypicalDifference(First.Recovered, withNoise);
        _noiseSquares = ErrorEstimate.MeanSquare(_direct, withNoise.At, First.Recovered.At);
    }

    public Guess First { get; }

    private double Noise => _procedure.Data.MeasuredNoise.Harmful;

    /// <summary>
    /// Whether what there is to correct stands out from the finest detail of a direct result. Such detail is the trace
    /// of a jump. A trial gets that jump blurred, and so errs in another way than the method did on the data.
    /// </summary>
    public bool IsAboveDetail(SpeedMap direct)
    {
        var (speed, aperture) = (direct.Speed, direct.Aperture);
        var squares = ErrorEstimate.LostDetail(direct, _procedure);
        var believed = speed.KnownNodes()
            .Where(node => node.Row < BottomOfDirectResult * speed.X2.Count)
            .Where(node => IsInMiddle(speed.X1[node.Column]));
        double typicalSquare = believed.Select(node => squares[node.Row, node.Column]).Where(double.IsFinite).Median();
        return First.Mismatch > LeastOverDetail * Math.Sqrt(typicalSquare);

        bool IsInMiddle(double x1) =>
            Math.Abs(x1 - aperture.Center) < RecoveredMedium.EdgeOfDirectResult * aperture.HalfWidth;
    }

    /// <summary>Whether what is left to correct stands out from the noise.</summary>
    public bool IsAboveNoise(Guess guess) => guess.Mismatch > LeastOverNoise * _typicalNoise;

    /// <summary>Whether a guess is near enough to the truth for the method to err alike in both.</summary>
    public bool ExplainsData(Guess guess) =>
        guess.DataMisfit < double.Lerp(MostMisfitIfClean, MostMisfitIfNoisy, SmoothingChoice.Visibility(Noise));

    /// <summary>One round.</summary>
    public Guess Next(Guess guess)
    {
        var direct = _direct.Speed;
        var corrected = direct.Values.PointwiseMultiply((-ErrorIn(guess)).PointwiseExp());
        var map = new SpeedMap(new("speed", direct.X1, direct.X2, corrected), _direct.Aperture, _direct.ObservationTime)
        {
            FindingList = _direct.FindingList,
        };

        // Where receivers had to be filled in, the sides have an error that no round removes.
        bool isWhole = _procedure.Data.LiveLine is null;
        return Try(map, isWhole ? EdgeOfCorrectedResult : RecoveredMedium.EdgeOfDirectResult).Guess;
    }

    /// <summary>The relative error to expect at each node of a corrected speed.</summary>
    /// <remarks>
    /// Its signs are twice the change that another round would make, a sixth of the whole change, three times the
    /// scatter from noise, and the finest detail. These factors were set on random media, so that on each of them four
    /// errors in five lie within the estimate.
    /// </remarks>
    public Field EstimateError(Guess guess, double hiddenError)
    {
        var speed = guess.Speed;
        var nextChange = ErrorEstimate.MeanSquare(speed, _direct.At, guess.Recovered.At);
        var wholeChange = ErrorEstimate.MeanSquare(speed, _direct.At, speed.At);
        var detail = ErrorEstimate.LostDetail(speed, _procedure);
        var squares = 4 * nextChange + wholeChange / 36 + 9 * _noiseSquares + detail;
        return ErrorEstimate.FromMeanSquares(speed.Speed, squares, LeastError, hiddenError);
    }

    /// <summary>
    /// log D(F(c)) − log c at the nodes of the direct result, as far as it stands out from the noise.
    /// </summary>
    private Matrix<double> ErrorIn(Guess guess)
    {
        var errors = Field.From("", _direct.Speed.X1, _direct.Speed.X2,
            (x1, x2) => Math.Log(guess.Recovered.At(x1, x2) / guess.Medium.SpeedAt(x1, x2)));
        var errorSquares = ErrorEstimate.MeanSquare(_direct, guess.Recovered.At, guess.Medium.SpeedAt);

        // The trial's tube may end a little short of the data's. There the error nearby stands in.
        double nearness = 0.03 * _direct.Aperture.HalfWidth;
        var nearby = Gaussian.KnownMeans(errors, nearness, nearness);
        return errors.Values.MapIndexed((row, column, own) =>
        {
            double signal = errorSquares[row, column];
            double noise = LeastOverNoise * LeastOverNoise * _noiseSquares[row, column];
            double error = signal / (signal + noise) * (double.IsFinite(own) ? own : nearby[row, column]);
            return double.IsFinite(error) ? error : 0;
        }, Zeros.Include);
    }

    private (Guess Guess, Trial Trial) Try(SpeedMap speed, double edge)
    {
        var medium = RecoveredMedium.ForTrial(speed, edge);
        var trial = Trial.In(medium, _procedure, _cancellation);
        var recovered = trial.Recover(_smoothing, _cancellation);
        double dataMisfit = Consistency.SlowMisfit(_procedure.Data.Survey, trial.Survey, _cancellation);
        return (new(speed, medium, recovered, TypicalDifference(_direct, recovered), dataMisfit), trial);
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
