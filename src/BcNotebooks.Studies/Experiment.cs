using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace BcNotebooks.Studies;

/// <summary>
/// Where the data of some runs come from, and the truth that they are scored against. Making one solves nothing.
/// </summary>
internal sealed class Experiment
{
    private readonly Simulation? _simulation;
    private readonly RunSettings? _settings;
    private readonly Survey? _given;

    public Experiment(Recipe recipe, CancellationToken cancellation)
    {
        (Truth, _given) = (recipe.LoadMedium(), recipe.LoadSurvey());
        if (_given is null)
        {
            var settings = _settings = recipe.Settings(Step.Survey, Truth);
            var controls = settings.ControlsFor(Truth!);
            GramSystem.RequireRoom(settings.Shapes, settings.Shifts);
            _simulation = Simulation.Plan(Truth!, controls, settings.Cell, settings.Scheme, cancellation);
        }
        TrueRays = Truth is null ? null : Score.RaysOf(Truth,
            _given?.ObservationTime ?? _simulation!.Controls.ObservationTime,
            _given?.Aperture ?? _simulation!.Controls.Shapes.Aperture);
    }

    public Medium? Truth { get; }

    public RayMap? TrueRays { get; }

    private string Fingerprint => field ??= HashOfValues();

    /// <summary>The data without noise. A simulation that is slow enough to be worth its space on disk is saved.</summary>
    public Survey Acquire(Store? store, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        if (_simulation is null) return _given!;
        if (store is null) return _simulation.Run(progress, cancellation);
        string key = Hash(Algorithm.Version, Fingerprint, _settings);
        // A file holds the axes as lists of values, which give their steps back only to within rounding.
        if (store.FindSurvey(key) is { } saved)
            return new(_simulation.X1, _simulation.Times, saved.Shapes, saved.Pulse, saved.Samples, saved.ObservationTime,
                saved.Shifts, saved.Aperture)
            {
                Warnings = _simulation.Warnings,
            };
        var clock = Stopwatch.StartNew();
        var survey = _simulation.Run(progress, cancellation);
        if (clock.Elapsed >= store.WorthSaving) store.Save(key, survey);
        return survey;
    }

    /// <summary>A name for all that determines the result of a run. The medium enters by its values, never by its name.</summary>
    public string KeyOf(Recipe recipe, int algorithm = Algorithm.Version) =>
        Hash(algorithm, Fingerprint, recipe.Settings(Step.Speed, Truth));

    private static string Hash(params object?[] parts) => Convert.ToHexStringLower(
        SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes<object?[]>([Summary.Version, .. parts])), 0, 16);

    private string HashOfValues()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(params ReadOnlySpan<double> values) => hash.AppendData(MemoryMarshal.AsBytes(values));
        void AddAxes(params Axis[] axes) => Array.ForEach(axes, axis => Add(axis.Start, axis.Step, axis.Count));
        void AddField(Field field)
        {
            AddAxes(field.X1, field.X2);
            Add(field.Values.ToColumnMajorArray());
        }

        if (_given is { } survey)
        {
            AddAxes(survey.Receivers, survey.Times);
            Add([survey.ObservationTime, survey.Shifts, survey.Aperture.From, survey.Aperture.To, .. survey.Pulse,
                .. survey.Shapes.Enumerate()]);
            foreach (var response in survey.Samples) hash.AppendData(MemoryMarshal.AsBytes(response.AsSpan()));
        }
        if (_simulation is { Box: var box, Controls: var controls })
        {
            AddAxes(box.X1, box.X2, _simulation.Times);
            Add(controls.Shapes.Aperture.From, controls.Shapes.Aperture.To);
            Add(box.Speeds);
            // This scheme also asks for the speed between the nodes.
            if (_simulation.Scheme == Scheme.Weno) AddField(Truth!.Sample(Halved(box.X1), Halved(box.X2)));
        }
        if (Truth is GriddedModel model) AddField(model.Speed);
        if (TrueRays is { } rays)
        {
            double[] x1 = rays.X1.ToColumnMajorArray(), x2 = rays.X2.ToColumnMajorArray();
            Add([.. x1, .. x2, .. x1.Zip(x2, Truth!.SpeedAt)]);
            // A wrong result may cover more than the true rays do, and is scored there too.
            double left = x1.Where(double.IsFinite).Min(), right = x1.Where(double.IsFinite).Max(), margin = (right - left) / 4;
            AddField(Truth.Sample(Axis.Between(left - margin, right + margin, 256),
                Axis.Between(0, 1.5 * x2.Where(double.IsFinite).Min(), 128)));
        }
        return Convert.ToHexString(hash.GetHashAndReset());
    }

    private static Axis Halved(Axis axis) => new(axis.Start, axis.Step / 2, 2 * axis.Count - 1);
}
