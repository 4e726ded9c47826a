using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

public class GriddedModelTests
{
    private static GriddedModel Model(Func<int, int, double> speed, double cell = 10) =>
        GriddedModel.From(Matrix<double>.Build.Dense(101, 301, speed), cell);

    [Fact]
    public void The_density_is_bilinear_and_continues_with_its_edge_values()
    {
        var densities = Matrix<double>.Build.Dense(3, 4, (j, i) => 1000 + 100 * j + i);
        var model = GriddedModel.From(densities, 10, 5, ModelQuantity.Density);
        Assert.Equal(1000 + 150 + 1.2, model.DensityAt(12, -7.5), 1e-9);
        Assert.Equal(1000, model.DensityAt(-1e9, 0), 1e-9);
        Assert.Equal(1203, model.DensityAt(1e12, -1e12), 1e-9);
        Assert.Equal(1 / Math.Sqrt(1203), model.SpeedAround(1e12, -1e12, 40), 1e-12);
        Assert.Equal(model.SpeedAt(12, -7.5), model.Transposed().SpeedAt(7.5, -12), 1e-9);
    }

    [Theory]
    [InlineData(ModelQuantity.Slowness, 0.25)]
    [InlineData(ModelQuantity.Density, 0.5)]
    public void Slowness_and_density_become_speed(ModelQuantity quantity, double speed) =>
        Assert.Equal(speed,
            GriddedModel.From(Matrix<double>.Build.Dense(2, 2, 4), 1, quantity: quantity).SpeedAt(0, 0));

    [Fact]
    public void Thin_layers_on_a_coarse_grid_act_as_their_mean_density()
    {
        var (layers, mean) = (Model((j, _) => j % 2 == 0 ? 1000 : 2000), 1 / Math.Sqrt((1e-6 + 0.25e-6) / 2));
        for (double depth = 40; depth < 900; depth += 20) Assert.Equal(mean, layers.SpeedAround(333, -depth, 20), 1e-6);
        // Cells that fit no layer still hold, together, the model's own mass.
        double mass = Enumerable.Range(0, 20).Sum(k => 27 * Math.Pow(layers.SpeedAround(333, -100 - 27 * k, 27), -2));
        Assert.Equal(540, mass * mean * mean, 1e-6);
    }

    [Fact]
    public void Values_that_are_no_speed_are_counted_and_refused()
    {
        var model = Model((j, i) => (j, i) switch { (90, 7) => 0, (95, 2) => -1, (99, 0) => double.NaN, _ => 1500 });
        Fixtures.AssertRefused(() => Simulation.Plan(model, Controls.Tents(7, new(1000, 2000)).Shifted(8, 0.1)),
            "3 of its 30401", "1 zero, 1 negative, 1 NaN", "[90, 7]");
    }

    [Theory]
    [InlineData(1.5, 10, "km/s")]
    [InlineData(1500, 0.01, "kilometres")]
    [InlineData(5e-4, 10, "Quantity")]
    [InlineData(1500, 10, null)]
    [InlineData(1.5, 0.01, null)]
    public void Mixed_units_draw_a_warning(double speed, double cell, string? word)
    {
        var warnings = Model((j, _) => speed * (1 + j / 100.0), cell).Warnings;
        if (word is null) Assert.Empty(warnings);
        else Assert.Contains(word, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fast basement")]
    [InlineData("thin layers")]
    [InlineData("slow cover")]
    public void Rough_models_get_a_default_cell_that_is_fine_enough(string kind)
    {
        var model = Model((j, _) => kind switch
        {
            "fast basement" => j < 40 ? 1500 : 6000,
            "thin layers" => j % 3 == 0 ? 1500 : 3000,
            _ => j < 3 ? 600 : 2500,
        });
        var controls = new RunSettings().With(Settings.Shapes, 11).With(Settings.Shifts, 12).ControlsFor(model);
        var plan = Simulation.Plan(model, controls);
        Assert.Empty(plan.Warnings);
        Assert.InRange(plan.X1.Step, 3, 25);
        var (usual, fine) = (Recover(plan), Recover(Simulation.Plan(model, controls, plan.X1.Step / 2)));
        var finer = Medium.FromSpeed((x1, x2) => fine.At(x1, x2) is > 0 and var speed ? speed : model.SpeedAt(x1, x2));
        var change = usual.CompareWith(finer).Covered;
        Assert.InRange(change.Median, 0, 1.5);

        static SpeedMap Recover(Simulation simulation) => Reconstruction.From(simulation.Run()).Speed;
    }

    [Fact, Slow]
    public void Marmousi_is_recovered_in_its_window()
    {
        var model = GriddedModel.Load(Fixtures.Reference("models/marmousi_dz10.mat"), 10, 10);
        var controls = Controls.Tents(31, new(700, 8700)).Shifted(32, 1);
        var speed = Reconstruction.From(Survey.Simulate(model, controls)).Speed;
        var window = from i in Enumerable.Range(170, 601)
                     from j in Enumerable.Range(10, 151)
                     select (10.0 * i, -10.0 * j);
        Fixtures.AssertWithin(ErrorStatistics.At(window, speed, model), 4.5, 15);
    }
}
