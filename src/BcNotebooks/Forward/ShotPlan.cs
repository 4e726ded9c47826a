using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace BcNotebooks;

/// <summary>The shots of a spread, ready to solve: chooses the grid, refuses one that is too large, and finds doubts.</summary>
internal sealed class ShotPlan
{
    // Cells to the shortest wavelength at the slowest speed: wanted, and least.
    private const double CellsPerWave = 6, LeastPerWave = 3;

    private const string Cure =
        "Use larger cells (--cell), a shorter time (--time), fewer sources (--sources) or a lower frequency (--ricker)";

    private readonly Box _uniform;
    private readonly double[] _offsets;

    public ShotPlan(Medium medium, Spread spread, Top top, double? cell = null, CancellationToken cancellation = default)
    {
        Check.That(Enum.IsDefined(top), $"There is no top {top}. Choose Top.Free, Top.Rigid or Top.Open.");
        Check.That(top != Top.Free || spread.Depth > 0,
            $"The wave is zero on a free top, so a line at depth 0 records nothing. Give it a depth, or choose another top.");
        (Spread, Top) = (spread, top);
        var (sources, receivers, times, depth) = (spread.Sources, spread.Receivers, spread.Times, spread.Depth);
        double traces = (double)sources.Count * receivers.Count, middle = (sources.Start + sources.End) / 2;
        Limits.Require($"Recording {traces:N0} traces of {times.Count:N0} samples", "Use fewer sources, receivers or samples",
            traces * (4.0 * times.Count + 40) + 100.0 * times.Count);
        double speed = medium.SpeedAt(middle, -depth), highest = HighestFrequency(spread);
        if (!(speed > 0 && double.IsFinite(speed))) throw medium.NoSpeedAt(middle, -depth);
        double from = Math.Min(sources.Start, receivers.Start), to = Math.Max(sources.End, receivers.End);
        Cell = cell is { } given ? Check.Positive(given, "The cell size") : ChooseCell();

        _offsets = [.. sources.ToArray().SelectMany(source => receivers.ToArray().Select(x => Math.Abs(x - source)))
            .DistinctBy(offset => Math.Round(1e6 * offset / Cell))
            .SelectMany(offset => offset < 1e-6 * Cell ? [0] : new[] { -offset, offset }).Distinct().Order()];
        // Sampling the medium on a very fine grid takes long, so the cost of the waves next to the line is tested first.
        double reach = speed * times.End / 2 / Cell;
        Require(((to - from) / Cell + reach) * reach / 2, reach);
        Box = Around(medium, from, to, sources.Start, Cell, ActiveRegion.Tile);
        _uniform = Around(Medium.FromSpeed((_, _) => speed), _offsets[0], _offsets[^1], 0, Cell, ActiveRegion.Tile);
        double stable = Math.Max(1, Math.Ceiling(Math.Max(Box.Fastest, speed) * times.Step / (Leapfrog.Courant * Cell) - 1e-9));
        if (top == Top.Open) (Box, _uniform) = (Opened(Box), Opened(_uniform));
        Require(Box.Speeds.Length, stable * (times.Count - 1));
        Steps = new(0, times.Step / stable, (int)stable * (times.Count - 1) + 1);
        Warnings = [.. Doubts(highest), .. sources.Count > 1 ? Planning.Overhang(medium, new(sources.Start, sources.End)) : []];

        // An echo from further than half the record from every source and receiver comes too late.
        Box Around(Medium of, double left, double right, double anchor, double size, int tile) =>
            Box.Around(of, new(left - size, right + size), anchor, times.End / 2, size, tile, depth, cancellation);

        Box Opened(Box box) =>
            box.Raised((int)(box.Speeds[..box.X1.Count].Max() * times.End / 2 / Cell) + 2 * ActiveRegion.Tile);

        void Require(double nodes, double steps)
        {
            Limits.Require($"Simulating {sources.Count} shots with cells of {Cell:G4}", Cure,
                (traces + _offsets.Length) * 4 * times.Count + nodes * 8 * (4 + Environment.ProcessorCount) + 8 * steps,
                (sources.Count + 1) * steps * nodes * Planning.SecondsPerNode(Scheme.Leapfrog));
            Check.That(steps < Array.MaxLength, $"{steps:G3} time steps are too many. {Cure}.");
        }

        // With all positions on nodes, the direct wave is the same in every shot and in the reference.
        double ChooseCell()
        {
            double probe = Math.Max((to - from + depth) / 512, speed * times.End / 128);
            double wanted = Around(medium, from, to, from, probe, 1).Slowest / highest / CellsPerWave;
            double spacing = new[] { receivers, sources }.Where(line => line.Count > 1).Select(line => line.Step)
                .FirstOrDefault(step => step > wanted / 2, wanted);
            return Planning.Divide(spacing, Math.Ceiling(spacing / wanted - 1e-6), medium);
        }
    }

