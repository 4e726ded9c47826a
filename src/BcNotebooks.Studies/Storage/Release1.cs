using System.Security.Cryptography;
using System.Text.Json;

namespace BcNotebooks.Studies;

/// <summary>Opens the rows that release 1 stored, which are those of algorithm 1.</summary>
internal static class Release1
{
    /// <summary>Its settings. A user's parameter may have the name of any later one, which it then hides.</summary>
    public static readonly string[] Names =
    [
        "medium", "survey", "truth", "dx", "dz", "nx", "nz", "variable", "quantity", "transpose", "aperture", "time",
        "basis", "shapes", "shifts", "cell", "scheme", "noise", "noise-type", "seed", "alpha", "smoothing",
        "time-smoothing", "refine",
    ];

    /// <summary>Release 1's own bounds for rough data, and the width in time by which it smoothed them.</summary>
    private const double RoughAlpha = 3e-4, RoughNoise = 2e-5, RoughTimeSmoothing = 1.0 / 16;

    /// <summary>The settings with which today's algorithm does what algorithm 1 did for a row.</summary>
    /// <remarks>
    /// It smoothed with a Gaussian. Only for rough data did it smooth in time and subtract a uniform medium.
    /// </remarks>
    public static RunSettings Reproducing(RunSettings run, RunRecord row)
    {
        double alpha = row.Numbers["alpha_used"];
        bool dataChoseAlpha = alpha != run.Get(Settings.Alpha);
        bool isRough = alpha > RoughAlpha && (dataChoseAlpha || row.Numbers["noise_level"] > RoughNoise);
        return run
            .With(Settings.Alpha, alpha)
            .With(Settings.FitDegree, 0)
            .With(Settings.Subtraction, isRough ? 1 : 0)
            .With(Settings.TimeSmoothing, run.Get(Settings.TimeSmoothing) ?? (isRough ? RoughTimeSmoothing : 0));
    }

    /// <summary>
    /// The key that release 1 gave a run: one hash of the release, the algorithm, the input and all settings. The only
    /// way to learn whether the input is unchanged is to make that key again, with the same names, order and defaults.
    /// </summary>
    public static string KeyOf(RunSettings run, Input input, CancellationToken cancellation)
    {
        using var hash = new ValueHash();
        var survey = (input as SurveyInput)?.Survey;
        var simulation = (input as MediumInput)?.Plan(cancellation);
        var aperture = survey?.Aperture ?? simulation!.Controls.Shapes.Aperture;
        double time = survey?.ObservationTime ?? simulation!.Controls.ObservationTime;
        if (survey is not null) hash.Add(survey);
        if (simulation is not null) hash.Add(simulation);
        if (input.Truth is GriddedModel model) hash.Add(model.Speed);
        if (input.Truth is { } truth) hash.Add(truth, Score.RaysOf(truth, time, aperture));

        bool noisy = run.Get(Settings.Noise) != 0;
        var settings = new
        {
            Aperture = run[Settings.Aperture] is null
                ? null
                : new { aperture.From, aperture.To, aperture.Center, aperture.HalfWidth },
            Time = run[Settings.Time],
            Basis = run[Settings.Basis] ?? "tents",
            Shapes = run[Settings.Shapes] ?? 31,
            Shifts = run[Settings.Shifts] ?? 32,
            Cell = run[Settings.Cell],
            Scheme = run.Get(Settings.Scheme) == Scheme.Weno ? 1 : 0,
            Noise = noisy ? run[Settings.Noise] : 0,
            BandLimitedNoise = noisy && run.Get(Settings.NoiseType) == NoiseType.Band,
            Seed = noisy ? run.Get(Settings.Seed) : 0,
            Alpha = run[Settings.Alpha],
            Smoothing = run[Settings.Smoothing],
            TimeSmoothing = run[Settings.TimeSmoothing],
            Refine = run[Settings.Refine] ?? false,
            Budget = (double?)null,
        };
        object[] parts = ["1.0.0", 1, hash.Finish(), settings];
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(parts, PlainJson.Options);
        return Convert.ToHexStringLower(SHA256.HashData(json), 0, 16);
    }
}
