using System.Net;
using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>An executed notebook as one HTML file that needs no network.</summary>
public static partial class NotebookPage
{
    public static string Render(NotebookFile notebook)
    {
        var heading = notebook.Cells.FirstOrDefault(
            cell => cell.Kind == "markdown" && cell.Source.StartsWith("# ", StringComparison.Ordinal));
        var title = heading?.Source.Split('\n')[0][2..] ?? Path.GetFileNameWithoutExtension(notebook.Path);
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title><link rel="icon" href="data:,">
            <style>{Asset("page.css")}</style></head>
            <body>{Body(notebook.Cells, html => NotebookLink().Replace(html, "$1.html"))}
            </body></html>
            """;
    }

    /// <summary>The cells with their outputs. The HTML of their prose goes through <paramref name="relink"/>.</summary>
    internal static string Body(IEnumerable<Cell> cells, Func<string, string> relink)
    {
        var parts = cells.Select(cell => cell.Kind == "code" ? Code(cell, relink) : relink(Prose.ToHtml(cell.Source)));
        return string.Join('\n', parts);
    }

    /// <summary>A style sheet or script that this assembly carries.</summary>
    internal static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(NotebookPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static string Code(Cell cell, Func<string, string> relink)
    {
        var outputs = string.Concat((cell.Result?.Outputs ?? []).Select(output => output.MimeType switch
        {
            "text/html" or "image/svg+xml" => $"<div>{output.Text}</div>",
            "text/markdown" => relink(Prose.ToHtml(output.Text)),
            "image/png" => $"<img alt=\"\" src=\"data:image/png;base64,{output.Text}\">",
            _ => $"<samp>{WebUtility.HtmlEncode(output.Text)}</samp>",
        }));
        if (cell.Result?.Error is { } error) outputs += $"<pre class=\"error\">{WebUtility.HtmlEncode(error)}</pre>";
        return $"{Prose.CSharp(cell.Source)}<div class=\"output\">{outputs}</div>";
    }

    [GeneratedRegex("""(href="[^":]+)\.ipynb(?=["#])""")]
    private static partial Regex NotebookLink();
}
