namespace BcNotebooks;

/// <summary>What sort of thing was found. Every kind but a note is shown to the user as a warning.</summary>
internal enum FindingKind
{
    /// <summary>Something that was measured or chosen, and does no harm.</summary>
    Note,

    /// <summary>A fault of the recording that was repaired.</summary>
    Repair,

    /// <summary>Something that may spoil the result.</summary>
    Caution,

    /// <summary>A fault that is still in the data, so that no figure for the error means anything.</summary>
    Fault,
}

/// <summary>
/// One thing that is known about the data or about a result. Each value keeps an immutable list of these, and its
/// public lists of sentences follow from that list.
/// </summary>
/// <param name="Kind">What sort of thing was found.</param>
/// <param name="Sentence">What to tell the user.</param>
/// <param name="HiddenError">
/// The relative error that the cause may make at the greatest depth, and that no trial of the method can show. The
/// error estimate allows for it.
/// </param>
internal sealed record Finding(FindingKind Kind, string Sentence, double HiddenError)
{
    /// <summary>The hidden error of a fault. It is a finite number so that a file can hold it.</summary>
    public const double Unbounded = double.MaxValue;

    public bool IsWarning => Kind != FindingKind.Note;

    public static Finding Note(string sentence) => new(FindingKind.Note, sentence, 0);

    public static Finding Repair(string sentence) => new(FindingKind.Repair, sentence, 0);

    public static Finding Caution(string sentence, double hiddenError = 0) =>
        new(FindingKind.Caution, sentence, hiddenError);

    public static Finding Fault(string sentence) => new(FindingKind.Fault, sentence, Unbounded);

    public static IReadOnlyList<Finding> Cautions(IEnumerable<string> sentences) =>
        [.. sentences.Select(sentence => Caution(sentence))];
}

/// <summary>Summaries of a list of findings.</summary>
internal static class FindingLists
{
    extension(IEnumerable<Finding> findings)
    {
        public IReadOnlyList<string> Sentences => [.. findings.Select(finding => finding.Sentence)];

        public IReadOnlyList<string> Warnings => findings.Where(finding => finding.IsWarning).Sentences;

        /// <summary>The largest error that any of them may hide.</summary>
        public double HiddenError => findings.Select(finding => finding.HiddenError).DefaultIfEmpty(0).Max();

        public bool HasFault => findings.Any(finding => finding.Kind == FindingKind.Fault);
    }
}
