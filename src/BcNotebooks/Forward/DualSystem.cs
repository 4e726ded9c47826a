namespace BcNotebooks;

/// <summary>
/// The wave equation run backwards from the time T. It needs the medium, so the inversion cannot use it.
/// </summary>
public static class DualSystem
{
    /// <summary>
    /// Solves for the wave v that vanishes on the boundary and has v = 0 and v_t = y at the time T. Gives v at every
    /// step Δ from 0 to T, and the observation O y = v_ν, indexed [column, time], at the simulation's times up to T.
    /// </summary>
    /// <param name="simulation">The medium and the grid. Its scheme must be the leapfrog.</param>
    /// <param name="finalVelocity">
    /// y as a function of (x¹, x²). Only the part within the travel time T is heard on σ.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public static (Wave Wave, Matrix<double> Observation) SolveDual(this Simulation simulation,
        Func<double, double, double> finalVelocity, CancellationToken cancellation = default)
    {
        Check.That(simulation.Scheme == Scheme.Leapfrog,
            $"The dual system is solved by leapfrog only. Plan the simulation without a scheme.");
        Axis x1 = simulation.X1, x2 = simulation.X2;
        int last = simulation.Times.Count / 2;
        var y = Check.Finite(Field.From("y", x1, x2, finalVelocity).Values, "The final velocity");

        // The solver's steps count back from T. After one of them the wave is −dt y, which it holds as y / size.
        double peak = y.Enumerate().Max(Math.Abs), size = peak > 0 ? peak : 1;
        double scale = -size * simulation.Times.Step;
        var scheme = new Leapfrog(simulation.Box, simulation.Times.Step);
        var propagator = new Propagator(scheme);
        var snapshots = new Field[simulation.Controls.Shifts + 1];
        var observation = Matrix<double>.Build.Dense(x1.Count, last + 1);
        var zeroOnBoundary = new BoundarySource(scheme, new([(new double[x1.Count], [0])]));
        propagator.Start(zeroOnBoundary, receivers: null, scheme.Everywhere());
        for (int step = 0; step <= last; step++)
        {
            propagator.AdvanceTo(step, cancellation);
            var v = propagator.Wave;
            if (step == 1) SetFirstStep(v);

            // The central difference of fourth order, for a wave that is odd about the boundary.
            for (int i = 0; i < x1.Count; i++)
                observation[i, last - step] = scale * (v.Row(2)[i] - 8.0 * v.Row(1)[i]) / (6 * x1.Step);
            if (step % simulation.SamplesPerStep == 0)
                snapshots[(last - step) / simulation.SamplesPerStep] = propagator.Snapshot("dual wave", scale);
        }
        return (new(new(0, simulation.Controls.Step, snapshots.Length), snapshots), observation);

        void SetFirstStep(PaddedGrid v)
        {
            for (int i = 0; i < x1.Count; i++)
            {
                for (int j = 1; j < x2.Count; j++) v.Row(j)[i] = (float)(y[j, i] / size);
                v.Row(-1)[i] = -v.Row(1)[i];
            }
        }
    }
}
