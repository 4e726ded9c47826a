namespace BcNotebooks;

/// <summary>
/// The direct wave of the records of a line and of their reference, and what it tells of the top and of the medium at
/// the line.
/// </summary>
internal sealed record LineFit
{
    /// <summary>A solver's own relative error in the first arrivals stays below this.</summary>
    public const double SolverError = 0.01;

    /// <summary>The same error of a solver with a fine grid.</summary>
    public const double FineSolverError = SolverError / 10;

    /// <summary>First arrivals with a larger misfit are no direct wave. An uneven medium may double that.</summary>
    public const double MostUnexplained = 0.3;

    /// <summary>A difference counts as real if it is so many times the misfit. This is a rule of thumb.</summary>
    public const double ClearlyBetter = 3;

    /// <summary>
    /// The other tops are tried only if the misfit exceeds this: in the cleanest arrivals, which are the reference's if
    /// there is one; and in records that have a reference, whose medium may be uneven. Both values are empirical.
    /// </summary>
    private const double SuspectInCleanest = SolverError / 5, SuspectInRecords = 10 * SolverError;

    private readonly bool _isGainGiven, _hasReference;

    public LineFit(ShotRecords records, Top top, ConversionOptions given)
    {
        Wavelet = new([.. records.Wavelet!], records.Times);
        _isGainGiven = given.Gain is not null;
        _hasReference = records.Reference is not null;
        Check.That(given.Gain is null || double.IsNormal(given.Gain.Value), $"The gain must be a number other than 0.");

        // With no reference, the records stand in for one.
        var inRecords = new FirstArrivals(records, Wavelet);
        var cleanest = records.Reference is { } reference ? new FirstArrivals(reference, Wavelet) : inRecords;
        var own = inRecords.BestFit(top);
        var uniform = _hasReference ? cleanest.BestFit(top) : own;
        if (uniform.Misfit > SuspectInCleanest) RefuseIfAnotherTopFits(cleanest, uniform);
        if (_hasReference && own.Misfit > SuspectInRecords) RefuseIfAnotherTopFits(inRecords, own);
        Check.That(uniform.Misfit < MostUnexplained && own.Misfit < 2 * MostUnexplained,
            $"The first arrivals are no direct wave of this wavelet: {100 * Math.Max(own.Misfit, uniform.Misfit):F0} " +
            $"% of them are unexplained. Check the wavelet ({Argument.Ricker}, {Argument.Wavelet}), " +
            $"the depth of the line ({Argument.Depth}) and the top ({Argument.Top}). " +
            $"The records must be those of a point source in two dimensions, " +
            $"with nothing muted and no low frequencies filtered out.");
        if (given.LineSpeed is { } speed)
            uniform = cleanest.BestFit(top, Check.Positive(speed, "The speed at the line"));

        // The reference gives the delay and a first guess at the gain, unless the records clearly have their own.
        double margin = Math.Max(SolverError, ClearlyBetter * own.Misfit);
        bool hasOwnGain = _hasReference && !(Math.Abs(Math.Log(own.Gain / uniform.Gain)) < margin);
        bool hasOwnDelay = _hasReference && Math.Abs(own.Delay - uniform.Delay) > margin * Wavelet.Period / 2;
        Direct = uniform with
        {
            Gain = given.Gain ?? (hasOwnGain ? own.Gain : uniform.Gain),
            Delay = hasOwnDelay ? own.Delay : uniform.Delay,
        };
        Reference = hasOwnGain ? uniform : uniform with { Gain = Direct.Gain };
        double extraMisfit = _hasReference ? own.Misfit - uniform.Misfit : own.Misfit;
        Unevenness = Math.Max(extraMisfit, Math.Abs(own.Speed / uniform.Speed - 1));

        var expected = hasOwnGain || !_hasReference ? own : Direct with { Gain = uniform.Gain };
        double shareInReference = _hasReference ? cleanest.LowFrequencyShare(uniform) : 1;
        RequireLowFrequencies(records, inRecords.LowFrequencyShare(expected) / shareInReference, shareInReference);
    }

    public WaveletBand Wavelet { get; }

    /// <summary>The direct wave in the records.</summary>
    public DirectWave Direct { get; private init; }

