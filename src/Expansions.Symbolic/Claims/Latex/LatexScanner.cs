using System.Text;
using System.Text.RegularExpressions;

namespace Expansions.Symbolic;

internal enum LatexKind
{
    End, Digit, Point, Letter, Command, Open, Close, OpenGroup, CloseGroup, Plus, Minus, Times, Slash, Star,
    Caret, Underscore, Superscript, Subscript, Prime, Bang, Comma, Root, Ellipsis,
}

/// <summary>One token as TeX sees it, so a number is a run of digits.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Text">Its plain meaning: <c>alpha</c> for α or \alpha, <c>frac</c> for \frac, <c>(</c> for \left(.</param>
/// <param name="Span">As written.</param>
internal readonly record struct LatexToken(LatexKind Kind, string Text, SourceSpan Span);

/// <summary>Cuts LaTeX into tokens, and drops what only lays it out: spaces, sizes, alignment and tags.</summary>
internal sealed partial class LatexScanner
{
    private readonly SourceSpan whole;
    private readonly List<LatexToken> tokens = [];
    private int position;

    // Where the \left or \big began that sizes the next bracket.
    private int? sized;

    private LatexScanner(SourceSpan text) => (whole, position) = (text, text.Start);

    private string Text => whole.Source.Text;

    /// <summary>The tokens, closed by one of kind End. Punctuation that ends the sentence is dropped.</summary>
    public static List<LatexToken> Scan(SourceSpan text)
    {
        var scanner = new LatexScanner(text);
        var tokens = scanner.tokens;
        while (scanner.position < text.End)
        {
            scanner.Next();
            if (tokens.Count > Tokens.Most) throw Tokens.TooMany(tokens[^1].Span);
        }

        if (tokens is [_, .., { Kind: LatexKind.Point or LatexKind.Comma }]) tokens.RemoveAt(tokens.Count - 1);
        tokens.Add(new(LatexKind.End, "", new(text.Source, text.End, 0)));
        return tokens;
    }

    private void Next()
    {
        var start = position;
        Rune.DecodeFromUtf16(Text.AsSpan(position, whole.End - position), out var rune, out var length);
        position += length;
        var c = Text[start];
        if (char.IsWhiteSpace(c) || c is '&' or '~' or '\u200B' or '\u2060' or (>= '\u2061' and <= '\u2063')) return;
        if (c == '\\')
        {
            Command(start);
        }
        else if (c == '.' && sized is not null)
        {
            sized = null;
        }
        else if (c == '.' && Text.AsSpan(position, whole.End - position).StartsWith(".."))
        {
            position += 2;
            Add(LatexKind.Ellipsis, "...", start);
        }
        else if (Glyphs.IsSuperscript(c))
        {
            SkipWhile(Glyphs.IsSuperscript);
            Add(LatexKind.Superscript, Glyphs.Lower(Text[start..position]), start);
        }
        else if (Glyphs.IsSubscript(c))
        {
            SkipWhile(Glyphs.IsSubscript);
            Add(LatexKind.Subscript, Glyphs.Name(Text[start..position])!, start);
        }
        else if (Glyphs.Letter(rune.Value) is { } letter)
        {
            Add(LatexKind.Letter, letter, start);
        }
        else if (Glyphs.Fraction(c.ToString()) is not null)
        {
            Add(LatexKind.Command, c.ToString(), start);
        }
        else
        {
            Add(Sign(c, From(start)), c.ToString(), start);
        }
    }

    private static LatexKind Sign(char c, SourceSpan at) => c switch
    {
        >= '0' and <= '9' => LatexKind.Digit,
        '.' => LatexKind.Point,
        '(' or '[' => LatexKind.Open,
        ')' or ']' => LatexKind.Close,
        '{' => LatexKind.OpenGroup,
        '}' => LatexKind.CloseGroup,
        '+' => LatexKind.Plus,
        '-' or '−' or (>= '‐' and <= '–') => LatexKind.Minus,
        '·' or '×' or '∙' or '⋅' => LatexKind.Times,
        '*' or '∗' => LatexKind.Star,
        '/' or '÷' or '⁄' or '∕' => LatexKind.Slash,
        '^' => LatexKind.Caret,
        '_' => LatexKind.Underscore,
        '\'' or '′' => LatexKind.Prime,
        '!' => LatexKind.Bang,
        ',' or ';' => LatexKind.Comma,
        '√' => LatexKind.Root,
        '…' => LatexKind.Ellipsis,
        '=' or '≡' or '≈' => throw OneSide(at),
        '%' or '#' => throw at.Error("a comment cannot stand inside LaTeX; move it after the closing $"),
        '"' => throw at.Error("a quote cannot stand inside LaTeX; is the closing $ missing?"),
        _ => throw SyntaxErrors.Stray(at),
    };

