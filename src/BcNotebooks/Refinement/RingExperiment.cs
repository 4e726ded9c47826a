namespace BcNotebooks;

/// <summary>The echo traces of a ring, as an experiment to fit.</summary>
internal sealed record RingExperiment : TraceExperiment
{
    /// <summary>In the time to the centre: across the ring through a slow medium.</summary>
    private const double LongestPath = 2.3;

    /// <summary>
    /// The first filter, in the time to the centre. Half a period is then longer than the time by which a body of half the
    /// ring's size and a quarter more speed hastens a wave. So the fit does not skip a cycle there.
    /// </summary>
    private const double WidestFilter = 0.125;

    /// <summary>A filter this narrow already shows detail as fine as the finest bumps of the model.</summary>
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
        double narrowEnough = Math.Max(Period / 3, NarrowFilter * ObservationTime);
        Bands = [.. BandsBetween(WidestFilter * ObservationTime, narrowEnough, areAllNeeded: true)
            .Select(band => band with { Iterations = Iterations, Rounds = 1, SolverError = 0.003 })];
    }

    /// <summary>Waves that cross the medium tell its trend in any band.</summary>
    public override int MostIntegrations => 0;

    public override int StepsOfBriefFit => Iterations + 1;

    public override string ConstantStart => "water";

    protected override double MostCellsPerWidth => 3.4;

    protected override string CureIfTooLarge => "Use a longer wavelet";

    /// <summary>Outside the ring there is water. So there is just inside it, unless the first arrivals say otherwise.</summary>
    public override double FreedomAt(double x1, double x2)
    {
        double inside = 1 - _bath.Ring.RadiiFromCenter(x1, x2);
        return inside <= 0 ? 0 : double.Lerp(Ramp.At(inside / Rim), 1, Math.Min(1, Echoes.Unevenness / ClearlyUneven));
    }

    /// <summary>The centre is heard as well as any other part.</summary>
    public override ErrorScales ErrorScalesFor(double unexplained) =>
        new(Everywhere: unexplained / 6, AtBottom: 0, PerChange: 0.2);

    protected override Box BoxFor(Medium model, double cell, double time, CancellationToken cancellation) =>
        Box.AroundRing(model, _bath, time, cell, cancellation);
}
