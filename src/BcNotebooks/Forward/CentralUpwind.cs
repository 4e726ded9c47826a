namespace BcNotebooks;

/// <summary>
/// The scheme of Kurganov, Noelle and Petrova (2001) on one box, for the wave equation as the system ρ u_t = div w / c₀,
/// w_t = c₀ ∇u, where c₀ is the fastest speed. Shared by all shots.
/// </summary>
/// <remarks>
/// The cells lie between the rows of the box, so that the boundary is a face. They hold point values, in conservative
/// differences: so one direction at a time gives third order, also where ρ varies.
/// </remarks>
internal sealed class CentralUpwind
{
    /// <summary>The scheme for waves whose finest detail has the length <paramref name="detail"/>.</summary>
    public CentralUpwind(Medium medium, Box box, double timeStep, double detail)
    {
        int columns = box.X1.Count, rows = box.X2.Count;
        (Box, TimeStep) = (box, timeStep);
        Epsilon = (float)Math.Pow(box.Cell / detail, 2);
        (Speeds, Rates, UnitRate) = (new(box), new(box), new(columns, 1));
        float rate = (float)(box.Fastest * timeStep / box.Cell / 2);
        Speeds.Fill(1);
        Rates.Fill(rate);
        UnitRate.Fill(rate);
        for (int j = -1; j < rows; j++)
            for (int i = 0; i < columns; i++)
            {
                double given = j < 0 ? box.Speeds[i] : medium.SpeedAround(box.X1[i], box.X2[j] - box.Cell / 2, box.Cell);
                float speed = (float)(double.MinNumber(box.Fastest, double.MaxNumber(box.Slowest, given)) / box.Fastest);
                (Speeds.Row(j)[i], Rates.Row(j)[i]) = (speed, rate * speed * speed);
            }
    }

    public Box Box { get; }

    public double TimeStep { get; }

    /// <summary>The roughness that WENO takes for smooth. It shrinks as h², or the order would drop at every crest.</summary>
    public float Epsilon { get; }

    /// <summary>c / c₀ in every cell, and in row −1 on the boundary.</summary>
    public PaddedGrid Speeds { get; }

    /// <summary>What turns differences of <see cref="WenoRows.Flux"/> into a step of u: c² dt / (2 c₀ h).</summary>
    public PaddedGrid Rates { get; }

    /// <summary>The same for w, in one row: c₀ dt / 2h.</summary>
    public PaddedGrid UnitRate { get; }
}
