namespace BcNotebooks;

/// <summary>
/// What is measured: for each shape φ_l, the outward normal derivative R_l(γ, t) of the wave sent by φ_l(γ) θ(t).
/// The medium does not change in time, so this gives the response to every delayed control too. It is all that the
/// inversion sees.
/// </summary>
public sealed class Survey
{
    /// <summary>Generous bounds on N_t.</summary>
    internal const int LeastShifts = 4, MostShifts = 1024;

    /// <summary>The level of noise that a solver's rounding leaves in clean data.</summary>
    private const double RoundingNoise = 2e-5;

    /// <summary>The slow part of the noise is measured in windows of the record's length over this, or T / 4.</summary>
    private const int SlowWindowsPerRecord = 8;

    /// <summary>A time within this part of the sampling interval from a sample counts as that sample's.</summary>
    private const double SampleTolerance = 1e-3;

    private readonly Deferred<float[][]> _samples;
    private readonly Deferred<double> _noiseLevel, _slowNoiseLevel;

    /// <summary>A survey from its numbers, in any consistent units.</summary>
    /// <param name="receivers">
    /// The positions on the boundary, reaching as far beside the aperture as waves travel in T.
    /// </param>
    /// <param name="times">The times of the samples, from 0 to at least 2T.</param>
    /// <param name="shapes">φ_l at the receivers, indexed [shape, receiver].</param>
    /// <param name="pulse">θ at the times.</param>
    /// <param name="responses">For each shape, R_l indexed [receiver, time]. Kept in single precision.</param>
    /// <param name="observationTime">T.</param>
    /// <param name="shifts">The number of shifts N_t.</param>
    /// <param name="aperture">The part σ of the boundary that the shapes cover.</param>
    public Survey(Axis receivers, Axis times, Matrix<double> shapes, IEnumerable<double> pulse,
        IEnumerable<Matrix<double>> responses, double observationTime, int shifts, Aperture aperture)
        : this(receivers, times, shapes, pulse, [.. responses.Select(response =>
            Simd.Narrowed(Check.Sized(response, receivers.Count, times.Count).AsColumnMajorArray()))],
            observationTime, shifts, aperture)
    {
        SurveyChecks.Samples(this);
    }

    internal Survey(Axis receivers, Axis times, Matrix<double> shapes, IEnumerable<double> pulse,
        float[][] samples, double observationTime, int shifts, Aperture aperture)
        : this(Boundary.Line(receivers), times, Check.Sized(shapes, samples.Length, receivers.Count), pulse,
            new(_ => samples), observationTime, shifts, aperture)
    {
    }

    /// <summary>A survey on any boundary. Its samples may be put off until they are read.</summary>
    internal Survey(Boundary boundary, Axis times, Matrix<double> shapes, IEnumerable<double> pulse,
        Deferred<float[][]> samples, double observationTime, int shifts, Aperture aperture)
    {
        (Boundary, Times, _samples, Aperture) = (boundary, times, samples, aperture);
        ObservationTime = Check.Positive(observationTime, "T");
        Shifts = Check.Between(shifts, LeastShifts, MostShifts);
        Shapes = Check.Finite(shapes.Clone(), "'shapes'");
        Pulse = Vector<double>.Build.DenseOfEnumerable(pulse);
        SurveyChecks.Layout(this);
        Sources = NonZeroColumns(Shapes);
        Projections = new(token => BcNotebooks.Projections.Of(this, token));
        _noiseLevel = new(_ => Noise.Estimate(this, window: 1));
        _slowNoiseLevel = new(_ => Noise.Estimate(this, window: Math.Max(1, RecordLength / SlowWindowsPerRecord)));
    }

    /// <summary>Another survey like this one, with other samples.</summary>
    private Survey(Survey other, Deferred<float[][]> samples) : this(other.Boundary, other.Times, other.Shapes,
        other.Pulse, samples, other.ObservationTime, other.Shifts, other.Aperture) =>
        (FindingList, Conversion) = (other.FindingList, other.Conversion);

