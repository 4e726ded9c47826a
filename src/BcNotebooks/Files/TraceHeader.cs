namespace BcNotebooks;

/// <summary>What the header of one trace of SEG-Y or Seismic Unix says, with its scalars applied.</summary>
/// <remarks>
/// Each position, height and interval is an integer in the header, unless the extension of revision 2 holds a double
/// in its place. The numbers below are the bytes at which the standard puts them.
/// </remarks>
internal sealed class TraceHeader
{
    public TraceHeader(Segy file, int index)
    {
        file.ReadHeader(index);
        var (header, extension) = (file.Header, file.Extension);
        Index = index;
        Source = new(OnMap(TraceField.SourceX, extendedAt: 97), OnMap(TraceField.SourceY, extendedAt: 105));
        Receiver = new(OnMap(TraceField.ReceiverX, extendedAt: 113), OnMap(TraceField.ReceiverY, extendedAt: 121));
        ReceiverElevation = Height(at: 41, extendedAt: 33);
        SurfaceElevation = Height(at: 45, extendedAt: 49);
        SourceDepth = Height(at: 49, extendedAt: 57);
        ReceiverDatum = Height(at: 53, extendedAt: 65);
        SourceDatum = Height(at: 57, extendedAt: 73);
        WeightExponent = header.Short(TraceField.Weight);

        int timeScalar = file.FileHeader.IsRevised ? header.Short(TraceField.TimeScalar) : 0;
        Delay = Scaled(header.Short(TraceField.Delay), timeScalar) / TimeSpan.MillisecondsPerSecond;
        double longInterval = extension.Real(at: 145);
        Interval = SampleInterval.IsPlausible(longInterval) ? longInterval : header.Unsigned(TraceField.Interval);

        double OnMap(int at, int extendedAt) => Length(at, extendedAt, TraceField.MapScalar);

        double Height(int at, int extendedAt) => Length(at, extendedAt, TraceField.ElevationScalar);

        double Length(int at, int extendedAt, int scalarAt)
        {
            double extended = extension.Real(extendedAt);
            return double.IsNormal(extended) ? extended : Scaled(header.Integer(at), header.Short(scalarAt));
        }
    }

    /// <summary>The number of the trace in its file, from 0.</summary>
    public int Index { get; }

    /// <summary>The source's x and y on the map.</summary>
    public PlaneVector Source { get; }

    /// <summary>The receiver's x and y on the map.</summary>
    public PlaneVector Receiver { get; }

    /// <summary>The height of the receiver above sea level.</summary>
    public double ReceiverElevation { get; }

    /// <summary>The height of the surface above sea level, at the source.</summary>
    public double SurfaceElevation { get; }

    /// <summary>The depth of the source below that surface.</summary>
    public double SourceDepth { get; }

    /// <summary>The height of the datum above sea level, at the receiver.</summary>
    public double ReceiverDatum { get; }

    /// <summary>The height of the datum above sea level, at the source.</summary>
    public double SourceDatum { get; }

    /// <summary>The time of the first sample, in seconds.</summary>
    public double Delay { get; }

    /// <summary>The time between samples in microseconds; 0 if it is not stated.</summary>
    public double Interval { get; }

    /// <summary>N, where a stored value of 1 stands for 2^(−N).</summary>
    public int WeightExponent { get; }

    /// <summary>A positive scalar multiplies, a negative one divides, and 0 stands for 1.</summary>
    private static double Scaled(double value, int scalar) =>
        scalar < 0 ? value / -scalar : value * Math.Max(scalar, 1);
}
