using System.Runtime.CompilerServices;

namespace BcNotebooks.Interactive;

/// <summary>
/// A cell declares all its variables before it starts. So if it ends early, those that it has not reached are empty, and
/// hide the earlier ones of the same names. This gives them the earlier values.
/// </summary>
/// <param name="Kept">The names that have their earlier values again.</param>
/// <param name="Lost">Those whose earlier values do not fit their new types.</param>
internal sealed record KeptVariables(IReadOnlyList<string> Kept, IReadOnlyList<string> Lost)
{
    public static KeptVariables None { get; } = new([], []);

    public static KeptVariables Restore(ScriptSnapshot? before, ScriptSnapshot after)
    {
        var earlier = before?.Variables ?? [];
        List<string> kept = [], lost = [];
        foreach (var variable in NotReached([.. after.Variables.Skip(earlier.Count).Where(one => !one.IsConstant)]))
        {
            var hidden = earlier.FindLast(one => one.Name == variable.Name);
            if (hidden is null || IsEmpty(hidden)) continue;

            bool fits = variable.Type.IsInstanceOfType(hidden.Value);
            if (fits) variable.Value = hidden.Value;
            (fits ? kept : lost).Add(variable.Name);
        }

        return new(kept, lost);
    }

    /// <summary>A zero may be a true value. It is one for certain if a later variable has been set.</summary>
    private static List<ScriptVariable> NotReached(List<ScriptVariable> declared)
    {
        int lastSet = declared.FindLastIndex(variable => !IsEmpty(variable));
        return [.. declared.Where((variable, index) => index > lastSet || variable.Value is null)];
    }

    private static bool IsEmpty(ScriptVariable variable) => variable.Value is not { } value
        || (variable.Type.IsValueType && RuntimeHelpers.Equals(value, Activator.CreateInstance(variable.Type)));
}
