using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// δS: what the records hold besides the direct wave, for sources and receivers on nodes that are d apart. Along the receivers it
/// is projected on sinc((x − x_q)/d), and at each offset it is interpolated between the sources.
/// </summary>
internal sealed class ProjectedEchoes
{
    private readonly ConversionPlan _plan;

    public ProjectedEchoes(CalibratedRecords calibrated, UniformRecord uniform, ConversionPlan plan,
        IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var (records, noise) = (calibrated.Records, calibrated.Noise);
        var (nodes, reach) = (plan.Nodes, (int)Math.Round(plan.Reach / plan.Nodes.Step));
        (_plan, Offsets) = (plan, new(-reach * nodes.Step, nodes.Step, 2 * reach + 1));
        Spectra = Array.ConvertAll(nodes.ToArray(), _ => Zeros());
        var transform = plan.Contour.Forward(records.Times, calibrated.Fit.Fading);
        var coverage = new Coverage(records, plan.ReceiverSpacing,
            trace => trace.Distance < plan.Reach + plan.ReceiverSpacing && uniform.Knows(trace));
        double[] sources = [.. records.Gathers.Select(gather => gather.Source)];
        double[][] shares = Array.ConvertAll(nodes.ToArray(), x => Shares(sources, x));
        // A few shots at a time, added up in their order, so that the threads cannot change the rounding.
        foreach (int[] batch in Enumerable.Range(0, sources.Length).Where(s => shares.Any(share => share[s] > 0)).Chunk(8))
        {
            new WorkStatus("Converting", 0.1 + 0.7 * batch[0] / sources.Length, "echoes").SendTo(progress);
            var projected = new double[batch.Length][][];
            Work.For(batch.Length, i =>
            {
                var traces = coverage.Completed(records.Gathers[batch[i]]);
                double[][] spectra = transform(
                    Array.ConvertAll(traces, trace => noise.Muted(trace.Values(plan.Direct.Gain), trace.Distance)));
                foreach (var (spectrum, direct) in spectra.Zip(uniform.Of(traces))) Simd.AddScaled(spectrum, -1, direct);
                projected[i] = Projected([.. traces.Select(trace => trace.Offset)], spectra);
            }, cancellation);
            foreach (var (s, gather) in batch.Zip(projected))
                foreach (var (node, share) in Spectra.Zip(shares).Where(pair => pair.Second[s] > 0))
                    for (int j = 0; j < node.Length; j++) Simd.AddScaled(node[j], share[s], gather[j]);
        }
    }

    public Axis Offsets { get; }

    /// <summary>Indexed [source's node][offset].</summary>
    public double[][][] Spectra { get; }

    /// <summary>
    /// Between two nodes, at the frequency k, as the mean of both directions. Beyond the last nodes, the medium is taken to go on
    /// as it is there.
    /// </summary>
    public Complex At(int a, int b, int k)
    {
        if (2 * Math.Abs(a - b) >= Offsets.Count) return 0;
        return Beyond(a) == Beyond(b) ? (From(a, b) + From(b, a)) / 2 : Beyond(a) < Beyond(b) ? From(a, b) : From(b, a);

        int Beyond(int node) => Math.Abs(node - Math.Clamp(node, 0, Spectra.Length - 1));

        Complex From(int source, int receiver) =>
            Contour.At(Spectra[Math.Clamp(source, 0, Spectra.Length - 1)][receiver - source + Offsets.Count / 2], k);
    }

    /// <summary>
    /// Without a reference, the solver's or instrument's own error in the direct wave is left. This mutes all up to the quietest
    /// moment between that wave and the first echo, and returns that time.
    /// </summary>
    public double MuteDirectWave(double centre, double period)
    {
        const int Quarter = 4;
        var (contour, times) =
            (_plan.Contour, new Axis(-period, period / (4 * Quarter), (int)(4 * Quarter * (centre / period + 4))));
        double[][] vertical = contour.Inverse(times)([.. Spectra.Select(offsets => offsets[Offsets.Count / 2])]);
        int quiet = Enumerable.Range(0, times.Count - Quarter).Where(n => times[n] > centre + period / 2)
            .MinBy(n => vertical.Sum(trace => Simd.Dot(trace.AsSpan(n - Quarter, 2 * Quarter + 1), trace.AsSpan(n - Quarter))));
        var early = times with { Count = quiet + Quarter };
        var (there, back) = (contour.Inverse(early), contour.Forward(early, period / 2));
        foreach (double[][] offsets in Spectra)
            foreach (var (spectrum, muted) in offsets.Zip(back(there(offsets)))) Simd.AddScaled(spectrum, -1, muted);
        return times[quiet];
    }

    /// <summary>The echoes of the middle node. Neighbours are averaged, since the sinc rings where waves pass steeply.</summary>
    public Gather Middle(Axis times)
    {
        int source = Spectra.Length / 2;
        int[] heard = [.. Enumerable.Range(0, Spectra.Length).Where(node => 2 * Math.Abs(node - source) + 2 < Offsets.Count)];
        var all = Matrix<double>.Build.DenseOfRowArrays(_plan.Contour.Inverse(times)(Spectra[source]));
        return new(_plan.Nodes[source], heard.Select(node => _plan.Nodes[node]), Matrix<double>.Build.DenseOfRowVectors(
            heard.Select(node => node - source + Offsets.Count / 2)
                .Select(j => (all.Row(j - 1) + 2 * all.Row(j) + all.Row(j + 1)) / 4)));
    }

    /// <summary>
    /// Each source's share in a node. Sources that are closer than the nodes are averaged, which lowers their noise.
    /// </summary>
    private double[] Shares(double[] sources, double x)
    {
        var shares = new double[sources.Length];
        int points = Math.Max(1, sources.Count(source => Math.Abs(source - x) < _plan.Nodes.Step / 2));
        for (int i = 0; i < points; i++)
        {
            double at = x + _plan.Nodes.Step * ((i + 0.5) / points - 0.5);
            int after = Array.FindIndex(sources, source => source >= at);
            double share = after > 0 ? Math.Round((at - sources[after - 1]) / (sources[after] - sources[after - 1]), 6) : 1;
            shares[after < 0 ? ^1 : after] += share / points;
            if (after > 0) shares[after - 1] += (1 - share) / points;
        }
        return shares;
    }

    /// <summary>Gaps and uneven receivers are first interpolated to an even grid, which passes through a receiver.</summary>
    private double[][] Projected(double[] offsets, double[][] spectra)
    {
        var (projected, h, d) = (Zeros(), _plan.ReceiverSpacing, Offsets.Step);
        double anchor = offsets.MinBy(Math.Abs), first = anchor - h * Math.Floor((anchor - offsets[0]) / h + 0.01);
        for (double offset = first; offset < offsets[^1] + h / 100; offset += h)
        {
            double[] even = Lagrange.Cubic(offsets, spectra, offset);
            double weight = h / d * Ramp.At((_plan.Reach - Math.Abs(offset)) / (3 * d));
            for (int j = 0; j < projected.Length; j++)
                Simd.AddScaled(projected[j], weight * Sinc.Weight((offset - Offsets[j]) / d), even);
        }
        return projected;
    }

    private double[][] Zeros() => Array.ConvertAll(Offsets.ToArray(), _ => new double[2 * _plan.Contour.P.Length]);
}
