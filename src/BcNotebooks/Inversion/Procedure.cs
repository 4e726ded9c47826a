namespace BcNotebooks;

/// <summary>
/// The paper's procedure (section 4.1) as the user has run it so far: on which data, and with which solver and α.
/// A solution and its images carry this, so that later steps can suit their choices to it, and can run it again.
/// </summary>
internal sealed class Procedure(PreparedSurvey data, double alpha)
{
    public PreparedSurvey Data => data;

    public double Alpha => alpha;

    /// <summary>The depth of the boundary in the frame in which results are given.</summary>
    public double LineDepth => data.Measured.LineDepth;

    /// <summary>The user's solver. Null stands for Tikhonov's.</summary>
    public Regulariser? Regulariser { get; init; }

    /// <summary>Whether the user gave the coefficients as numbers, so that their solver is not known.</summary>
    public bool HasOwnNumbers { get; init; }

    /// <summary>The same solver on any system, with any α.</summary>
    public Solution Solve(GramSystem gram, double otherAlpha, CancellationToken cancellation) =>
        Regulariser is null ? gram.Solve(otherAlpha, cancellation) : Regulariser.Solve(gram, otherAlpha, cancellation);
}