    private static SourceException OneSide(SourceSpan at) => at.Error("LaTeX holds one side only; write $left$ == $right$");

    /// <summary>The [2pt] of \\[2pt].</summary>
    [GeneratedRegex(@"^\[ *-?[0-9.]+ *(pt|mm|cm|in|em|ex|\\jot) *\]")]
    private static partial Regex RowSpace();

    /// <summary>The [0] of \displaybreak[0].</summary>
    [GeneratedRegex(@"^ *\[[0-4]\]")]
    private static partial Regex Urgency();

    private void Command(int start)
    {
        SkipWhile(char.IsAsciiLetter);
        if (position == start + 1 && position < whole.End) position++;
        var name = Text[(start + 1)..position];
        switch (name)
        {
            case "," or ";" or ":" or "!" or ">" or " " or "\n" or "\r" or "\t" or "quad" or "qquad" or "thinspace" or "medspace":
            case "thickspace" or "enspace" or "negthinspace" or "displaystyle" or "textstyle" or "scriptstyle" or "nonumber" or "notag":
            case "rm" or "it" or "allowbreak" or "mathstrut" or "nobreak" or "newline" or "allowdisplaybreaks":
                break;
            case "\\" or "displaybreak":
                position += (name == "\\" ? RowSpace() : Urgency()).Match(Text, position, whole.End - position).Length;
                break;
            case "left" or "right" or "mleft" or "mright":
            case ['b' or 'B', 'i', 'g', .. var rest] when rest is "" or "l" or "r" or "g" or "gl" or "gr":
                sized = start;
                break;
            case "tag" or "label" or "hspace" or "phantom" or "hphantom" or "vphantom":
                Braced(start);
                break;
            case "begin" or "end":
                if (Braced(start)
                    .TrimEnd('*') is not ("aligned" or "align" or "split" or "equation" or "multline" or "gathered" or "eqnarray"))
                    throw From(start).Error("this environment does not hold one formula; make one claim for each case or entry");
                break;
            case "{" or "lbrace" or "lbrack":
                Add(LatexKind.Open, name == "lbrack" ? "[" : "{", start);
                break;
            case "}" or "rbrace" or "rbrack":
                Add(LatexKind.Close, name == "rbrack" ? "]" : "}", start);
                break;
            case "equiv" or "approx" or "sim":
                throw OneSide(From(start));
            default:
                var letter = name is "varkappa" or "varphi" or "varepsilon" or "vartheta" or "varrho" or "varsigma"
                    || (name is ['v', 'a', 'r', >= 'A' and <= 'Z', ..] && Glyphs.IsGreekName(name[3..])) ? name[3..] : name;
                var kind = name switch
                {
                    "cdot" or "times" => LatexKind.Times,
                    "div" => LatexKind.Slash,
                    "ast" or "star" => LatexKind.Star,
                    "surd" => LatexKind.Root,
                    "prime" => LatexKind.Prime,
                    "dots" or "ldots" or "cdots" => LatexKind.Ellipsis,
                    _ => letter == "ell" || Glyphs.IsGreekName(letter) ? LatexKind.Letter : LatexKind.Command,
                };
                Add(kind, letter, start);
                break;
        }
    }

    /// <summary>Passes over the braced argument of a command, and gives its text.</summary>
    private string Braced(int command)
    {
        SkipWhile(c => c == '*' || char.IsWhiteSpace(c));
        var open = position;
        for (var depth = 0; position < whole.End && Text[open] == '{';)
        {
            depth += Text[position++] switch { '{' => 1, '}' => -1, _ => 0 };
            if (depth == 0) return Text[(open + 1)..(position - 1)];
        }

        throw new SourceSpan(whole.Source, command, open - command).Error("an argument in braces must follow this command");
    }

    private void SkipWhile(Func<char, bool> test)
    {
        while (position < whole.End && test(Text[position])) position++;
    }

    private SourceSpan From(int start) => new(whole.Source, start, position - start);

    private void Add(LatexKind kind, string text, int start)
    {
        if (sized is { } size && kind is not (LatexKind.Open or LatexKind.Close or LatexKind.Slash))
            throw From(size).Error("a bracket must follow this size: ( ) [ ] \\{ or \\}");
        tokens.Add(new(kind, text, From(sized ?? start)));
        sized = null;
    }
}
