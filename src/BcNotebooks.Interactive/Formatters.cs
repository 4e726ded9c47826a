using System.Collections;
using System.Net;
using BcNotebooks.Studies;
using BcNotebooks.Views;
using Deedle;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.DotNet.Interactive.Formatting;
using GenericChart = Plotly.NET.GenericChart;

namespace BcNotebooks.Interactive;

/// <summary>Tells the kernel how to show a value that ends a cell or is passed to <c>display</c>.</summary>
internal static class Formatters
{
    internal static void Register()
    {
        foreach (var type in Figures.Drawable.Append(typeof(Figure)).Except([typeof(GenericChart)]))
        {
            Register(type, value => Draw(value) + Description(value) + Findings(value) + Warnings(value));
        }

        Register(typeof(GenericChart), chart => OwnCharts.ToHtml((GenericChart)chart));
        Register(typeof(Frame<,>), frame => Tables.OfFrame((dynamic)frame));
        Register(typeof(Study), Preformatted);
        Register(typeof(StudyResult), result => Tables.OfFrame(((StudyResult)result).Frame) + Warnings(result));
        Register(typeof(StudyRun), run => TableOf((StudyRun)run));
        Register(typeof(Series<,>), series => Tables.OfSeries((dynamic)series));

        // MathNet's own text shows the corners of a large matrix; the kernel's default walks through all its storage.
        Register(typeof(Matrix<double>), Preformatted);
        Register(typeof(Vector<double>), Preformatted);
    }

    /// <summary>The HTML of the figure of a value, or null if it has none.</summary>
    internal static string? Draw(object? value) => value is null ? null : Figures.For(value)?.ToFragment();

    private static void Register(Type type, Func<object, string> html)
    {
        Formatter.Register(type, (value, writer) => writer.Write(html(value)), HtmlFormatter.MimeType);
        Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType);
    }

    private static string TableOf(StudyRun run) => Tables.OfFrame(new StudyResult([.. run.Settings.Keys], [run]).Frame);

    private static string Preformatted(object value) => $"<pre>{WebUtility.HtmlEncode(value.ToString())}</pre>";

    private static string Description(object value) =>
        value is ShotRecords ? $"<p>{WebUtility.HtmlEncode(value.ToString())}</p>" : "";

    private static string Findings(object value) => value switch
    {
        PreparedSurvey prepared => List(prepared.Findings.Except(prepared.Warnings)),
        ConvertedShots converted => List(converted.Findings.Except(converted.Warnings)),
        Correction { Rounds: > 0 } correction => List([correction.Outcome]),
        _ => "",
    };

    private static string List(IEnumerable<string> items) =>
        $"<ul>{string.Concat(items.Select(text => $"<li>{WebUtility.HtmlEncode(text)}</li>"))}</ul>";

    /// <summary>The types that have warnings share no interface, so the property is found by its name.</summary>
    private static string Warnings(object value) =>
        value.Property("Warnings") is IEnumerable all ? string.Concat(all.Cast<object>().Select(Warning)) : "";

    private static string Warning(object warning) =>
        "<p class=\"bc-warning\" style=\"border-left:3px solid #d98e04;padding-left:.6em\">"
        + $"<b>Warning:</b> {WebUtility.HtmlEncode(warning.ToString())}</p>";
}
