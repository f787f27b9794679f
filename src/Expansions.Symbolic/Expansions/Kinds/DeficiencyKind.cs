namespace Expansions.Symbolic;

internal sealed class DeficiencyKind() : ExpansionKind(
    "deficiency", "u", "m - n = sum of t_j(u)*n^(1 - j/2), where Phi(u) = 1 - alpha; k3, ... are the reference's and l3, ... the candidate's")
{
    private readonly SymbolFamily candidate = new("l", 3, 2);

    /// <summary>At u = 0 both quantiles vanish to leading order, and no size makes them agree.</summary>
    internal override IEnumerable<string> Divisors => PointSymbols;

    internal override bool HasSymbol(string name) => candidate.Has(name) || base.HasSymbol(name);

    internal override IEnumerable<KindInput> Inputs(int order, Settings settings) =>
        base.Inputs(order, settings).Concat(candidate.Inputs(order));

    internal override double Length(int order) => order + 1;

    internal override bool IsLinear => false;

    internal override double Operations(int order) => Math.Pow(order + 4, 5) / 50;

    internal override Coefficients<T>[] Derive<T>(IReadOnlyDictionary<string, T> values, int order, Action<int> checkpoint)
    {
        var terms = DeficiencySeries.OfSums(Cumulants(values, order), candidate.Values(values, order), order, checkpoint);
        return [.. terms.Select((term, j) => new Coefficients<T>(term, -j))];
    }

    internal override Func<int, IEnumerable<TermGroup>> Tabulate(Settings settings, int order, Action<int> checkpoint) =>
        new DeficiencyTable(Monomials(settings, order), new(candidate, order, settings), order, checkpoint).Groups;

    internal override Cost Estimate(Settings settings, int order, PolynomialBasis basis) =>
        DeficiencyTable.Estimate(Monomials(settings, order).Partitions, new CumulantMonomials(candidate, order, settings).Partitions, order);
}
