using System.Globalization;

namespace Expansions.Symbolic;

/// <summary>
/// Finds edits by working down the tree: knowing what a node should be worth, it solves for what each child should be
/// worth if all the others are right, and asks at each node whether a small edit gives that.
/// </summary>
internal sealed class Inversion(BoundClaim claim, ClaimBinder binder, Edits edits, Func<int, bool> spend)
{
    /// <summary>The longest missing factor, in characters, and the largest divisor in it, that still count as a small edit.</summary>
    private const int LongestFactor = 24, LargestCoefficient = 1000;

    private readonly List<Edit> found = [];

    // Where one side writes φ and the other an exponential, both are worked out with exponentials.
    private readonly bool rewrite = Has(claim.Printed, Function.NormalPdf) != Has(claim.Derived, Function.NormalPdf)
        && (Has(claim.Printed, Function.Exp) || Has(claim.Derived, Function.Exp));

    private readonly Dictionary<Syntax, Formula> values = new(ReferenceEqualityComparer.Instance);

    private enum Role
    {
        Whole,
        Term,
        Factor,
    }

    public List<Edit> Find(Syntax side, Formula wanted)
    {
        Visit(side, () => rewrite ? wanted.ApplyIdentities() : wanted, Role.Whole);
        return found;
    }

    private static bool Has(Formula x, Function function) => x.Atoms.Any(atom => atom is FunctionAtom call && call.Function == function);

    /// <summary>The x with x^n = y for a whole n, up to its sign; null if y is no such power.</summary>
    private static Formula? WholeRoot(Formula y, int n)
    {
        var (number, monomial, lazyFactors) = Roots.Factorize(y);
        Factor[] factors = [.. lazyFactors];
        return !Array.TrueForAll(factors, f => f.Multiplicity % n == 0) ? null
            : Formula.Pow(Formula.Of(Polynomial.Of(monomial, number.Abs())), new Rational(1, n))
                * Ring.Product(factors.Select(f => Formula.Pow(Formula.Of(f.Base), f.Multiplicity / n)));
    }

    private static bool IsTerm(Formula x) => x.Denominator.Count == 0 && x.Numerator.Terms.Count == 1;

    /// <summary>The fraction e with |x|^e = |y|, judged at two points.</summary>
    private static Rational? Logarithm(Formula x, Formula y)
    {
        if (IsTerm(x) != IsTerm(y) && x.Atoms.Concat(y.Atoms).All(atom => atom is SymbolAtom)) return null;
        double At(int point) => Math.Log(Math.Abs(Probe.Value(y, point))) / Math.Log(Math.Abs(Probe.Value(x, point)));
        return Probe.Fraction(At(0), largestDenominator: 12) is { IsZero: false } e && e.Abs() <= 200 && Math.Abs(e.ToDouble() - At(1)) < 1e-7
            ? e : null;
    }

    private Formula Value(Syntax node) => values.TryGetValue(node, out var known) ? known
        : values[node] = rewrite ? binder.Bind(node).ApplyIdentities() : binder.Bind(node);

    private void Visit(Syntax node, Func<Formula> solve, Role role) => BoundClaim.Attempt(() =>
    {
        if (!spend(1)) return null;
        Formula value = Value(node), wanted = solve();
        if (!spend(value.Numerator.Terms.Count + wanted.Numerator.Terms.Count)) return null;
        BoundClaim.Attempt(() => VisitDefinition(node, wanted));
        var ratio = value.IsZero ? null : wanted / value;
        if (ratio is { IsZero: false }) Rescale(node, ratio, role);
        if (role == Role.Whole || (role == Role.Factor && (node is SumSyntax || node.Span.Text[0] == '('))) AddTerm(node, wanted - value);
        switch (node)
        {
            case NumberSyntax number when wanted.AsRational is { } right && (right.Sign > 0 || role == Role.Whole) && right != -number.Value:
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
            case CallSyntax call when wanted is { Symbols: [var x], Denominator.Count: 0 }:
                VisitHermite(call, wanted, x);
                break;
        }

        if (node is not (PowerSyntax or NumberSyntax) && Logarithm(value, wanted) is { } missing) found.Add(edits.Exponent(node, missing));
        return value;
    });

    /// <summary>Goes on within a formula that a <c>let</c> gave a name to, where any arguments are plain symbols.</summary>
    private Definition? VisitDefinition(Syntax node, Formula wanted)
    {
        var call = node as CallSyntax;
        if ((call?.Function ?? node) is not NameSyntax name || binder.Find(name.Name) is not { } definition
            || definition.Statement.Value is NameSyntax or NumberSyntax || !claim.PrintedDefinitions.Contains(definition)
            || (call is null) != (definition.Role == NameRole.Value)) return null;
        var parameters = new Dictionary<string, Formula>();
        foreach (var (parameter, argument) in definition.Statement.Parameters.Zip(call?.Arguments ?? []))
        {
            if (Value(argument.Value) is not { Symbols: [var symbol] } value || !value.Equals(Formula.Symbol(symbol))) return null;
            parameters[symbol] = Formula.Symbol(parameter.Name);
        }

        var inside = new Inversion(claim, binder.In(definition.Scope), edits, spend);
        found.AddRange(inside.Find(definition.Statement.Value, wanted.Substitute(parameters)));
        return definition;
    }