    /// <summary>The receivers' positions γ.</summary>
    public Axis Receivers => Boundary.Positions;

    /// <summary>The times of the samples.</summary>
    public Axis Times { get; }

    /// <summary>φ_l at the receivers, indexed [shape, receiver].</summary>
    public Matrix<double> Shapes { get; }

    /// <summary>θ at the times.</summary>
    public Vector<double> Pulse { get; }

    /// <summary>The observation time T.</summary>
    public double ObservationTime { get; }

    /// <summary>The number of shifts N_t, and so of depth layers.</summary>
    public int Shifts { get; }

    /// <summary>The step Δ = T / N_t between shifts.</summary>
    public double Step => ObservationTime / Shifts;

    /// <summary>The part σ of the boundary that the shapes cover.</summary>
    public Aperture Aperture { get; }

    /// <summary>
    /// The noise in the data, estimated from their reciprocity, relative to the RMS response on the aperture.
    /// </summary>
    /// <remarks>
    /// The measured RMS holds the noise too, which is taken out, as it is for the level given to <c>WithNoise</c>.
    /// </remarks>
    public double NoiseLevel
    {
        get
        {
            // The bound keeps the level finite for data that are all noise.
            const double LeastSignalPower = 0.01;
            double noise = _noiseLevel.Get(), signal = Math.Sqrt(Math.Max(1 - noise * noise, LeastSignalPower));
            return Math.Max(ConvertedNoise, noise / signal);
        }
    }

    /// <summary>What to know about how the data were made or read.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    internal IReadOnlyList<Finding> FindingList { get; init; } = [];

    /// <summary>The receivers as points of the boundary.</summary>
    internal Boundary Boundary { get; }

    /// <summary>For each shape the response, one time after the other, with the receiver running fastest.</summary>
    internal float[][] Samples => _samples.Get();

    /// <summary>The integrals of the response. They are kept, so the samples must not change after their use.</summary>
    internal Deferred<Projections> Projections { get; init; }

    /// <summary>The receivers at which some shape is not negligible. Only these are needed after the time T.</summary>
    internal (int First, int End) Sources { get; }

    /// <summary>
    /// The level of a white noise that would harm the method as much as the data's noise, beyond a solver's rounding.
    /// All that is done against noise scales with it, and so fades away on clean data.
    /// </summary>
    internal double HarmfulNoise => Math.Max(0, Math.Max(_slowNoiseLevel.Get(), ConvertedNoise) - RoundingNoise);

    /// <summary>Null unless the survey was converted from shot records.</summary>
    internal Conversion? Conversion { get; init; }

    internal double LineDepth => Conversion?.LineDepth ?? 0;

    /// <summary>The time at which the pulse is strongest.</summary>
    internal double PulsePeak => Times[Pulse.AbsoluteMaximumIndex()];

    /// <summary>The number of samples up to the time 2T. Later ones are not used.</summary>
    internal int RecordLength =>
        Math.Min(Times.Count, (int)Math.Ceiling(2 * ObservationTime / Times.Step - SampleTolerance) + 1);

    private double ConvertedNoise => Conversion?.Noise ?? 0;

    /// <summary>R_l, indexed [receiver, time]. A simulated survey holds zeros beside the shapes after T.</summary>
    public Matrix<double> Response(int shape) => Matrix<double>.Build.Dense(Receivers.Count, Times.Count,
        Array.ConvertAll(Samples[Check.Between(shape, 0, Samples.Length - 1)], value => (double)value));

    /// <summary>The same data with another number of shifts, a shorter observation time or another aperture.</summary>
    public Survey With(int? shifts = null, double? observationTime = null, Aperture? aperture = null)
    {
        double time = observationTime ?? ObservationTime;
        shifts ??= (int)Math.Round(time / Step);
        return new(Boundary, Times, Shapes, Pulse, _samples, time, shifts.Value, aperture ?? Aperture)
        {
            FindingList = FindingList,
            Conversion = Conversion,
        };
    }

