using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The error to expect of a direct result, found by trying the method on that result. The recovered speed is taken for
/// the truth, surveyed again with the same controls and as much noise, and recovered with the same settings. The error
/// made there is known, and the real one is like it.
/// </summary>
/// <remarks>
/// The trial is easier than the truth was, so allowances are added. Their factors were set on 60 random smooth media,
/// the presets and the reference surveys, so that on each of them four errors in five lie within the estimate.
/// </remarks>
/// <param name="Errors">
/// The relative error to expect at each node, as a fraction. It is 1 or more where nothing is known.
/// </param>
/// <param name="Findings">What the trial has shown about the data, or why there was none.</param>
internal sealed record ErrorEstimate(Field Errors, IReadOnlyList<Finding> Findings)
{
    /// <summary>Noise moves the result in a few broad patterns, and one draw can miss them.</summary>
    public const int NoisyDraws = 3;

    /// <summary>
    /// A smaller error can come from a feature too faint to show in the result, which no trial can find.
    /// </summary>
    private const double LeastError = 0.01;

    /// <summary>Squares of errors are averaged over these parts of L, across and down.</summary>
    private const double AveragingAcross = 0.05, AveragingDown = 0.03;

    /// <summary>Makes the trial, unless the data are known to have a fault.</summary>
    /// <param name="result">The recovered speed.</param>
    /// <param name="raw">The raw images that it comes from.</param>
    /// <param name="smoothing">The smoothing that was chosen for them.</param>
    /// <param name="known">All that was found before.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ErrorEstimate Of(
        SpeedMap result, Images raw, Smoothing smoothing, IReadOnlyList<Finding> known, CancellationToken cancellation)
    {
        if (known.HasFault) return new(Unknown(result.Speed), []);
        var medium = RecoveredMedium.ForTrial(result);
        var procedure = raw.Procedure!;
        var trial = Trial.In(medium, procedure, cancellation);
        if (Consistency.OfTrial(procedure, trial.Survey, cancellation) is { } fault)
            return new(Unknown(result.Speed), [fault]);

        int draws = procedure.Data.MeasuredNoise.Harmful > 0 ? NoisyDraws : 1;
        var trialErrors = Enumerable.Range(0, draws)
            .Select(draw => trial.WithNoise(draw, cancellation).Recover(smoothing, cancellation))
            .Select(recovered => MeanSquare(result, recovered.At, medium.SpeedAt))
            .Aggregate((sum, errors) => sum + errors) / draws;

        // The trial cannot lose what its medium already lacks: thin detail, and what noise made us smooth away.
        var lost = LostDetail(result, procedure) + LostToNoise(result, raw, smoothing, cancellation);
        return new(FromMeanSquares(result, trialErrors + lost, LeastError, known.HiddenError), []);
    }

    /// <summary>
    /// Works out an estimate, unless that is refused as too large or outruns the time limit. The work on a wild result
    /// is hard to forecast, so here the limit also ends work that has started.
    /// </summary>
    public static ErrorEstimate WithinLimits(
        SpeedMap result, Func<CancellationToken, ErrorEstimate> estimate, CancellationToken cancellation)
    {
        // A timer cannot be set for much more than a month.
        const int MostMinutes = 30 * 24 * 60;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(TimeSpan.FromMinutes(Math.Min(Limits.Minutes, MostMinutes)));
        try
        {
            return estimate(limit.Token);
        }
        catch (InputException refusal)
        {
            return NotEstimated($"the trial of the result was refused. {refusal.Message}");
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            return NotEstimated(
                Invariant($"that took over {Limits.Minutes:G3} minutes. Raise the limit with {Argument.MaxMinutes}."));
        }

        ErrorEstimate NotEstimated(string reason) => new(Unknown(result.Speed),
            [Finding.Caution($"The error could not be estimated, because {reason}", hiddenError: 1)]);
    }

    /// <summary>The estimate that claims nothing: 100 % wherever there is a speed.</summary>
    public static Field Unknown(Field speed) => speed.Map("error estimate", value => double.IsNaN(value) ? value : 1);

    /// <summary>The mean square of the relative difference of two speeds, around each node of a map.</summary>
    public static Matrix<double> MeanSquare(
        SpeedMap map, Func<double, double, double> a, Func<double, double, double> b)
    {
        var squares = Field.From("", map.Speed.X1, map.Speed.X2,
            (x1, x2) => Math.Min(1, Math.Pow(Math.Log(a(x1, x2) / b(x1, x2)), 2)));
        return Averaged(squares, map);
    }

    /// <summary>Averages the squares of errors over the neighbourhood of each node.</summary>
    public static Matrix<double> Averaged(Field squares, SpeedMap map) =>
        Gaussian.KnownMeans(squares, AveragingAcross * map.Size, AveragingDown * map.Size);

    /// <summary>Turns the errors that trials have shown into those that the real result may have.</summary>
    /// <param name="map">The result.</param>
    /// <param name="squares">The mean squares of the errors at its nodes.</param>
    /// <param name="least">The least error to claim.</param>
    /// <param name="hiddenError">The error at the bottom that no trial can show; see <see cref="Finding"/>.</param>
    public static Field FromMeanSquares(SpeedMap map, Matrix<double> squares, double least, double hiddenError)
    {
        var speed = map.Speed;
        var sizes = squares.MapIndexed(
            (row, column, square) => DepthFactor(map.RelativeDepth(row, column)) * Math.Sqrt(square));

        // The trial's error has its zeros in other places than the real one, so its typical size is added everywhere.
        var inTube = speed.KnownNodes().Select(node => sizes.At(node.Row, node.Column));
        double typical = inTube.Where(double.IsFinite).Median();
        return new("error estimate", speed.X1, speed.X2, speed.Values.MapIndexed((row, column, value) =>
        {
            if (double.IsNaN(value)) return value;
            double unseen = least + hiddenError * Math.Sqrt(map.RelativeDepth(row, column));
            return double.MinNumber(1, Math.Max(unseen, double.Hypot(sizes.At(row, column), typical)));
        }));
    }

    /// <summary>The mean square of the detail that is as thin as a layer of the method, at its true size.</summary>
    /// <remarks>
    /// The detail is what an average over a layer takes away. Taking the detail of that once more leaves out the
    /// curvature of a smooth medium.
    /// </remarks>
    public static Matrix<double> LostDetail(SpeedMap result, Procedure procedure)
    {
        // Such detail shows in the result at about a third of its size.
        const double Weakening = 3;
        var speed = result.Speed;
        double depth = result.Ring?.Radius ?? speed.X2.Start - speed.X2.End;
        double layer = depth / procedure.Data.Survey.Shifts;

        // The layers of a ring lie at every angle, so the average is shared between the two axes.
        var (across, down) = result.Ring is null ? (0, layer) : (layer / Math.Sqrt(2), layer / Math.Sqrt(2));
        return Weakening * Weakening * MeanSquare(result, Detail(Detail(speed)).At, (_, _) => 1);

        Field Detail(Field field) =>
            new("", speed.X1, speed.X2, field.Values.PointwiseDivide(Gaussian.KnownMeans(field, across, down)));
    }

    /// <summary>
    /// The mean square of what was smoothed away because of noise. A narrower smoothing brings back a part of it.
    /// </summary>
    private static Matrix<double> LostToNoise(
        SpeedMap result, Images raw, Smoothing smoothing, CancellationToken cancellation)
    {
        const double MostNarrowing = 0.3, Weight = 2;
        double factor = 1 - MostNarrowing * SmoothingChoice.Visibility(raw.Procedure!.Data.MeasuredNoise.Harmful);
        var sharper = UniformSubtraction.SmoothAndSubtract(raw, smoothing.WithWidthTimes(factor), cancellation);
        return Weight * MeanSquare(result, sharper.RayMap().Differentiate().At, result.At);
    }

    /// <summary>
    /// The result is blurred, and so easier to recover than the truth was: the deeper, the more. So the trial's error
    /// is multiplied by 1 + 8 z³, at the relative depth z.
    /// </summary>
    private static double DepthFactor(double relativeDepth) => 1 + 8 * Math.Pow(relativeDepth, 3);
}
