using System.Runtime.CompilerServices;

namespace BcNotebooks.Interactive;

/// <summary>Gives the variables that a cell did not reach their earlier values, and reports their names.</summary>
/// <remarks>
/// A cell declares all its variables before it starts. If it ends early, those that it has not reached are null or
/// zero, and hide the earlier variables of the same names.
/// </remarks>
/// <param name="Kept">The variables that have their earlier values again.</param>
/// <param name="Lost">The variables whose earlier values do not fit their new types.</param>
internal sealed record KeptVariables(IReadOnlyList<string> Kept, IReadOnlyList<string> Lost)
{
    public static KeptVariables None { get; } = new([], []);

    public static KeptVariables Restore(ScriptSnapshot? before, ScriptSnapshot after)
    {
        var earlier = before?.Variables ?? [];
        var declared = after.Variables.Skip(earlier.Count).Where(variable => !variable.IsConstant).ToList();
        List<string> kept = [], lost = [];
        foreach (var variable in NotReached(declared))
        {
            var hidden = earlier.FindLast(other => other.Name == variable.Name);
            if (hidden is null || IsDefault(hidden)) continue;

            if (variable.Type.IsInstanceOfType(hidden.Value))
            {
                variable.Value = hidden.Value;
                kept.Add(variable.Name);
            }
            else
            {
                lost.Add(variable.Name);
            }
        }

        return new(kept, lost);
    }

    /// <summary>The variables that are null, and all those after the last one that was set.</summary>
    /// <remarks>A zero may be a computed value. It certainly is one if a later variable has been set.</remarks>
    private static List<ScriptVariable> NotReached(List<ScriptVariable> declared)
    {
        int lastSet = declared.FindLastIndex(variable => !IsDefault(variable));
        return [.. declared.Where((variable, index) => index > lastSet || variable.Value is null)];
    }

    private static bool IsDefault(ScriptVariable variable) => variable.Value is not { } value
        || (variable.Type.IsValueType && RuntimeHelpers.Equals(value, Activator.CreateInstance(variable.Type)));
}
