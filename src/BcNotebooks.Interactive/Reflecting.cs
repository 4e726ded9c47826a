namespace BcNotebooks.Interactive;

/// <summary>Reads objects of the kernel whose assemblies this project does not reference.</summary>
internal static class Reflecting
{
    /// <summary>The value of a public property, or null if there is none.</summary>
    internal static object? Property(this object? owner, string name) =>
        owner?.GetType().GetProperties().FirstOrDefault(property => property.Name == name)?.GetValue(owner);
}
