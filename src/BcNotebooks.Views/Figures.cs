using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>The values that draw themselves.</summary>
internal static class Figures
{
    internal static Type[] Drawable { get; } = [typeof(Figure), typeof(GenericChart)];

    internal static Figure? For(object value) => value switch
    {
        Figure figure => figure,
        GenericChart chart => Figure.From(chart),
        _ => null,
    };
}
