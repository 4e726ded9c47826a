using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace BcNotebooks;

/// <summary>The options of the JSON serialiser from which all others are derived.</summary>
internal static class PlainJson
{
    /// <summary>They ask for reflection, which a file-based program (dotnet run app.cs) lacks by default.</summary>
    public static readonly JsonSerializerOptions Options =
        new() { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };
}
