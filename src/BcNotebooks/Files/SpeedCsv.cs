namespace BcNotebooks;

/// <summary>The file speed.csv: a row for each grid node at which the speed is known, from the top down.</summary>
internal static class SpeedCsv
{
    public static void Write(Stream stream, SpeedMap map)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        string[] x1 = Positions(map.Speed.X1), x2 = Positions(map.Speed.X2);
        var estimate = map.ErrorEstimate?.Values;
        writer.Write(estimate is null ? "x1,x2,speed\n" : "x1,x2,speed,error_estimate\n");
        foreach (var (j, i) in map.Speed.KnownNodes())
        {
            writer.Write(Invariant($"{x1[i]},{x2[j]},{map.Speed.Values.At(j, i):G8}"));
            writer.Write(estimate is null ? "\n" : Invariant($",{estimate.At(j, i):G4}\n"));
        }
    }

    /// <summary>The nodes of an axis as text. One that is 0 but for rounding is written as 0.</summary>
    private static string[] Positions(Axis axis)
    {
        const double Rounding = 1e-9; // In steps.
        double tiny = Rounding * Math.Abs(axis.Step);
        return Array.ConvertAll(axis.ToArray(), value => Math.Abs(value) < tiny ? "0" : Invariant($"{value:G12}"));
    }
}
