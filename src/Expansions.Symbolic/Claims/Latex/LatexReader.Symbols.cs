using System.Text;
using static Expansions.Symbolic.LatexKind;

namespace Expansions.Symbolic;

// A symbol with its font, accent, index, stars and primes becomes one plain name, which `let` can then define.
internal sealed partial class LatexReader
{
    private const string Known = @"\frac \sqrt \exp \ln \log \binom \left \right \cdot \times \mathrm \bar \tilde \hat \kappa \alpha \beta " +
        @"\gamma \delta \epsilon \lambda \mu \nu \sigma \theta \phi \varphi \Phi \Gamma \pi";

    /// <summary>The most derivatives that ^{(k)} may ask for.</summary>
    private const int MostPrimes = 100;

    /// <summary>What a font or an accent adds to a name: \bar{g} is gbar. Null for other commands.</summary>
    private static string? Decoration(string command) => command switch
    {
        "mathrm" or "mathit" or "text" or "textrm" or "operatorname" or "mathnormal" => "",
        "bar" or "overline" => "bar",
        "tilde" or "widetilde" => "tilde",
        "hat" or "widehat" => "hat",
        "mathbf" or "boldsymbol" or "bm" => "bf",
        "mathsf" or "mathbb" or "mathcal" or "mathfrak" or "mathscr" => command[4..],
        _ => null,
    };

    private static string? IndexSign(LatexKind kind) =>
        kind switch { Plus => "plus", Minus => "minus", Slash => "over", Point => "point", _ => null };

    /// <summary>f²(x) is the square of f(x), but f⁻¹(x) may be the inverse function.</summary>
    private static Syntax Raised(CallSyntax call, Syntax? power) =>
        power is null ? call
        : IsMinusOne(power) ? throw power.Span.Error(@"this may be an inverse function or a reciprocal; write a reciprocal with \frac")
        : new PowerSyntax(call.Span, call, power);

    private static bool IsMinusOne(Syntax node) =>
        node is SumSyntax { Terms: [{ Inverted: true, Value: NumberSyntax { Value.IsOne: true } }] }
            || (node is NumberSyntax n && n.Value == -1);

    private bool StartsSymbol() => Next.Kind == Letter
        || (Next.Kind == Command && Decoration(Next.Text) is not null)
        || (Next.Kind == OpenGroup && Peek(1).Kind == Letter && Peek(2).Kind == CloseGroup)
        || (Next.Kind == OpenGroup && IsBracedStem());

    /// <summary>As in {\hat\kappa}_3 and {\rm He}_2.</summary>
    private bool IsBracedStem()
    {
        var length = Peek(1).Kind != Command ? (Peek(1).Text, Peek(2).Text) is ("H", "e") ? 2 : 0
            : Decoration(Peek(1).Text) is null ? 0
            : Peek(2).Kind == Letter ? 2
            : Peek(2).Kind != OpenGroup ? 0
            : 3 + Enumerable.Range(3, 3).TakeWhile(ahead => Peek(ahead).Kind == Letter).Count();
        return length > 0 && Peek(length + 1).Kind == CloseGroup && Peek(length + 2).Kind is Underscore or Subscript;
    }

