using System.Net;
using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>Turns everyday TeX into MathML, which browsers draw by themselves.</summary>
/// <remarks>
/// Unknown or broken TeX is marked as an error. Each table of symbols lists a command, without its backslash, and then
/// what it stands for.
/// </remarks>
public sealed partial class MathMarkup
{
    /// <summary>The width of a space between words, in em.</summary>
    private const string WordSpace = "0.33";

    /// <summary>The code points of 𝒜 and 𝔸, where Unicode's script and double-struck capitals begin.</summary>
    private const int ScriptA = 0x1D49C, DoubleStruckA = 0x1D538;

    private static readonly Dictionary<string, string> Letters = Pairs("""
        alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ
        mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω ell ℓ partial ∂
        """);

    private static readonly Dictionary<string, string> UprightLetters = Pairs("""
        Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω
        nabla ∇ infty ∞ top ⊤ emptyset ∅ % % prime ′ dots … ldots … cdots ⋯ vdots ⋮ ddots ⋱
        """);

    private static readonly Dictionary<string, string> Operators = Pairs("""
        le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ ll ≪ gg ≫ lt < gt > lesssim ≲ gtrsim ≳ approx ≈ sim ∼ simeq ≃ equiv ≡ propto ∝
        in ∈ notin ∉ subset ⊂ subseteq ⊆ supset ⊃ cup ∪ cap ∩ setminus ∖
        to → rightarrow → leftarrow ← gets ← mapsto ↦ Rightarrow ⇒ implies ⟹ iff ⟺ longrightarrow ⟶
        cdot ⋅ times × otimes ⊗ oplus ⊕ ominus ⊖ pm ± mp ∓ circ ∘ ast ∗ star ⋆ perp ⊥ mid ∣ colon :
        forall ∀ exists ∃ sum ∑ prod ∏ int ∫ iint ∬ oint ∮
        langle ⟨ rangle ⟩ { { } } | ‖ Vert ‖ lVert ‖ rVert ‖ vert | lvert | rvert | lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉
        """);

    private static readonly Dictionary<string, string> Accents =
        Pairs("hat ˆ widehat ˆ tilde ˜ widetilde ˜ bar ¯ overline ‾ dot ˙ ddot ¨ vec →");

    /// <summary>The width of each spacing command, in em.</summary>
    private static readonly Dictionary<string, string> Spaces = Pairs(", 0.17 : 0.22 ; 0.28 ! 0 quad 1 qquad 2");

    private static readonly string[] Functions =
        "sin cos tan sinh cosh tanh arctan arccos arcsin exp log ln det dim arg min max inf sup lim".Split(' ');

    private readonly Queue<string> tokens;

    private MathMarkup(string tex) => tokens = new(Token().Matches(tex).Select(match => match.Value));

    private string Next => tokens.TryPeek(out var token) ? token : "";

    public static string FromTex(string tex, bool display)
    {
        var parser = new MathMarkup(tex);
        var body = parser.Row();
        if (parser.Next != "") body += Error(string.Concat(parser.tokens));
        return $"<math display=\"{(display ? "block" : "inline")}\">{body}</math>";
    }

    private string Take() => tokens.TryDequeue(out var token) ? token : "";

    /// <summary>Reads terms up to the end of the formula, group, fence or table cell.</summary>
    private string Row()
    {
        var row = "";
        while (!EndsRow(Next)) row += Scripted();
        return Tag("mrow", row);
    }

    private static bool EndsRow(string token) =>
        token is "" or "}" or "&" or @"\\" or @"\right" || token.StartsWith(@"\end{", StringComparison.Ordinal);

    /// <summary>Reads an atom with its subscripts, superscripts and primes.</summary>
    private string Scripted()
    {
        // These take their scripts below and above, and all others at the side.
        var limits = Next
            is @"\sum" or @"\prod" or @"\min" or @"\max" or @"\lim" or @"\inf" or @"\sup" or @"\underbrace";
        var nucleus = Next is "_" or "^" ? "<mrow></mrow>" : Atom();
        string below = "", above = "";
        while (Next is "_" or "^" or "'")
        {
            var mark = Take();
            if (mark == "_") below += Atom();
            else if (mark == "^") above += Atom();
            else above += "<mo>′</mo>";
        }

        return (below, above) switch
        {
            ("", "") => nucleus,
            (_, "") => Tag(limits ? "munder" : "msub", nucleus + below),
            ("", _) => Tag(limits ? "mover" : "msup", nucleus + Tag("mrow", above)),
            _ => Tag(limits ? "munderover" : "msubsup", nucleus + below + Tag("mrow", above)),
        };
    }

    /// <summary>Reads one symbol, one group in braces, or one command with its arguments.</summary>
    private string Atom() => Take() switch
    {
        "" => Error("missing argument"),
        "{" => Group(),
        "~" => Space(WordSpace),
        ['\\', .. var command] => Command(command),
        [var digit] when char.IsDigit(digit) => Leaf("mn", $"{digit}"),
        [var letter] when char.IsLetter(letter) => Leaf("mi", $"{letter}"),
        "." => "<mn>.</mn>",
        var symbol => Operator(symbol),
    };

    private string Group()
    {
        var row = Row();
        return Take() == "}" ? row : Tag("merror", row);
    }

