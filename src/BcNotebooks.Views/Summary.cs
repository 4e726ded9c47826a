using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BcNotebooks.Views;

/// <summary>The file summary.json: the settings used, diagnostics, warnings and the version.</summary>
internal static class Summary
{
    public static string Version => typeof(Summary).Assembly.GetName().Version!.ToString(3);

    public static JsonObject Of(Survey survey, IEnumerable<string> warnings)
    {
        var summary = Start(warnings, survey.Aperture, survey.ObservationTime);
        summary["settings"]!["shapes"] = survey.Shapes.RowCount;
        summary["settings"]!["shifts"] = survey.Shifts;
        return summary;
    }

    /// <summary>The summary of a refinement that has no direct result beside it.</summary>
    public static JsonObject Of(Refinement refinement, Score? score)
    {
        var speed = refinement.Speed;
        var summary = Start([.. refinement.Warnings, .. score?.Warnings ?? []], speed.Aperture, speed.ObservationTime);
        AddCourse(summary, refinement);
        return WithSpeed(summary, speed, score);
    }

    public static JsonObject Of(Reconstruction result, Score? score)
    {
        var summary = Of(result.Survey, [.. result.Warnings, .. score?.Warnings ?? []]);
        var solution = result.Solution;
        var smoothing = result.Images.Smoothing!;
        var regulariser = solution.Procedure.Regulariser;
        int deepest = result.Survey.Shifts - 1;

        var settings = summary["settings"]!;
        settings["alpha"] = solution.Alpha;
        settings["smoothing"] = new JsonObject
        {
            ["surface"] = smoothing.LateralAt(0),
            ["deepest"] = smoothing.LateralAt(1),
            ["time"] = smoothing.Temporal,
        };
        settings["fit-degree"] = smoothing.Degree;
        settings["subtraction"] = smoothing.Subtraction;
        if (smoothing.Smoother is { } smoother) settings["smoother"] = smoother.Name;
        if (regulariser is not null) settings["regulariser"] = regulariser.Name;

        summary["preparation"] = List(result.Preparation.Findings);
        summary["diagnostics"] = new JsonObject
        {
            ["condition_number"] = regulariser is null ? Number(solution.Conditioning.ConditionNumber(deepest)) : null,
            ["residual"] = Number(solution.Residual(deepest)),
            ["noise_level"] = Number(result.Survey.NoiseLevel),
            ["bias_corrected"] = result.IsBiasCorrected,
            ["receivers_filled_in"] = result.Preparation.Applied.HasFlag(Repairs.Filling),
            ["median_error_estimate"] = Number(result.Speed.MedianErrorEstimate),
            ["folded_cells"] = result.Rays.Folds.Count,
            ["covered_area"] = result.Speed.CoveredArea,
        };
        if (result.FinishedOpinion is { } opinion)
            summary["second_opinion"] = new JsonObject
            {
                ["distance"] = Number(opinion.Distance),
                ["agrees"] = opinion.Agrees,
            };
        return WithSpeed(summary, result.Speed, score);
    }

    public static void Add(JsonObject summary, Correction correction, Score? truth)
    {
        summary["correction"] = new JsonObject
        {
            ["rounds"] = correction.Rounds,
            ["outcome"] = correction.Outcome,
            ["mismatches"] = new JsonArray([.. correction.Mismatches.Select(Number)]),
            ["median_error_estimate"] = Number(correction.Speed.MedianErrorEstimate),
        };
        Supersede(summary, correction.Speed, correction.Warnings, truth);
    }

    public static void Add(JsonObject summary, Refinement refinement, Score? truth)
    {
        AddCourse(summary, refinement);
        Supersede(summary, refinement.Speed, refinement.Warnings, truth);
    }

    public static JsonObject Of(Simulation simulation) => new()
    {
        ["settings"] = new JsonObject
        {
            ["medium"] = simulation.Medium.Name,
            ["basis"] = simulation.Controls.Shapes.Name,
            ["cell"] = simulation.X1.Step,
            ["scheme"] = simulation.Scheme.ToString().ToLowerInvariant(),
        },
        ["grid"] = Of(simulation.Grid),
    };

    public static JsonObject Of(GridPlan grid) => new()
    {
        ["nx"] = grid.Box.X1.Count,
        ["nz"] = grid.Box.X2.Count,
        ["steps"] = grid.Steps.Count,
        ["shots"] = grid.Shots,
    };

    public static JsonObject Of(ConvertedShots converted)
    {
        var settings = new JsonObject
        {
            ["line-speed"] = converted.LineSpeed,
            ["gain"] = converted.Gain,
            ["pulse-width"] = converted.PulseWidth,
        };
        if (converted.Records.Ring is null) settings["depth"] = converted.Records.SourceDepth;
        var records = Of(converted.Records);
        records["noise_level"] = converted.NoiseLevel;
        return new() { ["settings"] = settings, ["records"] = records, ["conversion"] = List(converted.Findings) };
    }

    public static JsonObject Of(ShotRecords records) => new()
    {
        ["sources"] = records.Gathers.Count,
        ["receivers"] = records.Gathers.Max(gather => gather.Receivers.Count),
        ["samples"] = records.Times.Count,
        ["interval"] = records.Times.Step,
        ["source_depth"] = records.SourceDepth,
        ["receiver_depth"] = records.ReceiverDepth,
    };

