using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>δS: what the records hold besides the direct wave, for sources and receivers on the plan's nodes.</summary>
/// <remarks>
/// With nodes x_q that are d apart, each gather is projected on sinc((x − x_q)/d) along its receivers. Then, at each
/// offset, the gathers are interpolated from their sources to the nodes.
/// </remarks>
internal sealed class ProjectedEchoes
{
    /// <summary>The shots that are worked on at once. Their results wait in memory until all are done.</summary>
    private const int ShotsPerBatch = 8;

    /// <summary>The longest offsets fade out over so many nodes, since a sharp end would make the sinc ring.</summary>
    private const int FadingNodes = 3;

    private readonly ConversionPlan _plan;
    private readonly Axis _offsets;

    /// <summary>The spectra of the echoes, indexed [node of the source][offset].</summary>
    private readonly double[][][] _spectra;

    public ProjectedEchoes(CalibratedRecords calibrated, UniformRecord uniform, ConversionPlan plan,
        Action<double> reportPartDone, CancellationToken cancellation)
    {
        var (records, nodes) = (calibrated.Records, plan.Nodes);
        int reach = (int)Math.Round(plan.Reach / nodes.Step);
        _plan = plan;
        _offsets = new(-reach * nodes.Step, nodes.Step, 2 * reach + 1);
        _spectra = Array.ConvertAll(nodes.ToArray(), _ => ZeroSpectra());

        var transform = plan.Contour.Forward(records.Times, calibrated.Fit.Wavelet.Fading);
        var coverage = new Coverage(records, plan.ReceiverSpacing,
            trace => trace.Distance < plan.Reach + plan.ReceiverSpacing && uniform.Knows(trace));
        double[] sources = [.. records.Gathers.Select(gather => gather.Source)];
        double[][] shares = Array.ConvertAll(nodes.ToArray(), node => Shares(sources, node));
        var usedShots = Enumerable.Range(0, sources.Length).Where(shot => shares.Any(ofNode => ofNode[shot] > 0));

        // The shots are added up in their order, so that the threads cannot change the rounding.
        foreach (int[] batch in usedShots.Chunk(ShotsPerBatch))
        {
            reportPartDone((double)batch[0] / sources.Length);
            var projected = Work.Map(batch.Length, i => EchoesOf(records.Gathers[batch[i]]), cancellation);
            foreach (var (shot, gather) in batch.Zip(projected))
                foreach (var (node, share) in _spectra.Zip(shares).Where(pair => pair.Second[shot] > 0))
                    for (int j = 0; j < node.Length; j++) Simd.AddScaled(node[j], share[shot], gather[j]);
        }

        double[][] EchoesOf(Gather gather)
        {
            var traces = coverage.Completed(gather);
            double[][] spectra = transform(Array.ConvertAll(traces,
                trace => calibrated.Noise.Muted(trace.Values(plan.Direct.Gain), trace.Distance)));
            uniform.SubtractFrom(spectra, traces);
            return Projected([.. traces.Select(trace => trace.Offset)], spectra);
        }
    }

    private int ZeroOffset => _offsets.Count / 2;

    /// <summary>The echo between two nodes, as the mean of both directions, at the contour's point k.</summary>
    /// <remarks>
    /// Beyond the aperture the medium is taken to go on as it is at its end. A node there has no shot of its own, so
    /// the node that is nearer to the aperture serves as the source.
    /// </remarks>
    public Complex At(int a, int b, int k)
    {
        if (Math.Abs(a - b) > ZeroOffset) return 0;
        if (Beyond(a) == Beyond(b)) return (From(a, b) + From(b, a)) / 2;
        return Beyond(a) < Beyond(b) ? From(a, b) : From(b, a);

        int Inside(int node) => Math.Clamp(node, 0, _spectra.Length - 1);

        int Beyond(int node) => Math.Abs(node - Inside(node));

        Complex From(int source, int receiver) =>
            Contour.At(_spectra[Inside(source)][receiver - source + ZeroOffset], k);
    }

