namespace Expansions.Symbolic;

/// <summary>
/// Puts settings into groups that were derived with symbols. Quotients are brought over one denominator first, so that the sum
/// is of polynomials and common factors are sought once for each coefficient.
/// </summary>
internal sealed class Substitution(Settings settings)
{
    private readonly Dictionary<Monomial, Fraction> values = new() { [Monomial.One] = new(Polynomial.One, []) };
    private readonly Dictionary<(Polynomial Base, int Exponent), Polynomial> divisorPowers = [];

    /// <summary>The groups with the settings in. They are read twice.</summary>
    public List<TermGroup> Apply(IEnumerable<TermGroup> groups, Action checkpoint)
    {
        var common = new Dictionary<Polynomial, int>();
        if (settings.Names.Any(name => settings[name].AsRational is null))
        {
            foreach (var group in groups)
            {
                checkpoint();
                foreach (var (divisor, count) in Value(group.Monomial.Where(IsSet)).Divisors)
                    common[divisor] = Math.Max(count, common.GetValueOrDefault(divisor));
            }
        }

        // Monomials with the same divisors are added before their sum is multiplied by the divisors that it lacks.
        var sums = new Dictionary<Polynomial, Dictionary<Monomial, RationalPolynomial>>(ReferenceEqualityComparer.Instance);
        var multipliers = new Dictionary<string, Polynomial>();
        foreach (var (monomial, polynomial, _) in groups)
        {
            checkpoint();
            var value = Value(monomial.Where(IsSet));
            Factor[] lacking = [.. common.Select(entry => new Factor(entry.Key, entry.Value - value.Divisors.GetValueOrDefault(entry.Key)))];
            var key = string.Join(' ', lacking.Select(factor => factor.Multiplicity));
            if (!multipliers.TryGetValue(key, out var multiplier)) multipliers[key] = multiplier = Ring.Product(lacking.Select(DivisorPower));
            if (!sums.TryGetValue(multiplier, out var sum)) sums[multiplier] = sum = [];
            var free = monomial.Where(power => !IsSet(power));
            foreach (var term in value.Numerator.Terms)
            {
                var product = free * term.Monomial;
                sum[product] = polynomial.Scale(term.Coefficient) + sum.GetValueOrDefault(product, RationalPolynomial.Zero);
            }
        }

        if (common.Count == 0) return [.. sums.Values.SelectMany(Groups)];
        var over = Ring.Product(common.Select(entry => Formula.Pow(Formula.Of(entry.Key), -entry.Value)));
        var parts = sums.Select(entry => (Multiplier: Formula.Of(entry.Key), Sum: TermGroup.Expand(Groups(entry.Value)))).ToList();
        var lowest = parts.Min(part => part.Sum.Lowest);
        var coefficients = Univariate.Zeros<Formula>(parts.Max(part => part.Sum.Lowest + part.Sum.Values.Length) - lowest);
        foreach (var (multiplier, (sum, start)) in parts)
        {
            for (var i = 0; i < sum.Length; i++)
            {
                checkpoint();
                coefficients[start + i - lowest] += sum[i] * multiplier;
            }
        }

        return TermGroup.Collect(new(Array.ConvertAll(coefficients, numerator =>
        {
            checkpoint();
            return numerator * over;
        }), lowest));
    }

    private static List<TermGroup> Groups(Dictionary<Monomial, RationalPolynomial> sum) =>
        [.. sum.Where(entry => !entry.Value.IsZero).Select(entry => new TermGroup(entry.Key, entry.Value))];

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
            return values[monomial] = new(power.Numerator, power.Denominator.ToDictionary(factor => factor.Base, factor => factor.Multiplicity));
        }

        var last = Monomial.Of(atom, exponent);
        Fraction left = Value(monomial / last), right = Value(last);
        var divisors = right.Divisors.Count == 0 ? left.Divisors : new(left.Divisors);
        foreach (var (divisor, count) in right.Divisors) divisors[divisor] = count + divisors.GetValueOrDefault(divisor);
        return values[monomial] = new(left.Numerator * right.Numerator, divisors);
    }

    /// <summary>A quotient from which nothing has been cancelled.</summary>
    private sealed record Fraction(Polynomial Numerator, Dictionary<Polynomial, int> Divisors);
}
