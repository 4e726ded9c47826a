namespace BcNotebooks;

/// <summary>The shots of a ring and its water scan, ready to solve: chooses the grid, and finds doubts.</summary>
internal sealed class RingPlan
{
    /// <summary>The frequency of the usual Ricker wavelet: so many periods while a wave crosses one radius.</summary>
    public const double UsualPeriodsPerRadius = 7;

    /// <summary>In the time to the centre. The record holds the wave across the ring, also through a slow medium.</summary>
    private const double UsualDuration = 2.6;

    private readonly Medium _medium;
    private readonly Func<double, double> _wavelet;

    /// <param name="medium">The medium, which is cut to the disk and put into water.</param>
    /// <param name="ring">The elements.</param>
    /// <param name="wavelet">w(t); by default a Ricker wavelet.</param>
    /// <param name="times">The times of the samples; by default, ones that suit the wavelet and the ring.</param>
    /// <param name="cell">The solver's cell size; by default, one that suits the wavelet.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RingPlan(Medium medium, Ring ring, Func<double, double>? wavelet, Axis? times, double? cell,
        CancellationToken cancellation)
    {
        _medium = medium.InWater(ring);
        Bath = _medium.Bath!;
        double usual = UsualPeriodsPerRadius / Bath.TimeToCenter;
        _wavelet = wavelet ?? Wavelets.Ricker(usual, center: 1.5 / usual);
        Times = Spread.FromZero(times ?? UsualTimes());

        // The water scan is kept beside the records.
        double traces = 2.0 * ring.Elements * ring.Elements;
        Limits.Require($"Recording {traces:N0} traces of {Times.Count:N0} samples",
            $"Use fewer elements ({Argument.Elements}) or samples", traces * (4.0 * Times.Count + 40));

        double highest = PointShots.HighestFrequency(_wavelet, Times);
        double size = cell is { } given ? Check.Positive(given, "The cell size") : Slowest() / highest / PointShots.CellsPerWave;
        var box = Box.AroundRing(_medium, Bath, Times.End / 2, size, cancellation);
        double stepsPerSample = GridPlan.StepsIn(Times.Step, size, box.Fastest);
        string cure = $"Use larger cells ({Argument.Cell}), fewer elements ({Argument.Elements}) "
            + $"or a lower frequency ({Argument.Frequency})";
        Grid = new(box, Times.Step / stepsPerSample, stepsPerSample * (Times.Count - 1) + 1,
            ring.Elements + WaterShots, traces * Times.Count, cure);
        Warnings = [.. PointShots.Doubts(box, Times, highest), .. EdgeOfMedium()];
    }

    public Bath Bath { get; }

    public Axis Times { get; }

    public GridPlan Grid { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// A quarter or half turn leaves the grid as it is. If it leaves the ring so too, the shots in water repeat.
    /// </summary>
    private int WaterShots => Bath.Ring.Elements / (int)MathNet.Numerics.Euclid.GreatestCommonDivisor(Bath.Ring.Elements, 4);

    /// <summary>Fires each element, on all cores, in the medium and in water alone.</summary>
    public ShotRecords Run(IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var ring = Bath.Ring;
        double[] positions = ring.Positions.ToArray(), recorded = PointShots.Sample(_wavelet, Times);
        var points = Array.ConvertAll(positions, ring.PointAt);
        var shots = new PointShots(Grid, Top.Open, _wavelet, Times, progress, cancellation);
        var water = Grid.Box.With(Array.ConvertAll(Grid.Box.Speeds, _ => Bath.WaterSpeed));
        float[][][] inMedium = shots.Fire(Grid.Box, points, points), inWater = shots.Fire(water, points[..WaterShots], points);
        return new(positions.Zip(inMedium, (source, traces) => new Gather(source, positions, traces)), Times, recorded)
        {
            Ring = ring,
            Reference = new(positions.Select(TurnedWaterShot), Times, recorded) { Ring = ring },
            FindingList = Finding.Cautions(Warnings),
        };

        Gather TurnedWaterShot(double source, int element)
        {
            int fired = element % WaterShots, turn = element - fired;
            return new(source, positions, [.. positions.Select((_, receiver) => inWater[fired][ring.Wrapped(receiver - turn)])]);
        }
    }

    private Axis UsualTimes()
    {
        var probe = Axis.Between(0, UsualDuration * Bath.TimeToCenter, 4096);
        var band = new WaveletBand(PointShots.Sample(_wavelet, probe), probe);
        double step = band.Period / Spread.SamplesPerPeriod;
        return new(0, step, (int)((probe.End + 2 * band.Centre) / step) + 1);
    }

    /// <summary>Values that are no speed are left for the box to refuse.</summary>
    private double Slowest() => SpeedsBetween(0, 1).Where(speed => speed > 0).Append(Bath.WaterSpeed).Min();

    private IEnumerable<double> SpeedsBetween(double inner, double outer) =>
        Bath.Ring.NodesBetween(inner, outer).Select(node => _medium.SpeedAt(node.X1, node.X2));

    private IEnumerable<string> EdgeOfMedium()
    {
        const double Noticeable = 0.01;
        double worst = SpeedsBetween(0.97, 1).Max(speed => Math.Abs(speed / Bath.WaterSpeed - 1));
        if (worst < Noticeable) yield break;
        yield return Invariant($"The elements should lie in water, but at the ring '{_medium.Name}' differs by up to ")
            + Invariant($"{100 * worst:F0} % from its median speed there, {Bath.WaterSpeed:G4}. ")
            + "It was cut off at the ring, and put into water of that speed.";
    }
}
