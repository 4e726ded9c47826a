namespace BcNotebooks;

/// <summary>
/// The scheme of Kurganov, Noelle and Petrova (2001) on one box, which all shots share. It takes the wave equation as
/// the system ρ u_t = div w / c₀, w_t = c₀ ∇u, where c₀ is the fastest speed.
/// </summary>
/// <remarks>
/// The cells lie between the rows of the box, so that the boundary is a face. They hold point values and not averages,
/// and the differences are conservative. So a reconstruction along each axis in turn has third order, also where ρ
/// varies.
/// </remarks>
internal sealed class CentralUpwind
{
    /// <summary>The scheme for waves whose finest detail has the length <paramref name="detail"/>.</summary>
    public CentralUpwind(Medium medium, Box box, double timeStep, double detail)
    {
        int columns = box.X1.Count, rows = box.X2.Count;
        Box = box;
        TimeStep = timeStep;
        Epsilon = (float)Math.Pow(box.Cell / detail, 2);
        Speeds = new(box);
        Rates = new(box);
        UnitRate = new(columns, 1);
        float rate = (float)(box.Fastest * timeStep / box.Cell / 2);
        Speeds.Fill(1);
        Rates.Fill(rate);
        UnitRate.Fill(rate);
        for (int j = -1; j < rows; j++)
            for (int i = 0; i < columns; i++)
            {
                double middle = box.X2[j] - box.Cell / 2;
                double given = j < 0 ? box.Speeds[i] : medium.SpeedAround(box.X1[i], middle, box.Cell);
                double clamped = double.MinNumber(box.Fastest, double.MaxNumber(box.Slowest, given));
                float speed = (float)(clamped / box.Fastest);
                Speeds.Row(j)[i] = speed;
                Rates.Row(j)[i] = rate * speed * speed;
            }
    }

    public Box Box { get; }

    public double TimeStep { get; }

    /// <summary>WENO's ε: the roughness below which a wave counts as smooth.</summary>
    /// <remarks>It shrinks as h², or the order would drop at every crest.</remarks>
    public float Epsilon { get; }

    /// <summary>The relative speed c / c₀ in every cell, and in row −1 on the boundary.</summary>
    public PaddedGrid Speeds { get; }

    /// <summary>The factor from differences of <see cref="WenoRows.Flux"/> to a step of u: c² dt / (2 c₀ h).</summary>
    public PaddedGrid Rates { get; }

    /// <summary>That factor for a step of w, c₀ dt / 2h. It is uniform, so one row serves all.</summary>
    public PaddedGrid UnitRate { get; }
}
