namespace BcNotebooks.Studies;

internal enum Basis { Tents, Trigonometric, Gaussians }

internal enum NoiseType { White, Band }

/// <summary>
/// Every setting, declared once. Its option of bcm, its key in a study, its entry in summary.json, its row in the
/// manual and its part in the key of a stored run all follow from a field here.
/// </summary>
internal static class Settings
{
    private const string Found = "[found from the records](shots.md#what-is-chosen)";

    private const InputKind OnLine = InputKind.Medium | InputKind.Spread;

    public static readonly Setting<Medium?> Medium = new("medium", "MEDIUM", Step.Input,
        $"A model file, a result folder, or one of {MediumFile.Presets}.")
    { For = InputKind.Simulated, IsInput = true };

    public static readonly Setting<Survey?> Survey = new("survey", "FILE", Step.Input, "A survey, or shot records.")
    { For = InputKind.Survey, IsInput = true };

    public static readonly Setting<ShotRecords?> Shots = new("shots", "FILE", Step.Input, "Shot records.")
    { For = InputKind.Shots, IsInput = true };

    public static readonly Setting<Medium?> Truth = new("truth", "MEDIUM", Step.Input,
        "The true medium, used only to score the result.")
    { For = InputKind.Given };

    public static readonly Setting<double?> Dx = new("dx", "SIZE", Step.Input, "A model file's lateral cell size.")
    { Otherwise = "`--dz`" };

    public static readonly Setting<double?> Dz = new("dz", "SIZE", Step.Input, "A model file's cell size in depth.")
    { Otherwise = "`--dx`" };

    public static readonly Setting<double?> X0 = new("x0", "X", Step.Input,
        "The position of a model file's first column.")
    { Otherwise = "0" };

    public static readonly Setting<double?> Z0 = new("z0", "DEPTH", Step.Input,
        "The depth of a model file's first row.")
    { Otherwise = "0" };

    public static readonly Setting<double?> Factor = new("factor", "F", Step.Input,
        "Multiplies a model file's values: 1000 turns km/s into m/s.")
    { Otherwise = "1" };

    public static readonly Setting<int?> Nx = new("nx", "N", Step.Input, "The number of lateral nodes in a raw file.")
    { Otherwise = "from `--nz` and the file's length" };

    public static readonly Setting<int?> Nz = new("nz", "N", Step.Input, "The number of nodes in depth in a raw file.")
    { Otherwise = "from `--nx` and the file's length" };

    public static readonly Setting<RawOrder?> RawOrder = new("raw-order", "NAME", Step.Input,
        "How a raw file is laid out: by `columns`, with depth running fastest, or by `rows`.")
    { Otherwise = "`columns`, unless `rows` is clearly smoother" };

    public static readonly Setting<string?> Variable = new("variable", "NAME", Step.Input,
        "The array or column, such as `vp` or `model.vp`, if a model file holds several.")
    { Otherwise = "[chosen by its name](models.md#which-array)" };

    public static readonly Setting<int?> Inline = new("inline", "N", Step.Input,
        "The inline to take from a SEG-Y cube.");

    public static readonly Setting<int?> Crossline = new("crossline", "N", Step.Input,
        "The crossline to take from a SEG-Y cube.");

    public static readonly Setting<int?> SampleFormat = new("sample-format", "CODE", Step.Input,
        "The format code of a SEG-Y model: 1 for IBM floats, 5 for IEEE floats.")
    { Otherwise = "the file's" };

    public static readonly Setting<ModelQuantity?> Quantity = new("quantity", "NAME", Step.Input,
        "What a model file holds: `speed`, `slowness`, or `density` (1/speed^2).")
    { Otherwise = "`speed`" };

    public static readonly Setting<bool> Transpose = new("transpose", "", Step.Input,
        "Exchanges the axes of a model file.");

    public static readonly Setting<Aperture?> Aperture = new("aperture", "FROM TO", Step.Survey,
        "The ends of the part of the boundary that sends waves.")
    { For = OnLine, Otherwise = "-1 1, or [to suit a model file](models.md#the-default-survey)" };

    public static readonly Setting<double?> Time = new("time", "T", Step.Survey,
        "The observation time; waves are recorded for 2T.")
    { For = OnLine, Otherwise = "the paper's (1.5 for tests 2 and 3, otherwise 1), or to suit a model file" };

