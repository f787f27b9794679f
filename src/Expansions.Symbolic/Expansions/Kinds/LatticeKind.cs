namespace Expansions.Symbolic;

/// <summary>The Edgeworth series with Sheppard-adjusted cumulants, which holds halfway between the values of a lattice law.</summary>
internal sealed class LatticeKind() : EdgeworthKind(
    "edgeworth-lattice", integrated: true,
    "F(x) = Phi(x) + phi(x)*(sum of t_j(x)*n^(-j/2)), for x halfway between values that are h/sqrt(n) apart")
{
    private const string Span = "h";

    internal override bool HasSymbol(string name) => name == Span || base.HasSymbol(name);

    internal override IEnumerable<KindInput> Inputs(int order, Settings settings) => base.Inputs(order, settings).Append(new(Span, 1));

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Polynomials(EdgeworthSeries.LatticeCdf(Cumulants(values, order), values[Span], order, checkpoint));

    internal override double Operations(int order) => 5 * base.Operations(order);

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var (monomials, sheppard, span) = (Monomials(settings, order), EdgeworthSeries.SheppardFactor(order), new SymbolAtom(Span));
        return j => SpanPowers(settings, j).SelectMany(i => Groups(monomials, j - i, j)
            .Select(group => new TermGroup(group.Monomial * Monomial.Of(span, i), group.Polynomial.Scale(sheppard[i]))));
    }

    internal override Cost Estimate(Settings settings, int order, PolynomialBasis basis)
    {
        var partitions = Monomials(settings, order).Partitions;
        return new(Enumerable.Range(1, order).Sum(j => SpanPowers(settings, j).Sum(i => Terms(partitions, j - i, j, basis))));
    }

    internal override Dictionary<string, Formula> SettingsFor(ICumulantSource law, int order)
    {
        var settings = base.SettingsFor(law, order);
        if (law.Span() is { } span) settings[Span] = span / Formula.Sqrt(law.Cumulants(2)[2]);
        return settings;
    }

    private static IEnumerable<int> SpanPowers(Settings settings, int order) =>
        Enumerable.Range(0, settings.IsZero(Span) ? 1 : (order / 2) + 1).Select(half => 2 * half);
}
