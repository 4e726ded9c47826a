namespace BcNotebooks;

/// <summary>The arrays in which the file of a converted survey keeps its echo traces.</summary>
internal static class EchoArrays
{
    private const string Echoes = "echoes", Reference = "echo_reference", Facts = "echo_facts", Wavelet = "echo_wavelet";

    public static void Write(NpzWriter file, EchoTraces echoes)
    {
        var records = echoes.Records;
        double[] facts =
        [
            (int)echoes.Top, records.Times.Step, records.SourceDepth, records.ReceiverDepth, echoes.LineSpeed,
            echoes.DirectWaveMisfit, echoes.Unevenness, echoes.RecordPower, echoes.NoiseDensity,
        ];
        file.Add(Facts, facts, facts.Length);
        file.Add(Wavelet, [.. records.Wavelet!], records.Times.Count);
        WriteTraces(file, Echoes, [.. records.Traces]);
        if (echoes.Reference is { } reference) WriteTraces(file, Reference, [.. RecordedTrace.Of(reference)]);
    }

    /// <summary>Null if the file has none.</summary>
    public static EchoTraces? Read(Npz file, Ring? ring)
    {
        if (!file.Keys.Contains(Echoes)) return null;
        double[] facts = file.Open(Facts).ReadVector(9), wavelet = file.Open(Wavelet).ReadVector();
        var (top, step, sourceDepth, receiverDepth, speed) = ((Top)facts[0], facts[1], facts[2], facts[3], facts[4]);
        var (doubt, unevenness, power, noise) = (facts[5], facts[6], facts[7], facts[8]);
        Check.That(Enum.IsDefined(top) && speed > 0 && facts.All(fact => fact >= 0), $"'{Facts}' is damaged.");
        var gathers = ReadGathers(file, Echoes, wavelet.Length);
        var records = new ShotRecords(gathers, new(0, step, wavelet.Length), wavelet, sourceDepth, receiverDepth) { Ring = ring };
        return new(records, top, speed, unevenness, power, noise)
        {
            Reference = file.Keys.Contains(Reference) ? ReadGathers(file, Reference, wavelet.Length)[0] : null,
            DirectWaveMisfit = doubt,
        };
    }

    private static void WriteTraces(NpzWriter file, string key, RecordedTrace[] traces)
    {
        file.Add(PositionsOf(key), [.. traces.SelectMany(trace => new[] { trace.Source, trace.Receiver })], traces.Length, 2);
        file.AddFloats(key, traces.Select(trace => trace.Samples), traces.Length, traces[0].Samples.Length);
    }

    private static Gather[] ReadGathers(Npz file, string key, int samples)
    {
        var (traces, positions) = (file.Open(key), file.Open(PositionsOf(key)));
        int rows = (int)(traces.Count / samples);
        Check.That(rows > 0 && traces.Shape.SequenceEqual([rows, samples]) && positions.Shape.SequenceEqual([rows, 2]),
            $"{traces.Name} is {traces.Size} and {positions.Name} is {positions.Size}, " +
            $"but they must be N × {samples} and N × 2.");
        var placed = positions.ReadMatrix(rows, 2).ToRowArrays().Zip(traces.ReadMatrix(rows, samples).ToRowArrays(),
            (place, trace) => (Source: place[0], Receiver: place[1], Trace: trace));
        return [.. placed.GroupBy(one => one.Source).Select(shot =>
            new Gather(shot.Key, shot.Select(one => one.Receiver), shot.Select(one => one.Trace).ToArray()))];
    }

    private static string PositionsOf(string key) => key + "_positions";
}
