namespace BcNotebooks.Studies;

/// <summary>Errors for names that are not known.</summary>
internal static class Spelling
{
    /// <summary>Suggests the nearest known name, or lists them all if none is near.</summary>
    public static InputException Unknown(string kind, string name, IEnumerable<string> known)
    {
        string shown = SafeFile.Excerpt(name), typed = shown.ToLowerInvariant().TrimStart('-');
        string? nearest = known.Where(other => Distance(typed, other) <= Math.Max(1, (other.Length + 1) / 3)
            || (typed.Length > 2 && other.StartsWith(typed, StringComparison.Ordinal))
            || (other.Length > 2 && typed.Contains(other, StringComparison.Ordinal))).MinBy(other => Distance(typed, other));
        return new($"There is no {kind} '{shown}'. "
            + (nearest is null ? $"Choose from {string.Join(", ", known)}." : $"Did you mean '{nearest}'?"));
    }

    /// <summary>The least number of letters to add, drop, change or swap.</summary>
    private static int Distance(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
            for (int j = 0; j <= to.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                        edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        return edits[from.Length, to.Length];
    }
}
