namespace BcNotebooks;

/// <summary>What a refinement fits: the waves that were sent, and what was heard of them.</summary>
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

    /// <summary>The bands in which the data can be fitted, from the lowest.</summary>
    IReadOnlyList<FitBand> Bands { get; }

    /// <summary>The errors that go with a fit which leaves this misfit, beyond the noise.</summary>
    ErrorScales ErrorScalesFor(double unexplained);

    /// <summary>How far the model may differ from the surface speed at a point: from 0, not at all, to 1.</summary>
    double FreedomAt(double x1, double x2);

    /// <summary>Numbers that tell these data from any others.</summary>
    IEnumerable<double[]> Fingerprint();

    /// <summary>The grid of a stage, for the forward and the adjoint waves of one gradient. This solves nothing.</summary>
    /// <param name="stage">The band and the part of the record.</param>
    /// <param name="model">The current model, for which the box and the time step are chosen.</param>
    /// <param name="slow">A speed that little of the model falls below. It sets the cell size.</param>
    /// <param name="cancellation">Stops the work.</param>
    GridPlan Plan(StagePlan stage, Medium model, double slow, CancellationToken cancellation);

    /// <summary>The waves of a stage on that grid, with what was measured of them in its band.</summary>
    IWaveSet Waves(StagePlan stage, GridPlan grid, double slow, CancellationToken cancellation);
}

/// <summary>
/// The relative errors of a refined speed that go with the signs of a fit. They were set on the rows of the manual, so
/// that four errors in five lie within the estimate.
/// </summary>
/// <param name="Everywhere">The least error.</param>
/// <param name="AtBottom">A further error at the bottom of the tube.</param>
/// <param name="PerChange">The error for a change of the speed by 1, if that has explained none of the misfit.</param>
internal sealed record ErrorScales(double Everywhere, double AtBottom, double PerChange);