    /// <summary>
    /// Without a reference, the solver's or instrument's own error in the direct wave is left. This mutes all up to the
    /// quietest moment between that wave and the first echo, and returns that time.
    /// </summary>
    /// <param name="centre">The time of the wavelet's centre.</param>
    /// <param name="period">The period of the wavelet.</param>
    public double MuteDirectWave(double centre, double period)
    {
        // The search runs from half a period to three periods after the centre, with a window half a period long.
        const int SamplesPerPeriod = 16, HalfWindow = SamplesPerPeriod / 4, PeriodsBefore = 1, PeriodsAfter = 3;
        var contour = _plan.Contour;
        int count = (int)(SamplesPerPeriod * (centre / period + (PeriodsBefore + PeriodsAfter)));
        var times = new Axis(-PeriodsBefore * period, period / SamplesPerPeriod, count);
        double[][] atSources = contour.Inverse(times)([.. _spectra.Select(offsets => offsets[ZeroOffset])]);
        double EnergyAround(int n) => atSources.Sum(trace =>
            Simd.Dot(trace.AsSpan(n - HalfWindow, 2 * HalfWindow + 1), trace.AsSpan(n - HalfWindow)));
        var candidates = Enumerable.Range(0, count - HalfWindow).Where(n => times[n] > centre + period / 2);
        int quietest = candidates.MinBy(EnergyAround);

        var early = times with { Count = quietest + HalfWindow };
        var inverse = contour.Inverse(early);
        var forward = contour.Forward(early, fading: period / 2);
        foreach (double[][] offsets in _spectra)
            foreach (var (spectrum, earlyPart) in offsets.Zip(forward(inverse(offsets))))
                Simd.AddScaled(spectrum, -1, earlyPart);
        return times[quietest];
    }

    /// <summary>
    /// The echoes of a source at the middle node, for a figure. Neighbouring offsets are averaged, since the sinc rings
    /// where waves pass steeply.
    /// </summary>
    public Gather MiddleShot(Axis times)
    {
        int source = _spectra.Length / 2;
        int[] heard = [.. Enumerable.Range(0, _spectra.Length).Where(node => Math.Abs(node - source) < ZeroOffset)];
        var all = CreateMatrix.DenseOfRowArrays(_plan.Contour.Inverse(times)(_spectra[source]));
        var traces = heard.Select(node => node - source + ZeroOffset)
            .Select(j => (all.Row(j - 1) + 2 * all.Row(j) + all.Row(j + 1)) / 4);
        var receivers = heard.Select(node => _plan.Nodes[node]);
        return new(_plan.Nodes[source], receivers, CreateMatrix.DenseOfRowVectors(traces));
    }

    /// <summary>The weight of each source in a node, by linear interpolation.</summary>
    /// <remarks>Where several sources lie near one node, as many points are averaged. That lowers the noise.</remarks>
    private double[] Shares(double[] sources, double node)
    {
        // Shares are rounded, so that a source which lies on a node is the only one that counts there.
        const int Digits = 6;
        var shares = new double[sources.Length];
        int points = Math.Max(1, sources.Count(source => Math.Abs(source - node) < _plan.Nodes.Step / 2));
        for (int i = 0; i < points; i++)
        {
            double x = node + _plan.Nodes.Step * ((i + 0.5) / points - 0.5);
            int next = Array.FindIndex(sources, source => source >= x);
            if (next <= 0)
            {
                // The point lies before the first source, or after the last.
                shares[next == 0 ? 0 : ^1] += 1.0 / points;
                continue;
            }
            double share = Math.Round((x - sources[next - 1]) / (sources[next] - sources[next - 1]), Digits);
            shares[next] += share / points;
            shares[next - 1] += (1 - share) / points;
        }
        return shares;
    }

    /// <summary>Projects the spectra of one gather from its own offsets on those of the nodes.</summary>
    /// <remarks>Gaps and uneven receivers are first interpolated to an even grid through one receiver.</remarks>
    private double[][] Projected(double[] offsets, double[][] spectra)
    {
        double[][] projected = ZeroSpectra();
        double spacing = _plan.ReceiverSpacing, nodeSpacing = _offsets.Step;
        double anchor = offsets.MinBy(Math.Abs);
        double first = anchor - spacing * Math.Floor((anchor - offsets[0]) / spacing + RecordedTrace.BinShift);
        for (double offset = first; offset < offsets[^1] + RecordedTrace.BinShift * spacing; offset += spacing)
        {
            double[] even = Lagrange.Cubic(offsets, spectra, offset);
            double fading = Ramp.At((_plan.Reach - Math.Abs(offset)) / (FadingNodes * nodeSpacing));
            double weight = spacing / nodeSpacing * fading;
            for (int j = 0; j < projected.Length; j++)
                Simd.AddScaled(projected[j], weight * Sinc.Weight((offset - _offsets[j]) / nodeSpacing), even);
        }
        return projected;
    }

    private double[][] ZeroSpectra() =>
        Array.ConvertAll(_offsets.ToArray(), _ => new double[2 * _plan.Contour.P.Length]);
}
