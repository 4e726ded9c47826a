namespace BcNotebooks;

/// <summary>
/// The method tried on a medium that is known: a survey of it with the user's controls, and the user's steps on that
/// survey. The subtraction of a uniform medium, the error estimate and the repeated correction all learn the method's
/// error in this way.
/// </summary>
internal sealed class Trial
{
    private readonly Procedure _procedure;
    private readonly bool _isExact;

    private Trial(Procedure procedure, Survey survey, bool isExact) =>
        (_procedure, Survey, _isExact) = (procedure, survey, isExact);

    /// <summary>What the user's controls record in the known medium.</summary>
    public Survey Survey { get; }

    /// <summary>A trial in a uniform medium of the data's surface speed. Its survey is known in closed form.</summary>
    public static Trial InUniformMedium(Procedure procedure)
    {
        var (survey, speed) = (procedure.Data.Survey, procedure.Data.SurfaceSpeed);
        var uniform = survey.Boundary.Bath is null ? UniformResponse.Like(survey, speed) : DiskMap.InWater(survey);
        return new(procedure, uniform, isExact: true);
    }

    /// <summary>A trial in any medium, by simulation. Receivers that the data lack are missing in it too.</summary>
    public static Trial In(Medium medium, Procedure procedure, CancellationToken cancellation)
    {
        var like = procedure.Data.Survey;
        if (like.Boundary.Bath is not null)
            return new(procedure, RingTrial.SurveyOf(medium, like, cancellation), isExact: false);
        var belowLine = procedure.LineDepth == 0
            ? medium
            : Medium.FromSpeed((x1, x2) => medium.SpeedAt(x1, x2 - procedure.LineDepth));
        var survey = Plan(belowLine, ControlsOf(like), cancellation).Run(Work.Quiet, cancellation);
        if (procedure.Data.LiveLine is { } live) SilenceBeyond(live, survey);
        return new(procedure, survey, isExact: false);
    }

    /// <summary>The simulation of a trial under a line.</summary>
    public static Simulation Plan(Medium medium, Controls controls, CancellationToken cancellation)
    {
        // With many shifts a step Δ is far shorter than any detail of a recovered medium, so it gets fewer cells than
        // in a user's survey. A quarter fewer is less than half the work.
        const double ManyShifts = 64, LeastShare = 0.75;
        double share = Math.Clamp(Math.Sqrt(ManyShifts / controls.Shifts), LeastShare, 1);
        double cell = Planning.ChooseCell(medium, controls, share * Planning.CellsPerStep, cancellation);
        return Simulation.Planned(medium, controls, cell, Scheme.Leapfrog, decimate: true, cancellation);
    }

    /// <summary>The shapes and the pulse of a survey, interpolated between its samples.</summary>
    public static Controls ControlsOf(Survey survey)
    {
        var shapes = new Field("shapes", survey.Receivers, new(0, 1, survey.Shapes.RowCount), survey.Shapes);
        var pulse = new Pulse("", 2 * survey.Shifts, steps => survey.PulseAt(steps * survey.Step));
        return new Shapes("own", survey.Shapes.RowCount, survey.Aperture, ShapeWidth(survey), pulse, ShapeAt)
            .Shifted(survey.Shifts, survey.ObservationTime);

        double ShapeAt(int shape, double position)
        {
            double value = shapes.At(position, shape);
            return double.IsNaN(value) ? 0 : value;
        }
    }

    /// <summary>The same trial with one draw of a noise like the data's.</summary>
    /// <remarks>The seeds are negative, so that no draw is the one with which a user has made noisy data.</remarks>
    public Trial WithNoise(int draw, CancellationToken cancellation)
    {
        var (conversion, noise) = (_procedure.Data.Measured.Conversion, _procedure.Data.MeasuredNoise);
        int seed = -1 - draw;

        // Noise that was added to a ring's survey after its conversion is white, as on a line.
        bool isFromRecords = noise.Harmful > 0 && conversion?.Noise >= noise.Harmful;
        var noisy = Survey.Boundary.Bath is not null && isFromRecords && conversion!.Echoes is { } echoes
            ? RingTrial.WithNoise(Survey, echoes.Get(cancellation), seed, cancellation)
            : noise.AddedTo(Survey, seed);
        return new(_procedure, noisy, _isExact);
    }

    /// <summary>The Gram system of the trial. A survey in closed form needs no preparation.</summary>
    public GramSystem Gram(CancellationToken cancellation)
    {
        var data = new PreparedSurvey(Survey) { Skipped = _procedure.Data.Skipped };
        return GramSystem.From(_isExact ? data : Preparing.FillAndMute(data, cancellation), cancellation);
    }

    /// <summary>The user's steps up to the images, with their solver and their α.</summary>
    public Images RawImages(CancellationToken cancellation) =>
        _procedure.Solve(Gram(cancellation), _procedure.Alpha, cancellation).Images().LoweredBy(_procedure.LineDepth);

    /// <summary>The speed that all the user's steps recover from the trial's survey.</summary>
    public SpeedMap Recover(Smoothing smoothing, CancellationToken cancellation)
    {
        var raw = RawImages(cancellation);

        // The uniform medium differs from the data's only by the errors of sampling, so it is solved again only if the
        // data's receivers are too sparse to make those small.
        var uniformFrom = IsFinelySampled(_procedure.Data.Survey) ? _procedure : raw.Procedure;
        return UniformSubtraction.SmoothAndSubtract(raw, smoothing, uniformFrom, cancellation).RayMap().Differentiate();
    }

    /// <summary>Whether the receivers are as close as the cells of a default simulation, to within a percent.</summary>
    private static bool IsFinelySampled(Survey survey) =>
        ShapeWidth(survey) / survey.Receivers.Step > 0.99 * Planning.CellsPerFeature;

    /// <summary>The finest detail of the shapes, taken as their spacing over the aperture.</summary>
    private static double ShapeWidth(Survey survey) => Controls.Spacing(survey.Shapes.RowCount, survey.Aperture);

    private static void SilenceBeyond(Aperture live, Survey survey)
    {
        bool[] isSilent = Array.ConvertAll(survey.Receivers.ToArray(), x => x < live.From || x > live.To);
        foreach (float[] samples in survey.Samples)
            for (int at = 0; at < samples.Length; at++)
                if (isSilent[at % isSilent.Length]) samples[at] = 0;
    }
}
