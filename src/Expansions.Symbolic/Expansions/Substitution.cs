namespace Expansions.Symbolic;

/// <summary>
/// Puts settings into groups that were derived with symbols. Quotients are brought over one denominator first, so that the sum
/// is of polynomials and common factors are sought once for each coefficient.
/// </summary>
internal sealed class Substitution(Settings settings)
{
    private readonly Dictionary<Monomial, Fraction> values = new() { [Monomial.One] = new(Polynomial.One, []) };
    private readonly Dictionary<(Polynomial Base, int Exponent), Polynomial> divisorPowers = [];
    private double steps, valueTerms, resultTerms;

    /// <summary>What all the calls so far have given and taken.</summary>
    public Cost Spent => new(resultTerms, steps * Cost.SecondsPerTerm, (resultTerms + (2 * valueTerms)) * Cost.BytesPerTerm);

    /// <summary>The groups with the settings in. They may be read twice.</summary>
    public List<TermGroup> Apply(IEnumerable<TermGroup> groups, Action checkpoint)
    {
        var common = CommonDenominator(groups, checkpoint);

        // Monomials with the same divisors are added before their sum is multiplied by the divisors that it lacks.
        var sums = new Dictionary<string, (Factor[] Lacking, Dictionary<Monomial, RationalPolynomial> Sum)>();
        foreach (var (monomial, polynomial, _) in groups)
        {
            checkpoint();
            var value = Value(monomial.Where(IsSet));
            Factor[] lacking = [.. common.Select(entry => new Factor(entry.Key, entry.Value - value.Divisors.GetValueOrDefault(entry.Key)))];
            var key = string.Join(' ', lacking.Select(factor => factor.Multiplicity));
            if (!sums.TryGetValue(key, out var part)) sums[key] = part = (lacking, []);
            var free = monomial.Where(power => !IsSet(power));
            foreach (var term in value.Numerator.Terms)
            {
                var product = free * term.Monomial;
                var sum = part.Sum[product] =
                    polynomial.Scale(term.Coefficient) + part.Sum.GetValueOrDefault(product, RationalPolynomial.Zero);
                steps += 1 + (sum.Numerators.Length * (1 + Math.Pow(term.Coefficient.BitLength / 1500.0, 2)) / 16);
            }
        }

        List<TermGroup> result = common.Count == 0
            ? [.. sums.Values.SelectMany(part => Groups(part.Sum))]
            : Quotients([.. sums.Values.Select(part => (part.Lacking, TermGroup.Expand(Groups(part.Sum))))], common, checkpoint);
        resultTerms += result.Sum(group => (group.Quotient?.Numerator.Terms.Count ?? 1.0) * group.Polynomial.Numerators.Count(c => !c.IsZero));
        return result;
    }

    private static List<TermGroup> Groups(Dictionary<Monomial, RationalPolynomial> sum) =>
        [.. sum.Where(entry => !entry.Value.IsZero).Select(entry => new TermGroup(entry.Key, entry.Value))];

    private Dictionary<Polynomial, int> CommonDenominator(IEnumerable<TermGroup> groups, Action checkpoint)
    {
        var common = new Dictionary<Polynomial, int>();

        // A sum divides either within a setting, or as a setting of a symbol that has negative powers.
        if (settings.Names.All(name => settings[name] is { Denominator.Count: 0, Numerator.Terms.Count: <= 1, Depth: 0 })) return common;
        foreach (var group in groups)
        {
            checkpoint();
            foreach (var (divisor, count) in Value(group.Monomial.Where(IsSet)).Divisors)
                common[divisor] = Math.Max(count, common.GetValueOrDefault(divisor));
        }

        return common;
    }

    private List<TermGroup> Quotients(
        List<(Factor[] Lacking, Coefficients<Formula> Sum)> parts, Dictionary<Polynomial, int> common, Action checkpoint)
    {
        var lowest = parts.Min(part => part.Sum.Lowest);
        var numerators = Univariate.Zeros<Polynomial>(parts.Max(part => part.Sum.Lowest + part.Sum.Values.Length) - lowest);
        foreach (var (lacking, (sum, start)) in parts)
        {
            var multiplier = Ring.Product(lacking.Select(DivisorPower));
            for (var i = 0; i < sum.Length; i++)
            {
                checkpoint();
                numerators[start + i - lowest] += Multiply(sum[i].Numerator, multiplier);
            }
        }

        var over = Ring.Product(common.Select(entry => Formula.Pow(Formula.Of(entry.Key), -entry.Value)));
        return TermGroup.Collect(new(Array.ConvertAll(numerators, numerator =>
        {
            checkpoint();
            steps += numerator.Terms.Count * common.Sum(entry => entry.Key.Terms.Count * (1 + (entry.Value / 4.0)));
            return Formula.Of(numerator) * over;
        }), lowest));
    }

    private Polynomial Multiply(Polynomial left, Polynomial right)
    {
        steps += (double)left.Terms.Count * right.Terms.Count;
        return left * right;
    }

    private bool IsSet(Power power) => settings.Has(((SymbolAtom)power.Atom).Name);

    private Polynomial DivisorPower(Factor factor)
    {
        var key = (factor.Base, factor.Multiplicity);
        if (!divisorPowers.TryGetValue(key, out var power)) divisorPowers[key] = power = factor.Base.Pow(factor.Multiplicity);
        return power;
    }

    /// <summary>The value of a monomial in symbols that are set: that of its last power, times that of the others.</summary>
    private Fraction Value(Monomial monomial)
    {
        if (values.TryGetValue(monomial, out var known)) return known;
        var (atom, exponent) = monomial.Powers[^1];
        if (monomial.Powers.Count == 1)
        {
            var power = Formula.Pow(settings[((SymbolAtom)atom).Name], exponent);
            return values[monomial] =
                new(power.Numerator, power.Denominator.ToDictionary(factor => factor.Base, factor => factor.Multiplicity));
        }

        var last = Monomial.Of(atom, exponent);
        Fraction left = Value(monomial / last), right = Value(last);
        var divisors = right.Divisors.Count == 0 ? left.Divisors : new(left.Divisors);
        foreach (var (divisor, count) in right.Divisors) divisors[divisor] = count + divisors.GetValueOrDefault(divisor);
        var product = Multiply(left.Numerator, right.Numerator);
        valueTerms += product.Terms.Count;
        return values[monomial] = new(product, divisors);
    }

    /// <summary>A quotient from which nothing has been cancelled.</summary>
    private sealed record Fraction(Polynomial Numerator, Dictionary<Polynomial, int> Divisors);
}
