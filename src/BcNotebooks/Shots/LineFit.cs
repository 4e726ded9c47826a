namespace BcNotebooks;

/// <summary>The direct wave of records and of their reference, and what it tells of the top and of the medium at the line.</summary>
internal sealed class LineFit
{
    /// <summary>A solver's own error in the first arrivals stays below this part of them.</summary>
    public const double Tolerance = 0.01;

    public LineFit(ShotRecords records, Top top, WaveletBand wavelet, ConversionOptions given)
    {
        var arrivals = new FirstArrivals(records.Reference ?? records, wavelet);
        var uniform = arrivals.Best(top, given.Speed is { } speed ? Check.Positive(speed, "The speed at the line") : null);
        if (uniform.Misfit > Tolerance && given.Speed is null) RefuseIfAnotherTopFits(arrivals, uniform);
        var own = records.Reference is null ? uniform : new FirstArrivals(records, wavelet).Best(top);
        if (own.Misfit > 10 * Tolerance && own != uniform) RefuseIfAnotherTopFits(new(records, wavelet), own);
        Check.That(uniform.Misfit < 0.3,
            $"The first arrivals{(records.Reference is null ? "" : " of the reference")} are no direct wave of this wavelet: " +
            $"{100 * uniform.Misfit:F0} % of them are unexplained. Check the wavelet (--ricker, --wavelet), the depth of the line " +
            $"(--depth) and the top (--top). The records must be those of a point source in two dimensions, with nothing muted.");
        Check.That(given.Gain is null || double.IsNormal(given.Gain.Value), $"The gain must be a number other than 0.");

        // The reference is cleaner, so it gives the gain too, unless the two were clearly scaled differently.
        bool scaled = !(Math.Abs(Math.Log(own.Gain / uniform.Gain)) < Math.Max(Tolerance, 3 * own.Misfit));
        Direct = uniform with { Gain = given.Gain ?? (scaled ? own.Gain : uniform.Gain) };
        ReferenceGain = scaled ? uniform.Gain : Direct.Gain;
        double unexplained = own.Misfit - (records.Reference is null ? 0 : uniform.Misfit);
        Unevenness = Math.Max(unexplained, Math.Abs(own.Speed / uniform.Speed - 1));
    }

    public DirectWave Direct { get; }

    public double ReferenceGain { get; }

    /// <summary>By what part the first arrivals differ from those in the uniform medium.</summary>
    public double Unevenness { get; }

    private static void RefuseIfAnotherTopFits(FirstArrivals arrivals, DirectWave given)
    {
        var best = Enum.GetValues<Top>().Where(top => top != given.Top && (top != Top.Free || given.SourceDepth * given.ReceiverDepth > 0))
            .Select(top => arrivals.Best(top)).MinBy(wave => wave.Misfit)!;
        Check.That(best.Misfit > given.Misfit / 3,
            $"The top is not {Name(given.Top)}: that leaves {100 * given.Misfit:G2} % of the first arrivals unexplained, and " +
            $"--top {Name(best.Top)} only {100 * best.Misfit:G2} %. Check --top, and the depth of the line (--depth).");

        static string Name(Top top) => top.ToString().ToLowerInvariant();
    }
}
