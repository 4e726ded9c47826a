namespace BcNotebooks.Interactive;

/// <summary>Writes the message under a cell that was stopped or has failed.</summary>
internal static class FailureText
{
    internal static string Of(Exception error, bool stopWasPressed, KeptVariables variables)
    {
        while (error is AggregateException { InnerException: { } inner }) error = inner;

        bool wasStopped = stopWasPressed && error is OperationCanceledException;
        List<string> lines = [wasStopped ? Interrupted(variables) : Describe(error)];
        string kept = string.Join(", ", variables.Kept), lost = string.Join(", ", variables.Lost);
        if (kept != "") lines.Add($"Not computed anew, so the earlier value stays: {kept}.");
        if (lost != "") lines.Add($"Declared with another type, so the earlier value is lost: {lost}.");
        return string.Join('\n', lines);
    }

    private static string Interrupted(KeptVariables variables) =>
        variables.Lost.Count == 0 ? "Interrupted. Your variables are kept." : "Interrupted.";

    /// <summary>
    /// Bad input, and a plain <see cref="Exception"/> such as a notebook throws for a claim, are sentences for the
    /// reader. Any other error is a fault in some code, and keeps its stack down to the cell.
    /// </summary>
    private static string Describe(Exception error)
    {
        if (error is InputException || error.GetType() == typeof(Exception)) return error.Message;
        var lines = error.ToString().ReplaceLineEndings("\n").Split('\n').ToList();

        // The kernel compiles each cell into a class named Submission#n.
        int cell = lines.FindLastIndex(line => line.Contains(" Submission#", StringComparison.Ordinal));
        return string.Join('\n', cell < 0 ? lines : lines.Take(cell + 1));
    }
}
