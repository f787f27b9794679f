using static Expansions.Symbolic.LatexKind;

namespace Expansions.Symbolic;

/// <summary>
/// Reads LaTeX as papers print it into the same tree as text. Where a reader of the printed page could take it in two ways,
/// it is refused. This part reads the arithmetic; the other reads symbols and functions.
/// </summary>
internal sealed partial class LatexReader
{
    private readonly List<LatexToken> tokens;
    private readonly Func<string, NameRole> roleOf;
    private int index, depth;

    private LatexReader(SourceSpan text, Func<string, NameRole> roleOf) => (tokens, this.roleOf) = (LatexScanner.Scan(text), roleOf);

    private LatexToken Next => tokens[index];

    private LatexToken Last => tokens[Math.Max(0, index - 1)];

    private bool FactorFollows =>
        Next.Kind is Digit or Point or Letter or Open or OpenGroup or Root || Next is { Kind: Command, Text: not "over" };

    /// <summary>In the name that is being defined, a bracket always holds parameters.</summary>
    public static Syntax Read(SourceSpan text, Func<string, NameRole> roleOf, bool defining = false)
    {
        var reader = new LatexReader(text, defining ? _ => NameRole.Function : roleOf);
        var formula = reader.Sum();
        return reader.Next.Kind == End ? formula : throw reader.Unexpected();
    }

    private static Operand Plain(Syntax value, bool inverted = false) => new(value, inverted, value.Span with { Length = 0 });

    private static CallSyntax Call(SourceSpan span, SourceSpan name, string function, params Syntax[] arguments) =>
        new(span, new(name, function), Array.ConvertAll(arguments, argument => new Argument(argument)));

    private LatexToken Peek(int ahead) => tokens[Math.Min(index + ahead, tokens.Count - 1)];

    /// <summary>As in \ln 1\cdot96, where the dot may be a decimal point.</summary>
    private bool PointMayFollow(Syntax factor) => factor is NumberSyntax && Last.Kind == Digit && Next.Kind == Times && Peek(1).Kind == Digit;

    private LatexToken Take() => Next.Kind == End ? throw Unexpected() : tokens[index++];

    private bool Skip(LatexKind kind)
    {
        var found = Next.Kind == kind;
        if (found) index++;
        return found;
    }

    private SourceSpan From(LatexToken first) => first.Span.Through(Last.Span);

    private Syntax Sum()
    {
        var first = Next;
        var terms = new List<Operand>();
        do
        {
            var sign = Next.Kind is Plus or Minus ? Take() : Next with { Kind = Plus, Span = Next.Span with { Length = 0 } };

            // Some journals repeat the sign on both sides of a line break. After a plus that is harmless.
            if (sign.Kind == Plus && Next.Kind is Plus or Minus) sign = Take();
            if (Next.Kind is Plus or Minus)
                throw sign.Span.Through(Next.Span)
                    .Error("two signs may be one sign repeated after a line break, or a product; keep one, or use brackets");
            terms.Add(new(Product(), sign.Kind == Minus, sign.Span));
        }
        while (Next.Kind is Plus or Minus);
        return terms is [{ Operator.Length: 0 } only] ? only.Value : new SumSyntax(From(first), terms);
    }

    private Syntax Product()
    {
        var first = Next;
        List<Operand> factors = [Plain(Factor())];
        while (true)
        {
            if (Next.Kind is Times or Star or Slash)
            {
                var sign = Take();
                factors.Add(new(Factor(), sign.Kind == Slash, sign.Span));
            }
            else if (FactorFollows)
            {
                var (before, next) = (Last, Next);
                var factor = Factor();
                RefuseDoubtfulProduct(factors[^1], before, next, factor);
                if (next is { Kind: Open, Text: "(" } && before.Kind != Close)
                    factors[^1] = factors[^1] with { Value = BeforeBracket(factors[^1].Value, factor) };
                factors.Add(new(factor, false, next.Span with { Length = 0 }));
            }
            else
            {
                RaisedPoint.Refuse(factors, spacesPrint: false);
                return factors is [var only] ? only.Value : new ProductSyntax(From(first), factors);
            }
        }
    }

