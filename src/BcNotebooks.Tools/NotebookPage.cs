using System.Net;
using System.Text.RegularExpressions;
using ColorCode;
using Markdig;

namespace BcNotebooks.Tools;

/// <summary>An executed notebook as one HTML file that needs no network.</summary>
public static partial class NotebookPage
{
    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers().Build();

    public static string Render(NotebookFile notebook)
    {
        var heading = notebook.Cells.FirstOrDefault(
            cell => cell.Kind == "markdown" && cell.Source.StartsWith("# ", StringComparison.Ordinal));
        var title = heading?.Source.Split('\n')[0][2..] ?? Path.GetFileNameWithoutExtension(notebook.Path);
        using var style = new StreamReader(typeof(NotebookPage).Assembly.GetManifestResourceStream("page.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title><link rel="icon" href="data:,"><style>{style.ReadToEnd()}</style></head>
            <body>{string.Join('\n', notebook.Cells.Select(cell => cell.Kind == "code" ? Code(cell) : Prose(cell.Source)))}
            </body></html>
            """;
    }

    private static string Prose(string markdown)
    {
        // As in Jupyter, formulas are taken out first, so that Markdown does not read their _, * and | as its own.
        var formulas = new Queue<string>();
        var text = CodeOrFormula().Replace(markdown, match =>
        {
            if (!match.Groups["tex"].Success)
            {
                return match.Value;
            }

            formulas.Enqueue(MathMarkup.FromTex(match.Groups["tex"].Value, display: match.Value[1] == '$'));
            return "\uE000";
        });
        var html = NotebookLink().Replace(Markdown.ToHtml(text, Pipeline), "$1.html");
        return Regex.Replace(html, "\uE000", _ => formulas.Dequeue());
    }

    private static string Code(Cell cell)
    {
        var outputs = string.Concat((cell.Result?.Outputs ?? []).Select(output => output.MimeType switch
        {
            "text/html" or "image/svg+xml" => $"<div>{output.Text}</div>",
            "text/markdown" => Prose(output.Text),
            "image/png" => $"<img alt=\"\" src=\"data:image/png;base64,{output.Text}\">",
            _ => $"<samp>{WebUtility.HtmlEncode(output.Text)}</samp>",
        }));
        var error = cell.Result?.Error is { } message ? $"<pre class=\"error\">{WebUtility.HtmlEncode(message)}</pre>" : "";
        var source = new HtmlClassFormatter().GetHtmlString(cell.Source, Languages.CSharp);
        return $"{source}<div class=\"output\">{outputs}{error}</div>";
    }

    [GeneratedRegex(@"(`+).*?\1|\\\$|\$\$(?<tex>.+?)\$\$|\$(?<tex>[^$]+)\$", RegexOptions.Singleline)]
    private static partial Regex CodeOrFormula();

    [GeneratedRegex("""(href="[^":]+)\.ipynb(?=["#])""")]
    private static partial Regex NotebookLink();
}
