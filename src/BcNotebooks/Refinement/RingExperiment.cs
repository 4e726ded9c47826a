namespace BcNotebooks;

/// <summary>The echo traces of a ring, as an experiment to fit. Its T is the travel time to the centre.</summary>
internal sealed record RingExperiment : TraceExperiment
{
    /// <summary>The travel time across the ring through a slow medium, over T.</summary>
    private const double LongestPath = 2.3;

    /// <summary>
    /// The width of the first filter, over T. Half a period is then longer than the time by which a body of half the
    /// ring's size and a quarter more speed hastens a wave. So the fit does not skip a cycle there.
    /// </summary>
    private const double FirstFilter = 0.125;

    /// <summary>A filter of this width, over T, already shows detail as fine as the model's finest bumps.</summary>
    private const double NarrowFilter = 0.04;

    /// <summary>Waves cross the medium from all sides, so one short round in each band is enough.</summary>
    private const int Iterations = 18;

    /// <summary>The part of the radius over which the model is set free, from the ring inwards.</summary>
    private const double Rim = 0.08;

    private readonly Bath _bath;

    public RingExperiment(EchoTraces echoes, IReadOnlyList<Finding> findings)
        : base(echoes, echoes.Bath!.Ring.Circumference, observationTime: echoes.Bath.TimeToCenter,
            LongestPath * echoes.Bath.TimeToCenter, findings)
    {
        _bath = echoes.Bath;
        double narrowEnough = Math.Max(FilterOfOwnBand, NarrowFilter * ObservationTime);
        Bands = [.. BandsBetween(FirstFilter * ObservationTime, narrowEnough, areAllNeeded: true)
            .Select(band => band with { Iterations = Iterations, Rounds = 1, SolverError = SolverErrorInLowBand })];
    }

    /// <summary>Waves that cross the medium tell its trend in any band, so the traces are never integrated.</summary>
    public override int MostIntegrations => 0;

    /// <summary>The brief fit takes the whole round in the lowest band.</summary>
    public override int StepsOfBriefFit => Iterations + 1;

    public override string NameOfConstantStart => "water";

    protected override double MostCellsPerWidth => 3.4;

    protected override string CureIfTooLarge => "Use a longer wavelet";

    /// <summary>The water outside the ring is always held, and the model is set free over the rim inside it.</summary>
    public override double MaskAt(double x1, double x2)
    {
        double inside = 1 - _bath.Ring.RadiiFromCenter(x1, x2);
        return inside <= 0 ? 0 : Mask(inside / Rim);
    }

    /// <summary>A ring has no bottom: the data constrain its centre as well as any other part.</summary>
    public override ErrorScales ErrorScalesFor(double unexplained) =>
        new(Everywhere: unexplained / 6, AtBottom: 0, PerChange: 0.2);

    protected override Box BoxFor(Medium model, double cell, double time, CancellationToken cancellation) =>
        Box.AroundRing(model, _bath, time, cell, cancellation);
}