    public Spread Spread { get; }

    public Top Top { get; }

    public double Cell { get; }

    /// <summary>The grid and its speeds. Under an open top it reaches above x² = 0.</summary>
    public Box Box { get; }

    /// <summary>The time steps. A whole number of them lies between two samples.</summary>
    public Axis Steps { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Fires each source, on all cores, and then the reference.</summary>
    public ShotRecords Run(IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        double[] wavelet = Sample(Spread.Wavelet, Steps), recorded = Sample(Spread.Wavelet, Spread.Times);
        int done = 0;
        new WorkStatus("Simulating", 0).SendTo(progress);
        var gathers = Fire(Box, Spread.Sources.ToArray(), Spread.Receivers.ToArray());
        return new(gathers, Spread.Times, recorded, Spread.Depth)
        {
            Reference = new(Fire(_uniform, [0], _offsets), Spread.Times, recorded, Spread.Depth),
            Warnings = Warnings,
        };

        Gather[] Fire(Box box, double[] sources, double[] receivers)
        {
            var (scheme, result) = (new Leapfrog(box, Steps.Step), new Gather[sources.Length]);
            Work.For(sources.Length, () => new PointShot(scheme, Top, Spread.Depth, receivers), (s, shot) =>
            {
                result[s] = new(sources[s], receivers, shot.Record(sources[s], wavelet, Spread.Times.Count, cancellation));
                new WorkStatus("Simulating", Interlocked.Increment(ref done) / (Spread.Sources.Count + 1.0)).SendTo(progress);
            }, cancellation);
            return result;
        }
    }

    private static double[] Sample(Func<double, double> wavelet, Axis times)
    {
        double[] samples = Array.ConvertAll(times.ToArray(), wavelet.Invoke);
        Check.That(samples.All(double.IsFinite) && Simd.Peak(samples) > 0,
            $"The wavelet must be finite, and not zero throughout the record, from 0 to {times.End:G4}.");
        return samples;
    }

    /// <summary>The frequency above which the spectrum of the wavelet's samples stays under 1 % of its peak.</summary>
    private static double HighestFrequency(Spread spread)
    {
        double[] samples = Sample(spread.Wavelet, spread.Times);
        var spectrum = new Complex[4 * BitOperations.RoundUpToPowerOf2((uint)samples.Length)];
        for (int n = 0; n < samples.Length; n++) spectrum[n] = samples[n];
        Fourier.Forward(spectrum);
        double least = 0.01 * spectrum.Max(value => value.Magnitude);
        int last = Array.FindLastIndex(spectrum, spectrum.Length / 2, value => value.Magnitude >= least);
        return (last + 1.0) / spectrum.Length / spread.Times.Step;
    }

    private IEnumerable<string> Doubts(double highest)
    {
        double shortest = Box.Slowest / highest;
        if (highest * Spread.Times.Step > 0.49)
            yield return Invariant($"Samples {Spread.Times.Step:G3} apart do not resolve the wavelet: its spectrum is above 1 % ")
                + Invariant($"of its peak up to their highest frequency, {highest:G3}. Use finer times or a smoother wavelet.");
        if (shortest / Cell < LeastPerWave)
            yield return Invariant($"Cells of {Cell:G3} are too coarse: the wavelet reaches the frequency {highest:G3}, whose ")
                + Invariant($"wavelength at the slowest speed, {Box.Slowest:G3}, spans {shortest / Cell:F1} cells (at least ")
                + Invariant($"{LeastPerWave} are needed). Use cells of {shortest / CellsPerWave:G2} or less (--cell).");
    }
}