    /// <summary>Whether K(s + t) is a product depends on what else the file says of K, so the place is marked.</summary>
    private static Syntax BeforeBracket(Syntax factor, Syntax bracket) => factor switch
    {
        NameSyntax name => name with { Bracket = bracket },
        PowerSyntax { Base: NameSyntax name } power => power with { Base = name with { Bracket = bracket } },
        _ => factor,
    };

    private static void RefuseDoubtfulProduct(Operand left, LatexToken before, LatexToken next, Syntax right)
    {
        if (left.Inverted) throw next.Span.Error(@"a/bc can mean a/(bc) or (a/b)c; use \frac or brackets");
        var afterNumber = left.Value is NumberSyntax && before.Kind == Digit;
        if (next.Kind is Digit or Point && afterNumber)
            throw next.Span.Error(@"two numbers stand side by side; join them, or put \cdot between them");
        if (next.Kind is Digit or Point && before.Kind is Letter or Digit && before.Span.End == next.Span.Start)
            throw next.Span.Error(@"this number may be an index, a power or a factor; write _{...}, ^{...} or \cdot before it");
        if (afterNumber && next.Kind == Command
            && right is NumberSyntax or ProductSyntax { Factors: [{ Value: NumberSyntax }, { Value: NumberSyntax }] })
            throw left.Value.Span.Through(right.Span).Error(@"this may be a mixed number or a product; write + or \cdot before the fraction");
    }

    private Syntax Factor()
    {
        var first = Next;
        if (++depth > Limits.Nesting) throw SyntaxErrors.TooDeep(first.Span);
        var value = StartsSymbol() ? Symbol() : Atom();
        if (Next.Kind == Bang) value = Call(first.Span.Through(Next.Span), Take().Span, "factorial", value);
        if (Next.Kind is Caret or Superscript)
        {
            if (Last.Kind is Digit or Letter or Superscript or CloseGroup && value is PowerSyntax or CallSyntax { Function.Name: "exp" }
                && first.Kind != OpenGroup)
                throw Next.Span.Error("this raises a power again; use brackets to say which is meant");
            var exponent = Exponent();
            value = new PowerSyntax(From(first), value, exponent);
        }

        depth--;
        return value;
    }

    private Syntax Exponent()
    {
        var mark = Take();
        if (mark.Kind == Caret) return Argument(mark, alone: true);
        return mark.Text.AsSpan(1).ContainsAny('+', '-') || !char.IsAsciiDigit(mark.Text[^1])
            ? throw mark.Span.Error("a raised exponent must be a whole number; write ^{...}")
            : SyntaxBuilder.Number(mark.Span, mark.Text);
    }

    private Syntax Atom()
    {
        var first = Next;
        switch (first.Kind)
        {
            case Digit or Point:
                return Number();
            case Open:
                var inner = Bracket() is [var only]
                    ? only
                    : throw From(first).Error($"a comma stands in these brackets; {SyntaxErrors.DecimalComma}");
                return inner is SumSyntax or ProductSyntax or PowerSyntax ? inner with { Span = From(first) } : inner;
            case OpenGroup:
                return BareGroup();
            case Root:
                index++;
                var radicand = Factor();
                return FactorFollows || PointMayFollow(radicand)
                    ? throw Next.Span.Error(@"it is not clear where the root ends; write \sqrt{...}")
                    : Call(From(first), first.Span, "sqrt", radicand);
            case Command:
                return Macro();
            default:
                throw Unexpected();
        }
    }

    private NumberSyntax Number()
    {
        var first = Take();
        while (Next.Kind is Digit or Point && Next.Span.Start == Last.Span.End) index++;
        var digits = From(first);
        if (Last.Kind == Point) throw Last.Span.Error(@"a digit must follow the decimal point; write a product with \cdot");
        if (Next is { Kind: Letter, Text: "e" or "E" } && Next.Span.Start == Last.Span.End && Peek(1).Kind is Plus or Minus
            && Peek(2).Kind == Digit
            && Peek(2).Span.Start == Last.Span.End + 2)
            throw digits.Through(Peek(2).Span).Error(@"this may be a power of ten or a product with e; write \cdot 10^{...}, or add spaces");
        Skip(Ellipsis);
        return SyntaxBuilder.Number(From(first), digits.Text);
    }

