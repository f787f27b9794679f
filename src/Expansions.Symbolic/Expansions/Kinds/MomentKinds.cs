namespace Expansions.Symbolic;

/// <summary>The complete Bell polynomials: a monomial counts the partitions of a set of j into blocks of its sizes.</summary>
internal sealed class MomentsKind() : ExpansionKind("moments-from-cumulants", null, "t_j = E X^j, in the cumulants c1, c2, ...")
{
    private protected override SymbolFamily Family { get; } = new("c", 1, 0);

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Constants(CumulantAlgebra.ToMoments(Cumulants(values, order), checkpoint));

    internal override double Operations(int order) => 10.0 * order * order;

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var monomials = Monomials(settings, order);
        return j =>
        {
            var orderings = Combinatorics.Factorial(j);
            return monomials.Groups(j, (partition, _) => new([orderings], monomials.Denominator(partition)));
        };
    }

    internal override Dictionary<string, Formula> SettingsFor(ICumulantSource law, int order) => Family.Settings(law.Cumulants(order));
}

/// <summary>The inverse of <see cref="MomentsKind"/>, in which a partition into m blocks has the factor (−1)^(m−1)·(m−1)!.</summary>
internal sealed class CumulantsKind() : ExpansionKind("cumulants-from-moments", null, "t_j = cumulant j, in the raw moments m1, m2, ...")
{
    private protected override SymbolFamily Family { get; } = new("m", 1, 0);

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint) =>
        Constants(CumulantAlgebra.FromMoments(Cumulants(values, order), checkpoint));

    internal override double Operations(int order) => 10.0 * order * order;

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint)
    {
        var monomials = Monomials(settings, order);
        return j =>
        {
            var orderings = Combinatorics.Factorial(j);
            return monomials.Groups(j, (partition, blocks) =>
                new([orderings * Combinatorics.Factorial(blocks - 1) * (blocks % 2 == 0 ? -1 : 1)], monomials.Denominator(partition)));
        };
    }

    internal override Dictionary<string, Formula> SettingsFor(ICumulantSource law, int order) =>
        Family.Settings(CumulantAlgebra.ToMoments(law.Cumulants(order)));
}
