using BcNotebooks.Views;

namespace BcNotebooks.Benchmarks;

/// <summary>
/// Draws the pictures of the README and the manual. Each panel is a file of its own, so that two stand side by
/// side on a laptop, and one below another on a phone.
/// </summary>
internal static class Pictures
{
    private const int Width = 410, FontSize = 11;

    public static void Write()
    {
        WriteIdea();
        WriteMarmousi();
        WriteRing();
    }

    private static void WriteIdea()
    {
        const int Low = 165, Usual = 225;
        var simulation = Simulation.Plan(Media.Test1, Controls.Tents(31).Shifted(30, 1, Pulse.Spline));
        var result = Reconstruction.From(simulation.Run());
        var one = simulation.Wave(15).At(0.6).Plot(ColorScale.Diverging);
        var coefficients = result.Gram.Solve(1e-3).Coefficients[17].Column(0);
        var all = simulation.Wave(coefficients).At(1).Plot(ColorScale.Diverging);
        Save("wave", "The wave of one control", one.WithRange((-1.7, 1.7), (-0.9, 0)), Low);
        var plateau = all.WithColorRange(-1.5, 1.5).WithRange((-1.7, 1.7), (-0.9, 0));
        Save("plateau", "The combination closest to 1", plateau, Low);

        Panel[] raw = result.RawImages.Plot().Panels, smooth = result.Images.Plot().Panels;
        Save("image-raw", "The image of 1, with its ripples", new(raw[0]), Usual);
        Save("image-1", "The image of 1, smoothed", new(smooth[0]), Usual);
        Save("image-x1", "The image of x¹, smoothed", new(smooth[1]), Usual);
        Save("image-x2", "The image of x², smoothed", new(smooth[2]), Usual);
        Save("rays", "Rays and fronts", result.Rays.Plot(result.CompareWith(Media.Test1).TrueRays), Usual + 20);
        Save("speed", "Recovered speed", result.Speed.Plot(), Usual);

        Save("step-1", "1. Records", result.Survey.PlotResponse(), Usual);
        Save("step-2", "2. Images", new(smooth[0]), Usual);
        Save("step-3", "3. Rays", result.Rays.Plot(), Usual);
        Save("step-4", "4. Speed", result.Speed.Plot().WithoutHatching(), Usual);
    }

    private static void WriteMarmousi()
    {
        const int Height = 230;
        var truth = KnownShots.UnderWater(GriddedModel.Load(Manual.Reference("models/marmousi_dz10.mat"), 10, 10));
        var records = ShotAccuracy.Load("marmousi-free.npz", "marmousi-water.npz");
        var direct = Reconstruction.From(records.Convert(Top.Free).Survey);
        var refined = direct.Refine(TimeSpan.FromHours(1)).Speed;
        var shot = records.Plot(records.Gathers.Count / 2);
        Save("marmousi-true", "The Marmousi model", Stretched(truth.SpeedAt), Height);
        Save("marmousi-shot", $"One of {records.Gathers.Count} shots", shot.WithUnits("m", "s"), Height);
        Save("marmousi-direct", "Direct, with no starting model", Stretched(direct.Speed.At), Height);
        Save("marmousi-refined", "Refined", Stretched(refined.At), Height);

        // As is usual in seismics, depth is drawn on a larger scale than width.
        static Figure Stretched(Func<double, double, double> speed)
        {
            var map = Field.From("speed", Axis.Between(1700, 7700, 256), Axis.Between(0, -1700, 86), speed).Plot();
            var stretched = new Figure(map.Panels[0] with { EqualScales = false });
            return stretched.WithColorRange(1500, 3600).WithUnits("m", "s");
        }
    }

    private static void WriteRing()
    {
        const int Height = 320;
        var records = ShotRecords.Simulate(Media.Phantom, new Ring());
        var direct = Reconstruction.From(records.Convert().Survey);
        Save("ring-shot", $"One of {records.Gathers.Count} shots", records.Plot(records.Gathers.Count / 2), Height);
        Save("ring-true", "A phantom in a ring", Media.Phantom.Plot().WithColorRange(0.965, 1.05), Height);
        Save("ring-direct", "Direct", direct.Speed.Plot().WithoutHatching().WithColorRange(0.965, 1.05), Height);
        Save("ring-refined", "Refined", direct.Refine().Speed.Plot().WithColorRange(0.965, 1.05), Height);
    }

    private static void Save(string name, string title, Figure figure, int height) => figure
        .WithTitle(title).WithUnits("", "").WithSize(Width, height).WithFontSize(FontSize)
        .Save(Path.Combine(Checkout.Root, "docs", "pictures", $"{name}.svg"));
}
