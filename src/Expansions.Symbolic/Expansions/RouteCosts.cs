using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>Estimates each route of a <see cref="Derivation"/>. They are good to a small factor, which is about one order.</summary>
internal sealed class RouteCosts(ExpansionKind kind, int order, IReadOnlyList<KindInput> inputs, Settings settings)
{
    private int Weight => kind.Weight(order);

    private double Coefficients => Enumerable.Range(kind.FirstOrder, order + 1 - kind.FirstOrder).Sum(kind.Length);

    private IEnumerable<(Formula Value, int Weight)> Set =>
        inputs.Where(input => settings.Has(input.Name) && !settings.IsZero(input.Name))
            .Select(input => (settings[input.Name], Math.Max(1, input.Weight)));

    /// <summary>
    /// Schoolbook products of numbers, whose length grows with the weight, with the factorials and with each new denominator.
    /// </summary>
    public Cost OfNumbers(Dictionary<string, Rational> values)
    {
        var (common, denominators, numerators) = (BigInteger.One, 0.0, 0.0);
        foreach (var (name, weight) in inputs.OrderBy(input => input.Weight))
        {
            var (value, share) = (values[name], 1.0 / Math.Max(1, weight));
            var fresh = value.Denominator / BigInteger.GreatestCommonDivisor(value.Denominator, common);
            common *= fresh;
            denominators += share * (fresh.GetBitLength() - 1);
            numerators = Math.Max(numerators, share * (value.Numerator.GetBitLength() - value.Denominator.GetBitLength()));
            if (denominators * Weight > 100 * Limits.NumberBits) break;
        }

        var words = Weight * ((2 * Math.Log2(Weight + 2)) + denominators + numerators) / 64;
        var seconds = (kind.Operations(order) * (1e-7 + (4e-10 * words * words))) + (Coefficients * 3e-8 * words * words);
        return new(Coefficients, seconds, Coefficients * words * 32);
    }

    /// <summary>With settings to put in, this is the least it can take: as if each had one term.</summary>
    public Cost OfTable(PolynomialBasis basis, bool substitutes)
    {
        var table = kind.Estimate(settings, order, substitutes ? kind.Basis : basis);
        if (!substitutes) return table with { Seconds = table.Seconds + (table.Terms * Cost.SecondsPerTerm) };
        var kept = Math.Min(table.Terms, Coefficients * Monomials());
        var work = table.Terms * (kind.Basis == PolynomialBasis.Hermite ? 3 + (order / 4.0) : kind.Variable is null ? 5 : 0.5);
        var printed = basis == kind.Basis ? kept : Math.Min(kept * kind.Length(order), kind.Estimate(settings, order, basis).Terms);
        return new(printed, table.Seconds + (work * Cost.SecondsPerTerm), table.Bytes + (kept * Cost.BytesPerTerm));
    }

    /// <summary>A cost, with that of the high powers of the variable's value: long numbers, and long sums if it is a sum.</summary>
    public Cost AtPoint(Cost cost)
    {
        if (kind.Variable is null || !settings.Has(kind.Variable)) return cost;
        var (point, degree) = (settings[kind.Variable], 2 * kind.Length(order));
        var words = degree * point.Numerator.Terms.Select(term => term.Coefficient.BitLength).DefaultIfEmpty().Max() / 64;
        var seconds = Math.Max(cost.Terms * 2e-10, order * 3e-8) * words * words;
        var terms = point.Numerator.Terms.Count + point.Denominator.Sum(factor => factor.Base.Terms.Count);
        if (terms <= 1) return cost with { Seconds = cost.Seconds + seconds };

        // A polynomial in a sum has a term for each multiset of its terms, and the mean degree is about half the highest.
        var dimensions = Math.Min(terms, point.Atoms.Count(atom => atom is not RootAtom));
        var size = Enumerable.Range(1, dimensions).Aggregate(1.0, (count, i) => count * ((degree / 2) + i) / i);
        return cost with { Seconds = cost.Seconds + (size * (seconds + (cost.Terms * terms * 2 * Cost.SecondsPerTerm))) };
    }

    /// <summary>At most how many terms the value of one monomial has, on average.</summary>
    public double Spread() => Math.Max(1, Math.Min(Box(spreadOnly: true), Products(value => value.Numerator.Terms.Count) / Products(_ => 1)));

    /// <summary>
    /// Null where the table is sure to be better: with no settings, and with quotients, which would be cancelled at every step.
    /// </summary>
    public Cost? OfFormulas()
    {
        if (!inputs.Any(input => settings.Has(input.Name)) || Set.Any(set => set.Value.Denominator.Count > 0)) return null;
        var monomials = Monomials();
        var factor = Math.Max(Set.Select(set => set.Value.Numerator.Terms.Count).DefaultIfEmpty(1).Max(), kind.IsLinear ? 0 : monomials) / 8;
        var seconds = kind.Operations(order) * monomials * factor * Cost.SecondsPerTerm * (1 + (Weight / 30.0));
        return new(Coefficients * monomials, seconds, order * Coefficients * monomials * Cost.BytesPerTerm / 4);
    }

    /// <summary>At most how many monomials one coefficient has, once the settings are in.</summary>
    private double Monomials()
    {
        var free = Counts(inputs.Where(input => !settings.Has(input.Name)).Select(input => (Math.Max(1, input.Weight), 1)));
        var set = Counts(Set.Where(set => set.Value.AsRational is null).Select(set => (set.Weight, set.Value.Numerator.Terms.Count)));
        return Set.Any() ? free.Sum() * Math.Min(set.Sum(), Box(spreadOnly: false)) : Math.Max(1, free[Weight]);
    }

    /// <summary>The terms of all the products of inputs of the full weight, were none to combine.</summary>
    private double Products(Func<Formula, int> terms) => Math.Max(1, Counts(
        inputs.Where(input => !settings.IsZero(input.Name))
            .Select(input => (Math.Max(1, input.Weight), settings.Has(input.Name) ? terms(settings[input.Name]) : 1))).Sum());

    /// <summary>The coefficients of Π (1 − s^weight)^(−terms). Far past any limit the factors that remain are left out.</summary>
    private double[] Counts(IEnumerable<(int Weight, int Terms)> factors)
    {
        double[] counts = [1, .. new double[Weight]];
        foreach (var (weight, terms) in factors)
            for (var i = 0; i < terms && counts[Weight] < 1e100; i++)
                for (var w = weight; w <= Weight; w++) counts[w] += counts[w - weight];
        return counts;
    }

    /// <summary>The number of monomials whose degrees lie in the ranges that products of the settings can reach.</summary>
    private double Box(bool spreadOnly) => Set
        .SelectMany(set => set.Value.Numerator.Atoms.Select(atom =>
        {
            var degrees = set.Value.Numerator.Terms.Select(term => term.Monomial[atom].ToDouble()).Concat(spreadOnly ? [] : [0.0]).ToList();
            return (Atom: atom, Range: atom is RootAtom ? 1 : Weight * (degrees.Max() - degrees.Min()) / set.Weight);
        }))
        .GroupBy(entry => entry.Atom, entry => entry.Range)
        .Aggregate(1.0, (volume, ranges) => volume * (1 + ranges.Max()));
}
