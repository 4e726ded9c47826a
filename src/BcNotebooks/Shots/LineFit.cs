namespace BcNotebooks;

/// <summary>
/// The direct wave of records and of their reference, and what it tells of the top and of the medium at the line.
/// </summary>
internal sealed record LineFit
{
    /// <summary>A solver's own error in the first arrivals stays below this part of them.</summary>
    public const double Tolerance = 0.01;

    /// <summary>First arrivals of which more is unexplained are no direct wave. An uneven medium may double that.</summary>
    public const double MostUnexplained = 0.3;

    private readonly bool _isGainGiven, _hasReference;

    public LineFit(ShotRecords records, Top top, ConversionOptions given)
    {
        var wavelet = Wavelet = new WaveletBand([.. records.Wavelet!], records.Times);
        (_isGainGiven, _hasReference) = (given.Gain is not null, records.Reference is not null);
        Check.That(given.Gain is null || double.IsNormal(given.Gain.Value), $"The gain must be a number other than 0.");
        var (ours, theirs) =
            (new FirstArrivals(records, wavelet), records.Reference is { } water ? new FirstArrivals(water, wavelet) : null);
        var (own, uniform) = (ours.Best(top), theirs?.Best(top));
        RefuseIfAnotherTopFits(theirs ?? ours, uniform ?? own, Tolerance / 5);
        if (theirs is not null) RefuseIfAnotherTopFits(ours, own, 10 * Tolerance);
        Check.That((uniform ?? own).Misfit < MostUnexplained && own.Misfit < 2 * MostUnexplained,
            $"The first arrivals are no direct wave of this wavelet: {100 * Math.Max(own.Misfit, uniform?.Misfit ?? 0):F0} % " +
            $"of them are unexplained. Check the wavelet ({Argument.Ricker}, {Argument.Wavelet}), " +
            $"the depth of the line ({Argument.Depth}) and the top ({Argument.Top}). " +
            $"The records must be those of a point source in two dimensions, " +
            $"with nothing muted and no low frequencies filtered out.");
        uniform = given.LineSpeed is { } speed
            ? (theirs ?? ours).Best(top, Check.Positive(speed, "The speed at the line")) : uniform ?? own;

        // The reference is cleaner, so it gives the delay and a first guess at the gain, unless the records clearly have
        // their own.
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

    public WaveletBand Wavelet { get; }

    public DirectWave Direct { get; private init; }

    /// <summary>The same with the reference's gain and delay.</summary>
    public DirectWave Reference { get; private init; }

    /// <summary>By what part the first arrivals differ from those in the uniform medium.</summary>
    public double Unevenness { get; }

    /// <summary>The mean time of the wavelet's energy, on the clock of the records.</summary>
    public double WaveletCentre => Wavelet.Centre + Direct.Delay;

    /// <summary>
    /// The distance from a source within which solvers differ: a fifth of a wavelength, or more if the records are early.
    /// </summary>
    public double NearField => Direct.Speed * Math.Clamp(-1.2 * Direct.Delay, 0.2 * Wavelet.Period, 0.5 * Wavelet.Period);

    /// <summary>The time over which the end of the records is faded out.</summary>
    public double Fading => 0.7 * Wavelet.Period;

    /// <summary>The spectrum of the wavelet as it was sent.</summary>
    public double[] SentOn(Contour contour)
    {
        double[] spectrum = contour.SpectrumOf(Wavelet);
        return contour.Spectrum((k, p) => Direct.Sent(Contour.At(spectrum, k), p));
    }

    /// <summary>Corrects the gain of the records. If the user gave that, the reference is brought to match them.</summary>
    public LineFit WithRecordsLouderBy(double factor) =>
        !_isGainGiven ? this with { Direct = Direct with { Gain = Direct.Gain * factor } }
        : _hasReference ? this with { Reference = Reference with { Gain = Reference.Gain / factor } }
        : this;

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