    private Syntax Symbol()
    {
        var first = Next;
        RefuseWord();
        var stem = Stem();
        if (stem is "Esf" or "Ebf" or "Ebb" or "Dsf" or "Dbf" or "Var" || (stem == "E" && first.Kind == Command)) return Moment(first, stem);
        var (name, primes, power) = Scripts(first, stem);
        if (power is not null && name.Name == "Phi" && IsMinusOne(power)) (name, power) = (new(From(first), "Phiinv"), null);

        var role = roleOf(name.Name);
        if (role == NameRole.Free) RefuseOperator(name, stem);
        var function = role == NameRole.Function || ClaimFunctions.HermiteDegree(name.Name) is not null
            || (role == NameRole.Free && name.Name is "Phi" or "phi" or "Gamma" or "Phiinv" or "exp" or "log" or "ln");
        if (power is not null && (function || name.Name != "e")) RefuseOrderOfDerivative(power, function && Next.Kind == Open);
        if (function && Next is { Kind: Open } && (Next.Text == "(" || role == NameRole.Function || name.Name is "Phi" or "phi" or "exp"))
        {
            var arguments = Bracket();
            return Raised(Call(From(first), name.Span, name.Name + new string('\'', primes), [.. arguments]), power);
        }

        if (primes > 0 && name.Span.Text.Contains('(', StringComparison.Ordinal))
            throw From(first)
                .Error("an exponent in brackets may be a derivative or a power; define the function with let, or drop the brackets");
        name = name with { Name = name.Name + string.Concat(Enumerable.Repeat("prime", primes)) };
        if (power is null || name.Name != "e") RefuseUndefinedFunction(name, role, primed: primes > 0 && power is null);
        return power is null ? name
            : name.Name == "e" && role == NameRole.Free ? Call(From(first), name.Span, "exp", power)
            : new PowerSyntax(From(first), name, power);
    }

    /// <summary>K^{iv} and K^{(r)} are derivatives more often than powers.</summary>
    private static void RefuseOrderOfDerivative(Syntax power, bool ofFunction)
    {
        var letters = string.Concat(power is ProductSyntax or NameSyntax
            ? power.Descendants().Where(node => node is not ProductSyntax).Select(node => (node as NameSyntax)?.Name ?? "?")
            : []).ToUpperInvariant();
        var bracketed = power is NameSyntax
            ? power.Span.Source.Text.AsSpan(0, power.Span.Start).TrimEnd() is [.., '(']
            : ofFunction && power.Span.Text is ['(', .., ')'];
        if (bracketed || letters is "II" or "III" or "IV" or "VI" or "VII" or "VIII" || (ofFunction && letters is "I" or "V"))
            throw power.Span.Error("this may be a derivative or a power; write a derivative as ^{(4)}, and a power outside the LaTeX");
    }

    /// <summary>E[X²] and O_p(1/n) are no products.</summary>
    private void RefuseOperator(NameSyntax name, string stem)
    {
        if (stem is "o" or "O" or "Ocal" && Next.Kind == Open)
            throw name.Span.Error("a remainder cannot be checked; drop it, and cut the other side with series(f, t, order)");
        if (stem == "E" && (Next.Kind == Open || Next is { Kind: Letter, Text: [>= 'A' and <= 'Z'] } || (name.Name == "E" && StartsSymbol())))
            throw name.Span.Error(@"this E may be an expectation or a factor; write \mathsf{E}, or put \cdot after it");
    }

    /// <summary>Without its backslash, exp is the product of three symbols.</summary>
    private void RefuseWord()
    {
        if (index > 0 && Last.Kind == Letter && Last.Span.End == Next.Span.Start) return;
        var text = Next.Span.Source.Text.AsSpan(Next.Span.Start);
        var length = 0;
        while (length < text.Length && char.IsAsciiLetter(text[length])) length++;
        var word = text[..length].ToString();
        if (word is "Var" or "var" or "Cov" or "cov")
            throw (Next.Span with { Length = length }).Error($"'{word}' would be a product of letters; write a variance as \\mathrm{{Var}}");
        if (word is "exp" or "log" or "ln" or "sqrt" or "frac" or "sin" or "cos" or "erf" || (word.Length > 2 && Glyphs.IsGreekName(word)))
            throw (Next.Span with { Length = length })
                .Error($"'{word}' would be a product of letters; write \\{word}, or put spaces between the letters");
    }

    /// <summary>κ₃(x² − 1) is a product, but Q₁(x) looks like a function and must be defined as one.</summary>
    private void RefuseUndefinedFunction(NameSyntax name, NameRole role, bool primed)
    {
        if (Next.Kind != Open) return;
        var round = Next.Text == "(";

        // A bracket round a product needs a sum, a quotient or a power of itself to justify it.
        int ahead = 1, open = 1;
        var compound = false;
        for (; open > 0 && Peek(ahead).Kind != End; ahead++)
        {
            var token = Peek(ahead);
            open += token.Kind switch { Open or OpenGroup => 1, Close or CloseGroup => -1, _ => 0 };
            compound |= open == 1 && ((ahead > 1 && token.Kind is Plus or Minus) || token.Kind is Slash or Caret or Superscript or Command);
        }

        var raised = Peek(ahead).Kind is Caret or Superscript or Bang && ahead > 3;
        if (!(compound || raised) || (round && (primed || (role == NameRole.Free && name.Name is "f" or "g" or "F" or "G"))))
            throw Juxtaposition.Doubt(name, Peek(ahead - 1).Span);
    }

