namespace BcNotebooks;

/// <summary>The sentences that say what was found in the records of a ring, and what was chosen for them.</summary>
internal static class RingFindings
{
    /// <summary>Smaller relative differences are those of a solver's interpolation, and need no warning.</summary>
    private const double Notable = 0.01;

    /// <summary>A coarse solver changes its wavelet by up to this part.</summary>
    private const double CoarseSolverError = 0.15;

    /// <summary>What the water scan has shown, and how the records compare with it.</summary>
    public static IEnumerable<Finding> OfWater(CalibratedRing calibrated)
    {
        var water = calibrated.Water;
        double misfit = water.Direct.Misfit, unevenness = calibrated.Echoes.Unevenness;
        yield return Finding.Note($"The ring has {calibrated.Echoes.Records.Ring}.");
        yield return Finding.Note(
            Invariant($"The speed of the water is {water.Speed:G5}, and the gain {calibrated.Gain:G4}. ")
            + Invariant($"The wave in open water explains all but {100 * misfit:0.#} % of the water scan."));
        if (water.WaveletMisfit > CoarseSolverError)
            yield return Finding.Repair(
                Invariant($"The given wavelet differs by {100 * water.WaveletMisfit:F0} % ")
                + "from the one in the water scan. The one in the water scan was used.");
        if (unevenness > Notable)
            yield return Finding.Caution(
                Invariant($"Between neighbouring elements the first arrivals differ by {100 * unevenness:F0} % ")
                + "from those in the water scan. Either the medium reaches the ring, or the water or the timing "
                + "changed between the scans. That is taken for a part of the medium.");
        if (calibrated.NoiseLevel > 0) yield return ConversionFindings.OfNoise(calibrated.NoiseLevel);
    }

    /// <summary>The elements that are dead or reversed in either scan, and the gains that differ.</summary>
    public static IEnumerable<Finding> OfElements(Ring ring, ElementGains inWater, ElementGains inRecords, Repairs skip)
    {
        int[]? sourceNumbers = ring.GivenNumbers?.AsSource, receiverNumbers = ring.GivenNumbers?.AsReceiver;
        foreach (var (fault, cure, sign) in new[] { ("dead", Faults.Filled, 0), ("reversed", Faults.Turned, -1) })
        {
            // An element that the user's list of sources leaves out is not dead.
            int[] shots = [.. WithSign(sign, gains => gains.OfSources).Where(shot => sourceNumbers?[shot] is not -1)];
            int[] receivers = [.. WithSign(sign, gains => gains.OfReceivers)];
            (string Kind, int[] Elements, int[]? Numbers, Repairs Repair)[] groups =
            [
                ("element", [.. shots.Intersect(receivers)], receiverNumbers, Repairs.Shots | Repairs.Receivers),
                ("shot", [.. shots.Except(receivers)], sourceNumbers, Repairs.Shots),
                ("receiver", [.. receivers.Except(shots)], receiverNumbers, Repairs.Receivers),
            ];
            foreach (var (kind, elements, numbers, repair) in groups.Where(group => group.Elements.Length > 0))
            {
                string sentence = $"{Subject(ring, kind, elements, numbers)} {fault}.";
                yield return Faults.Report(sentence, cure, isSkipped: (skip & repair) != 0);
            }
        }

        int unfired = sourceNumbers?.Count(number => number < 0) ?? 0;
        if (unfired > 0) yield return Finding.Note(Invariant($"{unfired} of the elements have no shot."));

        double worst = new[] { inWater, inRecords }.SelectMany(gains => gains.OfSources.Concat(gains.OfReceivers))
            .Max(gain => gain == 0 ? 0 : Math.Abs(Math.Abs(gain) - 1));
        if (worst > Notable) yield return ConversionFindings.OfGains("elements", worst, skip);
        if (Math.Abs(inRecords.OfWhole - 1) > Notable)
            yield return Finding.Note(
                Invariant($"The records are {inRecords.OfWhole:G4} times as loud as the water scan."));

        // The elements whose gain has this sign in either scan.
        IEnumerable<int> WithSign(int sign, Func<ElementGains, double[]> gains) => Enumerable.Range(0, ring.Elements)
            .Where(at => Math.Sign(gains(inWater)[at]) == sign || Math.Sign(gains(inRecords)[at]) == sign);
    }

    /// <summary>Single traces that hold only zeros, although the elements at their ends are live.</summary>
    public static IEnumerable<Finding> OfLostTraces(ShotRecords echoes)
    {
        int receivers = echoes.Gathers.SelectMany(gather => gather.Receivers).Distinct().Count();
        int lost = echoes.Gathers.Sum(gather => receivers - gather.Receivers.Count);
        if (lost > 0)
            yield return Finding.Repair(
                Invariant($"Single traces, {lost} in all, are missing or hold only zeros. {Faults.Filled}"));
    }

    public static Finding OfPlan(int shapes, SurveyTiming timing) => Finding.Note(Invariant(
        $"The survey has {shapes} shapes: 1, and the sines and cosines up to the order {shapes / 2}. ")
        + $"It has {timing}.");

    /// <summary>The start of a sentence, such as "The element 17 (counted from 0; at x1 = 0.05, x2 = 0) is".</summary>
    /// <remarks>An element is named by its number in the user's own list, if there is one.</remarks>
    private static string Subject(Ring ring, string kind, int[] elements, int[]? givenNumbers)
    {
        const int MostNamed = 12;
        int Number(int element) => givenNumbers?[element] ?? element;
        int[] named = [.. elements.OrderBy(Number).Take(MostNamed)];
        string numbers = string.Join(", ", named.Select(Number));
        string more = elements.Length > MostNamed ? Invariant($" and {elements.Length - MostNamed} more") : "";
        string places = string.Join("; ", named.Select(element => ring.Place(ring.PointAt(ring.Positions[element]))));
        var (plural, verb) = elements.Length > 1 ? ("s", "are") : ("", "is");
        return $"The {kind}{plural} {numbers}{more} (counted from 0; at {places}) {verb}";
    }
}
