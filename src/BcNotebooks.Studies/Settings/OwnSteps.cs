namespace BcNotebooks.Studies;

/// <summary>The settings whose values are a user's functions. No command line or file can hold one.</summary>
internal static class OwnSteps
{
    public static readonly Setting<Regulariser?> Regulariser = new("regulariser", "", Step.Solve, "");

    public static readonly Setting<Smoothing?> Smoother = new("smoother", "", Step.Speed, "");

    public static readonly Setting[] All = [Regulariser, Smoother];
}
