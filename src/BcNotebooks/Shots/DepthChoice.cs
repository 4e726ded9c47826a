namespace BcNotebooks;

/// <summary>Where a file's depths can be read in several ways, the first arrivals tell which is meant.</summary>
internal static class DepthChoice
{
    /// <summary>Another reading than the likeliest must leave so many times less of the first arrivals unexplained.</summary>
    private const double ClearlyBetter = 3;

    /// <summary>Works with the records at the depths that are meant. A refusal shows what was assumed in reading them.</summary>
    public static T Using<T>(ShotRecords records, Top top, Func<ShotRecords, T> work)
    {
        var settled = Guesses.ShownOnRefusal(records.Guesses, () => Settled(records, top));
        return Guesses.ShownOnRefusal(settled.Guesses, () => work(settled));
    }

    /// <summary>The records and their reference at depths that both of their files allow.</summary>
    private static ShotRecords Settled(ShotRecords records, Top top)
    {
        var reference = records.Reference;
        DepthReading[] shared = [.. records.DepthReadings
            .Where(reading => reference is null || reference.DepthReadings.Any(reading.AgreesWith))];
        if (shared.Length == 0 || records.Wavelet is null || !Enum.IsDefined(top)) return records;
        var chosen = shared.Length == 1 ? shared[0] : BestOf(shared, records, top);
        var ofReference = reference?.DepthReadings.First(chosen.AgreesWith);
        if (chosen == records.DepthReadings[0] && ofReference == reference?.DepthReadings[0]) return records;
        return records.WithDepths([chosen]).WithReference(reference?.WithDepths([ofReference!]));
    }

    private static DepthReading BestOf(DepthReading[] readings, ShotRecords records, Top top)
    {
        var wavelet = new WaveletBand([.. records.Wavelet!], records.Times);
        var cleanest = records.Reference ?? records;
        ShotChecks.HasLiveTraces(records);
        double[] misfits = Array.ConvertAll(readings, reading => reading.IsPossibleUnder(top)
            ? new FirstArrivals(cleanest.WithDepths([reading]), wavelet).Best(top).Misfit : LineFit.MostUnexplained);
        int best = Enumerable.Range(0, readings.Length).MinBy(index => misfits[index]);
        return ClearlyBetter * misfits[best] < misfits[0] ? readings[best] : readings[0];
    }
}
