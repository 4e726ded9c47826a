using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace BcNotebooks;

/// <summary>The start of all options for the JSON serialiser.</summary>
internal static class PlainJson
{
    /// <summary>It asks for reflection by name, since a file-based program (dotnet run app.cs) has none by default.</summary>
    public static readonly JsonSerializerOptions Options = new() { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };
}
