// An object of plotly.js, such as a trace or an axis, by the names of its attributes.
global using Attributes = System.Collections.Generic.Dictionary<string, object>;
using Plotly.NET.LayoutObjects;

namespace BcNotebooks.Views;

/// <summary>
/// Fills Plotly.NET's objects directly, because its functions with hundreds of optional arguments are slow to compile.
/// </summary>
internal static class PlotlyObjects
{
    /// <summary>Sets the attributes on an object, and returns that object.</summary>
    internal static T Fill<T>(this T target, Attributes attributes) where T : DynamicObj.DynamicObj
    {
        // Plotly.NET merges a user's later styling only into parts that have the type it expects.
        foreach (var (name, value) in attributes)
            target.Properties[name] = value switch
            {
                Attributes axis when name.AsSpan(1).StartsWith("axis") => new LinearAxis().Fill(axis),
                Attributes part => new DynamicObj.DynamicObj().Fill(part),
                _ => value,
            };
        return target;
    }
}
