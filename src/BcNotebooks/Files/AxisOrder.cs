namespace BcNotebooks;

/// <summary>The order of the two axes in a file that is written. The second runs fastest.</summary>
public enum AxisOrder
{
    /// <summary>[depth, lateral], as in this library and in Deepwave's examples.</summary>
    Zx,

    /// <summary>[lateral, depth], as in Devito, and as traces lie in SEG-Y and Seismic Unix.</summary>
    Xz,
}
