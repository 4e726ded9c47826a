using System.Text.Json.Serialization;

namespace BcNotebooks;

/// <summary>A band of frequencies in which an experiment can be fitted.</summary>
/// <param name="FilterWidth">The standard deviation of the Gaussian low-pass filter, as a time.</param>
/// <param name="SolverError">The misfit that our solver leaves in it on the true medium. A closer fit would fit that.</param>
/// <param name="IsNeeded">Whether the data say so much in it that it is fitted even if noise explains its misfit.</param>
internal sealed record FitBand(double FilterWidth, double SolverError, bool IsNeeded)
{
    /// <summary>Each round learns the curvature anew, so under a line a few long ones gain more than many short ones.</summary>
    public const int UsualIterations = 55;

    /// <summary>The most steps that the optimiser takes in one round.</summary>
    public int Iterations { get; init; } = UsualIterations;

    /// <summary>The most rounds. Each has a new grid, and for shot records new mixtures.</summary>
    public int Rounds { get; init; } = 3;
}

/// <summary>One run of the optimiser, on a grid of its own.</summary>
/// <param name="Number">Counted from 0 through the whole fit.</param>
/// <param name="Band">The index of its band.</param>
/// <param name="Round">How often that band has been fitted before, on the whole record.</param>
/// <param name="Part">The part of the record that is used.</param>
/// <param name="Iterations">The most steps that the optimiser takes.</param>
/// <param name="Unexplained">The misfit that the stage before left, beyond the noise. A small one needs a fine grid.</param>
internal sealed record StagePlan(int Number, int Band, int Round, double Part, int Iterations, double Unexplained)
{
    /// <summary>The lowest band of the whole record, in which models are compared.</summary>
    public static StagePlan ForJudging { get; } = new(Number: -1, Band: 0, Round: 0, Part: 1, Iterations: 0, Unexplained: 1);

    /// <summary>
    /// The time step stays stable if this stage makes the fastest speed so many times as fast. The model changes most
    /// while the record is taken in.
    /// </summary>
    [JsonIgnore]
    public double RoomToSpeedUp => Part < 1 ? 1.25 : 1.1;

    /// <summary>The number of times at which its solver gives the wave.</summary>
    /// <remarks>The filter delays the signals. The last deviations of that delay hold almost nothing of later samples.</remarks>
    public double Steps(double recordEnd, double filterWidth, double timeStep)
    {
        double duration = Math.Min(Part * recordEnd + BandFilter.Delay * filterWidth, recordEnd + 1.5 * filterWidth);
        return Math.Floor(duration / timeStep) + 1;
    }
}
