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

    /// <summary>The same for shots.</summary>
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
    public static PreparedSurvey Prepare(this Survey survey, Repairs skip = Repairs.None,
        CancellationToken cancellation = default)
    {
        var prepared = new PreparedSurvey(survey) { Skipped = skip };
        if (!survey.Origin.IsConverted)
        {
            FaultyReceivers.Mend(prepared);
            FaultyShots.Mend(prepared);
            Calibration.Apply(prepared, cancellation);
        }
        return Completed(prepared, cancellation);
    }

    /// <summary>The part that data with no faults need too.</summary>
    internal static PreparedSurvey Completed(PreparedSurvey prepared, CancellationToken cancellation)
    {
        var (survey, skip) = (prepared.Mended, prepared.Skipped);
        prepared.Note(survey.HarmfulNoise > 0
            ? Invariant($"The noise is {100 * survey.NoiseLevel:G2} % of the RMS response on the aperture.")
            : "No noise was found.");
        double speed = prepared.SurfaceSpeed = SurfaceSpeed.Mean(survey);
        // A speed that the receivers could not have followed is no measurement.
        if (!(speed > 0 && speed * survey.ObservationTime < 8 * (survey.Receivers.End - survey.Receivers.Start))) return prepared;
        prepared.Note(Invariant($"The speed at the surface is about {speed:G4}."));
        if (!skip.HasFlag(Repairs.Filling)) MissingReceivers.Fill(prepared, cancellation);
        if (!skip.HasFlag(Repairs.Muting)) Causality.Mute(prepared);
        prepared.Uniform = new(token => UniformResponse.Projected(prepared.Survey, speed, token));
        return prepared;
    }
}