    /// <summary>The direct wave in the reference, which may have another gain and delay.</summary>
    public DirectWave Reference { get; private init; }

    /// <summary>The relative difference of the first arrivals from those in the uniform medium.</summary>
    public double Unevenness { get; }

    /// <summary>Whether the medium at the line is uniform, as far as a solver's records can tell.</summary>
    public bool IsUniform => Unevenness < SolverError;

    /// <summary>The mean time of the wavelet's energy, on the clock of the records.</summary>
    public double WaveletCentre => Wavelet.Centre + Direct.Delay;

    public double Wavelength => Direct.Speed * Wavelet.Period;

    /// <summary>The distance from a source within which the waves of different solvers differ.</summary>
    /// <remarks>Early records lack the start of the wave near the source. Then it covers that stretch too.</remarks>
    public double NearField
    {
        get
        {
            // The bounds are in wavelengths. All three values are empirical.
            const double Least = 0.2, Most = 0.5, Margin = 1.2;
            return Direct.Speed * Math.Clamp(-Margin * Direct.Delay, Least * Wavelet.Period, Most * Wavelet.Period);
        }
    }

    /// <summary>Corrects the gain of the records. If the user gave that, the reference is made to match.</summary>
    public LineFit WithRecordsLouderBy(double factor)
    {
        if (!_isGainGiven) return this with { Direct = Direct with { Gain = Direct.Gain * factor } };
        return _hasReference ? this with { Reference = Reference with { Gain = Reference.Gain / factor } } : this;
    }

    /// <summary>Refuses records whose lowest frequencies are not those of their wavelet, as after a filter.</summary>
    /// <remarks>
    /// Under a free top those frequencies near a source are the same in any medium, so their share must be 1. Under the
    /// other tops, echoes change it by some tenths, and so does a sponge.
    /// </remarks>
    private void RequireLowFrequencies(ShotRecords records, double share, double shareInReference)
    {
        // All of these are empirical: the least shares, the margin of clean records, and its growth with the noise.
        const double LeastUnderSponge = 0.3, LeastWithEchoes = 0.75, CleanMargin = 0.07, MarginPerNoise = 25;
        const string Cure =
            "Use the records as they were before any high-pass filter, or pass the wavelet through it too.";
        double Margin(ShotRecords of) => CleanMargin + ClearlyBetter * Direct.Misfit
            + MarginPerNoise * RecordNoise.DeviationOf(of, Direct.Speed) / of.Rms();

        if (records.Reference is { } reference)
        {
            bool isSound = Direct.Top == Top.Open
                ? shareInReference > LeastUnderSponge
                : Math.Abs(shareInReference - 1) < Margin(reference);
            Check.That(isSound,
                $"The reference holds {100 * shareInReference:F0} % of the low frequencies that its wavelet sends " +
                $"under this top. If a sponge lies above the line, give {Argument.Top.With(Top.Open)}. {Cure}");
        }
        double margin = Margin(records) + 2 * Unevenness;
        double dampingInCycles = Contour.Damping / (Math.PI * records.Times.End);
        Check.That(Direct.Top == Top.Free ? Math.Abs(share - 1) < margin : share > LeastWithEchoes - margin,
            $"The low frequencies are missing or changed: below about {dampingInCycles:G2} cycles per unit " +
            $"of time the records hold {100 * share:F0} % of what their wavelet sends. " +
            $"Check the wavelet, {Argument.Top} and any gain. {Cure}");
    }

    private static void RefuseIfAnotherTopFits(FirstArrivals arrivals, DirectWave given)
    {
        var depths = new DepthReading(given.SourceDepth, given.ReceiverDepth);
        var best = Enum.GetValues<Top>().Where(top => top != given.Top && depths.IsPossibleUnder(top))
            .Select(top => arrivals.BestFit(top)).MinBy(wave => wave.Misfit)!;
        Check.That(!(best.Misfit < given.Misfit / ClearlyBetter),
            $"The top is not {given.Top.ToString().ToLowerInvariant()}: that leaves {100 * given.Misfit:G2} % of the " +
            $"first arrivals unexplained, and {Argument.Top.With(best.Top)} only {100 * best.Misfit:G2} %. " +
            $"Check {Argument.Top}, and the depth of the line ({Argument.Depth}).");
    }
}
