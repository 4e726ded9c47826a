namespace BcNotebooks;

/// <summary>
/// The largest job that is started. The memory and time of a job are worked out first, and a larger one is refused.
/// </summary>
public static class Limits
{
    /// <summary>Limits for one flow of control, such as one command line, in place of the general ones.</summary>
    internal static readonly AsyncLocal<(double? Gigabytes, double? Minutes)> Local = new();

    /// <summary>The memory that one step may take, in gigabytes. 4 unless you change it.</summary>
    public static double Gigabytes
    {
        get => Local.Value.Gigabytes ?? field;
        set => field = Check.Positive(value, "The memory limit");
    } = 4;

    /// <summary>The time that one step may be expected to take, in minutes. 10 unless you change it.</summary>
    public static double Minutes
    {
        get => Local.Value.Minutes ?? field;
        set => field = Check.Positive(value, "The time limit");
    } = 10;

    /// <summary>Refuses a job that is too large.</summary>
    /// <param name="job">What would be done, as the subject of a sentence.</param>
    /// <param name="cure">How to make it smaller, as an imperative with no full stop.</param>
    /// <param name="bytes">Its memory.</param>
    /// <param name="coreSeconds">Its time on one core of an ordinary processor.</param>
    internal static void Require(FormattableString job, string cure, double bytes, double coreSeconds = 0)
    {
        double gigabytes = bytes / 1e9;
        double minutes = coreSeconds / 60 / Environment.ProcessorCount;
        Check.That(gigabytes <= Gigabytes,
            $"{Invariant(job)} needs about {gigabytes:G3} GB, and the limit is {Gigabytes:G3} GB. " +
            $"{cure}, or raise the limit with {Argument.MaxMemory}.");
        Check.That(minutes <= Minutes,
            $"{Invariant(job)} takes about {minutes:G3} minutes, and the limit is {Minutes:G3}. " +
            $"{cure}, or raise the limit with {Argument.MaxMinutes}.");
    }
}
