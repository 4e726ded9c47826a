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

    /// <summary>Formula i is held by this character plus i, which lies in Unicode's private use area.</summary>
    private const char FirstPlaceholder = '\uE000';

    public static string ToHtml(string markdown)
    {
        // As in Jupyter, formulas are taken out first, so that Markdown does not read their _, * and | as its own.
        var formulas = new List<string>();
        var text = CodeOrFormula().Replace(markdown.ReplaceLineEndings("\n"), TakeFormulaOut);
        var html = Placeholder().Replace(Markdown.ToHtml(text, Pipeline), PutFormulaBack);
        html = ShellBlock().Replace(html, MarkShellComments);
        return CSharpBlock().Replace(html, block => CSharp(WebUtility.HtmlDecode(block.Groups[1].Value).TrimEnd()));

        string TakeFormulaOut(Match match)
        {
            if (!match.Groups["tex"].Success) return match.Value;
            formulas.Add(MathMarkup.FromTex(match.Groups["tex"].Value, display: match.Value[1] == '$'));
            return ((char)(FirstPlaceholder + formulas.Count - 1)).ToString();
        }

        string PutFormulaBack(Match placeholder) =>
            formulas.ElementAtOrDefault(placeholder.Value[0] - FirstPlaceholder) ?? placeholder.Value;

        static string MarkShellComments(Match block) =>
            ShellComment().Replace(block.Value, "<span class=\"comment\">$0</span>");
    }

    public static string CSharp(string code) => new HtmlClassFormatter().GetHtmlString(code, Languages.CSharp);

    /// <summary>The words that a reader sees in some HTML.</summary>
    public static string TextOf(string html)
    {
        var withoutTags = Tag().Replace(HiddenOrBlockEnd().Replace(html, " "), "");
        return Spaces().Replace(WebUtility.HtmlDecode(withoutTags), " ").Trim();
    }

    // Code and escaped dollars are matched only to be passed over. So that a price or a shell variable starts no
    // formula, a closing dollar must be in the same paragraph, outside code and not before a digit.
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
    private static partial Regex HiddenOrBlockEnd();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
