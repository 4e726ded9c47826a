namespace BcNotebooks;

/// <summary>How far a long computation has come. Reports may arrive on any thread.</summary>
/// <param name="Stage">What is being done.</param>
/// <param name="Fraction">The part that is done, from 0 to 1.</param>
/// <param name="Detail">A line about the current state.</param>
/// <param name="Preview">The result so far, if there is one to look at.</param>
public sealed record WorkStatus(string Stage, double Fraction, string? Detail = null, object? Preview = null)
{
    /// <summary>Receives the reports of calls that were given no <c>progress</c>. A notebook sets it.</summary>
    public static IProgress<WorkStatus>? DefaultObserver { get; set; }

    internal void SendTo(IProgress<WorkStatus>? progress) => (progress ?? DefaultObserver)?.Report(this);
}
