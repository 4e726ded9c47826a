namespace BcNotebooks;

/// <summary>Where a file's depths can be read in several ways, the first arrivals tell which is meant.</summary>
internal static class DepthChoice
{
    /// <summary>Works with the records at the depths that are meant. A refusal shows what was assumed.</summary>
    public static T Using<T>(ShotRecords records, Top top, Func<ShotRecords, T> work)
    {
        var chosen = Guesses.ShownOnRefusal(records.Guesses, () => AtChosenDepths(records, top));
        return Guesses.ShownOnRefusal(chosen.Guesses, () => work(chosen));
    }

    /// <summary>The records and their reference at depths that both of their files allow.</summary>
    private static ShotRecords AtChosenDepths(ShotRecords records, Top top)
    {
        var reference = records.Reference;
        DepthReading[] shared = [.. records.DepthReadings
            .Where(reading => reference is null || reference.DepthReadings.Any(reading.AgreesWith))];

        // Such records are refused later, each with its own message.
        if (shared.Length == 0 || records.Wavelet is null || !Enum.IsDefined(top)) return records;
        var chosen = shared.Length == 1 ? shared[0] : BestOf(shared, records, top);
        var ofReference = reference?.DepthReadings.First(chosen.AgreesWith);
        if (chosen == records.DepthReadings[0] && ofReference == reference?.DepthReadings[0]) return records;
        return records.WithDepths([chosen]).WithReference(reference?.WithDepths([ofReference!]));
    }

    /// <summary>The first reading is the likeliest, and stays unless another fits clearly better.</summary>
    private static DepthReading BestOf(DepthReading[] readings, ShotRecords records, Top top)
    {
        var wavelet = new WaveletBand([.. records.Wavelet!], records.Times);
        var cleanest = records.Reference ?? records;
        ShotChecks.RequireLiveShots(records);
        double Misfit(DepthReading reading) => reading.IsPossibleUnder(top)
            ? new FirstArrivals(cleanest.WithDepths([reading]), wavelet).BestFit(top).Misfit
            : LineFit.MostUnexplained;

        double[] misfits = Array.ConvertAll(readings, Misfit);
        var (best, leastMisfit) = misfits.Index().MinBy(reading => reading.Item);
        return LineFit.ClearlyBetter * leastMisfit < misfits[0] ? readings[best] : readings[0];
    }
}