    /// <summary>What stands in visible brackets, cut at commas.</summary>
    private List<Syntax> Bracket()
    {
        var open = Take();
        List<Syntax> items = [Sum()];
        while (Skip(Comma)) items.Add(Sum());
        if (Next.Kind is End or CloseGroup) throw SyntaxErrors.Unclosed(open.Span);
        if (Next.Kind != Close) throw Unexpected();
        return "([{".IndexOf(open.Text[0], StringComparison.Ordinal) == ")]}".IndexOf(Take().Text[0], StringComparison.Ordinal)
            ? items
            : throw SyntaxErrors.Mismatched(open.Span, Last.Span);
    }

    private Syntax Group()
    {
        var open = Take();
        if (Next.Kind == Comma) throw Next.Span.Error(SyntaxErrors.DecimalComma);
        var inner = Sum();
        if (Skip(Command))
        {
            var below = Sum();
            inner = new ProductSyntax(open.Span.Through(Next.Span), [Plain(inner), Plain(below, inverted: true)]);
        }

        return Skip(CloseGroup) ? inner : throw (Next.Kind == End ? SyntaxErrors.Unclosed(open.Span) : Unexpected());
    }

    /// <summary>Braces do not print: {a+b}c appears as a+bc, and {ab}^2 as ab².</summary>
    private Syntax BareGroup()
    {
        var (before, open, content) = (Last, Next, Peek(1));
        var startsTerm = index == 0 || before.Kind is Plus or Open or OpenGroup or Comma;
        var inner = Group();
        var bracketed = content.Kind == Open && inner is SumSyntax { Terms: [var term, ..] } && term.Operator.Start > content.Span.Start;
        var misleads = inner switch
        {
            SumSyntax => !bracketed && !(startsTerm && Next.Kind is End or Plus or Minus or Close or CloseGroup or Comma),
            ProductSyntax product => product.Factors[0].Operator.Start == content.Span.Start && inner.Span.Start != open.Span.Start
                && (before.Kind == Slash || Next.Kind is Caret or Superscript or Bang),
            _ => false,
        };
        return misleads
            ? throw From(open).Error(@"these braces group but do not print, so the page reads otherwise; use ( ) or \{ \}")
            : inner;
    }

    /// <summary>The argument of a command or of ^: a group, or else one token.</summary>
    /// <param name="owner">The command or sign that takes it.</param>
    /// <param name="alone">Whether a digit straight after a one-digit argument is refused, as in x^12.</param>
    private Syntax Argument(LatexToken owner, bool alone)
    {
        switch (Next.Kind)
        {
            case OpenGroup:
                return Group();
            case Digit:
                var digit = Take();
                return alone && Next.Kind == Digit && Next.Span.Start == digit.Span.End
                    ? throw digit.Span.Through(Next.Span)
                    .Error($"only the first digit belongs to {owner.Span.Text}; put the number in braces")
                    : SyntaxBuilder.Number(digit.Span, digit.Text);
            case Letter:
                var letter = Take();
                return new NameSyntax(letter.Span, letter.Text);
            case Command when owner.Kind == Caret && Next.Text is "frac" or "tfrac" or "dfrac":
                return ++depth > Limits.Nesting ? throw SyntaxErrors.TooDeep(Next.Span) : Shallower(Macro());
            default:
                throw Next.Span.Error($"put what follows {owner.Span.Text} in braces");
        }
    }

    private Syntax Shallower(Syntax value)
    {
        depth--;
        return value;
    }

