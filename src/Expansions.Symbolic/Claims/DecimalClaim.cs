using System.Globalization;
using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>Decides a claim that states decimals: <c>to 4 digits</c>, <c>to 4 decimals</c>, <c>≈ 0.0416</c> or <c>== 0.0416...</c>.</summary>
internal static class DecimalClaim
{
    /// <summary>The most digits that can be asked for; values are computed to 96.</summary>
    public const int MostDigits = 80;

    public static bool Applies(ClaimStatement claim) => claim.Precision is not null || claim.Approximate
        || claim.Equation.Left.Descendants().Concat(claim.Equation.Right.Descendants()).Any(node => node is NumberSyntax number && TrailsOff(number));

    public static Finding Decide(BoundClaim claim)
    {
        var (printed, derived) = (claim.Printed, claim.Derived);
        var literal = Literal(claim.PrintedSyntax);
        var unit = Unit(claim.Statement, literal);
        var truncated = claim.Statement.Precision is null && TrailsOff(literal!);
        Verdict Nudged(TermDifference pair, int side) => Compare(pair with { Derived = pair.Derived.Scale(1 + (side * Ten(-11))) }, unit, truncated);

        // A numerical cumulant is trusted to 11 digits, so the verdict must be the same at both ends of that range.
        Verdict Judge(TermDifference pair) =>
            !claim.IsRounded ? Compare(pair, unit, truncated) : Nudged(pair, -1) is var low && low == Nudged(pair, 1) && Nudged(pair, 0) == low
                && (low == Verdict.Holds || Enclosure.Of(pair.Derived - pair.Printed).Middle.Magnitude > Enclosure.Of(pair.Derived).Middle.Magnitude - 34)
                ? low : Verdict.Undecided;
        var verdicts = TermComparison.Pairs(printed, derived).Select(pair => (Pair: pair, Verdict: Judge(pair))).ToList();
        TermDifference[] wrong = [.. verdicts.Where(v => v.Verdict == Verdict.Fails).Select(v => v.Pair)];
        if (wrong.Length == 0)
        {
            return verdicts.TrueForAll(v => v.Verdict == Verdict.Holds) ? new(Verdict.Holds, printed - derived)
                : new(Verdict.Undecided, printed - derived) { Notes = ["The value cannot be computed closely enough to tell how it rounds."] };
        }

        // With functions of symbols, like terms may not have been recognized as such.
        var exactTerms = (printed - derived).Atoms.All(atom => atom is SymbolAtom || atom.Symbols.Count == 0) || wrong.Length == 1
            || wrong.All(pair => !pair.Printed.IsZero && !pair.Derived.IsZero);
        if (!exactTerms) return new(Verdict.Undecided, printed - derived) { Notes = ["The terms of the two sides cannot be matched."] };
        return new(Verdict.Fails, printed - derived)
        {
            Witness = WitnessSearch.Find(printed, derived, claim.Cancellation),
            Terms = derived.Symbols.Count + printed.Symbols.Count > 0 ? wrong : [],
            Mends = literal is not null && derived.Symbols.Count == 0 ? Rounding(literal, printed, derived, unit) : [],
        };
    }

    /// <summary>The decimal that is the whole of a side, apart from its sign.</summary>
    public static NumberSyntax? Literal(Syntax side) => side is SumSyntax { Terms: [var only] } ? only.Value as NumberSyntax : side as NumberSyntax;

    /// <summary>A fraction that is a whole number of units, with that many decimals.</summary>
    public static string Write(Rational value, int decimals)
    {
        var digits = BigInteger.Abs((value * Ten(Math.Max(0, decimals))).Floor()).ToString(CultureInfo.InvariantCulture).PadLeft(Math.Max(0, decimals) + 1, '0');
        return decimals > 0 ? digits.Insert(digits.Length - decimals, ".") : digits;
    }

    private static Rational Ten(int power) => ((Rational)10).Pow(power);

    private static bool TrailsOff(NumberSyntax number) => number.Span.Text is [.., '…'] or [.., '.', '.'] or [.., 't', 's'];

