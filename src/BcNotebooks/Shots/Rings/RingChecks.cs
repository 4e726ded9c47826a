namespace BcNotebooks;

/// <summary>What the records of a ring must satisfy, to be fitted and to be converted.</summary>
internal static class RingChecks
{
    /// <summary>With fewer, the ring sees too few orders for a direct picture.</summary>
    private const int LeastElements = 32;

    /// <summary>At most one element in so many is filled in from its neighbours.</summary>
    private const int Rarity = 8;

    private const string WaterScan =
        "To make one, fire every element once more with nothing but water in the ring, and change nothing else.";

    public static void Usable(ShotRecords records, ConversionOptions options)
    {
        var ring = records.Ring!;
        Check.That(options.Aperture is null, $"All of a ring is used. Leave out {Argument.ConvertedAperture}.");
        Check.That(options.Gain is null, $"The gain of a ring is measured in its water scan. Leave out {Argument.Gain}.");
        Check.That(records.Reference is not null,
            $"These are records of a ring, and those need a water scan as their reference ({Argument.Reference}). {WaterScan}");
        var water = records.Reference!;
        Check.That(water.Ring is not null,
            $"These are records of a ring, but their reference was made on a line. It must be a water scan. {WaterScan}");
        bool isSameRing = water.Ring!.Elements == ring.Elements
            && water.Ring.Positions.ToArray().All(position => RingLayout.IsAtElement(ring, water.Ring.PointAt(position)));
        Check.That(isSameRing,
            $"The elements of the water scan do not lie where those of the records do. It has {water.Ring}, " +
            $"and they have {ring}. {WaterScan}");

        var sources = water.Gathers.Select(gather => water.Ring.PointAt(gather.Source));
        var fired = sources.Select(source => RingLayout.NearestElement(ring, source)).ToHashSet();
        int missing = records.Gathers.Count(gather => !fired.Contains(ring.IndexOf(gather.Source)));
        Check.That(missing == 0, $"{ShotsMissing(missing, records.Gathers.Count)}");
        Check.That(water.Times.End > records.Times.End - records.Times.Step,
            $"The water scan must last as long as the records: it ends at t = {water.Times.End:G4}, " +
            $"and they at {records.Times.End:G4}. {WaterScan}");
    }

    /// <summary>Refuses scans that were exchanged, or whose clocks did not start together.</summary>
    public static void ScansBelongTogether(RingTraces inMedium, RingTraces inWater, Axis times, WaterFit water)
    {
        int nearest = ElementGains.Separations(inWater.Ring)[0];
        double lag = WaterFit.Arrival(inMedium.Typical(nearest), times) - WaterFit.Arrival(inWater.Typical(nearest), times);
        Check.That(Math.Abs(lag) < water.Wavelet.Period / 4,
            $"Between neighbouring elements the wave comes {Math.Abs(lag):G3} ({Math.Abs(lag) / times.Step:0.#} samples) " +
            $"{(lag > 0 ? "later" : "earlier")} in the records than in the water scan. " +
            $"Both must have the same wavelet, and start at the same moment.");

        // A solver's water fits to about a percent.
        Check.That(water.Direct.Misfit < 0.03 || !(MisfitAsWater(inMedium, times) < water.Direct.Misfit / 2),
            $"The records look more like water alone than their reference does. Were the two files exchanged?");
    }

    /// <summary>A few elements may be dead in the water scan alone. Many mean that their shots were never made.</summary>
    public static void WaterScanIsLive(ElementGains inWater, ElementGains inRecords)
    {
        int fired = inRecords.OfSources.Count(gain => gain != 0);
        int missing = inRecords.OfSources.Where((gain, element) => gain != 0 && inWater.OfSources[element] == 0).Count();
        Check.That(missing * Rarity <= fired, $"{ShotsMissing(missing, fired)}");
    }

    /// <summary>Where the first arrivals have changed their shape so much, a sound element would pass for a faulty one.</summary>
    public static void ElementsLieInWater(double changeOfShape) => Check.That(changeOfShape < 0.3,
        $"Between neighbouring elements the first arrivals differ by up to {100 * changeOfShape:F0} % from those in the " +
        $"water scan. The medium must lie inside the ring, with the same water all round it. Use a larger ring, " +
        $"or a medium that turns into water before it reaches the elements.");

    /// <summary>Why the records allow no direct result; null if they do.</summary>
    public static string? ReasonAgainstDirectResult(CalibratedRing calibrated)
    {
        var records = calibrated.Echoes.Records;
        int elements = records.Ring!.Elements;
        if (elements < LeastElements)
            return $"The ring has {elements} elements, but a direct result needs at least {LeastElements}.";
        if (calibrated.Water.Wavelet.IsToneBurst)
            return "The wavelet is a tone burst, which has no low frequencies. So the direct result cannot be had, and a fit "
                + "of the traces may skip a cycle. Use a short pulse, such as a Ricker wavelet.";
        if ((elements - records.Gathers.Count) * Rarity > elements)
            return $"Only {records.Gathers.Count} of the ring's {elements} elements have a live shot, "
                + "but a direct result needs nearly all.";
        return null;
    }

    private static double MisfitAsWater(RingTraces traces, Axis times)
    {
        try
        {
            return new WaterFit(traces, times, givenWavelet: null, givenSpeed: null).Direct.Misfit;
        }
        catch (InputException)
        {
            return 1;
        }
    }

    private static string ShotsMissing(int missing, int all) =>
        $"The water scan has shots missing: it lacks {missing} of the {all} that the records have. One shot cannot be turned to "
        + $"stand for another, since the wave at a source differs too much from element to element. {WaterScan}";
}
