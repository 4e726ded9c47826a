namespace BcNotebooks;

/// <summary>
/// A reader sometimes has to guess, as at the order of an array's axes. A wrong guess may cause a refusal much later,
/// so the guesses are added to the message of that refusal.
/// </summary>
internal static class Guesses
{
    /// <summary>Does some work. The guesses are read only if it is refused, so the work may add to them.</summary>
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

    /// <summary>The refusal with those guesses added that its message does not hold yet.</summary>
    public static InputException AddedTo(IEnumerable<string> guesses, InputException refusal)
    {
        string message = refusal.Message;
        string[] unsaid = [.. guesses.Distinct().Where(guess => !message.Contains(guess, StringComparison.Ordinal))];
        if (unsaid.Length == 0) return refusal;
        return new($"{message} The cause may lie in how the input was read: {string.Join(" ", unsaid)}", refusal);
    }
}
