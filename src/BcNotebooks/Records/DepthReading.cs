namespace BcNotebooks;

/// <summary>One way to read what a file says about the depths of its sources and receivers below the top.</summary>
/// <param name="Source">The depth of the sources.</param>
/// <param name="Receiver">The depth of the receivers.</param>
/// <param name="Finding">Tells the user of this reading; null if the file can be read in no other way.</param>
internal sealed record DepthReading(double Source, double Receiver, Finding? Finding = null)
{
    /// <summary>Depths that differ by less than this part count as the same. It allows for rounding in files.</summary>
    private const double Tolerance = 0.01;

    /// <summary>On a free top itself there is no wave, so neither sources nor receivers can lie there.</summary>
    public bool IsPossibleUnder(Top top) => top != Top.Free || Source * Receiver > 0;

    public DepthReading RaisedBy(double height) =>
        new(Math.Max(0, Source - height), Math.Max(0, Receiver - height), Finding);

    public bool AgreesWith(DepthReading other) =>
        Math.Abs(Source - other.Source) + Math.Abs(Receiver - other.Receiver) <= Tolerance * (Source + Receiver);
}
