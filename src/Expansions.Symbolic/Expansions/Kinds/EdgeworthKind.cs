namespace Expansions.Symbolic;

/// <summary>
/// The Edgeworth series. A monomial of weight j with m factors has He_(j+2m) in the density, and −He_(j+2m−1) in its integral.
/// </summary>
internal class EdgeworthKind(string name, bool integrated, string definition) : ExpansionKind(name, "x", definition)
{
    internal override PolynomialBasis Basis => PolynomialBasis.Hermite;

    public static EdgeworthKind Cdf() => new("edgeworth", true, "F(x) = Phi(x) + phi(x)*(sum of t_j(x)*n^(-j/2))");

    public static EdgeworthKind Density() => new("edgeworth-density", false, "f(x) = phi(x)*(1 + sum of t_j(x)*n^(-j/2))");

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) => Polynomials(
        integrated
            ? EdgeworthSeries.Cdf(Cumulants(values, order), order, checkpoint)
            : EdgeworthSeries.Density(Cumulants(values, order), order, checkpoint));

    internal override double Length(int order) => 1.5 * order;

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var monomials = Monomials(settings, order);
        return j => Groups(monomials, j, j);
    }

    internal override Cost Estimate(Settings settings, int order, PolynomialBasis basis)
    {
        var partitions = Monomials(settings, order).Partitions;
        return new(Enumerable.Range(1, order).Sum(j => Terms(partitions, j, j, basis)));
    }

    /// <summary>The monomials of a weight, with the Hermite polynomials that they have in the term of an order.</summary>
    private protected IEnumerable<TermGroup> Groups(CumulantMonomials monomials, int weight, int order) =>
        monomials.Groups(weight, (partition, factors) =>
            new([integrated ? -1 : 1], monomials.Denominator(partition), order + (2 * factors) - (integrated ? 1 : 0)));

    /// <summary>How many terms <see cref="Groups"/> has in a basis.</summary>
    private protected double Terms(Partitions partitions, int weight, int order, PolynomialBasis basis) => basis == PolynomialBasis.Hermite
        ? partitions.Count(weight)
        : (partitions.Count(weight) * QuantileTable.Length(integrated ? order - 1 : order)) + partitions.TotalLength(weight);
}