    /// <summary>Translates a command. One such as \text{…} comes as a single token, with its argument.</summary>
    private string Command(string command) => command.TrimEnd('}').Split('{', 2) switch
    {
        _ when Operators.TryGetValue(command, out var symbol) => Operator(symbol),
        _ when Letters.TryGetValue(command, out var letter) => Leaf("mi", letter),
        _ when UprightLetters.TryGetValue(command, out var letter) => Upright(letter),
        _ when Accents.TryGetValue(command, out var accent) => Accented(Atom(), accent),
        _ when Spaces.TryGetValue(command, out var width) => Space(width),
        _ when Functions.Contains(command) => Function(command),
        _ when command is [var blank] && char.IsWhiteSpace(blank) => Space(WordSpace),
        ["frac" or "dfrac"] => Tag("mfrac", Atom() + Atom()),
        ["tfrac"] => $"<mfrac displaystyle=\"false\">{Atom()}{Atom()}</mfrac>",
        ["sqrt"] => Tag("msqrt", Atom()),
        ["underbrace"] => Tag("munder", Atom() + "<mo>⏟</mo>"),
        ["left"] => Fenced(),
        ["big" or "Big" or "bigl" or "bigr" or "Bigl" or "Bigr" or "displaystyle"] => "",
        ["text", var text] => Leaf("mtext", text.Replace(' ', '\u00A0')),
        ["operatorname", var name] => Function(name),
        ["mathrm" or "mathsf", var name] => Upright(name),
        ["mathbf", var name] => $"<mrow style=\"font-weight:bold\">{Upright(name)}</mrow>",
        ["mathcal", [>= 'A' and <= 'Z' and var capital]] => Styled(capital, ScriptA, "BEFHILMR", "ℬℰℱℋℐℒℳℛ"),
        ["mathbb", [>= 'A' and <= 'Z' and var capital]] => Styled(capital, DoubleStruckA, "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
        ["mathrm" or "mathsf" or "mathbf" or "mathcal" or "mathbb"] => Command($"{command}{{{Take()}}}"),
        ["begin", "aligned"] => Table("aligned"),
        ["begin", "cases"] => Tag("mrow", "<mo>{</mo>" + Table("cases")),
        ["begin", "pmatrix"] => Tag("mrow", $"<mo>(</mo>{Table("matrix")}<mo>)</mo>"),
        ["begin", "bmatrix"] => Tag("mrow", $"<mo>[</mo>{Table("matrix")}<mo>]</mo>"),
        _ => Error($"\\{command}"),
    };

    /// <summary>Reads what follows \left, up to and with its \right.</summary>
    private string Fenced()
    {
        string Fence() => Take() switch
        {
            "." => "",
            ['\\', .. var name] => Leaf("mo", Operators.GetValueOrDefault(name, name)),
            var symbol => Leaf("mo", symbol),
        };

        var opened = Fence() + Row();
        return Take() == @"\right" ? Tag("mrow", opened + Fence()) : Tag("merror", opened);
    }

    private string Table(string kind)
    {
        var cells = Row();
        while (Take() is ("&" or @"\\") and var separator)
        {
            cells += (separator == "&" ? "</mtd><mtd>" : "</mtd></mtr><mtr><mtd>") + Row();
        }

        return $"<mtable class=\"{kind}\"><mtr><mtd>{cells}</mtd></mtr></mtable>";
    }

    private static string Operator(string symbol) => symbol switch
    {
        "-" => "<mo>−</mo>",
        "*" => "<mo>∗</mo>",
        "|" or "‖" or "/" => $"<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{symbol}</mo>",
        _ => $"<mo stretchy=\"false\">{WebUtility.HtmlEncode(symbol)}</mo>",
    };

    /// <summary>A capital of one of Unicode's mathematical alphabets.</summary>
    /// <remarks>These have holes where Unicode already had the letter elsewhere.</remarks>
    private static string Styled(char capital, int codeOfA, string holes, string elsewhere)
    {
        int hole = holes.IndexOf(capital);
        return Leaf("mi", hole >= 0 ? $"{elsewhere[hole]}" : char.ConvertFromUtf32(codeOfA + capital - 'A'));
    }

    private static string Accented(string atom, string accent) =>
        $"<mover accent=\"true\">{atom}<mo>{accent}</mo></mover>";

    private static string Function(string name) =>
        $"<mo lspace=\"0.1em\" rspace=\"0.17em\">{WebUtility.HtmlEncode(name)}</mo>";

    private static string Upright(string name) => $"<mi mathvariant=\"normal\">{WebUtility.HtmlEncode(name)}</mi>";

    private static string Space(string width) => $"<mspace width=\"{width}em\"></mspace>";

    private static string Error(string text) => Tag("merror", Leaf("mtext", text));

    private static string Leaf(string name, string text) => Tag(name, WebUtility.HtmlEncode(text));

    private static string Tag(string name, string content) => $"<{name}>{content}</{name}>";

    private static Dictionary<string, string> Pairs(string words) =>
        words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Chunk(2)
            .ToDictionary(pair => pair[0], pair => pair[1]);

    [GeneratedRegex(
        @"\\(text|operatorname|math[a-z]+|begin|end)\{[^{}]*\}|\\[a-zA-Z]+|\\.|\S", RegexOptions.Singleline)]
    private static partial Regex Token();
}
