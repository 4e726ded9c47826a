using BcNotebooks.Views;

namespace BcNotebooks.Benchmarks;

/// <summary>Draws the pictures of the README and the manual.</summary>
internal static class Pictures
{
    public static void Write()
    {
        WriteIdea();
        WriteMarmousi();
        WriteRing();
    }

    private static void WriteIdea()
    {
        var simulation = Simulation.Plan(Media.Test1, Controls.Tents(31).Shifted(30, 1, Pulse.Spline));
        var result = Reconstruction.From(simulation.Run());
        var one = simulation.Wave(15).At(0.6).Plot(ColorScale.Diverging).WithTitle("The wave of one control");
        var all = simulation.Wave(result.Gram.Solve(1e-3).Coefficients[17].Column(0)).At(1).Plot(ColorScale.Diverging)
            .WithColorRange(-1.5, 1.5).WithTitle("The combination closest to 1");
        Save("waves", Figure.Row(one, all).WithRange((-1.7, 1.7), (-0.9, 0)).WithUnits("", ""));
        Save("images", result.Images.Plot().WithUnits("", ""));
        var rays = result.Rays.Plot(result.CompareWith(Media.Test1).TrueRays).WithTitle("Rays and fronts");
        Save("rays", Figure.Row(rays, result.Speed.Plot()).WithUnits("", ""));
        Save("method", Figure.Row(
            result.Survey.PlotResponse().WithTitle("1. Records"), result.Images.Plot(result.Images.One, "2. Images"),
            result.Rays.Plot().WithTitle("3. Rays"), result.Speed.Plot().WithoutHatching().WithTitle("4. Speed"))
            .WithUnits("", "").WithSize(1500, 235).WithFontSize(13));
    }

    private static void WriteMarmousi()
    {
        var truth = KnownShots.UnderWater(GriddedModel.Load(Manual.Reference("models/marmousi_dz10.mat"), 10, 10));
        var direct = Reconstruction.From(ShotAccuracy.Load("marmousi-free.npz", "marmousi-water.npz").Convert(Top.Free).Survey);
        var refined = direct.Refine(TimeSpan.FromHours(1)).Speed;
        var (x1, x2) = (Axis.Between(1700, 7700, 256), Axis.Between(0, -1700, 86));
        Save("marmousi", Figure.Row(Panel("Marmousi", truth.SpeedAt), Panel("Direct, with no starting model", direct.Speed.At),
            Panel("Refined", refined.At)).WithColorRange(1500, 3600).WithUnits("m", "s").WithSize(1500));

        Figure Panel(string title, Func<double, double, double> speed) => Field.From("speed", x1, x2, speed).Plot().WithTitle(title);
    }

    private static void WriteRing()
    {
        var direct = Reconstruction.From(ShotRecords.Simulate(Media.Phantom, new Ring()).Convert().Survey);
        var row = Figure.Row(Media.Phantom.Plot().WithTitle("A phantom in a ring"),
            direct.Speed.Plot().WithoutHatching().WithTitle("Direct"), direct.Refine().Speed.Plot().WithTitle("Refined"));
        Save("ring", row.WithColorRange(0.965, 1.05).WithUnits("", "").WithSize(1100));
    }

    private static void Save(string name, Figure figure) => figure.Save(Path.Combine(Checkout.Root, "docs", "pictures", $"{name}.svg"));
}
