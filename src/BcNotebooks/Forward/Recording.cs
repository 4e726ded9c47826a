namespace BcNotebooks;

/// <summary>Sends each shape of a simulation once, on all cores, and records the flux at the boundary.</summary>
internal static class Recording
{
    /// <summary>The survey of a simulation.</summary>
    /// <param name="plan">The simulation.</param>
    /// <param name="leapfrog">The leapfrog scheme on its grid. Both solvers take their active region from it.</param>
    /// <param name="skip">Whether to skip the nodes outside the <see cref="ActiveRegion"/>. Tests turn it off.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Survey Run(Simulation plan, Leapfrog leapfrog, bool skip,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        // After the time T the method needs the flux only where some shape acts.
        var sourceColumns = Survey.NonZeroColumns(plan.Shapes);
        float[] stepsToSources = leapfrog.StepsFrom(NodeBlock.OnBoundary(sourceColumns));
        var samples = new float[plan.Shapes.RowCount][];
        int done = 0;
        new WorkStatus("Simulating", 0).SendTo(progress);

        // If only some columns are receivers, each thread reuses one record of all columns.
        bool keepsAllColumns = plan.Decimation.Stride == 1;
        var newShot = plan.ShotFactory(leapfrog);
        Work.For(samples.Length, () => (Shot: newShot(), Record: keepsAllColumns ? null : NewRecord()), (shape, own) =>
        {
            var values = plan.ValuesOf(shape);
            int lastStep = plan.Times.Count - 1 + own.Shot.ExtraSteps;
            var region = skip
                ? leapfrog.Region(NodeBlock.OnBoundary(values.Columns), stepsToSources, lastStep)
                : leapfrog.Everywhere();
            float[] record = own.Record ?? NewRecord();
            own.Shot.Record(values, region, record, sourceColumns, cancellation);
            samples[shape] = keepsAllColumns ? record : plan.Decimation.Average(record);
            new WorkStatus("Simulating", (double)Interlocked.Increment(ref done) / samples.Length).SendTo(progress);
        }, cancellation);

        var controls = plan.Controls;
        return new(plan.Decimation.Receivers, plan.Times, plan.ShapesAtReceivers, plan.Pulse, samples,
            controls.ObservationTime, controls.Shifts, controls.Shapes.Aperture)
        {
            FindingList = Finding.Cautions(plan.Warnings),
        };

        float[] NewRecord() => new float[plan.X1.Count * plan.Times.Count];
    }
}
