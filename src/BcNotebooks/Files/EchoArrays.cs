namespace BcNotebooks;

/// <summary>The arrays in which the file of a converted survey keeps its echo traces.</summary>
internal static class EchoArrays
{
    private const string Echoes = "echoes", Reference = "echo_reference";
    private const string Facts = "echo_facts", Wavelet = "echo_wavelet";
    private const int FactCount = 9;

    public static void Write(NpzWriter file, EchoTraces echoes)
    {
        var records = echoes.Records;
        file.AddVector(Facts,
        [
            (int)echoes.Top, records.Times.Step, records.SourceDepth, records.ReceiverDepth, echoes.LineSpeed,
            echoes.DirectWaveMisfit, echoes.Unevenness, echoes.RecordPower, echoes.NoiseDensity,
        ]);
        file.AddVector(Wavelet, [.. records.Wavelet!]);
        WriteTraces(file, Echoes, [.. records.Traces]);
        if (echoes.Reference is { } reference) WriteTraces(file, Reference, [.. RecordedTrace.Of(reference)]);
    }

    /// <summary>The echo traces in a file; null if it has none.</summary>
    public static EchoTraces? Read(Npz file, Ring? ring)
    {
        if (!file.Keys.Contains(Echoes)) return null;
        double[] facts = file.Open(Facts).ReadVector(FactCount), wavelet = file.Open(Wavelet).ReadVector();
        var top = (Top)facts[0];
        double interval = facts[1], sourceDepth = facts[2], receiverDepth = facts[3], lineSpeed = facts[4];
        double directWaveMisfit = facts[5], unevenness = facts[6], recordPower = facts[7], noiseDensity = facts[8];
        Check.That(Enum.IsDefined(top) && lineSpeed > 0 && facts.All(fact => fact >= 0), $"'{Facts}' is damaged.");

        var times = new Axis(0, interval, wavelet.Length);
        var gathers = ReadGathers(file, Echoes, times.Count);
        var records = new ShotRecords(gathers, times, wavelet, sourceDepth, receiverDepth) { Ring = ring };
        return new(records, top, lineSpeed, unevenness, recordPower, noiseDensity)
        {
            Reference = file.Keys.Contains(Reference) ? ReadGathers(file, Reference, times.Count)[0] : null,
            DirectWaveMisfit = directWaveMisfit,
        };
    }

    private static void WriteTraces(NpzWriter file, string key, RecordedTrace[] traces)
    {
        double[] positions = [.. traces.SelectMany(trace => new[] { trace.Source, trace.Receiver })];
        file.Add(PositionsKey(key), positions, [traces.Length, 2]);
        file.AddFloats(key, traces.Select(trace => trace.Samples), [traces.Length, traces[0].Samples.Length]);
    }

    private static Gather[] ReadGathers(Npz file, string key, int samples)
    {
        var (traces, positions) = (file.Open(key), file.Open(PositionsKey(key)));
        int rows = (int)(traces.Count / samples);
        Check.That(rows > 0 && traces.Shape.SequenceEqual([rows, samples]) && positions.Shape.SequenceEqual([rows, 2]),
            $"{traces.Name} is {traces.Size} and {positions.Name} is {positions.Size}, " +
            $"but they must be N × {samples} and N × 2.");
        var places = positions.ReadMatrix(rows, 2);
        double[][] values = traces.ReadMatrix(rows, samples).ToRowArrays();
        var shots = Enumerable.Range(0, rows).GroupBy(row => places[row, 0]);
        return [.. shots.Select(shot =>
            new Gather(shot.Key, shot.Select(row => places[row, 1]), shot.Select(row => values[row]).ToArray()))];
    }

    private static string PositionsKey(string key) => key + "_positions";
}
