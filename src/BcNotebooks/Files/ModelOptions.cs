namespace BcNotebooks;

/// <summary>How to read a model file. What is left out is found from the file.</summary>
public sealed class ModelOptions
{
    /// <summary>The lateral cell size.</summary>
    public double? Dx { get; init; }

    /// <summary>The cell size in depth.</summary>
    public double? Dz { get; init; }

    /// <summary>The position x¹ of the first column. It is 0 for every file but a result.</summary>
    public double? X0 { get; init; }

    /// <summary>The depth of the first row. It is 0 for every file but a result.</summary>
    public double? Z0 { get; init; }

    /// <summary>Multiplies the values, as 1000 does to turn km/s into m/s.</summary>
    public double? Factor { get; init; }

    /// <summary>The array or column to read, such as <c>vp</c>, <c>model.vp</c> or <c>model/vp</c>.</summary>
    public string? Variable { get; init; }

    /// <summary>The number of lateral nodes in a raw file.</summary>
    public int? Nx { get; init; }

    /// <summary>The number of nodes in depth in a raw file.</summary>
    public int? Nz { get; init; }

    /// <summary>The order of the values in a raw file.</summary>
    public RawOrder? RawOrder { get; init; }

    /// <summary>The inline to take from a SEG-Y cube.</summary>
    public int? Inline { get; init; }

    /// <summary>The crossline to take from a SEG-Y cube.</summary>
    public int? Crossline { get; init; }

    /// <summary>The SEG-Y format code to use in place of the file's: 1 for IBM floats, 5 for IEEE floats.</summary>
    public int? SampleFormat { get; init; }

    /// <summary>What the values stand for.</summary>
    public ModelQuantity? Quantity { get; init; }

    /// <summary>Exchanges the file's axes. The cell sizes that you give describe the model after that.</summary>
    public bool Transpose { get; init; }

    /// <summary>Whether either number of nodes is given.</summary>
    internal bool IsSized => (Nx ?? Nz) is not null;
}
