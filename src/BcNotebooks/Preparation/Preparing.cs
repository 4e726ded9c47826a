namespace BcNotebooks;

/// <summary>The changes that <see cref="Preparing.Prepare"/> may make to a survey.</summary>
[Flags]
public enum Repairs
{
    /// <summary>No change.</summary>
    None = 0,

    /// <summary>Noise ahead of the first arrivals is muted.</summary>
    Muting = 1,

    /// <summary>Receivers that are missing beside the aperture are filled in.</summary>
    Filling = 2,

    /// <summary>A gain of the response is divided out.</summary>
    Gain = 4,

    /// <summary>A response that is early or late against the pulse is shifted.</summary>
    Delay = 8,

    /// <summary>Dead receivers are filled in, and reversed ones turned round.</summary>
    Receivers = 16,

    /// <summary>Dead shots are filled in, and reversed ones turned round.</summary>
    Shots = 32,

    /// <summary>Every change, also those of later releases.</summary>
    All = ~0,
}

/// <summary>The step between the measurement and the method.</summary>
public static class Preparing
{
    /// <summary>Examines a survey and repairs it. Clean, whole data are left as they are.</summary>
    /// <param name="survey">The data.</param>
    /// <param name="skip">The repairs to leave out.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var prepared = survey.Prepare();</code></example>
    /// <seealso href="docs/data.md#preparation">What is found and repaired</seealso>
    public static PreparedSurvey Prepare(this Survey survey, Repairs skip = Repairs.None,
        CancellationToken cancellation = default)
    {
        var prepared = new PreparedSurvey(survey) { Skipped = skip };
        // The faults of shot records were repaired before their conversion.
        if (survey.Conversion is null)
        {
            prepared = FaultyReceivers.Repair(prepared);
            prepared = FaultyShots.Repair(prepared);
            prepared = Calibration.Repair(prepared, cancellation);
        }
        return FillAndMute(prepared, cancellation);
    }

    /// <summary>
    /// The part of the preparation that data with no faults need too. It measures the noise and the speed at the
    /// surface, fills in missing receivers, and mutes the noise ahead of the first arrivals.
    /// </summary>
    internal static PreparedSurvey FillAndMute(PreparedSurvey prepared, CancellationToken cancellation)
    {
        var noise = MeasuredNoise.Of(prepared.Survey);
        var bath = prepared.Survey.Boundary.Bath;
        double speed = bath?.WaterSpeed ?? SurfaceSpeed.Mean(prepared.Survey);
        prepared = new(prepared) { MeasuredNoise = noise, SurfaceSpeed = speed };
        prepared = prepared.With(Finding.Note(noise.Harmful > 0
            ? Invariant($"The noise is {100 * noise.Level:G2} % of the RMS response on the aperture.")
            : "No noise was found."));
        if (!prepared.HasSurfaceSpeed) return prepared;

        prepared = prepared.With(Finding.Note(Invariant($"The speed at the surface is about {speed:G4}.")));

        // The shapes of a ring reach all round it. So no receiver lies beside them, or has to wait for their wave.
        if (bath is not null) return prepared;
        if (!prepared.Skipped.HasFlag(Repairs.Filling)) prepared = MissingReceivers.Fill(prepared, cancellation);
        if (!prepared.Skipped.HasFlag(Repairs.Muting)) prepared = Causality.Mute(prepared);
        return prepared;
    }
}
