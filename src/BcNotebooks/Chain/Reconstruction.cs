namespace BcNotebooks;

/// <summary>The whole chain of steps in one call, with every step kept for inspection.</summary>
public sealed class Reconstruction
{
    private readonly Deferred<SecondOpinion?> _opinion;
    private readonly Deferred<ErrorEstimate> _estimate;
    private readonly CancellationToken _cancellation;

    private Reconstruction(Solution solution, Smoothing? smoothing, CancellationToken cancellation)
    {
        Solution = solution;
        RawImages = solution.Images();
        Images = UniformSubtraction.SmoothAndSubtract(RawImages, smoothing ?? Smoothing.Default, cancellation);
        Rays = Images.RayMap();
        var speed = Rays.Differentiate();

        List<Finding> findings = [.. Preparation.FindingList, .. solution.FindingList, .. speed.FindingList];
        if (!findings.HasFault && Consistency.OfSolve(solution, Rays, cancellation) is { } fault) findings.Add(fault);
        if (Survey.Conversion is { IsChecked: false } notChecked) findings.Add(notChecked.Unchecked);
        FindingsOfSteps = [.. findings];
        _cancellation = cancellation;

        // A fault that was left in the records would mislead a fit of them too.
        bool isChecked = Survey.Conversion is { IsChecked: true } && !Survey.FindingList.HasFault;
        _opinion = new(token => isChecked ? new(speed, BriefFit.Of(Survey, token), token) : null);
        _estimate = new(token => ErrorEstimate.WithinLimits(speed, limited => EstimateFor(speed, limited), token));
        Speed = speed.WithErrorEstimate(token => _estimate.Get(token).Errors);
    }

    /// <summary>The boundary data, as they were given.</summary>
    public Survey Survey => Gram.Survey;

    /// <summary>What was found in the data and changed.</summary>
    public PreparedSurvey Preparation => Gram.Preparation;

    /// <summary>The Gram matrix and the harmonic products.</summary>
    public GramSystem Gram => Solution.Gram;

    /// <summary>The regularised solve.</summary>
    public Solution Solution { get; }

    /// <summary>The images as the amplitude formula gives them.</summary>
    public Images RawImages { get; }

    /// <summary>The smoothed images.</summary>
    public Images Images { get; }

    /// <summary>The recovered rays, <c>Images.RayMap()</c>.</summary>
    public RayMap Rays { get; }

    /// <summary>Whether the smoothing subtracted the error that the method makes in a uniform medium.</summary>
    public bool IsBiasCorrected => Images.Smoothing!.Subtraction > 0;

    /// <summary>The recovered speed, with an estimate of its error.</summary>
    public SpeedMap Speed { get; }

    /// <summary>
    /// For a survey that was converted from shot records: the result beside a brief fit of their traces. Like the error
    /// estimate, it is worked out when it is first needed. Null for any other survey, and if that check is skipped.
    /// </summary>
    public SecondOpinion? SecondOpinion => _opinion.Get(_cancellation);

    /// <summary>The warnings of all steps, and those of the checks behind the error estimate.</summary>
    /// <remarks>
    /// Unless <see cref="EstimateError"/> has been called, those checks are made now. The token that was given to
    /// <c>From</c> cancels them, and a warning then says that the result is unchecked.
    /// </remarks>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            try
            {
                return FindingsOfSteps.Concat(_estimate.Get(_cancellation).Findings).Warnings;
            }
            catch (OperationCanceledException) when (_cancellation.IsCancellationRequested)
            {
                const string Unchecked = "The result has not been checked against the data, since that was cancelled.";
                return FindingsOfSteps.Append(Finding.Caution(Unchecked)).Warnings;
            }
        }
    }

    /// <summary>What the preparation and the steps have found. None of it needs a simulation.</summary>
    internal IReadOnlyList<Finding> FindingsOfSteps { get; }

    /// <summary>
    /// Recovers the speed from a survey by all the steps of the method, and keeps each. The speed is in the units of
    /// the survey. What is not given is chosen from the data.
    /// </summary>
    /// <param name="survey">The boundary data.</param>
    /// <param name="alpha">The regularisation, a pure number; see <see cref="Tikhonov.Solve"/>.</param>
    /// <param name="smoothing">The smoothing of the images; <see cref="Smoothing.Default"/> unless given.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var result = Reconstruction.From(survey);</code></example>
    /// <seealso href="docs/method.md#from-formula-to-code">The steps of the method</seealso>
    public static Reconstruction From(Survey survey, double? alpha = null, Smoothing? smoothing = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        new WorkStatus("Inverting", 0, "Gram matrix").SendTo(progress);
        var gram = GramSystem.From(survey, cancellation);
        new WorkStatus("Inverting", 0.4, "regularised solve").SendTo(progress);
        var reconstruction = From(gram.Solve(alpha, cancellation), smoothing, cancellation);
        new WorkStatus("Inverting", 1).SendTo(progress);
        return reconstruction;
    }

    /// <summary>The remaining steps, from a solution that you have already.</summary>
    public static Reconstruction From(
        Solution solution, Smoothing? smoothing = null, CancellationToken cancellation = default) =>
        new(solution, smoothing, cancellation);

    /// <summary>
    /// Works out the error estimate now, with progress and a way to cancel. It takes about as long as simulating the
    /// survey and inverting it. After that, the estimate of <see cref="Speed"/> and the <see cref="Warnings"/> are at
    /// hand.
    /// </summary>
    public Field EstimateError(IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        new WorkStatus("Estimating the error", 0).SendTo(progress);
        var errors = _estimate.Get(cancellation).Errors;
        new WorkStatus("Estimating the error", 1).SendTo(progress);
        return errors;
    }

    /// <summary>The second opinion behind the error estimate. It is also null if a limit has stopped it.</summary>
    internal SecondOpinion? FinishedOpinion
    {
        get
        {
            _estimate.Get(_cancellation);
            return _opinion.IsKnown ? _opinion.Get() : null;
        }
    }

    internal SecondOpinion? SecondOpinionOf(CancellationToken cancellation) => _opinion.Get(cancellation);

    private ErrorEstimate EstimateFor(SpeedMap speed, CancellationToken cancellation)
    {
        // A result this far from the second opinion is wild. A trial in it would take long, and could add nothing.
        const double WildDistance = 0.25;
        var opinion = _opinion.Get(cancellation);
        var own = opinion is { Distance: > WildDistance }
            ? new(ErrorEstimate.Unknown(speed.Speed), [])
            : ErrorEstimate.Of(speed, RawImages, Images.Smoothing!, FindingsOfSteps, cancellation);
        return opinion is null ? own : new(opinion.Widened(own.Errors, speed), [opinion.Finding, .. own.Findings]);
    }
}
