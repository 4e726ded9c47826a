using System.Diagnostics;
using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>The errors on surveys with default settings: those of the presets, and of the reference data.</summary>
internal static class Accuracy
{
    private const string Within = "Within the estimate", Over = "Estimate over error";

    private static readonly string[] Files = ["test1", "test3", "test4-metres"];

    public static void WriteDirect()
    {
        Write("accuracy.md", "direct", Direct());
        Write("accuracy.md", "measured", NoisyAndIncomplete());
        Write("accuracy.md", "held out", HeldOut());
    }

    public static void WriteCorrected() => Write("accuracy.md", "corrected", Corrected());

    public static void WriteRefined() => Write("accuracy.md", "refined", Refined());

    public static void WriteRough() => Write("accuracy.md", "rough", Rough());

    /// <summary>The cells for the share of errors within the estimate, and for the estimate over the error.</summary>
    public static string[] Trust(SpeedMap speed, Medium truth)
    {
        var (within, ratio) = KnownMedia.TrustOf(speed.CompareWith(truth));
        return [$"{100 * within:F0} %", $"{ratio:F1}"];
    }

    public static string Text(ErrorStatistics errors) => $"{errors.Median:F2} / {errors.P90:F1}";

    private static IEnumerable<string> Direct()
    {
        yield return Header("Data", "Core", "Tube", Within, Over);
        var cases = Media.All.Select(Simulated).Concat(Files.Append("layers").Select(Loaded)).Append(Marmousi());
        foreach (var data in cases)
        {
            var speed = Reconstruction.From(data.Survey).Speed;
            string tube = data.Truth is GriddedModel ? "" : Text(data.Score(speed).Tube);
            yield return Row([data.Name, data.Errors(speed), tube, .. Trust(speed, data.Truth)]);
        }
    }

    private static IEnumerable<string> HeldOut()
    {
        yield return Header("Seed", "Core", Within, Over, "With 1 % noise: core", "Within", "Over");
        foreach (int seed in KnownMedia.HeldOut)
        {
            var clean = Simulated(KnownMedia.RandomMedium(seed));
            yield return Row([seed, .. Cells(clean), .. Cells(clean.WithNoise(1))]);
        }

        static string[] Cells(Case data)
        {
            var speed = Reconstruction.From(data.Survey).Speed;
            return [data.Errors(speed), .. Trust(speed, data.Truth)];
        }
    }

    private static IEnumerable<string> NoisyAndIncomplete()
    {
        const int Seeds = 5;
        yield return Header("Data", "1 % noise", "5 % noise", "Receivers on σ only");
        foreach (var (name, survey, truth) in Files.Select(Loaded))
        {
            yield return Row(name, Noisy(0.01), Noisy(0.05), Text(Core(KnownMedia.OnAperture(survey))));

            ErrorStatistics Core(Survey data) => Reconstruction.From(data).CompareWith(truth).Core;

            string Noisy(double level)
            {
                var errors = Enumerable.Range(0, Seeds).Select(seed => Core(survey.WithNoise(level, seed))).ToArray();
                double median = errors.Select(error => error.Median).Median();
                double percentile90 = errors.Select(error => error.P90).Median();
                return $"{median:F2} / {percentile90:F1}";
            }
        }
    }

    private static IEnumerable<string> Corrected()
    {
        yield return Header("Data", "Direct", "Corrected", "Rounds kept", Within, Over);
        var presets = Media.All.Skip(1).Select(Simulated);
        var files = Files.Append("layers").Select(Loaded);
        var smooth = KnownMedia.HeldOut
            .Select(seed => Simulated(KnownMedia.RandomMedium(seed)) with { Name = $"Seed {seed}" });
        var layered = KnownMedia.HeldOut.Take(5)
            .Select(seed => Simulated(KnownMedia.RandomLayers(seed)) with { Name = $"Jumps, seed {seed}" });
        var noisy = Files.Select(Loaded).SelectMany(file => new[] { file.WithNoise(1), file.WithNoise(5) });
        foreach (var data in presets.Concat(files).Concat(smooth).Concat(layered).Concat(noisy))
        {
            var correction = Reconstruction.From(data.Survey).Correct(3);
            string[] errors = [data.Errors(correction.Direct.Speed), data.Errors(correction.Speed)];
            yield return Row([data.Name, .. errors, correction.Rounds, .. Trust(correction.Speed, data.Truth)]);
        }
    }

    private static IEnumerable<string> Refined()
    {
        yield return Header("Data", "Direct", "Refined", Within, Over, "Time");
        foreach (var file in Files.Select(Loaded))
        {
            var onAperture = new Case($"{file.Name}, receivers on σ", KnownMedia.OnAperture(file.Survey), file.Truth);
            foreach (var data in new[] { file, file.WithNoise(1), file.WithNoise(5), onAperture })
                yield return Refine(data.Name, data, Reconstruction.From(data.Survey).Speed);
        }
    }

    private static IEnumerable<string> Rough()
    {
        yield return Header("Data", "Start", "Refined", Within, Over, "Time");
        foreach (var data in new[] { Simulated(Media.Test5), Marmousi() })
        {
            yield return Refine($"{data.Name}, from the direct result", data, Reconstruction.From(data.Survey).Speed);
            yield return Refine($"{data.Name}, from a constant", data, data.Survey.BestConstantSpeed());
        }
    }

    private static string Refine(string name, Case data, SpeedMap start)
    {
        var clock = Stopwatch.StartNew();
        var speed = data.Survey.Refine(start).Speed;
        double seconds = clock.Elapsed.TotalSeconds;
        string[] refined = speed == start ? ["start kept", "", ""] : [data.Errors(speed), .. Trust(speed, data.Truth)];
        return Row([name, data.Errors(start), .. refined, $"{seconds:F0} s"]);
    }

    private static Case Simulated(Medium medium) =>
        new(medium.Name, Survey.Simulate(medium, new RunSettings().ControlsFor(medium)), medium);

    private static Case Loaded(string name) =>
        new($"{name}.npz", Survey.Load(Reference($"surveys/{name}.npz")), KnownMedia.TruthOf(name));

    private static Case Marmousi()
    {
        var model = GriddedModel.Load(Reference("models/marmousi_dz10.mat"), 10, 10);
        var controls = Controls.Tents(31, new(700, 8700)).Shifted(32, 1);
        return new("Marmousi, in its window", Survey.Simulate(model, controls), model);
    }

    /// <summary>A survey and the medium behind it.</summary>
    private sealed record Case(string Name, Survey Survey, Medium Truth)
    {
        public Case WithNoise(int percent) =>
            new($"{Name}, {percent} % noise", Survey.WithNoise(percent / 100.0), Truth);

        /// <summary>The file of layers states no aperture and no T, so it is scored with L = 1 and T = 1.</summary>
        public Score Score(SpeedMap speed) =>
            (Name == "layers.npz" ? new(speed.Speed, Aperture.Unit, 1) : speed).CompareWith(Truth);

        /// <summary>The errors on the core. Marmousi's rays cross, so it is scored in a window instead.</summary>
        public string Errors(SpeedMap speed)
        {
            if (Truth is not GriddedModel) return Text(Score(speed).Core);
            var window = from i in Enumerable.Range(170, 601)
                         from j in Enumerable.Range(10, 151)
                         select (10.0 * i, -10.0 * j);
            return Text(ErrorStatistics.At(window, speed, Truth));
        }
    }
}
