using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Sends each shape of a simulation once, on all cores, and records the flux at the boundary.</summary>
internal static class Recording
{
    /// <summary>The survey. With <paramref name="skip"/>, only the nodes of the <see cref="ActiveRegion"/> are updated.</summary>
    public static Survey Run(Simulation plan, Leapfrog leapfrog, bool skip,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        var samples = new float[plan.Shapes.RowCount][];
        var sources = Survey.NonZeroColumns(plan.Shapes);
        float[] stepsToSources = leapfrog.StepsFrom(NodeBlock.OnBoundary(sources));
        int columns = plan.X1.Count, last = plan.Times.Count - 1, done = 0;
        new WorkStatus("Simulating", 0).SendTo(progress);
        if (plan.Scheme == Scheme.Weno)
        {
            var upwind = plan.Upwind();
            ShootAll(() => new WenoShot(upwind), last + WenoShot.Overrun,
                (shot, source, region, record) => shot.Record(source, region, record, sources, cancellation));
        }
        else ShootAll(() => new Propagator(leapfrog), last, Record);

        var (time, shifts, aperture) = (plan.Controls.ObservationTime, plan.Controls.Shifts, plan.Controls.Shapes.Aperture);
        return new(plan.Line.Receivers, plan.Times, plan.ShapesAtReceivers, plan.Pulse, samples, time, shifts, aperture)
        {
            FindingList = Finding.Cautions(plan.Warnings),
        };

        void ShootAll<TShot>(Func<TShot> create, int lastNeeded, Action<TShot, BoundaryValues, ActiveRegion, float[]> record) =>
            Work.For(samples.Length, () => (Shot: create(), Record: plan.Line.Stride > 1 ? Whole() : null), (l, own) =>
            {
                var source = plan.Source(l);
                var region = skip
                    ? leapfrog.Region(NodeBlock.OnBoundary(source.Columns), stepsToSources, lastNeeded)
                    : leapfrog.Everywhere();
                record(own.Shot, source, region, own.Record ?? (samples[l] = Whole()));
                samples[l] ??= plan.Line.Gather(own.Record!);
                new WorkStatus("Simulating", (double)Interlocked.Increment(ref done) / samples.Length).SendTo(progress);
            }, cancellation);

        float[] Whole() => new float[columns * plan.Times.Count];

        void Record(Propagator propagator, BoundaryValues values, ActiveRegion region, float[] record)
        {
            float scale = (float)(values.Scale / (12 * plan.Box.Cell));
            var source = new BoundarySource(leapfrog, values);
            var receivers = new FluxReceivers(source, (step, flux) =>
            {
                var (first, end) = step <= last / 2 ? (0, columns) : sources;
                CopyScaled(flux[first..end], scale, record.AsSpan(step * columns + first));
            });
            propagator.Start(source, receivers, region);
            propagator.AdvanceTo(last, cancellation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyScaled(ReadOnlySpan<float> from, float scale, Span<float> to)
    {
        int i = 0, lanes = System.Numerics.Vector<float>.Count;
        for (; i + lanes <= from.Length; i += lanes) (new System.Numerics.Vector<float>(from[i..]) * scale).CopyTo(to[i..]);
        for (; i < from.Length; i++) to[i] = from[i] * scale;
    }
}