    public static readonly Setting<Basis> Basis = new("basis", "NAME", Step.Survey,
        "The shapes: `tents` or `trigonometric`, with the tent pulse; `gaussians`, with the spline.")
    { For = InputKind.Medium, Abbreviations = ["tent", "trig", "gaussian"] };

    public static readonly Setting<int> Shapes = new("shapes", "M", Step.Survey,
        "The number of shapes along the boundary.")
    { For = InputKind.Medium, Default = 31 };

    public static readonly Setting<int> Shifts = new("shifts", "N", Step.Survey,
        "The number of shifts in time, and so of layers.")
    { For = InputKind.Medium, Default = 32 };

    public static readonly Setting<double?> Cell = new("cell", "H", Step.Survey, "The solver's cell size.")
    { For = InputKind.Simulated, Otherwise = "[what the controls need](method.md#the-forward-solver)" };

    public static readonly Setting<Scheme> Scheme = new("scheme", "NAME", Step.Survey,
        "The [solver](method.md#the-forward-solver): `leapfrog`, or the paper's slower `weno`.")
    { For = InputKind.Medium };

    public static readonly Setting<double?> OtherTime = new("time", "T", Step.Survey,
        "Another observation time than the file's. Alone, it keeps the step nearly as it is.")
    { For = InputKind.Given | InputKind.Ring, Otherwise = "the file's, or [derived](formats.md#survey)" };

    public static readonly Setting<int?> OtherShifts = new("shifts", "N", Step.Survey,
        "Another number of shifts than the file's.")
    { For = InputKind.Survey | InputKind.Converted, Otherwise = "the file's, or [derived](formats.md#survey)" };

    public static readonly Setting<Top?> Top = new("top", "NAME", Step.Survey,
        $"Asks for [shot records](shots.md), and says what lies above their line: {ShotChecks.Tops}.")
    { For = InputKind.Shots | InputKind.Spread };

    public static readonly Setting<int?> Ring = new("ring", "N", Step.Survey,
        "Asks for the records of a [ring](ring.md) with so many elements.")
    { For = InputKind.Ring, Otherwise = "64 for `blobs` and `phantom`, and else no ring" };

    public static readonly Setting<double?> Radius = new("radius", "R", Step.Survey, "The radius of that ring.")
    { For = InputKind.Ring, Otherwise = "1; for a model file, nearly the largest that fits around its middle" };

    public static readonly Setting<ShotRecords?> Reference = new("reference", "FILE", Step.Input,
        "Shot records from the same solver or instrument in a uniform medium, such as the water scan of a ring.")
    { For = InputKind.Shots };

    public static readonly Setting<string?> Keys = new("keys", "PAIRS", Step.Survey,
        "Other names for the arrays of shot records, such as `shots=data,t=time`.")
    { For = InputKind.Shots };

    public static readonly Setting<double?> Ricker = new("ricker", "HZ", Step.Survey,
        "The peak frequency of a Ricker wavelet, in cycles per unit of time.")
    {
        For = InputKind.Converted,
        Otherwise = "the file's wavelet; to simulate, one that suits the sources' spacing or the ring",
    };

    public static readonly Setting<string?> WaveletFile = new("wavelet", "FILE", Step.Input,
        "A [file with the wavelet](formats.md#shot-records) of shot records.")
    { For = InputKind.Shots };

    public static readonly Setting<string?> Wavelet = new("wavelet", "NAME", Step.Survey,
        "`ricker`, or `gaussian-derivative` for its integral, which has more low frequencies.")
    { For = InputKind.Spread | InputKind.Ring, Otherwise = "`ricker`" };

    public static readonly Setting<int> Sources = new("sources", "S", Step.Survey, "The number of point sources.")
    { For = InputKind.Spread, Default = 41 };

    public static readonly Setting<double?> Depth = new("depth", "D", Step.Survey,
        "The depth of the sources and receivers.")
    {
        For = InputKind.Shots | InputKind.Spread,
        Otherwise = "the file's; to simulate, a quarter of the sources' spacing, or 0 on a rigid top",
    };

    public static readonly Setting<double> Noise = new("noise", "LEVEL", Step.Noise,
        "Adds [noise](data.md#noise), relative to the RMS response on the aperture, or that of shot records: "
        + "0.01 is 1 %.")
    { Guard = level => Check.NotNegative(level, "The noise level") };

    public static readonly Setting<NoiseType> NoiseType = new("noise-type", "NAME", Step.Noise,
        "`white`, or `band` for the spectrum of the pulse.")
    { For = InputKind.Medium | InputKind.Survey, OnlyWith = Noise };

