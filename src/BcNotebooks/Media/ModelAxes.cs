namespace BcNotebooks;

/// <summary>How sure the reader of a model is of its axes. The advice on a model that looks odd depends on that.</summary>
internal enum ModelAxes
{
    MayBeSwapped,

    /// <summary>Values that were read by columns may as well lie by rows, which transposing would not mend.</summary>
    MayBeScrambled,

    Known,
}
