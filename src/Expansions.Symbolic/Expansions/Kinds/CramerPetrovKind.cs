namespace Expansions.Symbolic;

/// <summary>
/// The Cramér–Petrov series. A monomial of weight j with m factors has (−1)^(m−1)·(j+m)!/(j+2)! over its denominator in k_r/(r−1)!,
/// and is divided by k2^(j+m+1) when the variance k2 is set.
/// </summary>
internal sealed class CramerPetrovKind() : ExpansionKind(
    "cramer-petrov", null, "(1 - F(x))/(1 - Phi(x/sqrt(k2))) is about exp(sum of t_j*x^(j + 2)*n^(-j/2)), where k2 is 1 unless set")
{
    private const string Variance = "k2";

    internal override IEnumerable<string> Divisors => [Variance];

    internal override bool HasSymbol(string name) => name == Variance || base.HasSymbol(name);

    internal override IEnumerable<KindInput> Inputs(int order, Settings settings) =>
        settings.Has(Variance) ? base.Inputs(order, settings).Prepend(new(Variance, 0)) : base.Inputs(order, settings);

    internal override Dictionary<string, Formula> SettingsFor(ICumulantSource law, int order) =>
        new(base.SettingsFor(law, order)) { [Variance] = Formula.One };

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint)
    {
        var cumulants = Cumulants(values, order);
        cumulants[2] = values.GetValueOrDefault(Variance, T.One);
        return Constants(SaddlepointSeries.CramerPetrovWithVariance(cumulants, order, checkpoint));
    }

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var (monomials, variance) = (Monomials(settings, order), new SymbolAtom(Variance));
        return j => monomials.Partitions.Of(j).Select(entry =>
        {
            var factors = Partitions.Length(entry.Parts);
            var trees = Enumerable.Range(j + 2, factors - 1).Aggregate(System.Numerics.BigInteger.One, (product, i) => product * -i);
            return new TermGroup(
                monomials.Monomial(entry.Parts) / Monomial.Of(variance, settings.Has(Variance) ? j + factors + 1 : 0),
                new([trees], monomials.Denominator(entry.Parts, less: 1) * (j + 2)));
        });
    }
}