    public static readonly Setting<int> Seed = new("seed", "S", Step.Noise, "The seed of the noise.")
    { OnlyWith = Noise };

    public static readonly Setting<double?> LineSpeed = new("line-speed", "C", Step.Conversion,
        "The speed at the line of shots, or of the water around a ring.")
    { For = InputKind.Converted, Otherwise = Found };

    public static readonly Setting<double?> Gain = new("gain", "G", Step.Conversion,
        "The factor between shot records and the wave of their wavelet.")
    { For = InputKind.Shots | InputKind.Spread, Otherwise = Found };

    public static readonly Setting<Aperture?> OtherAperture = new("aperture", "FROM TO", Step.Conversion,
        "The part of the line of shots that is used.")
    { For = InputKind.Shots, Otherwise = "from the first source to the last" };

    public static readonly Setting<int?> OtherShapes = new("shapes", "M", Step.Conversion,
        "The number of shapes that shot records are converted to.")
    { For = InputKind.Converted, Otherwise = Found };

    public static readonly Setting<double?> PulseWidth = new("pulse-width", "S", Step.Conversion,
        "The standard deviation of the pulse that shot records are converted to, as a time.")
    { For = InputKind.Converted, Otherwise = Found };

    public static readonly Setting<Repairs> SkipRepairs = new("skip-repairs", "NAMES", Step.Gram,
        "The [repairs](data.md#preparation) to leave out, joined by commas, or `all`.");

    public static readonly Setting<bool> SkipCheck = new("skip-check", "", Step.Gram,
        "Leaves out the [second opinion](shots.md#the-second-opinion) on a direct result from shot records.")
    { For = InputKind.Survey | InputKind.Converted };

    public static readonly Setting<double?> Alpha = new("alpha", "A", Step.Solve,
        "The relative regularisation parameter.")
    { Otherwise = "[chosen from the data](method.md#choices)", Guard = alpha => Check.NotNegative(alpha) };

    public static readonly Setting<double?> Smoothing = new("smoothing", "W", Step.Speed,
        "The paper's Gaussian, with one width along the boundary for all depths, as a part of the half-aperture.")
    {
        Otherwise = "[a local fit](method.md#smoothing) that widens with depth",
        Guard = width => BcNotebooks.Smoothing.Constant(width),
    };

    public static readonly Setting<double?> TimeSmoothing = new("time-smoothing", "W", Step.Speed,
        "The width of the smoothing in time, as a part of T.")
    { Otherwise = "chosen from the data", Guard = width => BcNotebooks.Smoothing.Constant(0, width) };

    public static readonly Setting<int?> FitDegree = new("fit-degree", "N", Step.Speed,
        "The degree of the local fit that smooths, from 0 (a Gaussian average) to 2.")
    {
        Otherwise = "2, or 0 with `--smoothing`",
        Guard = degree => BcNotebooks.Smoothing.Default.With(degree: (int)degree),
    };

    public static readonly Setting<double?> Subtraction = new("subtraction", "SHARE", Step.Speed,
        "The share of the method's error in a uniform medium that is subtracted. 0 switches that off.")
    {
        Otherwise = "1; for a Gaussian, 0 on exact data",
        Guard = share => BcNotebooks.Smoothing.Default.With(subtraction: share),
    };

    public static readonly Setting<int> Correct = new("correct", "ROUNDS", Step.Speed,
        "At most so many rounds of the [repeated correction](method.md#the-repeated-correction). 3 is usually enough.")
    { Guard = rounds => Check.Between((int)rounds, 0, Correcting.MostRounds, "The number of rounds") };

    public static readonly Setting<bool> Refine = new("refine", "", Step.Speed,
        "[Refines](refinement.md) the direct result by fitting the waveforms, or the traces of shot records.");

    /// <summary>The fields above, in their order. Two may share a name and a type if their inputs differ.</summary>
    public static IReadOnlyList<Setting> All => field ??=
    [
        .. typeof(Settings).GetFields()
            .OrderBy(info => info.MetadataToken)
            .Select(info => (Setting)info.GetValue(null)!),
    ];

    /// <summary>The settings of a run that starts from such an input and ends with this step.</summary>
    public static IEnumerable<Setting> Of(InputKind input, Step last = Step.Speed) =>
        All.Where(setting => (setting.For & input) != 0 && setting.Step <= last);
}
