using MathNet.Numerics.Distributions;

namespace BcNotebooks.Tests;

/// <summary>Records of the seabed with the faults that real records have, made from the reference data.</summary>
internal static class ImperfectShots
{
    /// <summary>Reads a file of the reference data by its bare name.</summary>
    public delegate ShotRecords Loader(string name);

    public static IEnumerable<(string Name, string Fault)> All =>
    [
        ("reference-gain", "The reference 0.3 % too loud"),
        ("shot-gains", "Each shot's gain off by about 1 %"),
        ("receiver-gains", "Each receiver's gain off by about 1 %"),
        ("loud-shot", "One shot 5 % too loud"),
        ("stray-receiver", "One trace with a wild position"),
        ("rounded", "Samples rounded to 16 bits"),
        ("absorbing", "Absorption, with a Q of about 80"),
        ("tutorial-free", "Points between the nodes, and a sponge 200 m beside the line"),
        ("tutorial-free-middle", "The same, with one reference shot in the middle"),
        ("tutorial-free-end", "The same, with one at the end"),
        ("tutorial-open", "The same under an open top, with the whole reference"),
        ("tutorial-open-middle", "The same, with one reference shot in the middle"),
        ("tutorial-open-end", "The same, with one at the end"),
        ("deepwave", "Deepwave with no `pml_freq`, and one reference shot"),
        ("rigid-called-open", "A rigid top that is called open"),
    ];

    /// <param name="name">One of <see cref="All"/>.</param>
    /// <param name="load">Reads the files.</param>
    public static (ShotRecords Records, Top Top) Named(string name, Loader load) => name.Split('-') switch
    {
        ["tutorial", var top, .. var shot] => (
            load($"tutorial-{top}").WithReference(OneShot(load($"tutorial-water-{top}"), shot)),
            Enum.Parse<Top>(top, true)),
        ["deepwave"] => (load("deepwave-open").WithReference(load("deepwave-water-open")), Top.Open),
        ["absorbing"] => (load("absorbing-free").WithReference(load("absorbing-water")), Top.Free),
        ["rigid", "called", "open"] => (load("seabed-rigid").WithReference(load("water-rigid")), Top.Open),
        _ => (Spoilt(name, load("seabed-free"), load("water-free")), Top.Free),
    };

    public static ShotRecords Times(ShotRecords records, Func<RecordedTrace, double> gain) =>
        records.WithTraces(records.Traces.Select(trace =>
            trace with { Samples = Simd.Narrowed(trace.Values(1 / gain(trace))) }));

    private static ShotRecords Spoilt(string name, ShotRecords records, ShotRecords water) => name switch
    {
        "reference-gain" => records.WithReference(Times(water, _ => 1.003)),
        "shot-gains" => Times(records, trace => GainAt(trace.Source)).WithReference(water),
        "receiver-gains" => Times(records, trace => GainAt(trace.Receiver)).WithReference(water),
        "loud-shot" => Times(records, trace => trace.Source == -300 ? 1.05 : 1).WithReference(water),
        "stray-receiver" => records
            .WithTraces(records.Traces.Select((trace, at) => at == 500 ? new(trace.Source, 2e7, trace.Samples) : trace))
            .WithReference(water),
        _ => Rounded(records).WithReference(Rounded(water)),
    };

    private static double GainAt(double position) =>
        Normal.Sample(new MathNet.Numerics.Random.Xoshiro256StarStar((int)position, threadSafe: false), 1, 0.01);

    private static ShotRecords Rounded(ShotRecords records) => records.WithTraces(records.Traces.Select(trace =>
        trace with { Samples = Array.ConvertAll(trace.Samples, value => MathF.Round(700 * value)) }));

    private static ShotRecords OneShot(ShotRecords water, string[] which) => which is [var place]
        ? KnownShots.Only(water, (source, _) => source == water.Gathers[place == "end" ? 0 : 10].Source)
        : water;
}
