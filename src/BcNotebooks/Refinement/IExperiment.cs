namespace BcNotebooks;

/// <summary>The data that a refinement fits, and how to simulate them: a survey, or the traces of shots.</summary>
internal interface IExperiment
{
    /// <summary>The part of the boundary from which the waves were sent.</summary>
    Aperture Aperture { get; }

    /// <summary>The ring that sent the waves, and its water. Null for a line.</summary>
    Bath? Bath { get; }

    double ObservationTime { get; }

    /// <summary>The typical speed where the waves were sent.</summary>
    double SurfaceSpeed { get; }

    /// <summary>What is known about the data.</summary>
    IReadOnlyList<Finding> Findings { get; }

    /// <summary>The bands of the frequency continuation, from the lowest.</summary>
    IReadOnlyList<FitBand> Bands { get; }

    /// <summary>The errors of the speed that go with a fit which leaves this misfit beyond the noise.</summary>
    ErrorScales ErrorScalesFor(double unexplained);

    /// <summary>The mask on the model: 0 where it is held at the surface speed, and 1 where it is free.</summary>
    double MaskAt(double x1, double x2);

    /// <summary>Numbers that tell these data from any others, for the key of a checkpoint.</summary>
    IEnumerable<double[]> Fingerprint();

    /// <summary>The grid of a stage, for the forward and adjoint waves of one gradient. This solves nothing.</summary>
    /// <param name="stage">The band and the time window.</param>
    /// <param name="model">The current model, for which the box and the time step are chosen.</param>
    /// <param name="slowSpeed">A speed that little of the model falls below. It sets the cell size.</param>
    /// <param name="cancellation">Stops the work.</param>
    GridPlan Plan(StagePlan stage, Medium model, double slowSpeed, CancellationToken cancellation);

    /// <summary>The waves of a stage on that grid, with their measured signals in its band.</summary>
    IWaveSet Waves(StagePlan stage, GridPlan grid, double slowSpeed, CancellationToken cancellation);
}

/// <summary>
/// The parts of the refined error estimate that depend on the kind of experiment, as relative errors of the speed. They
/// were set on the rows of docs/accuracy.md, so that four errors in five lie within the estimate.
/// </summary>
/// <param name="Everywhere">The least error.</param>
/// <param name="AtBottom">A further error at the bottom of the tube.</param>
/// <param name="PerChange">The error per relative change of the speed, if that has explained no misfit.</param>
internal sealed record ErrorScales(double Everywhere, double AtBottom, double PerChange);
