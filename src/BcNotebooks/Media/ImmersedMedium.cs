namespace BcNotebooks;

/// <summary>Another medium inside a ring, and water outside it.</summary>
internal sealed class ImmersedMedium : Medium
{
    private readonly Medium _inside;

    public ImmersedMedium(Medium inside, Bath bath)
        : base(inside.Name, (x1, x2) => IsInside(bath, x1, x2) ? inside.GivenSpeedAt(x1, x2) : bath.WaterSpeed)
    {
        _inside = inside;
        Bath = bath;
    }

    /// <summary>A gridded model is averaged over the cell. A formula is taken at the point.</summary>
    internal override double SpeedAround(double x1, double x2, double cell) =>
        _inside is (GriddedModel or ImmersedMedium) && IsInside(Bath!, x1, x2)
            ? _inside.SpeedAround(x1, x2, cell)
            : SpeedAt(x1, x2);

    private static bool IsInside(Bath bath, double x1, double x2) => bath.Ring.RadiiFromCenter(x1, x2) < 1;
}
