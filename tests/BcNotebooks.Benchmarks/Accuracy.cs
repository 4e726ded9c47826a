using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>The errors with default settings, on the presets and on the reference data.</summary>
internal static class Accuracy
{
    private static readonly string[] Files = ["test1", "test3", "test4-metres"];

    public static void WriteDirect()
    {
        Write("accuracy.md", "direct", Direct());
        Write("accuracy.md", "measured", Measured());
        Write("accuracy.md", "held out", HeldOut());
    }

    public static void WriteCorrected() => Write("accuracy.md", "corrected", Corrected());

    public static void WriteRefined() => Write("accuracy.md", "refined", Refined());

    public static void WriteRough() => Write("accuracy.md", "rough", Rough());

    private static IEnumerable<string> Direct()
    {
        yield return Header("Data", "Core", "Tube", "Within the estimate", "Estimate over error");
        foreach (var (name, survey, truth) in Media.All.Select(Simulated).Concat(Files.Append("layers").Select(Loaded)))
        {
            var speed = Reconstruction.From(survey).Speed;
            var score = (name == "layers.npz" ? new(speed.Speed, Aperture.Unit, 1) : speed).CompareWith(truth);
            yield return Row([name, Text(score.Core), Text(score.Tube), .. Trust(speed, truth)]);
        }
        var marmousi = Marmousi();
        var found = Reconstruction.From(marmousi.Survey).Speed;
        yield return Row(["Marmousi, in its window", Text(Window(found, marmousi.Truth)), "", .. Trust(found, marmousi.Truth)]);
    }

    private static IEnumerable<string> HeldOut()
    {
        yield return Header("Seed", "Core", "Within the estimate", "Estimate over error", "With 1 % noise: core", "Within", "Over");
        foreach (int seed in KnownMedia.HeldOut)
        {
            var (_, survey, truth) = Simulated(KnownMedia.RandomMedium(seed));
            yield return Row([seed, .. Cells(survey), .. Cells(survey.WithNoise(0.01))]);

            string[] Cells(Survey data) =>
                Reconstruction.From(data).Speed is var speed ? [Text(speed.CompareWith(truth).Core), .. Trust(speed, truth)] : [];
        }
    }

    private static IEnumerable<string> Measured()
    {
        yield return Header("Data", "1 % noise", "5 % noise", "Receivers on σ only");
        foreach (var (name, survey, truth) in Files.Select(Loaded))
        {
            yield return Row(name, Noisy(0.01), Noisy(0.05), Text(Core(KnownMedia.OnAperture(survey))));

            ErrorStatistics Core(Survey data) => Reconstruction.From(data).CompareWith(truth).Core;

            string Noisy(double level) => Enumerable.Range(0, 5).Select(seed => Core(survey.WithNoise(level, seed))).ToArray() is var errors
                ? $"{Statistics.Median(errors.Select(error => error.Median)):F2} / {Statistics.Median(errors.Select(error => error.P90)):F1}" : "";
        }
    }

    private static IEnumerable<string> Corrected()
    {
        yield return Header("Data", "Direct", "Corrected", "Rounds kept", "Within the estimate", "Estimate over error");
        var noisy = from file in Files.Select(Loaded)
                    from percent in (int[])[1, 5]
                    select ($"{file.Name}, {percent} % noise", file.Survey.WithNoise(percent / 100.0), file.Truth);
        var heldOut = KnownMedia.HeldOut.Select(seed => Simulated(KnownMedia.RandomMedium(seed)) with { Name = $"Seed {seed}" });
        var layered = KnownMedia.HeldOut.Take(5)
            .Select(seed => Simulated(KnownMedia.RandomLayers(seed)) with { Name = $"Jumps, seed {seed}" });
        var cases = Media.All.Skip(1).Select(Simulated).Concat(Files.Append("layers").Select(Loaded))
            .Concat(heldOut).Concat(layered).Concat(noisy);
        foreach (var (name, survey, truth) in cases)
        {
            var correction = Reconstruction.From(survey).Correct(3);
            yield return Row([name, Core(correction.Direct.Speed), Core(correction.Speed), correction.Rounds, .. Trust(correction.Speed, truth)]);

            string Core(SpeedMap speed) => Text((name == "layers.npz" ? new(speed.Speed, Aperture.Unit, 1) : speed).CompareWith(truth).Core);
        }
    }

    private static IEnumerable<string> Refined()
    {
        yield return Header("Data", "Direct", "Refined", "Within the estimate", "Estimate over error", "Time");
        var cases = Files.Select(Loaded).SelectMany(file => new[]
        {
            file,
            ($"{file.Name}, 1 % noise", file.Survey.WithNoise(0.01), file.Truth),
            ($"{file.Name}, 5 % noise", file.Survey.WithNoise(0.05), file.Truth),
            ($"{file.Name}, receivers on σ", KnownMedia.OnAperture(file.Survey), file.Truth),
        });
        foreach (var (name, survey, truth) in cases) yield return Refine(name, survey, Reconstruction.From(survey).Speed, truth);
    }

    private static IEnumerable<string> Rough()
    {
        yield return Header("Data", "Start", "Refined", "Within the estimate", "Estimate over error", "Time");
        foreach (var (name, survey, truth) in new[] { Simulated(Media.Test5), Marmousi() })
        {
            yield return Refine($"{name}, from the direct result", survey, Reconstruction.From(survey).Speed, truth);
            yield return Refine($"{name}, from a constant", survey, survey.BestConstantSpeed(), truth);
        }
    }

    private static string Refine(string name, Survey survey, SpeedMap start, Medium truth)
    {
        var speed = start;
        double seconds = Speed.Seconds(() => speed = survey.Refine(start).Speed);
        return Row([name, Errors(start), .. speed == start ? ["start kept", "", ""] : Trust(speed, truth).Prepend(Errors(speed)), $"{seconds:F0} s"]);

        string Errors(SpeedMap map) => Text(truth is GriddedModel ? Window(map, truth) : map.CompareWith(truth).Core);
    }

    private static (string Name, Survey Survey, Medium Truth) Simulated(Medium medium) =>
        (medium.Name, Survey.Simulate(medium, new RunSettings().ControlsFor(medium)), medium);

    private static (string Name, Survey Survey, Medium Truth) Loaded(string name) =>
        ($"{name}.npz", Survey.Load(Reference($"surveys/{name}.npz")), KnownMedia.TruthOf(name));

    private static (string Name, Survey Survey, Medium Truth) Marmousi()
    {
        var model = GriddedModel.Load(Reference("models/marmousi_dz10.mat"), 10, 10);
        return ("Marmousi, in its window", Survey.Simulate(model, Controls.Tents(31, new(700, 8700)).Shifted(32, 1)), model);
    }

    private static ErrorStatistics Window(SpeedMap speed, Medium truth) =>
        ErrorStatistics.At(from i in Enumerable.Range(170, 601) from j in Enumerable.Range(10, 151) select (10.0 * i, -10.0 * j), speed, truth);

    public static string[] Trust(SpeedMap speed, Medium truth)
    {
        var (within, ratio) = KnownMedia.TrustOf(speed.CompareWith(truth));
        return [$"{100 * within:F0} %", $"{ratio:F1}"];
    }

    public static string Text(ErrorStatistics errors) => $"{errors.Median:F2} / {errors.P90:F1}";
}
