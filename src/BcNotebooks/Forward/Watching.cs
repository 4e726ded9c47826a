namespace BcNotebooks;

/// <summary>Sends one control of a simulation, and takes a snapshot of its wave at every step Δ from 0 to T.</summary>
internal static class Watching
{
    public static Wave Run(Simulation plan, BoundaryValues source, CancellationToken cancellation)
    {
        var leapfrog = new Leapfrog(plan.Box, plan.Times.Step);
        var times = new Axis(0, plan.Controls.Step, plan.Controls.Shifts + 1);
        var region = leapfrog.Everywhere();
        if (plan.Scheme == Scheme.Weno)
            return new(times, new WenoShot(plan.Upwind()).Watch(source, region, plan.SamplesPerStep, times.Count, cancellation));

        var propagator = new Propagator(leapfrog);
        var snapshots = new Field[times.Count];
        propagator.Start(new BoundarySource(leapfrog, source), receivers: null, region);
        for (int k = 0; k < snapshots.Length; k++)
        {
            propagator.AdvanceTo(k * plan.SamplesPerStep, cancellation);
            snapshots[k] = propagator.Snapshot("wave", source.Scale);
        }
        return new(times, snapshots);
    }
}
