namespace Expansions.Symbolic;

/// <summary>
/// The deficiency series with every cumulant a symbol. Let A and Ā be the two Cornish–Fisher series divided by u. Lagrange inversion
/// gives m/n = Σ b_i·ε^i·A^(i−2), with b_i = 2·[ε^i] Ā^(2−i)/(2 − i), so each monomial is one product of two polynomials.
/// </summary>
internal sealed class DeficiencyTable
{
    private readonly CumulantMonomials reference, candidate;

    // By weight, then partition, then m: the monomial's part of (A − 1)^m.
    private readonly RationalPolynomial[][][] referencePowers;

    // By weight, the groups of b_i.
    private readonly TermGroup[][] inversion;

    public DeficiencyTable(CumulantMonomials reference, CumulantMonomials candidate, int order, Action<int> checkpoint)
    {
        (this.reference, this.candidate) = (reference, candidate);
        referencePowers = Powers(reference, order, checkpoint);
        var sameMonomials = Enumerable.Range(1, order).All(j => reference.Partitions.Count(j) == candidate.Partitions.Count(j));
        inversion = [.. (sameMonomials ? referencePowers : Powers(candidate, order, checkpoint)).Select(Inversion)];
    }

    public static Cost Estimate(Partitions reference, Partitions candidate, int order)
    {
        var terms = Enumerable.Range(1, order)
            .Sum(j => (j + 1) * Enumerable.Range(0, j + 1).Sum(i => reference.Count(j - i) * candidate.Count(i)));
        Cost left = QuantileTable.Estimate(reference, order), right = QuantileTable.Estimate(candidate, order);
        return new(terms, (5e-8 * terms * order) + (500 * (left.Seconds + right.Seconds)), order / 3.0 * (left.Bytes + right.Bytes));
    }

    public IEnumerable<TermGroup> Groups(int order)
    {
        for (var i = 0; i <= order; i++)
        {
            foreach (var (index, partition) in reference.Partitions.Of(order - i))
            {
                var power = BinomialSeries(referencePowers[order - i][index], i - 2, i - 2);
                if (power.IsZero) continue;
                var (monomial, factors) = (reference.Monomial(partition), inversion[i]);
                foreach (var group in Cores.Map(factors.Length, factors.Length > 40, g =>
                    new TermGroup(monomial * factors[g].Monomial, power * factors[g].Polynomial)))
                    yield return group;
            }
        }
    }

    /// <summary>
    /// A monomial's part of (1 + Y)^exponent, with the factor exponent of each binomial coefficient replaced by
    /// <paramref name="first"/>.
    /// </summary>
    private static RationalPolynomial BinomialSeries(RationalPolynomial[] powers, int exponent, Rational first)
    {
        var (sum, binomial) = (powers[0], first);
        for (var m = 1; m < powers.Length && !binomial.IsZero; binomial *= new Rational(exponent - m, m + 1), m++)
            sum += powers[m].Scale(binomial);
        return sum;
    }

    private static RationalPolynomial[][][] Powers(CumulantMonomials monomials, int order, Action<int> checkpoint)
    {
        var quantile = QuantileTable.Derive(monomials, order, inverse: false, _ => checkpoint(0));
        var powers = new RationalPolynomial[order + 1][][];
        powers[0] = [[RationalPolynomial.One]];
        for (var j = 1; j <= order; j++)
        {
            powers[j] = Cores.Map(quantile[j].Length, j > 10, index =>
            {
                checkpoint(j);
                var partition = monomials.Partitions.At(j, index);
                var sums = Univariate.Zeros<RationalPolynomial>(Partitions.Length(partition) + 1);
                var splits = new List<Split>();
                monomials.Partitions.Splits(partition, splits);
                sums[1] = quantile[j][index].Shift(-1);
                foreach (var (leftWeight, left, right) in splits)
                {
                    var rest = powers[j - leftWeight][right];
                    for (var m = 1; m < rest.Length; m++) sums[m + 1] += powers[leftWeight][left][1] * rest[m];
                }

                return sums;
            });
        }

        return powers;
    }

    private TermGroup[] Inversion(RationalPolynomial[][] powers, int weight) => [.. candidate.Partitions.Of(weight)
        .Select(entry => new TermGroup(candidate.Monomial(entry.Parts), BinomialSeries(powers[entry.Index], 2 - weight, 2)))];
}
