namespace BcNotebooks;

/// <summary>
/// The direct wave of records and of their reference, and what it tells of the top and of the medium at the line.
/// </summary>
internal sealed class LineFit
{
    /// <summary>A solver's own error in the first arrivals stays below this part of them.</summary>
    public const double Tolerance = 0.01;

    public LineFit(ShotRecords records, Top top, WaveletBand wavelet, ConversionOptions given)
    {
        Check.That(given.Gain is null || double.IsNormal(given.Gain.Value), $"The gain must be a number other than 0.");
        var (ours, theirs) =
            (new FirstArrivals(records, wavelet), records.Reference is { } water ? new FirstArrivals(water, wavelet) : null);
        var (own, uniform) = (ours.Best(top), theirs?.Best(top));
        RefuseIfAnotherTopFits(theirs ?? ours, uniform ?? own, Tolerance / 5);
        if (theirs is not null) RefuseIfAnotherTopFits(ours, own, 10 * Tolerance);
        Check.That((uniform ?? own).Misfit < 0.3 && own.Misfit < 0.6,
            $"The first arrivals are no direct wave of this wavelet: {100 * Math.Max(own.Misfit, uniform?.Misfit ?? 0):F0} % " +
            $"of them are unexplained. Check the wavelet ({Argument.Ricker}, {Argument.Wavelet}), " +
            $"the depth of the line ({Argument.Depth}) and the top ({Argument.Top}). " +
            $"The records must be those of a point source in two dimensions, " +
            $"with nothing muted and no low frequencies filtered out.");
        uniform = given.LineSpeed is { } speed
            ? (theirs ?? ours).Best(top, Check.Positive(speed, "The speed at the line")) : uniform ?? own;

        // The reference is cleaner, so it gives the gain and the delay too, unless the records clearly have their own.
        double margin = Math.Max(Tolerance, 3 * own.Misfit);
        bool scaled = theirs is not null && !(Math.Abs(Math.Log(own.Gain / uniform.Gain)) < margin);
        bool shifted = theirs is not null && Math.Abs(own.Delay - uniform.Delay) > margin * wavelet.Period / 2;
        Direct = uniform with
        {
            Gain = given.Gain ?? (scaled ? own.Gain : uniform.Gain),
            Delay = shifted ? own.Delay : uniform.Delay,
        };
        Reference = uniform with { Gain = scaled ? uniform.Gain : Direct.Gain };
        Unevenness = Math.Max(own.Misfit - (theirs is null ? 0 : uniform.Misfit), Math.Abs(own.Speed / uniform.Speed - 1));

        double expected = theirs?.SlowShare(uniform) ?? 1;
        RefuseLowCut(records, ours.SlowShare(scaled || theirs is null ? own : Direct with { Gain = uniform.Gain }) / expected,
            expected);
    }

    public DirectWave Direct { get; }

    /// <summary>The same with the reference's gain and delay.</summary>
    public DirectWave Reference { get; }

    /// <summary>By what part the first arrivals differ from those in the uniform medium.</summary>
    public double Unevenness { get; }

    /// <summary>
    /// Under a free top the slow wave near a source is the same in any medium. Under the others, echoes change it by some tenths,
    /// as does a sponge.
    /// </summary>
    private void RefuseLowCut(ShotRecords records, double share, double inReference)
    {
        const string Cure = "Use the records as they were before any high-pass filter, or pass the wavelet through it too.";
        double Margin(ShotRecords of) => 0.07 + 3 * Direct.Misfit + 25 * RecordNoise.DeviationOf(of, Direct.Speed) / of.Rms();
        Check.That(records.Reference is not { } water
            || (Direct.Top == Top.Open ? inReference > 0.3 : Math.Abs(inReference - 1) < Margin(water)),
            $"The reference holds {100 * inReference:F0} % of the low frequencies that its wavelet sends under this top. If a " +
            $"sponge lies above the line, give {Argument.Top.With(Top.Open)}. {Cure}");
        double margin = Margin(records) + 2 * Unevenness;
        Check.That(Direct.Top == Top.Free ? Math.Abs(share - 1) < margin : share > 0.75 - margin,
            $"The low frequencies are missing or changed: below about {5 / (Math.PI * records.Times.End):G2} cycles per unit " +
            $"of time the records hold {100 * share:F0} % of what their wavelet sends. " +
            $"Check the wavelet, {Argument.Top} and any gain. {Cure}");
    }

    private static void RefuseIfAnotherTopFits(FirstArrivals arrivals, DirectWave given, double tolerated)
    {
        if (given.Misfit <= tolerated) return;
        var best = Enum.GetValues<Top>()
            .Where(top => top != given.Top && (top != Top.Free || given.SourceDepth * given.ReceiverDepth > 0))
            .Select(top => arrivals.Best(top)).MinBy(wave => wave.Misfit)!;
        Check.That(!(best.Misfit < given.Misfit / 3),
            $"The top is not {Name(given.Top)}: that leaves {100 * given.Misfit:G2} % of the first arrivals unexplained, and " +
            $"{Argument.Top.With(best.Top)} only {100 * best.Misfit:G2} %. Check {Argument.Top}, " +
            $"and the depth of the line ({Argument.Depth}).");

        static string Name(Top top) => top.ToString().ToLowerInvariant();
    }
}
