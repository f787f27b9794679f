namespace Expansions.Symbolic;

/// <summary>Daniels' series: term j is the Edgeworth density's term 2j at x = 0.</summary>
internal sealed class SaddlepointDensityKind() : ExpansionKind(
    "saddlepoint-density", null, "density = leading saddlepoint density*(1 + sum of t_j*n^(-j)), in the cumulants of the tilted summand")
{
    internal override bool IsTilted => true;

    internal override int Weight(int order) => 2 * order;

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Constants(SaddlepointSeries.Density(Cumulants(values, order), order, checkpoint));

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var (monomials, atZero) = (Monomials(settings, order), Symbolic.Hermite.EvenAtZero(3 * order));
        return j => monomials.Groups(2 * j, (partition, factors) => new([atZero[j + factors]], monomials.Denominator(partition)));
    }
}

/// <summary>The Lugannani–Rice series: a monomial of weight 2j − l with m factors has (−1)^l·He_(2j+2m)(0)/z^(l+1) in term j.</summary>
internal sealed class LugannaniRiceKind() : ExpansionKind(
    "lugannani-rice", "z", "tail = 1 - Phi(w*sqrt(n)) + phi(w*sqrt(n))*(sum of t_j*n^(-j - 1/2)), in the cumulants of the tilted summand")
{
    public override int FirstOrder => 0;

    internal override IEnumerable<string> PointSymbols => ["z", "w"];

    internal override IEnumerable<string> Divisors => PointSymbols;

    internal override bool IsTilted => true;

    internal override int Weight(int order) => 2 * order;

    internal override int Weight(int order, int degree) => (2 * order) + 1 + degree;

    internal override double Length(int order) => (2 * order) + 2;

    internal override double Operations(int order) => 10 * base.Operations(order);

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Array.ConvertAll(
            SaddlepointSeries.LugannaniRice(Cumulants(values, order), order, checkpoint),
            term => new Coefficients<T>([.. term.Skip(1).Reverse()], 1 - term.Length));

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var (monomials, atZero) = (Monomials(settings, order), Symbolic.Hermite.EvenAtZero(3 * order));
        return j => Enumerable.Range(0, (2 * j) + 1).SelectMany(l => monomials.Groups((2 * j) - l, (partition, factors) =>
            new([l % 2 == 0 ? atZero[j + factors] : -atZero[j + factors]], monomials.Denominator(partition), -l - 1)));
    }

    internal override Cost Estimate(Settings settings, int order, PolynomialBasis basis)
    {
        var partitions = Monomials(settings, order).Partitions;
        return new(Enumerable.Range(0, order + 1).Sum(j => 1 + Enumerable.Range(0, (2 * j) + 1).Sum(partitions.Count)));
    }

    internal override IEnumerable<TermGroup> PointGroups(int order) =>
        [new(Monomial.Of(new SymbolAtom("w"), (-2 * order) - 1), new([-Symbolic.Hermite.AtZero(2 * order)], 1))];
}