    /// <summary>What every summary starts with.</summary>
    public static JsonObject Start(IEnumerable<string> warnings) =>
        new() { ["format_version"] = ResultFile.FormatVersion, ["version"] = Version, ["warnings"] = List(warnings) };

    /// <summary>What was read, if the medium came from a file; otherwise nothing.</summary>
    public static JsonObject OfModel(Medium medium)
    {
        if (medium is not GriddedModel { Speed: var grid } model) return [];
        var read = new JsonObject
        {
            ["name"] = model.Name,
            ["nx"] = grid.X1.Count,
            ["nz"] = grid.X2.Count,
            ["dx"] = model.HasCellSize ? grid.X1.Step : null,
            ["dz"] = model.HasCellSize ? -grid.X2.Step : null,
            ["width"] = model.HasCellSize ? model.Width : null,
            ["depth"] = model.HasCellSize ? model.Height : null,
            ["x0"] = grid.X1.Start,
            ["z0"] = 0 - grid.X2.Start, // A plain minus would write −0.
            ["min"] = Number(model.Range.Min),
            ["max"] = Number(model.Range.Max),
        };
        return new() { ["model"] = read, ["warnings"] = List(model.Warnings) };
    }

    /// <summary>
    /// Adds to a summary the entries that it lacks, also inside the objects that both have, and joins the warnings. So
    /// a value that was used wins over the one that was asked for, if it comes first.
    /// </summary>
    public static JsonObject Merged(JsonObject summary, params IEnumerable<JsonObject> more)
    {
        foreach (var (key, value) in more.SelectMany(entries => entries))
        {
            if (summary[key] is JsonObject ours && value is JsonObject theirs)
                Merged(ours, theirs);
            else if (key == "warnings" && summary[key] is JsonArray list && value is JsonArray items)
                foreach (var item in items) list.Add(item?.DeepClone());
            else
                summary[key] ??= value?.DeepClone();
        }
        return summary;
    }

    public static void Write(Stream stream, JsonNode summary)
    {
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        using (var writer = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = encoder }))
            summary.WriteTo(writer);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>A number, or null if it is not finite: JSON has no infinity and no NaN.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    /// <summary>The errors of a score in percent, by their keys in a summary and their columns in a study.</summary>
    public static IEnumerable<(string Key, double Percent)> Errors(Score score)
    {
        (string, ErrorStatistics?)[] regions =
            [("core", score.Core), ("tube", score.Tube), ("covered", score.Covered), ("center", score.Center)];
        foreach (var (region, errors) in regions)
        {
            if (errors is null) continue;
            yield return (region + "_median", errors.Median);
            yield return (region + "_p90", errors.P90);
        }
    }

    private static JsonObject Start(IEnumerable<string> warnings, Aperture aperture, double time)
    {
        var summary = Start(warnings);
        var ends = new JsonArray(aperture.From, aperture.To);
        summary["settings"] = new JsonObject { ["aperture"] = ends, ["time"] = time };
        return summary;
    }

    private static JsonObject WithSpeed(JsonObject summary, SpeedMap speed, Score? score)
    {
        summary["speed_grid"] = GridOf(speed.Speed);
        if (speed.LineDepth > 0) summary["line_depth"] = speed.LineDepth;
        if (speed.Bath is { } bath)
            summary["ring"] = new JsonObject(Bath.Keys.Zip(bath.ToArray().Select(Number), KeyValuePair.Create));
        if (score is null) return summary;
        Merged(summary, OfModel(score.Medium));
        summary["score"] = Of(score);
        return summary;
    }

    private static void AddCourse(JsonObject summary, Refinement refinement)
    {
        // The history also holds the start of each stage, which is no iteration.
        int stages = refinement.History.DistinctBy(step => step.Stage).Count();
        summary["settings"]!["refine"] = true;
        summary["refinement"] = new JsonObject
        {
            ["improved"] = refinement.IsImproved,
            ["finished"] = refinement.IsFinished,
            ["outcome"] = refinement.Outcome,
            ["iterations"] = refinement.History.Count - stages,
            ["median_error_estimate"] = Number(refinement.Speed.MedianErrorEstimate),
        };
    }

    /// <summary>The grid and the score become those of a later speed. The direct result's stay beside them.</summary>
    private static void Supersede(JsonObject summary, SpeedMap speed, IEnumerable<string> warnings, Score? truth)
    {
        foreach (string warning in warnings) summary["warnings"]!.AsArray().Add(JsonValue.Create(warning));
        summary["direct_speed_grid"] ??= summary["speed_grid"]!.DeepClone();
        summary["speed_grid"] = GridOf(speed.Speed);
        if (truth is null) return;
        summary["direct_score"] ??= summary["score"]!.DeepClone();
        summary["score"] = Of(truth.Of(speed));
    }

    private static JsonArray List(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    private static JsonObject GridOf(Field speed) => new() { ["x1"] = Of(speed.X1), ["x2"] = Of(speed.X2) };

    private static JsonObject Of(Axis axis) =>
        new() { ["start"] = axis.Start, ["step"] = axis.Step, ["count"] = axis.Count };

    private static JsonObject Of(Score score)
    {
        var entries = new JsonObject { ["truth"] = score.Medium.Name };
        foreach (var (key, percent) in Errors(score)) entries[key] = Number(percent);
        entries["true_rays_cross"] = score.Crossings.Any();
        return entries;
    }
}
