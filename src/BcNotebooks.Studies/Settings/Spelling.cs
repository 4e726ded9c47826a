namespace BcNotebooks.Studies;

/// <summary>Errors for names that are not known.</summary>
internal static class Spelling
{
    /// <summary>Suggests the nearest known name, or lists them all if none is near.</summary>
    public static InputException Unknown(string kind, string name, IEnumerable<string> known)
    {
        string shown = SafeFile.Excerpt(name), typed = shown.ToLowerInvariant().TrimStart('-');
        string? nearest = known.Where(other => IsNear(typed, other)).MinBy(other => Distance(typed, other));
        string advice = nearest is null ? $"Choose from {string.Join(", ", known)}." : $"Did you mean '{nearest}'?";
        return new($"There is no {kind} '{shown}'. {advice}");
    }

    /// <summary>Whether about a third of the letters or fewer differ, or one name is a part of the other.</summary>
    private static bool IsNear(string typed, string known)
    {
        const int ShortestPart = 3;
        return Distance(typed, known) <= Math.Max(1, (known.Length + 1) / 3)
            || (typed.Length >= ShortestPart && known.StartsWith(typed, StringComparison.Ordinal))
            || (known.Length >= ShortestPart && typed.Contains(known, StringComparison.Ordinal));
    }

    /// <summary>The Damerau–Levenshtein distance: the least number of letters to add, drop, change or swap.</summary>
    private static int Distance(string from, string to)
    {
        // Entry [i, j] is the distance between the first i letters of one and the first j of the other.
        var edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++) edits[i, 0] = i;
        for (int j = 0; j <= to.Length; j++) edits[0, j] = j;
        for (int i = 1; i <= from.Length; i++)
            for (int j = 1; j <= to.Length; j++)
            {
                int byAddingOrDropping = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                int byChanging = edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byAddingOrDropping, byChanging);
                bool areSwapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
                if (areSwapped) edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        return edits[from.Length, to.Length];
    }
}
