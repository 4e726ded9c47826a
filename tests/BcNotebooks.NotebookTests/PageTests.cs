namespace BcNotebooks.NotebookTests;

public class PageTests
{
    [Theory]
    [InlineData(@"x^1_\gamma", "<msubsup><mi>x</mi><mi>γ</mi><mrow><mn>1</mn></mrow></msubsup>")]
    [InlineData(@"\frac12", "<mfrac><mn>1</mn><mn>2</mn></mfrac>")]
    [InlineData(@"\left\| a \right|", "<mo>‖</mo><mrow><mi>a</mi></mrow><mo>|</mo>")]
    [InlineData(@"\mathcal F \mathbb{R}", "<mi>ℱ</mi><mi>ℝ</mi>")]
    [InlineData(@"\text{a <b>}", "<mtext>a&#160;&lt;b&gt;</mtext>")]
    [InlineData(@"\begin{cases} a & b \\ c \end{cases}",
        "</mtd></mtr><mtr><mtd><mrow><mi>c</mi></mrow></mtd></mtr></mtable>")]
    public void TeX_becomes_MathML(string tex, string expected)
    {
        var markup = MathMarkup.FromTex(tex, display: false);

        Assert.Contains(expected, markup);
        Assert.DoesNotContain("merror", markup);
    }

    [Theory, InlineData(@"\unheardof"), InlineData("{a"), InlineData("a}"), InlineData("a^"), InlineData(@"\left( a")]
    public void Unknown_or_broken_TeX_is_marked(string tex) =>
        Assert.Contains("<merror>", MathMarkup.FromTex(tex, display: false));

    [Fact]
    public void Markdown_leaves_formulas_and_code_alone_and_links_lead_to_pages()
    {
        var html = NotebookPage.Render(
            new NotebookFile("a.ipynb", [new Cell("markdown", "$a*b$ $c*d$ `$x$` [next](labs/b.ipynb)")]));

        Assert.Equal(2, html.Split("<mo>∗</mo>").Length - 1);
        Assert.Contains("<code>$x$</code>", html);
        Assert.Contains("href=\"labs/b.html\"", html);
    }
}
