using System.Collections;
using Microsoft.DotNet.Interactive;

namespace BcNotebooks.Interactive;

/// <summary>The compiler's <c>ScriptState</c> after a cell. A cell that does not compile leaves it as it was.</summary>
internal sealed record ScriptSnapshot(object State)
{
    /// <summary>What ended the cell early, if anything did.</summary>
    public Exception? Error => State.Property("Exception") as Exception;

    /// <summary>The variables of all cells so far, in order. Each hides the earlier ones of its name.</summary>
    public List<ScriptVariable> Variables =>
        State.Property("Variables") is IEnumerable all ? [.. all.Cast<object>().Select(ScriptVariable.Of)] : [];

    public static ScriptSnapshot? Of(Kernel kernel) => kernel.Property("ScriptState") is { } state ? new(state) : null;
}

/// <summary>A variable that a cell declares at its top level.</summary>
internal sealed record ScriptVariable(string Name, Type Type, bool IsConstant, object Storage)
{
    public object? Value
    {
        get => Storage.Property("Value");
        set => Storage.GetType().GetProperty("Value")!.SetValue(Storage, value);
    }

    public static ScriptVariable Of(object variable) => new(
        Name: (string)variable.Property("Name")!,
        Type: (Type)variable.Property("Type")!,
        IsConstant: variable.Property("IsReadOnly") is true,
        Storage: variable);
}