    private string Stem()
    {
        var first = Take();
        if (first.Kind == Letter)
        {
            if (first.Text != "H" || Next is not { Kind: Letter, Text: "e" } || Peek(1).Kind is not (Underscore or Subscript))
                return first.Text;
            index++;
            return "He";
        }

        if (++depth > Limits.Nesting) throw SyntaxErrors.TooDeep(first.Span);
        var braced = first.Kind == OpenGroup || Skip(OpenGroup);
        var stem = new StringBuilder();
        do
        {
            if (!StartsSymbol()) throw Next.Span.Error($"only letters can stand in {first.Span.Text}{{...}}; put an index after the braces");
            stem.Append(Stem());
        }
        while (braced && !Skip(CloseGroup));
        depth--;
        return stem.Append(first.Kind == OpenGroup ? "" : Decoration(first.Text)).ToString();
    }

    /// <summary>The index, stars, primes and power after a stem, in any order.</summary>
    private (NameSyntax Name, int Primes, Syntax? Power) Scripts(LatexToken first, string stem)
    {
        string? suffix = null;
        Syntax? power = null;
        var (primes, end) = (0, Last.Span);
        while (true)
        {
            // In \kappa_3{}^2 the empty braces only move the exponent to the right.
            if ((suffix is not null || primes > 0) && Next.Kind == OpenGroup && Peek(1).Kind == CloseGroup && Peek(2).Kind == Caret) index += 2;
            if (suffix is null && Next.Kind is Underscore or Subscript) suffix = Index();
            else if (Skip(Prime)) primes++;
            else if (Marks(Star) is > 0 and var stars) stem += string.Concat(Enumerable.Repeat("star", stars));
            else if (Marks(Prime) is > 0 and var raised) primes += raised;
            else if (DerivativeOrder() is { } order) primes += order;
            else if (power is null && Next.Kind == Caret && Peek(1).Kind == OpenGroup && Peek(2).Kind == Prime) power = AfterPrimes(ref primes);
            else if (power is null && Next.Kind is Caret or Superscript) power = Exponent();
            else break;
            if (power is null) end = Last.Span;
            if (primes > MostPrimes) throw From(first).Error($"this passes the limit of {MostPrimes} derivatives; use diff(f, x, times)");
        }

        return (new(first.Span.Through(end), Glyphs.JoinIndex(stem + suffix)), primes, power);
    }

    /// <summary>Takes ^* or ^{**}, or the same of primes, and counts the marks.</summary>
    private int Marks(LatexKind mark)
    {
        if (Next.Kind != Caret) return 0;
        var count = 0;
        while (Peek(1).Kind == OpenGroup && Peek(2 + count).Kind == mark) count++;
        var length = Peek(1).Kind == mark ? 2 : count > 0 && Peek(2 + count).Kind == CloseGroup ? count + 3 : 0;
        index += length;
        return length == 2 ? 1 : length == 0 ? 0 : count;
    }

    /// <summary>Takes ^{\prime 2}, and counts the primes before the exponent.</summary>
    private Syntax AfterPrimes(ref int primes)
    {
        index++;
        var open = Take();
        while (Skip(Prime)) primes++;
        var power = Sum();
        return Skip(CloseGroup) ? power : throw (Next.Kind == End ? SyntaxErrors.Unclosed(open.Span) : Unexpected());
    }

