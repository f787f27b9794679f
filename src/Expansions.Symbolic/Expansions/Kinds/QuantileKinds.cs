using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>A series whose symbolic terms come from a <see cref="QuantileTable"/>.</summary>
internal abstract class QuantileKind(string name, string variable, bool inverse, string definition) : ExpansionKind(name, variable, definition)
{
    internal override bool IsLinear => false;

    internal override double Operations(int order) => Math.Pow(order + 4, 5) / 240;

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var monomials = Monomials(settings, order);
        var table = QuantileTable.Derive(monomials, order, inverse, checkpoint);
        return j =>
            monomials.Partitions.Of(j).Select(entry => new TermGroup(monomials.Monomial(entry.Parts), FromTable(table[j][entry.Index])));
    }

    internal override Cost Estimate(Settings settings, int order, PolynomialBasis basis) =>
        QuantileTable.Estimate(Monomials(settings, order).Partitions, order);

    private protected virtual RationalPolynomial FromTable(RationalPolynomial polynomial) => polynomial;
}

internal sealed class CornishFisherKind()
    : QuantileKind("cornish-fisher", "u", inverse: false, "quantile = u + sum of t_j(u)*n^(-j/2), where Phi(u) = p")
{
    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Polynomials(CornishFisherSeries.Quantile(Cumulants(values, order), order, checkpoint));
}

internal sealed class NormalizingKind() : QuantileKind("normalizing", "x", inverse: true, "Phiinv(F(x)) = x + sum of t_j(x)*n^(-j/2)")
{
    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Polynomials(CornishFisherSeries.Normalizing(Cumulants(values, order), order, checkpoint));
}

internal sealed class ShortfallKind() : QuantileKind(
    "shortfall", "u", inverse: false, "expected shortfall = phi(u)/(1 - p)*(1 + sum of t_j(u)*n^(-j/2)), where Phi(u) = p")
{
    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Polynomials(CornishFisherSeries.Shortfall(Cumulants(values, order), order, checkpoint));

    internal override Cost Estimate(Settings settings, int order, PolynomialBasis basis)
    {
        var partitions = Monomials(settings, order).Partitions;
        return base.Estimate(settings, order, basis) with { Terms = Enumerable.Range(1, order).Sum(j => partitions.Count(j) * Length(j)) };
    }

    /// <summary>The s with u·s − s′ = the quantile's polynomial, whose integral against φ from u up is then φ·s.</summary>
    private protected override RationalPolynomial FromTable(RationalPolynomial polynomial)
    {
        var s = new BigInteger[polynomial.Highest];
        for (var d = s.Length - 1; d >= 0; d -= 2) s[d] = polynomial.Numerators[d + 1] + (d + 2 < s.Length ? s[d + 2] * (d + 2) : 0);
        return new(s, polynomial.Denominator);
    }
}
