using System.Net;
using System.Text.RegularExpressions;
using ColorCode;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;

namespace BcNotebooks.Tools;

/// <summary>Markdown with TeX formulas as HTML. Headings get the anchors that they have on GitHub.</summary>
internal static partial class Prose
{
    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    public static string ToHtml(string markdown)
    {
        // As in Jupyter, formulas are taken out first, so that Markdown does not read their _, * and | as its own.
        var formulas = new List<string>();
        var text = CodeOrFormula().Replace(markdown.ReplaceLineEndings("\n"), match =>
        {
            if (!match.Groups["tex"].Success) return match.Value;
            formulas.Add(MathMarkup.FromTex(match.Groups["tex"].Value, display: match.Value[1] == '$'));
            return ((char)('\uE000' + formulas.Count - 1)).ToString();
        });
        var html = Placeholder().Replace(
            Markdown.ToHtml(text, Pipeline), match => formulas.ElementAtOrDefault(match.Value[0] - '\uE000') ?? match.Value);
        html = ShellBlock().Replace(html, block => ShellComment().Replace(block.Value, "<span class=\"comment\">$0</span>"));
        return CSharpBlock().Replace(html, match => CSharp(WebUtility.HtmlDecode(match.Groups[1].Value).TrimEnd()));
    }

    public static string CSharp(string code) => new HtmlClassFormatter().GetHtmlString(code, Languages.CSharp);

    /// <summary>The words that a reader sees in some HTML.</summary>
    public static string TextOf(string html) =>
        Spaces().Replace(WebUtility.HtmlDecode(Tag().Replace(Gap().Replace(html, " "), "")), " ").Trim();

    // A lone dollar, as in a price or a shell variable, pairs with none in another paragraph, in code or before a digit.
    [GeneratedRegex(
        @"(`+|~~~).*?\1|\\\$|\$\$(?<tex>.+?)\$\$|\$(?<tex>(?:(?!\n\n)[^$`])+)\$(?!\d)", RegexOptions.Singleline)]
    private static partial Regex CodeOrFormula();

    [GeneratedRegex("[\uE000-\uF8FF]")]
    private static partial Regex Placeholder();

    [GeneratedRegex("""<pre><code class="language-(?:csharp|cs)">(.*?)</code></pre>""", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex("""(?<=<pre><code class="language-sh">).*?(?=</code></pre>)""", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"(?<=^|\s)# .*")]
    private static partial Regex ShellComment();

    [GeneratedRegex(
        """<(script|style)\b.*?</\1>|<p class="bc-notice">.*?</p>|</(?:p|div|pre|samp|t[dh]|li|d[dt]|h\d)>""",
        RegexOptions.Singleline)]
    private static partial Regex Gap();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
