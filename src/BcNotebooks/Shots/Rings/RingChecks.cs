namespace BcNotebooks;

/// <summary>What the records of a ring must satisfy, to be fitted and to be converted.</summary>
internal static class RingChecks
{
    /// <summary>With fewer, the ring sees too few orders for a direct picture.</summary>
    private const int LeastElements = 32;

    /// <summary>At most this part of the shots is filled in from their neighbours.</summary>
    private const double MostMissing = 1.0 / 8;

    private const string HowToMakeWaterScan =
        "To make one, fire every element once more with nothing but water in the ring, and change nothing else.";

    /// <summary>Makes the checks that need no fit: of the options, and of the layout of the water scan.</summary>
    public static void RequireUsable(ShotRecords records, ConversionOptions options)
    {
        var ring = records.Ring!;
        Check.That(options.Aperture is null, $"All of a ring is used. Leave out {Argument.ConvertedAperture}.");
        Check.That(options.Gain is null,
            $"The gain of a ring is measured in its water scan. Leave out {Argument.Gain}.");
        Check.That(records.Reference is not null,
            $"These are records of a ring, and those need a water scan as their reference ({Argument.Reference}). " +
            $"{HowToMakeWaterScan}");
        var water = records.Reference!;
        Check.That(water.Ring is not null,
            $"These are records of a ring, but their reference was made on a line. It must be a water scan. " +
            $"{HowToMakeWaterScan}");
        var waterRing = water.Ring!;
        var places = waterRing.Positions.ToArray().Select(waterRing.PointAt);
        Check.That(waterRing.Elements == ring.Elements && places.All(place => RingLayout.IsAtElement(ring, place)),
            $"The elements of the water scan do not lie where those of the records do. It has {waterRing}, " +
            $"and they have {ring}. {HowToMakeWaterScan}");

        var sources = water.Gathers.Select(gather => waterRing.PointAt(gather.Source));
        var fired = sources.Select(source => RingLayout.NearestElement(ring, source)).ToHashSet();
        int missing = records.Gathers.Count(gather => !fired.Contains(ring.IndexOf(gather.Source)));
        RequireWaterShots(missing, records.Gathers.Count, allowed: 0);
        Check.That(water.Times.End > records.Times.End - records.Times.Step,
            $"The water scan must last as long as the records: it ends at t = {water.Times.End:G4}, " +
            $"and they at {records.Times.End:G4}. {HowToMakeWaterScan}");
    }

    /// <summary>Refuses scans that were exchanged, or whose clocks are a quarter of a period apart or more.</summary>
    public static void RequireMatchingScans(RingTraces inMedium, RingTraces inWater, Axis times, WaterFit water)
    {
        int nearest = ElementGains.Separations(inWater.Ring)[0];
        double Arrival(RingTraces scan) => WaterFit.Arrival(scan.Typical(nearest), times);
        double lag = Arrival(inMedium) - Arrival(inWater);
        Check.That(Math.Abs(lag) < water.Wavelet.Period / 4,
            $"Between neighbouring elements the wave comes {Math.Abs(lag):G3} ({Math.Abs(lag) / times.Step:0.#} " +
            $"samples) {(lag > 0 ? "later" : "earlier")} in the records than in the water scan. " +
            $"Both must have the same wavelet, and start at the same moment.");

        // A solver's water fits to about a percent. Only a reference that fits clearly worse is suspected.
        const double SuspectMisfit = 0.03;
        if (water.Direct.Misfit < SuspectMisfit) return;
        Check.That(!(MisfitAsWater(inMedium, times) < water.Direct.Misfit / 2),
            $"The records look more like water alone than their reference does. Were the two files exchanged?");
    }

    /// <summary>A few elements may be dead in the water scan alone. If many are, their shots were not made.</summary>
    public static void RequireLiveWaterScan(ElementGains inWater, ElementGains inRecords)
    {
        int fired = inRecords.OfSources.Count(gain => gain != 0);
        int missing = inRecords.OfSources.Zip(inWater.OfSources).Count(gains => gains is (not 0, 0));
        RequireWaterShots(missing, fired, allowed: MostMissing * fired);
    }

    public static void RequireElementsInWater(double changeOfShape)
    {
        // Where the first arrivals have changed their shape more, a sound element would pass for a faulty one.
        const double MostChange = 0.3;
        Check.That(changeOfShape < MostChange,
            $"Between neighbouring elements the first arrivals differ by up to {100 * changeOfShape:F0} % from those " +
            $"in the water scan. The medium must lie inside the ring, with the same water all round it. " +
            $"Use a larger ring, or a medium that turns into water before it reaches the elements.");
    }

    /// <summary>Why the records allow no direct result; null if they do.</summary>
    public static string? ReasonAgainstDirectResult(CalibratedRing calibrated)
    {
        var records = calibrated.Echoes.Records;
        int elements = records.Ring!.Elements;
        if (elements < LeastElements)
            return $"The ring has {elements} elements, but a direct result needs at least {LeastElements}.";
        if (calibrated.Water.Wavelet.IsToneBurst)
            return "The wavelet is a tone burst, which has no low frequencies. So the direct result cannot be had, "
                + "and a fit of the traces may skip a cycle. Use a short pulse, such as a Ricker wavelet.";
        if (elements - records.Gathers.Count > MostMissing * elements)
            return $"Only {records.Gathers.Count} of the ring's {elements} elements have a live shot, "
                + "but a direct result needs nearly all.";
        return null;
    }

    /// <summary>The part of a scan that the wave in open water leaves unexplained; 1 if it cannot be fitted.</summary>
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

    private static void RequireWaterShots(int missing, int all, double allowed) => Check.That(missing <= allowed,
        $"The water scan has shots missing: it lacks {missing} of the {all} that the records have. " +
        $"One shot cannot be turned to stand for another, since the wave at a source differs too much from element " +
        $"to element. {HowToMakeWaterScan}");
}
