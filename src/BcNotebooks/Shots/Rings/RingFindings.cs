namespace BcNotebooks;

/// <summary>What is found in the records of a ring, and chosen for their conversion.</summary>
internal static class RingFindings
{
    /// <summary>Smaller differences are those of a solver's interpolation, and need no warning.</summary>
    private const double Notable = 0.01;

    /// <summary>A coarse solver changes its wavelet, and the wave in water, by up to this part.</summary>
    private const double OtherWave = 0.15;

    public static IEnumerable<Finding> OfWater(CalibratedRing calibrated)
    {
        var (water, echoes) = (calibrated.Water, calibrated.Echoes);
        yield return Finding.Note($"The ring has {echoes.Records.Ring}.");
        yield return Finding.Note(
            Invariant($"The speed of the water is {water.Speed:G5}, and the gain {calibrated.Gain:G4}. ")
            + Invariant($"The wave in open water explains all but {100 * water.Direct.Misfit:0.#} % of the water scan."));
        if (water.Direct.Misfit > OtherWave)
            yield return Finding.Caution(
                Invariant($"The water scan differs by {100 * water.Direct.Misfit:F0} % from the wave of a point source in two ")
                + "dimensions. Something may have been in the water, or the elements may send a beam, or waves in three.",
                hiddenError: water.Direct.Misfit / 4);
        if (water.WaveletMisfit > OtherWave)
            yield return Finding.Repair(
                Invariant($"The given wavelet differs by {100 * water.WaveletMisfit:F0} % from the one in the water scan. ")
                + "The one in the water scan was used.");
        if (echoes.Unevenness > Notable)
            yield return Finding.Caution(
                "Between neighbouring elements the first arrivals differ by "
                + Invariant($"{100 * echoes.Unevenness:F0} % from those ")
                + "in the water scan. Either the medium reaches the ring, or the water or the timing changed between the scans. "
                + "That is taken for a part of the medium.", hiddenError: echoes.Unevenness);
        if (calibrated.NoiseLevel > 0)
            yield return Finding.Note(Invariant($"The noise is {100 * calibrated.NoiseLevel:G2} % of the RMS of the records."));
    }

    /// <summary>The elements that are dead or reversed in either scan, and the gains that differ.</summary>
    public static IEnumerable<Finding> OfElements(Ring ring, ElementGains inWater, ElementGains inRecords, Repairs skip)
    {
        foreach (var (fault, cure, sign) in new[] { ("dead", Faults.Filled, 0), ("reversed", Faults.Turned, -1) })
        {
            // An element that the user's list of sources leaves out is not dead.
            int[] shots = [.. Having(sign, gains => gains.OfSources).Where(shot => ring.GivenNumbers?.AsSource[shot] is not -1)];
            int[] receivers = Having(sign, gains => gains.OfReceivers);
            int[] both = [.. shots.Intersect(receivers)];
            if (both.Length > 0) yield return Named("element", both, Repairs.Shots | Repairs.Receivers);
            if (shots.Length > both.Length) yield return Named("shot", [.. shots.Except(both)], Repairs.Shots);
            if (receivers.Length > both.Length) yield return Named("receiver", [.. receivers.Except(both)], Repairs.Receivers);

            Finding Named(string kind, int[] elements, Repairs repair)
            {
                int[]? numbers = kind == "shot" ? ring.GivenNumbers?.AsSource : ring.GivenNumbers?.AsReceiver;
                string sentence = $"{Name(ring, kind, elements, numbers)} {fault}.";
                return (skip & repair) != 0 ? Faults.Left(sentence) : Finding.Repair($"{sentence} {cure}");
            }
        }

        int unfired = ring.GivenNumbers?.AsSource.Count(number => number < 0) ?? 0;
        if (unfired > 0) yield return Finding.Note(Invariant($"{unfired} of the elements have no shot."));

        double worst = new[] { inWater, inRecords }.SelectMany(gains => gains.OfSources.Concat(gains.OfReceivers))
            .Max(gain => gain == 0 ? 0 : Math.Abs(Math.Abs(gain) - 1));
        string differ = Invariant($"The gains of the elements differ, by up to {100 * worst:G2} %.");
        if (worst > Notable)
            yield return skip.HasFlag(Repairs.Gain) ? Faults.Left(differ) : Finding.Repair($"{differ} They were evened out.");
        if (Math.Abs(inRecords.OfWhole - 1) > Notable)
            yield return Finding.Note(Invariant($"The records are {inRecords.OfWhole:G4} times as loud as the water scan."));

        int[] Having(int sign, Func<ElementGains, double[]> ofKind) => [.. Enumerable.Range(0, ring.Elements)
            .Where(element => Math.Sign(ofKind(inWater)[element]) == sign || Math.Sign(ofKind(inRecords)[element]) == sign)];
    }

    /// <summary>Single traces that hold only zeros, although the elements at their ends are live.</summary>
    public static IEnumerable<Finding> OfLostTraces(ShotRecords echoes)
    {
        int receivers = echoes.Gathers.SelectMany(gather => gather.Receivers).Distinct().Count();
        int lost = echoes.Gathers.Sum(gather => receivers - gather.Receivers.Count);
        if (lost == 0) yield break;
        yield return Finding.Repair(Invariant($"Single traces, {lost} in all, are missing or hold only zeros. {Faults.Filled}"));
    }

    public static Finding OfPlan(Survey survey, double pulseWidth) => Finding.Note(
        Invariant($"The survey has {survey.Shapes.RowCount} shapes: 1, and the sines and cosines up to the order ")
        + Invariant($"{survey.Shapes.RowCount / 2}. It has T = {survey.ObservationTime:G4}, ")
        + Invariant($"and {survey.Shifts} shifts of a pulse of width {pulseWidth:G3}."));

    /// <summary>Such as "The element 17 (counted from 0; at x1 = 0.05, x2 = 0) is".</summary>
    private static string Name(Ring ring, string kind, int[] elements, int[]? numbers)
    {
        const int Most = 12;
        int[] named = [.. elements.OrderBy(Number).Take(Most)];
        string more = elements.Length > Most ? Invariant($" and {elements.Length - Most} more") : "";
        string places = string.Join("; ", named.Select(element => ring.Place(ring.PointAt(ring.Positions[element]))));
        return $"The {kind}{(elements.Length > 1 ? "s" : "")} {string.Join(", ", named.Select(Number))}{more} "
            + $"(counted from 0; at {places}) {(elements.Length > 1 ? "are" : "is")}";

        int Number(int element) => numbers?[element] ?? element;
    }
}
