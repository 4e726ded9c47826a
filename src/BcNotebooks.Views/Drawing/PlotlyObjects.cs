using Plotly.NET.LayoutObjects;

namespace BcNotebooks.Views;

/// <summary>Fills Plotly.NET's objects directly: its functions with hundreds of optional arguments are slow to compile.</summary>
internal static class PlotlyObjects
{
    internal static T Holding<T>(this T target, Dictionary<string, object> attributes) where T : DynamicObj.DynamicObj
    {
        // Plotly.NET merges a user's later styling only into parts that have the type it expects.
        foreach (var (name, value) in attributes)
            target.Properties[name] = value is not Dictionary<string, object> part ? value
                : name.AsSpan(1).StartsWith("axis") ? new LinearAxis().Holding(part)
                : new DynamicObj.DynamicObj().Holding(part);
        return target;
    }
}
