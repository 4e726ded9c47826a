using MathNet.Numerics;

namespace BcNotebooks;

/// <summary>The shots of a ring and its water scan, ready to solve: chooses the grid, and warns of faults.</summary>
internal sealed class RingPlan
{
    /// <summary>The default Ricker wavelet makes this many periods while a wave in water crosses one radius.</summary>
    public const double UsualPeriodsPerRadius = 7;

    /// <summary>
    /// The length of the default record, in units of the time from the ring to its centre. A wave crosses the ring in
    /// 2 through water, and the rest allows for a slower medium.
    /// </summary>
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
        _wavelet = wavelet ?? Spread.UsualWavelet(UsualPeriodsPerRadius / Bath.TimeToCenter);
        Times = Spread.FromZero(times ?? UsualTimes());

        // The water scan is kept beside the records.
        double traces = 2.0 * ring.Elements * ring.Elements;
        PointShots.RequireRoom(traces, Times, $"Use fewer elements ({Argument.Elements}) or samples");

        double highest = PointShots.HighestFrequency(_wavelet, Times);
        double cellSize = cell is { } given
            ? Check.Positive(given, "The cell size")
            : PointShots.AdvisedCell(Slowest(), highest);
        var box = Box.AroundRing(_medium, Bath, Times.End / 2, cellSize, cancellation);
        string cure = $"Use larger cells ({Argument.Cell}), fewer elements ({Argument.Elements}) "
            + $"or a lower frequency ({Argument.Frequency})";
        Grid = PointShots.Plan(box, box.Fastest, Times, ring.Elements + WaterShots, traces, cure);
        Warnings = [.. PointShots.ResolutionWarnings(box, Times, highest), .. EdgeWarnings()];
    }

    public Bath Bath { get; }

    public Axis Times { get; }

    public GridPlan Grid { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The number of shots that are fired in water. A quarter or half turn leaves the grid as it is. If it leaves the
    /// ring so too, the other shots are turned copies of these.
    /// </summary>
    private int WaterShots => Bath.Ring.Elements / (int)Euclid.GreatestCommonDivisor(Bath.Ring.Elements, 4);

    /// <summary>Fires each element, on all cores, in the medium and in water alone.</summary>
    public ShotRecords Run(IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var ring = Bath.Ring;
        double[] positions = ring.Positions.ToArray(), wavelet = PointShots.Sample(_wavelet, Times);
        var points = Array.ConvertAll(positions, ring.PointAt);
        var shots = new PointShots(Grid, Top.Open, _wavelet, Times, progress, cancellation);
        var water = Grid.Box.With(Array.ConvertAll(Grid.Box.Speeds, _ => Bath.WaterSpeed));
        float[][][] inMedium = shots.Fire(Grid.Box, points, points);
        float[][][] inWater = shots.Fire(water, points[..WaterShots], points);
        return new(positions.Zip(inMedium, (source, traces) => new Gather(source, positions, traces)), Times, wavelet)
        {
            Ring = ring,
            Reference = new(positions.Select(TurnedWaterShot), Times, wavelet) { Ring = ring },
            FindingList = Finding.Cautions(Warnings),
        };

        Gather TurnedWaterShot(double source, int element)
        {
            int fired = element % WaterShots, turn = element - fired;
            var traces = positions.Select((_, receiver) => inWater[fired][ring.Wrapped(receiver - turn)]);
            return new(source, positions, [.. traces]);
        }
    }

    /// <summary>Times that resolve the wavelet, and last until all of it has crossed the ring.</summary>
    private Axis UsualTimes()
    {
        // The wavelet's period is not known yet, so it is measured on a generous number of samples.
        const int FineSamples = 4096;
        var fine = Axis.Between(0, UsualDuration * Bath.TimeToCenter, FineSamples);
        var band = new WaveletBand(PointShots.Sample(_wavelet, fine), fine);
        double step = band.Period / Spread.SamplesPerPeriod;
        return new(0, step, (int)((fine.End + 2 * band.Centre) / step) + 1);
    }

    /// <summary>The slowest speed in the disk and the water. The box will refuse values that are no speed.</summary>
    private double Slowest() => SpeedsBetween(0, 1).Where(speed => speed > 0).Append(Bath.WaterSpeed).Min();

    /// <summary>Samples of the speed between two distances from the centre, in radii.</summary>
    private IEnumerable<double> SpeedsBetween(double inner, double outer) =>
        Bath.Ring.NodesBetween(inner, outer).Select(node => _medium.SpeedAt(node.X1, node.X2));

    /// <summary>A warning if the medium has not turned into water at the ring, and otherwise none.</summary>
    private IEnumerable<string> EdgeWarnings()
    {
        // The edge begins at this many radii, which makes it wider than a cell of the grid that samples it.
        const double EdgeStart = 0.97, NoticeableContrast = 0.01;
        double contrast = SpeedsBetween(EdgeStart, 1).Max(speed => Math.Abs(speed / Bath.WaterSpeed - 1));
        if (contrast < NoticeableContrast) yield break;
        yield return $"The elements should lie in water, but at the ring '{_medium.Name}' differs by up to "
            + Invariant($"{100 * contrast:F0} % from its median speed there, {Bath.WaterSpeed:G4}. ")
            + "It was cut off at the ring, and put into water of that speed.";
    }
}
