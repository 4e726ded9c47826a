namespace BcNotebooks.Interactive;

/// <summary>Reads properties by name, as is needed for types in the kernel's unreferenced assemblies.</summary>
internal static class Reflecting
{
    /// <summary>The value of a public property, or null if there is none.</summary>
    internal static object? Property(this object? owner, string name) =>
        owner?.GetType().GetProperties().FirstOrDefault(property => property.Name == name)?.GetValue(owner);
}
