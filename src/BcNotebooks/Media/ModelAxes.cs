namespace BcNotebooks;

/// <summary>How sure the reader of a model file is of its axes. The advice on an odd model depends on it.</summary>
internal enum ModelAxes
{
    /// <summary>Depth and lateral position may have changed places.</summary>
    MayBeSwapped,

    /// <summary>Values that were read by columns may really lie by rows, which transposing would not repair.</summary>
    MayBeScrambled,

    /// <summary>The axes are certain, so no advice is given.</summary>
    Known,
}
