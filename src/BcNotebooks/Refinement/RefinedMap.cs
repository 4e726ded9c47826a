namespace BcNotebooks;

/// <summary>Cuts the model, which goes on without end, to a speed map of the part that the data constrain.</summary>
internal static class RefinedMap
{
    /// <summary>The map ends at this part of T, since echoes from further down come after the record's end.</summary>
    private const double LastTravelTime = 0.95;

    /// <summary>Enough rays to outline the tube.</summary>
    private const int Rays = 81;

    /// <summary>The model in the tube of its own rays, and wherever the direct result it started from is.</summary>
    public static SpeedMap Of(FitSetup setup, double[] coefficients)
    {
        bool startsFromDirect = !setup.StartsFromConstant && setup.Given.Rays is not null;
        return Of(setup.Problem, coefficients, startsFromDirect ? setup.GivenBelowLine : null);
    }

    public static SpeedMap Of(FitProblem problem, double[] coefficients, SpeedMap? direct = null)
    {
        var (aperture, time) = (problem.Experiment.Aperture, problem.Experiment.ObservationTime);
        if (problem.Experiment.Bath is { } bath)
        {
            // The waves of a ring cross all of its disk.
            var (x1, x2) = bath.Ring.Grid();
            return new(bath.Ring.Cut(problem.Speed(coefficients, x1, x2)), aperture, time) { Bath = bath };
        }

        var rays = problem.Model(coefficients).TraceRays(LastTravelTime * time, aperture, Rays);
        var grid = TubeGrid.Around(rays);
        var tube = grid.Paint("", rays, rays.X1).Values;
        var model = problem.Speed(coefficients, grid.X1, grid.X2).Values;
        var speed = model.MapIndexed((j, i, value) => IsCovered(j, i) ? value : double.NaN);
        return new(new("speed", grid.X1, grid.X2, speed), aperture, time);

        bool IsCovered(int j, int i) =>
            !double.IsNaN(tube.At(j, i)) || (direct is not null && !double.IsNaN(direct.At(grid.X1[i], grid.X2[j])));
    }
}
