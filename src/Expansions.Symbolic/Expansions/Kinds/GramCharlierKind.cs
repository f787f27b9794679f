namespace Expansions.Symbolic;

/// <summary>The Gram–Charlier A series. As in the other kinds, term j is the first to need k_(j+2).</summary>
internal sealed class GramCharlierKind()
    : ExpansionKind("gram-charlier", "x", "f(x) = phi(x)*(1 + sum of t_j(x)), where t_j is a multiple of He(j + 2, x)")
{
    internal override PolynomialBasis Basis => PolynomialBasis.Hermite;

    private protected override SymbolFamily Family { get; } = new("k", 3, 0);

    internal override int Weight(int order) => order + 2;

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        [.. EdgeworthSeries.GramCharlier(Cumulants(values, order), order + 2, checkpoint).Select((c, d) => new Coefficients<T>([c], d))
            .Skip(2)];

    internal override double Operations(int order) => 10.0 * order * order;

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var monomials = Monomials(settings, order);
        return j => monomials.Groups(j + 2, (partition, _) => new([1], monomials.Denominator(partition), j + 2));
    }

    internal override Cost Estimate(Settings settings, int order, PolynomialBasis basis)
    {
        var partitions = Monomials(settings, order).Partitions;
        return new(Enumerable.Range(3, order)
            .Sum(d => partitions.Count(d) * (basis == PolynomialBasis.Hermite ? 1 : QuantileTable.Length(d))));
    }
}