    private Syntax Macro()
    {
        var command = Take();
        switch (command.Text)
        {
            case "frac" or "dfrac" or "tfrac" or "cfrac":
                if (Next.Kind == OpenGroup && Peek(1) is { Kind: Letter, Text: "d" }) RefuseDerivative(command);
                Syntax above = Argument(command, alone: false), below = Argument(command, alone: true);
                return new ProductSyntax(From(command), [Plain(above), Plain(below, inverted: true)]);
            case "binom" or "dbinom" or "tbinom":
                Syntax top = Argument(command, alone: false), bottom = Argument(command, alone: true);
                return Call(From(command), command.Span, "choose", top, bottom);
            case "sqrt":
                var degree = Next is { Kind: Open, Text: "[" } ? Atom() : null;
                var radicand = Argument(command, alone: true);
                return degree is null
                    ? Call(From(command), command.Span, "sqrt", radicand)
                    : Call(From(command), command.Span, "root", radicand, degree);
            case "exp" or "ln" or "log":
                return Logarithm(command);
            case var glyph when Glyphs.Fraction(glyph) is not null && command.Span.Length == 1:
                return SyntaxBuilder.Number(command.Span, glyph);
            default:
                throw command.Span.Error(command.Text switch
                {
                    "sum" or "prod" => $"{command.Span.Text} cannot be read; write its terms out",
                    "int" or "lim" or "infty" => $"{command.Span.Text} cannot be read; state the closed form",
                    "sinh" or "cosh" or "tanh" or "coth" => $@"{command.Span.Text} cannot be read; write it with \exp",
                    "sin" or "cos" or "tan" or "cot" or "arctan" or "arcsin" or "arccos" or "max" or "min" or "sup" or "inf" =>
                        $"{command.Span.Text} is not among the functions that can be checked; use a symbol for its value",
                    "partial" => "write a derivative with primes, or outside the LaTeX as diff(f, x)",
                    "pm" or "mp" => "this stands for two formulas; make one claim for each sign",
                    _ => Spelling.Unknown("LaTeX command", command.Span.Text, Known.Split(' ')) + " Write a paper's own macros out.",
                });
        }
    }

    /// <summary>\frac{d}{dx} is no quotient.</summary>
    private void RefuseDerivative(LatexToken command)
    {
        int ahead = 1, open = 1;
        for (; open > 0 && Peek(ahead).Kind != End; ahead++) open += Peek(ahead).Kind switch { OpenGroup => 1, CloseGroup => -1, _ => 0 };
        if (Peek(ahead).Kind == OpenGroup && Peek(ahead + 1) is { Kind: Letter, Text: "d" } && Peek(ahead + 2).Kind == Letter)
            throw command.Span.Error(
                "this may be a derivative or a quotient; write a derivative with primes, or outside the LaTeX as diff(f, x)");
    }

    /// <summary>\exp, \ln and \log: of a bracket, a group, or one factor that ends the product.</summary>
    private Syntax Logarithm(LatexToken command)
    {
        if (Next.Kind is Underscore or Subscript) throw Next.Span.Error(@"write a logarithm to another base as \frac{\ln x}{\ln b}");
        var power = Next.Kind is Caret or Superscript ? Exponent() : null;
        var enclosed = Next.Kind is Open or OpenGroup;
        var argument = Next.Kind == OpenGroup ? Group() : enclosed ? Atom() : Factor();
        if (Next.Kind is Caret or Superscript or Bang && enclosed)
            throw Next.Span.Error($"this may apply to {command.Span.Text} or to its argument; add brackets round the one that is meant");
        var runsOn = enclosed
            ? command.Text != "exp" && Next is { Kind: Open, Text: "(" }
            : (FactorFollows && Next is not { Kind: Command, Text: "log" or "ln" }) || Next.Kind == Slash || PointMayFollow(argument);
        if (runsOn)
            throw Next.Span.Error($"it is not clear where the argument of {command.Span.Text} ends; put it in brackets, and \\cdot after it");
        return Raised(Call(From(command), command.Span, command.Text == "exp" ? "exp" : "log", argument), power);
    }

    private SourceException Unexpected() => Next.Kind switch
    {
        End => Next.Span.Error(index == 0
            ? "there is no formula between the dollar signs"
            : $"the formula ends too soon after '{Last.Span.Text}'"),
        Close or CloseGroup when index == 0 || Last.Kind is Digit or Letter or Close or CloseGroup => SyntaxErrors.Unopened(Next.Span),
        Comma when Last.Kind == Digit && Peek(1).Kind == Digit => Next.Span.Error(SyntaxErrors.DecimalComma),
        Comma => Next.Span.Error("a comma can only separate the arguments of a function; make one claim for each formula"),
        Ellipsis => Next.Span.Error("dots can only follow a decimal; write every term out"),
        Bang => Next.Span.Error("this '!' may be a double factorial, or belong to an exponent; use brackets"),
        Plus or Minus => Next.Span.Error("put a signed factor in brackets"),
        Underscore or Subscript or Prime => Next.Span.Error("only a symbol can carry an index or a prime, and only one index"),
        Command => Next.Span.Error(@"\over must stand in braces; write \frac{...}{...}"),
        _ => Next.Span.Error($"a number, a symbol or a bracket is missing before '{Next.Span.Text}'"),
    };
}
