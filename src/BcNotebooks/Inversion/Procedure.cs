namespace BcNotebooks;

/// <summary>
/// The paper's procedure (section 4.1) as the user has run it so far: on which data, and with which solver and α.
/// A solution and its images carry this record. The smoothing reads α and the level of the noise from it, and the
/// trials of the method use it to repeat the same solve on a known medium.
/// </summary>
internal sealed class Procedure(PreparedSurvey data, double alpha)
{
    public PreparedSurvey Data => data;

    public double Alpha => alpha;

    /// <summary>How far the line of the survey lies below x² = 0, as a line of shots under water does.</summary>
    public double LineDepth => data.Measured.LineDepth;

    /// <summary>The user's own solver, or null if <see cref="Tikhonov"/> made the solution.</summary>
    public Regulariser? Regulariser { get; init; }

    /// <summary>Whether the user gave the coefficients as numbers, so that their solver is not known.</summary>
    public bool HasOwnNumbers { get; init; }

    /// <summary>Runs the same solver on another system, or with another α.</summary>
    public Solution Solve(GramSystem gram, double otherAlpha, CancellationToken cancellation) =>
        Regulariser is null ? gram.Solve(otherAlpha, cancellation) : Regulariser.Solve(gram, otherAlpha, cancellation);
}
