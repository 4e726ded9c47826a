namespace BcNotebooks;

/// <summary>What the header of one trace of SEG-Y or Seismic Unix says, with its scalars applied.</summary>
internal sealed class TraceHeader(Segy file, int index)
{
    private const int ElevationScalarAt = 69, MapScalarAt = 71, WeightAt = 169;

    /// <summary>The number of the trace in its file, from 0.</summary>
    public int Index { get; } = index;

    /// <summary>The source's x and y on the map.</summary>
    public PlaneVector Source { get; } = new(file.Real(73, MapScalarAt, 97), file.Real(77, MapScalarAt, 105));

    public PlaneVector Receiver { get; } = new(file.Real(81, MapScalarAt, 113), file.Real(85, MapScalarAt, 121));

    /// <summary>The height of the receiver above sea level.</summary>
    public double ReceiverElevation { get; } = file.Real(41, ElevationScalarAt, 33);

    /// <summary>The height of the surface above sea level, at the source.</summary>
    public double SurfaceElevation { get; } = file.Real(45, ElevationScalarAt, 49);

    /// <summary>The depth of the source below that surface.</summary>
    public double SourceDepth { get; } = file.Real(49, ElevationScalarAt, 57);

    /// <summary>The height of the datum above sea level, at the receiver.</summary>
    public double ReceiverDatum { get; } = file.Real(53, ElevationScalarAt, 65);

    public double SourceDatum { get; } = file.Real(57, ElevationScalarAt, 73);

    /// <summary>The time of the first sample, in seconds.</summary>
    public double Delay { get; } = file.Delay;

    /// <summary>The time between samples in microseconds; 0 if it is not stated.</summary>
    public double Interval { get; } = file.TraceInterval;

    /// <summary>N, where a stored value of 1 stands for 2^(−N).</summary>
    public int WeightExponent { get; } = file.Short(WeightAt);
}