    /// <summary>A sign or a factor belongs to a whole term, so it is not offered again for each of its factors.</summary>
    private void Rescale(Syntax node, Formula ratio, Role role)
    {
        if (role == Role.Factor) return;

        // A quotient with a sum above the line would absorb any difference, and is no slip of the pen.
        var exponents = ratio.Numerator.Terms.SelectMany(term =>
            term.Monomial.Powers).Where(p => p.Atom is SymbolAtom).Select(p => p.Exponent.Sign);
        if (ratio.Numerator.Terms.Count > 1 && (ratio.Numerator.Terms.Count > 3 || ratio.Denominator.Count > 0 || exponents.Contains(-1)
            || !ratio.Numerator.Terms.All(term => term.Coefficient.IsInteger)))
            return;
        if (ratio.Numerator.Terms.Any(term => term.Coefficient.Denominator > LargestCoefficient)) return;
        var signed = node is SumSyntax { Terms.Count: 1 };
        if (ratio.AsRational == -1)
        {
            if (role == Role.Whole && !signed) found.Add(Edits.Sign(node));
        }
        else if (!signed && ratio.ToString().Length <= LongestFactor)
        {
            var simple = IsTerm(ratio) && ratio.Numerator.Terms[0].Coefficient.Sign > 0 && ratio.Atoms.All(atom => atom is not FunctionAtom)
                && exponents.Distinct().Count() < 2;
            found.Add(edits.MissingFactor(node, ratio, simple ? EditSize.Factor : EditSize.Phrase));
        }
    }

    private void AddTerm(Syntax sum, Formula gap)
    {
        if (IsTerm(gap) && !(sum is NumberSyntax && gap.AsRational is not null) && gap.ToString().Length <= 2 * LongestFactor)
            found.Add(edits.MissingTerm(sum, gap));
    }

    private void VisitTerms(SumSyntax sum, Formula gap)
    {
        foreach (var term in sum.Terms.TakeWhile(_ => spend(1)))
        {
            var value = Value(term.Value);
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
            var value = Value(factor.Value);
            var wanted = factor.Inverted ? value / ratio : value * ratio;
            if (wanted.AsRational is { IsOne: true }) found.Add(Edits.SpuriousFactor(product, index));
            else if (factor.Operator.Length > 0 && (wanted * value).AsRational is { IsOne: true }) found.Add(Edits.Operator(factor));
            if (factor.Value is not NumberSyntax || wanted.AsRational is not { IsOne: true }) Visit(factor.Value, () => wanted, Role.Factor);
        }
    }

    private void VisitPower(PowerSyntax power, Formula wanted)
    {
        if (Logarithm(Value(power.Base), wanted) is { } right) found.Add(edits.Exponent(power, right));
        if (wanted.IsZero || Value(power.Exponent).AsRational is not { IsZero: false } exponent) return;
        if (IsTerm(wanted))
        {
            Visit(power.Base, () => Formula.Pow(wanted, 1 / exponent), Role.Factor);
        }
        else if (power.Base is SumSyntax or CallSyntax && exponent.IsInteger && WholeRoot(wanted, (int)exponent.Numerator) is { } root)
        {
            Visit(power.Base, () => root, Role.Factor);
            Visit(power.Base, () => -root, Role.Factor);
        }
    }

    private void VisitHermite(CallSyntax call, Formula wanted, string x)
    {
        var degree = wanted.Numerator.Degree(new SymbolAtom(x));
        if (!degree.IsInteger || degree.Sign < 0 || degree > 99 || !wanted.Numerator.Terms[0].Coefficient.IsOne) return;
        if (call is { Function.Name: "hermite" or "He", Arguments: [{ Value: NumberSyntax number }, ..] })
            found.Add(edits.Number(number, degree));
        if (ClaimFunctions.HermiteDegree(call.Function.Name.TrimEnd('\'')) is not { } old) return;
        var (name, index) = (call.Function.Span, old.ToString(CultureInfo.InvariantCulture));
        var braced = degree > 9 && claim.IsLatex(name) && !name.Text.EndsWith('}') ? $"{{{degree}}}" : $"{degree}";
        found.Add(Edits.Symbol(name, name.Text.Replace(index, braced, StringComparison.Ordinal)));
    }
}
