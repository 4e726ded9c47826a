namespace BcNotebooks;

/// <summary>The survey of a known medium in a ring. Like the user's, it is converted from records.</summary>
internal static class RingTrial
{
    /// <summary>More elements than so many to each shape would add nothing but time.</summary>
    private const int ElementsPerShape = 2;

    /// <summary>No ring can have fewer elements.</summary>
    private const int LeastElements = 8;

    /// <summary>Cells to the distance that a wave in water covers in one step Δ.</summary>
    private const double CellsPerStep = 5;

    public static Survey SurveyOf(Medium medium, Survey like, CancellationToken cancellation)
    {
        var (ring, water) = (RingFor(like), like.Boundary.Bath!.WaterSpeed);

        // A wavelet of half the pulse's width has all the frequencies that the conversion needs.
        var wavelet = new GaussianPulse(like.Step / GaussianPulse.Step / 2);
        var times = like.Times with { Count = like.RecordLength };
        var plan = new RingPlan(medium, ring, wavelet.At, times, water * like.Step / CellsPerStep, cancellation);
        var records = plan.Run(Work.Quiet, cancellation);

        var differences = records.Traces.Zip(records.Reference!.Traces, (trace, inWater) =>
            trace with { Samples = [.. trace.Samples.Zip(inWater.Samples, (whole, direct) => whole - direct)] });
        var echoes = new EchoTraces(
            records.WithTraces(differences), Top.Open, water, Unevenness: 0, RecordPower: 0, NoiseDensity: 0);
        return new DiskMap(like, echoes, cancellation).ToSurvey(isReciprocal: true, cancellation);
    }

    /// <summary>
    /// Adds what the conversion makes of a noise like that in the user's traces. It is far from white: the division by
    /// the wavelet makes it grow with time.
    /// </summary>
    public static Survey WithNoise(Survey survey, EchoTraces like, int seed, CancellationToken cancellation)
    {
        // Fewer elements average less noise away, so each gets less.
        var (ring, times) = (RingFor(survey), like.Records.Times);
        double deviation = Math.Sqrt(like.NoiseDensity / times.Step) * ring.Elements / like.Records.Ring!.Elements;
        double[] positions = ring.Positions.ToArray();
        float[][] zeros = Array.ConvertAll(positions, _ => new float[times.Count]);
        var gathers = positions.Select(source => new Gather(source, positions, zeros));
        var silence = new ShotRecords(gathers, times, like.Records.Wavelet) { Ring = ring };
        var noise = like with { Records = silence.WithNoiseOfDeviation(deviation, seed) };

        var noisy = new DiskMap(survey, noise, cancellation).ToSurvey(isReciprocal: true, cancellation);
        var clean = DiskMap.InWater(survey);
        float[][] withNoise = noisy.Samples, without = clean.Samples;
        return survey.WithSamples(survey.MapSamples((l, at, value) => value + (withNoise[l][at] - without[l][at])));
    }

    /// <summary>The user's ring, with no more elements than the shapes need.</summary>
    private static Ring RingFor(Survey survey)
    {
        var given = survey.Boundary.Bath!.Ring;
        int needed = Math.Max(LeastElements, ElementsPerShape * (survey.Shapes.RowCount - 1));
        int elements = Math.Min(given.Elements, needed);
        return new(given.Radius, elements, given.CenterX1, given.CenterX2, given.FirstAngle);
    }
}