    /// <summary>The number of decimals that count, given the exact value.</summary>
    private static Func<Rational, int> Unit(ClaimStatement claim, NumberSyntax? literal)
    {
        if (claim.Precision is not var (count, word))
        {
            if (literal is null) throw claim.Span.Error("'...' and ≈ need one side to be a single decimal; otherwise write ==, and add: to 4 digits");
            var parts = literal.Span.Text.Replace('−', '-').Split(['e', 'E']);
            var written = parts[0].SkipWhile(c => c != '.').Count(char.IsAsciiDigit);
            var power = parts.Length > 1 ? int.Parse(parts[1].TrimEnd('.', '…', ' ').AsSpan(), CultureInfo.InvariantCulture) : 0;
            return _ => written - power;
        }

        var significant = word.Name switch
        {
            "digits" or "digit" => true,
            "decimals" or "decimal" => false,
            _ => throw word.Span.Error(Spelling.Unknown("precision", word.Name, ["digits", "decimals"])),
        };
        if (!count.Value.IsInteger || count.Value > MostDigits || (significant && count.Value.IsZero))
            throw count.Span.Error($"the precision must be a whole number, from 1 to the limit of {MostDigits}");
        var n = (int)count.Value.Numerator;
        return exact => significant && !exact.IsZero ? n - 1 - Exponent(exact.Abs()) : n;
    }

    /// <summary>⌊log₁₀ x⌋.</summary>
    private static int Exponent(Rational x)
    {
        var guess = (int)Math.Floor(BigInteger.Log10(x.Numerator) - BigInteger.Log10(x.Denominator));
        return x < Ten(guess) ? guess - 1 : x >= Ten(guess + 1) ? guess + 1 : guess;
    }

    private static Rational Approximate(Formula constant) =>
        constant.AsRational ?? (Enclosure.Of(constant) is { Sign: not 0 } value ? value.Middle.ToRational() : 0);

    /// <summary>Right when within half a unit of the last place; a truncated decimal may also fall short by up to a whole unit.</summary>
    private static Verdict Compare(TermDifference pair, Func<Rational, int> decimals, bool truncated)
    {
        if (pair.Printed.Equals(pair.Derived)) return Verdict.Holds;
        if ((pair.Derived.IsZero || pair.Printed.IsZero) && pair.Term.Symbols.Count > 0) return Verdict.Fails;
        var exact = Approximate(pair.Derived);

        // A value with no known leading digit has no significant digits to compare.
        if (exact.IsZero && decimals(1) != decimals(10))
            return Enclosure.Of(pair.Printed - pair.Derived).Sign == 0 ? Verdict.Undecided : Verdict.Fails;
        var shortfall = (pair.Derived - pair.Printed).Scale(Ten(decimals(exact)) * (exact.Sign < 0 ? -1 : 1));
        static int? Sign(Formula x) => x.AsRational?.Sign ?? (Enclosure.Of(x).Sign is not 0 and var sign ? sign : null);
        int? below = Sign(shortfall + new Rational(1, 2)), above = Sign(shortfall - (truncated ? 1 : new Rational(1, 2)));
        return below < 0 || above > 0 || (truncated && above == 0) ? Verdict.Fails : below is null || above is null ? Verdict.Undecided : Verdict.Holds;
    }

    private static Mend[] Rounding(NumberSyntax literal, Formula printed, Formula derived, Func<Rational, int> unit)
    {
        var exact = Approximate(derived);
        var decimals = unit(exact);
        if (exact.Sign * printed.AsRational!.Value.Sign < 0 || (exact.Sign < 0 && printed.IsZero) || Math.Abs(decimals) > 2 * MostDigits) return [];
        var right = Write((Rational)((exact.Abs() * Ten(decimals)) + new Rational(1, 2)).Floor() / Ten(decimals), decimals);
        var digits = literal.Span with { Length = literal.Span.Text.Split('\\')[0].TrimEnd('.', '…', ' ').Length };
        return decimals < 0 && digits.Text.AsSpan().ContainsAny('e', 'E') ? [] : [new(digits, right, $"{digits.Text} should be {right}")];
    }
}