    /// <summary>θ at any time, interpolated linearly. It is zero outside the record.</summary>
    internal double PulseAt(double time)
    {
        double index = Times.IndexOf(time);
        if (!(index >= 0 && index <= Times.Count - 1)) return 0;
        return double.Lerp(Pulse[(int)index], Pulse[(int)Math.Ceiling(index)], index - (int)index);
    }

    /// <summary>
    /// The time samples at which the wave of a layer is taken, each with its share. If the layer's depth falls between
    /// samples, the wave is interpolated by a cubic. G then stays the exact Gram matrix of some waves, which it would
    /// not if the data were interpolated.
    /// </summary>
    internal (int Sample, double Share)[] SamplesAtDepthOf(int layer)
    {
        double index = (layer + 1) * Step / Times.Step;
        int nearest = (int)Math.Round(index), last = RecordLength / 2;
        if (Math.Abs(index - nearest) < SampleTolerance) return [(Math.Min(nearest, last), 1)];
        return Lagrange.Weights(first: Math.Clamp((int)index - 1, 0, last - 3), count: 4, index);
    }

    /// <summary>The response to one shape at every receiver, at one time.</summary>
    /// <remarks>Nearly every pass over the data calls this, so it is where a notebook's Stop takes effect.</remarks>
    internal ReadOnlySpan<float> Snapshot(int shape, int sample)
    {
        Interruption.ThrowIfRequested();
        return Samples[shape].AsSpan(sample * Receivers.Count, Receivers.Count);
    }

    internal Survey With(Conversion? conversion, IReadOnlyList<Finding> findings) =>
        new(this, _samples) { FindingList = findings, Conversion = conversion };

    internal Survey WithSamples(float[][] samples, params Finding[] moreFindings) =>
        new(this, new(_ => samples)) { FindingList = [.. FindingList, .. moreFindings] };

    /// <summary>A survey with the same pulse and settings on other receivers.</summary>
    internal Survey OnLine(Axis receivers, Matrix<double> shapes, float[][] samples) =>
        new(receivers, Times, shapes, Pulse, samples, ObservationTime, Shifts, Aperture);

    /// <summary>New samples, each from its shape, its index in <see cref="Samples"/> and its old value.</summary>
    internal float[][] MapSamples(Func<int, int, float, float> change) => Work.Map(Samples.Length, l =>
    {
        float[] samples = [.. Samples[l]];
        for (int at = 0; at < samples.Length; at++) samples[at] = change(l, at, samples[at]);
        return samples;
    });

    /// <summary>The receivers from the first to the last that recorded anything.</summary>
    internal (int First, int End) LiveReceivers()
    {
        int first = Receivers.Count, end = 0;
        for (int l = 0; l < Samples.Length; l++)
            for (int n = 0; n < RecordLength / 2; n++)
            {
                var row = Snapshot(l, n);
                int further = row[..first].IndexOfAnyExcept(0);
                if (further >= 0) first = further;
                end += row[end..].LastIndexOfAnyExcept(0) + 1;
            }
        return first < end ? (first, end) : (0, Receivers.Count);
    }

    /// <summary>The range of receivers outside which every shape is negligible.</summary>
    internal static (int First, int End) NonZeroColumns(Matrix<double> shapes)
    {
        var ranges = shapes.ToRowArrays().Select(NonZero).Where(range => range.First < range.End).ToArray();
        Check.That(ranges.Length > 0, $"Every shape is zero.");
        return (ranges.Min(range => range.First), ranges.Max(range => range.End));
    }

    /// <summary>The range of indices outside which a profile is negligible.</summary>
    internal static (int First, int End) NonZero(double[] profile) =>
        RangeAbove(profile, BcNotebooks.Shapes.Negligible);

    /// <summary>The range of indices outside which a profile is at most a given part of its peak.</summary>
    internal static (int First, int End) RangeAbove(double[] profile, double partOfPeak)
    {
        double least = partOfPeak * Simd.Peak(profile);
        int first = Array.FindIndex(profile, value => Math.Abs(value) > least);
        return first < 0 ? (0, 0) : (first, Array.FindLastIndex(profile, value => Math.Abs(value) > least) + 1);
    }
}
