namespace BcNotebooks;

/// <summary>A refusal may be the late effect of something that a reader had to guess. So it shows those guesses.</summary>
internal static class Guesses
{
    /// <summary>Does some work. The guesses are looked at only if it is refused, so the work may add to them.</summary>
    public static T ShownOnRefusal<T>(IEnumerable<string> guesses, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal) when (AddedTo(guesses, refusal) is var fuller && fuller != refusal)
        {
            throw fuller;
        }
    }

    public static InputException AddedTo(IEnumerable<string> guesses, InputException refusal)
    {
        string[] unsaid = [.. guesses.Distinct().Where(guess => !refusal.Message.Contains(guess, StringComparison.Ordinal))];
        return unsaid.Length == 0 ? refusal
            : new($"{refusal.Message} The cause may lie in how the input was read: {string.Join(" ", unsaid)}", refusal);
    }
}
