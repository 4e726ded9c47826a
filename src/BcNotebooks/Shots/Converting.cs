using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The step from shot records to a survey.</summary>
public static class Converting
{
    /// <summary>
    /// Finds what controls on x² = 0 would have recorded, so that every later step applies. It takes out the direct wave, divides
    /// by the wavelet, and undoes the echo of the top. The medium must be nearly uniform from the top down to the line.
    /// </summary>
    /// <param name="records">The records, with their wavelet, and with their reference if there is one.</param>
    /// <param name="top">What lies above the line.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ConvertedShots Convert(this ShotRecords records, Top top, ConversionOptions? options = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        ShotChecks.Convertible(records, top);
        new WorkStatus("Converting", 0, "direct wave").SendTo(progress);
        var given = records;
        records = FaultyTraces.Repaired(given, options?.Skip ?? Repairs.None);
        if (records != given) ShotChecks.Convertible(records, top);
        var wavelet = new WaveletBand([.. records.Wavelet!], records.Times);
        var fit = new LineFit(records, top, wavelet, options ?? new());
        ShotChecks.DirectWaveKnown(records, fit);
        var (direct, plan) = (fit.Direct, new ConversionPlan(records, wavelet, fit.Direct, options ?? new()));
        List<Finding> findings = [.. ConversionFindings.OfRecords(records, wavelet, fit, plan)];

        var uniform = new UniformRecord(records.Reference, fit.Reference, plan, cancellation);
        var noise = new RecordNoise(records, fit);
        var echoes = new Echoes(records, uniform, noise, plan, progress, cancellation);
        if (records.Reference is null && fit.Unevenness < LineFit.Tolerance)
        {
            double mutedUntil = echoes.MuteDirectWave(wavelet.Centre + direct.Delay, wavelet.Period);
            findings.Add(ConversionFindings.OfMuting(mutedUntil));
        }
        new WorkStatus("Converting", 0.8, "boundary map").SendTo(progress);
        var map = new BoundaryMap(echoes.At, uniform, plan, cancellation);

        // A draw of the noise goes the same way, and shows what the division by the wavelet makes of it.
        var draw = noise.Draw(plan) is { } drawn ? new BoundaryMap(drawn, uniform, plan, cancellation) : null;
        var lowCut = LowCut.Against(draw, plan);
        findings.AddRange(ConversionFindings.OfNoise(noise, lowCut, wavelet));
        var band = lowCut.Corner == 0 ? null : Finished(lowCut.Pulse, lowCut.Spectrum, null);
        var survey =
            Finished([.. plan.Times.ToArray().Select(plan.PulseAt)], lowCut.IsHopeless ? lowCut.Spectrum : plan.PulseAt, band);
        new WorkStatus("Converting", 1).SendTo(progress);
        return new(given, plan, survey, findings) { NoiseLevel = noise.Level, Echoes = echoes.Middle(plan.Times) };

        Survey Finished(double[] pulse, Func<Complex, Complex> spectrum, Survey? recordedBand)
        {
            var made = map.ToSurvey(pulse, spectrum, cancellation);
            double level = draw?.ToSurvey(pulse, spectrum, cancellation).HarmfulNoise ?? 0;
            return new(made.Receivers, made.Times, made.Shapes, made.Pulse, made.Samples,
                made.ObservationTime, made.Shifts, made.Aperture)
            {
                FindingList = [.. findings.Where(finding => finding.IsWarning)],
                Conversion = new(level, recordedBand),
            };
        }
    }
}