    /// <summary>Takes ^{(k)}.</summary>
    private int? DerivativeOrder()
    {
        if (Next.Kind != Caret || Peek(1).Kind != OpenGroup || Peek(2) is not { Kind: Open, Text: "(" }) return null;
        int ahead = 3, order = 0;
        for (; Peek(ahead).Kind == Digit; ahead++) order = Math.Min(10 * order + Peek(ahead).Text[0] - '0', MostPrimes + 1);
        if (ahead == 3 || Peek(ahead).Kind != Close || Peek(ahead + 1).Kind != CloseGroup) return null;
        index += ahead + 2;
        return order;
    }

    /// <summary>_3, _\alpha, _{k,j} or _{1-\alpha}, as _3, _alpha, _k_j or _1minusalpha.</summary>
    private string Index()
    {
        var mark = Take();
        if (mark.Kind == Subscript) return "_" + mark.Text;
        var braced = Skip(OpenGroup);
        var (text, start) = (new StringBuilder("_"), index);
        do
        {
            if (Next.Kind is Letter or Command && StartsSymbol()) text.Append(braced || Next.Kind == Command ? Stem() : Take().Text);
            else if (Next.Kind is Digit or Star) text.Append(Take().Kind == Star ? "star" : Last.Text);
            else if (braced && Next.Kind is Comma or Underscore) text.Append(Take().Kind == Comma ? "_" : "_sub");
            else if (braced && IndexSign(Next.Kind) is not null) text.Append(IndexSign(Take().Kind));
            else throw Next.Span.Error("an index can hold only letters, numbers, stars, commas, +, - and /; write out the case that you mean");
        }
        while (braced && !Skip(CloseGroup));
        if (braced && tokens[start..(index - 1)] is var inside && inside.Exists(token => token.Kind is Plus or Minus)
            && inside.TrueForAll(token => token.Kind is Digit or Plus or Minus) && inside[0].Kind == Digit && inside[^1].Kind == Digit)
            throw From(mark).Error("an index is not worked out; write its value");
        return !braced && Last.Kind == Digit && Next.Kind == Digit && Next.Span.Start == Last.Span.End
            ? throw Last.Span.Through(Next.Span).Error("only the first digit belongs to _; put the index in braces")
            : text.ToString();
    }

    /// <summary>Whether the next bracket has this letter outside a moment, as in \mathsf{E}N(N − 1).</summary>
    private bool BracketHolds(LatexToken letter)
    {
        for (int ahead = 1, open = 1; open > 0 && Peek(ahead).Kind != End; ahead++)
        {
            open += Peek(ahead).Kind switch { Open => 1, Close => -1, _ => 0 };
            var before = Peek(ahead - (Peek(ahead - 1).Kind == Open && ahead > 1 ? 2 : 1));
            if (Peek(ahead).Kind == Letter && Peek(ahead).Text == letter.Text && before.Kind != CloseGroup && before.Text is not ("E" or "D"))
                return true;
        }

        return false;
    }

    /// <summary>\mathsf{E}X_1^3 is the one symbol EX1_pow3; \mathsf{D}X is DX.</summary>
    private NameSyntax Moment(LatexToken first, string stem)
    {
        SourceException Refusal() => From(first).Error(
            @"only a moment of one symbol can be read, such as \mathsf{E}X_1^3; " +
            @"write the expectation out, with \cdot before a further factor");

        var bracketed = Skip(Open);
        if (!StartsSymbol()) throw Refusal();
        var variable = Next;
        var (name, primes, power) = Scripts(variable, Stem());
        if (!bracketed && Next.Kind == Open && BracketHolds(variable)) throw Refusal();
        if (primes > 0 || power is not (null or NumberSyntax { Value: { IsInteger: true, Sign: > 0 } })) throw Refusal();
        if (bracketed ? !Skip(Close) : Next is { Kind: Letter, Text: [>= 'A' and <= 'Z' and not 'H'] }) throw Refusal();
        if (bracketed && stem != "Var" && Next.Kind is Caret or Superscript)
            throw Next.Span.Error(@"this may be a power of the moment or of the variable; write (\mathsf{E}X)^3, or \mathsf{E}[X^3]");
        var order = power is NumberSyntax { Value.IsOne: false } number ? "_pow" + number.Value : "";
        return new(From(first), (stem == "Var" ? stem : stem[..1]) + name.Name + order);
    }
}
