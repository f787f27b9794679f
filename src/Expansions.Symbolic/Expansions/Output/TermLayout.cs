using System.Collections.Concurrent;
using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>Turns the groups of one term into summands, in one dialect. Thread-safe.</summary>
/// <param name="dialect">The spelling.</param>
/// <param name="term">The term.</param>
/// <param name="hermite">The text of He_n, or null for the power basis.</param>
internal sealed class TermLayout(Dialect dialect, ExpansionTerm term, Func<int, string>? hermite)
{
    private readonly FormulaPrinter printer = new(dialect);
    private readonly string variable = term.Variable is null ? "" : dialect.Symbol(term.Variable);
    private readonly ConcurrentDictionary<int, PrintedSum[]> basis = [];
    private readonly ConcurrentDictionary<int, PrintedSum> sharedSums = [];
    private readonly ConcurrentDictionary<Power, PrintedPower> symbolPowers = [];

    /// <summary>The size of a summand, without its sign.</summary>
    public string Size(PrintedTerm summand) => summand.Size(dialect);

    /// <summary>The group as one product, whose polynomial has coprime whole coefficients, the first positive. None when it is zero.</summary>
    public IReadOnlyList<PrintedTerm> Grouped(TermGroup group)
    {
        var p = group.Polynomial;
        var top = Array.FindLastIndex(p.Numerators, c => !c.IsZero);
        if (top < 0) return [];
        var (factor, bottom) = (Factor(group), Array.FindIndex(p.Numerators, c => !c.IsZero));
        if (top == bottom) return Single(factor, p[p.Lowest + top], p.Lowest + top).Opened;

        var content = BigInteger.Zero;
        for (var i = top; i >= bottom && !content.IsOne; i--) content = BigInteger.GreatestCommonDivisor(p.Numerators[i], content);
        content *= p.Numerators[top].Sign;

        // Negative powers are cleared into the denominator.
        var cleared = Math.Min(0, p.Lowest + bottom);
        PrintedSum Primitive(int _) => PrintedSum.Of(
            [.. Enumerable.Range(bottom, top - bottom + 1).Reverse().Where(i => !p.Numerators[i].IsZero)
                .Select(i => new PrintedTerm(p.Numerators[i] / content, [], Basis(p.Lowest + i - cleared)))],
            dialect);
        var sum = BasisChange.IsShared(p) ? sharedSums.GetOrAdd(top, Primitive) : Primitive(top);
        var coefficient = factor.Coefficient * new Rational(content, p.Denominator);
        return new PrintedTerm(coefficient, [.. factor.Powers, new(variable, cleared)], [.. factor.Sums, sum]).Opened;
    }

    /// <summary>A factor times one term of a polynomial.</summary>
    public PrintedTerm Single(PrintedTerm factor, Rational coefficient, int degree)
    {
        if (!factor.Coefficient.IsOne) coefficient *= factor.Coefficient;
        return degree < 0 ? new(coefficient, [.. factor.Powers, new(variable, degree)], factor.Sums)
            : new(coefficient, factor.Powers, factor.Sums.Length == 0 ? Basis(degree) : [.. factor.Sums, .. Basis(degree)]);
    }

    /// <summary>What multiplies the group's polynomial.</summary>
    public PrintedTerm Factor(TermGroup group) => group.Quotient is null ? new(1, Powers(group.Monomial)) : printer.Product(group.Quotient, Powers);

    /// <summary>x^degree or He_degree as a list of factors, which is empty for degree 0.</summary>
    public PrintedSum[] Basis(int degree) => basis.GetOrAdd(degree, static (d, layout) => d == 0 ? [] : [layout.BasisElement(d)], this);

    private PrintedPower[] Powers(Monomial monomial) => monomial.Powers.All(power => power.Atom is SymbolAtom)
        ? [.. monomial.Powers.Select(power => symbolPowers.GetOrAdd(power, static (p, layout) => layout.SymbolPower(p), this))]
        : [.. printer.Powers(monomial)];

    private PrintedPower SymbolPower(Power power)
    {
        var name = ((SymbolAtom)power.Atom).Name;
        var symbol = (dialect is LatexDialect ? term.Kind.Latex(name) : null) ?? dialect.Symbol(name);
        return new(dialect.Term(1, [new(symbol, power.Exponent.Abs())]), power.Exponent.Sign);
    }

    private PrintedSum BasisElement(int degree) => PrintedSum.Of(hermite?.Invoke(degree) ?? dialect.Term(1, [new(variable, degree)]));
}
