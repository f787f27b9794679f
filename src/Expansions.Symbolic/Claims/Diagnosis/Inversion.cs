namespace Expansions.Symbolic;

/// <summary>
/// Finds edits by working down the tree: knowing what a node should be worth, it solves for what each child should be
/// worth if all the others are right, and asks at each node whether a small edit gives that.
/// </summary>
internal sealed class Inversion(BoundClaim claim, Edits edits, Func<int, bool> spend)
{
    /// <summary>The longest missing factor, in characters, that still counts as a small edit.</summary>
    private const int LongestFactor = 24;

    private readonly List<Edit> found = [];

    private enum Role
    {
        Whole,
        Term,
        Factor,
    }

    public List<Edit> Find(Syntax side, Formula wanted)
    {
        Visit(side, () => wanted, Role.Whole);
        return found;
    }

    private static bool IsTerm(Formula x) => x.Denominator.Count == 0 && x.Numerator.Terms.Count == 1;

    /// <summary>The fraction e with |x|^e = |y|, judged at two points.</summary>
    private static Rational? Logarithm(Formula x, Formula y)
    {
        double At(int point) => Math.Log(Math.Abs(Probe.Value(y, point))) / Math.Log(Math.Abs(Probe.Value(x, point)));
        return Math.Abs(At(0) - At(1)) < 1e-7 && Probe.Fraction(At(0), largestDenominator: 12) is { IsZero: false } e && e.Abs() <= 200 ? e : null;
    }

    private void Visit(Syntax node, Func<Formula> solve, Role role) => BoundClaim.Attempt(() =>
    {
        if (!spend(1)) return null;
        Formula value = claim.Binder.Bind(node), wanted = solve();
        if (!spend(value.Numerator.Terms.Count + wanted.Numerator.Terms.Count)) return null;
        var ratio = value.IsZero ? null : wanted / value;
        if (ratio is { IsZero: false }) Rescale(node, ratio, role);
        if (role == Role.Whole || (node is SumSyntax && role != Role.Term)) AddTerm(node, wanted - value);
        switch (node)
        {
            case NumberSyntax number when wanted.AsRational is { Sign: > 0 } right:
                found.Add(edits.Number(number, right));
                break;
            case NameSyntax when wanted.Symbols is [var symbol] && wanted.Equals(Formula.Symbol(symbol)):
                found.Add(edits.Symbol(node.Span, wanted));
                break;
            case SumSyntax sum:
                VisitTerms(sum, wanted - value);
                break;
            case ProductSyntax product when ratio is { IsZero: false }:
                VisitFactors(product, ratio);
                break;
            case PowerSyntax power:
                VisitPower(power, wanted);
                break;
            case CallSyntax { Function.Name: "sqrt", Arguments: [var radicand] }:
                Visit(radicand.Value, () => wanted * wanted, Role.Whole);
                break;
            case CallSyntax { Function.Name: "exp", Arguments: [var exponent] } when IsTerm(wanted):
                Visit(exponent.Value, () => Formula.Log(wanted), Role.Whole);
                break;
        }

        if (node is not (PowerSyntax or NumberSyntax) && Logarithm(value, wanted) is { } missing) found.Add(edits.Exponent(node, missing));
        return value;
    });

    /// <summary>A sign or a factor belongs to a whole term, so it is not offered again for each of its factors.</summary>
    private void Rescale(Syntax node, Formula ratio, Role role)
    {
        if (role == Role.Factor) return;

        // A quotient with a sum above the line would absorb any difference, and is no slip of the pen.
        var exponents = ratio.Numerator.Terms.SelectMany(term => term.Monomial.Powers).Where(p => p.Atom is SymbolAtom).Select(p => p.Exponent.Sign);
        if (ratio.Numerator.Terms.Count > 1 && (ratio.Numerator.Terms.Count > 3 || ratio.Denominator.Count > 0 || exponents.Contains(-1))) return;
        var factor = new[] { ratio, ratio.ApplyIdentities() }.MinBy(form => form.ToString().Length)!;
        var signed = node is SumSyntax { Terms.Count: 1 };
        if (factor.AsRational == -1)
        {
            if (role == Role.Whole && !signed) found.Add(Edits.Sign(node));
        }
        else if (!signed && factor.ToString().Length <= LongestFactor)
        {
            var simple = IsTerm(factor) && factor.Numerator.Terms[0].Coefficient.Sign > 0 && factor.Atoms.All(atom => atom is not FunctionAtom)
                && exponents.Distinct().Count() < 2;
            found.Add(edits.MissingFactor(node, factor, simple ? EditSize.Factor : EditSize.Phrase));
        }
    }

    private void AddTerm(Syntax sum, Formula gap)
    {
        if (IsTerm(gap)) found.Add(edits.MissingTerm(sum, gap));
    }

    private void VisitTerms(SumSyntax sum, Formula gap)
    {
        foreach (var term in sum.Terms.TakeWhile(_ => spend(1)))
        {
            var value = claim.Binder.Bind(term.Value);
            var wanted = term.Inverted ? value - gap : value + gap;
            if ((wanted + value).IsZero) found.Add(Edits.Sign(term));
            if (wanted.IsZero && sum.Terms.Count > 1) found.Add(Edits.SpuriousTerm(term));
            Visit(term.Value, () => wanted, Role.Term);
        }
    }

    private void VisitFactors(ProductSyntax product, Formula ratio)
    {
        foreach (var (index, factor) in product.Factors.Index().TakeWhile(_ => spend(1)))
        {
            var value = claim.Binder.Bind(factor.Value);
            var wanted = factor.Inverted ? value / ratio : value * ratio;
            if (wanted.AsRational is { IsOne: true }) found.Add(Edits.SpuriousFactor(product, index));
            else if (factor.Operator.Length > 0 && (wanted * value).AsRational is { IsOne: true }) found.Add(Edits.Operator(factor));
            if (factor.Value is not NumberSyntax || wanted.AsRational is not { IsOne: true }) Visit(factor.Value, () => wanted, Role.Factor);
        }
    }

    private void VisitPower(PowerSyntax power, Formula wanted)
    {
        if (Logarithm(claim.Binder.Bind(power.Base), wanted) is { } right) found.Add(edits.Exponent(power, right));
        if (IsTerm(wanted) && claim.Binder.Bind(power.Exponent).AsRational is { IsZero: false } exponent)
            Visit(power.Base, () => Formula.Pow(wanted, 1 / exponent), Role.Factor);
    }
}
