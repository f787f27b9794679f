namespace Expansions.Symbolic;

/// <summary>
/// A piece of a term as papers print it: a monomial in the cumulants, times a polynomial in the variable. Where settings bring
/// quotients, <paramref name="Quotient"/> takes the monomial's place.
/// </summary>
internal readonly record struct TermGroup(Monomial Monomial, RationalPolynomial Polynomial, Formula? Quotient = null)
{
    public Formula Factor => Quotient ?? Formula.Of(Symbolic.Polynomial.Of(Monomial, 1));

    /// <summary>The groups of a polynomial whose coefficients are formulas.</summary>
    public static List<TermGroup> Collect(Coefficients<Formula> polynomial)
    {
        var (values, lowest) = polynomial;
        var quotients = values.Any(value => value.Denominator.Count > 0);
        var groups = new Dictionary<object, (TermGroup Group, Rational[] Values)>();
        void Add(object key, Monomial monomial, Formula? quotient, int index, Rational coefficient)
        {
            if (!groups.TryGetValue(key, out var entry))
                groups[key] = entry = (new(monomial, RationalPolynomial.Zero, quotient), new Rational[values.Length]);
            entry.Values[index] = coefficient;
        }

        for (var i = values.Length - 1; i >= 0; i--)
        {
            if (!quotients)
            {
                foreach (var (monomial, coefficient) in values[i].Numerator.Terms) Add(monomial, monomial, null, i, coefficient);
            }
            else if (values[i].Numerator.Terms is [var (_, leading), ..])
            {
                // Coefficients that differ only by a number share a group.
                var monic = values[i].Scale(1 / leading);
                Add(FormulaPrinter.Key(monic), Monomial.One, monic, i, leading);
            }
        }

        return [.. groups.Values.Select(entry => entry.Group with { Polynomial = RationalPolynomial.Of(entry.Values).Shift(lowest) })];
    }

    /// <summary>The inverse of <see cref="Collect"/>.</summary>
    public static Coefficients<Formula> Expand(IReadOnlyCollection<TermGroup> groups)
    {
        if (groups.Count == 0) return new([]);
        var lowest = groups.Min(group => group.Polynomial.Lowest);
        Formula Coefficient(int power) =>
            Formula.Of(Symbolic.Polynomial.Of(groups.Where(g => g.Quotient is null).Select(g => new Term(g.Monomial, g.Polynomial[power]))))
            + Ring.Sum(groups.Where(g => g.Quotient is not null).Select(g => g.Quotient!.Scale(g.Polynomial[power])));
        return new([.. Enumerable.Range(lowest, groups.Max(group => group.Polynomial.Highest) - lowest + 1).Select(Coefficient)], lowest);
    }
}

/// <summary>A polynomial in a kind's variable and basis. Entry i belongs to the degree <paramref name="Lowest"/> + i.</summary>
internal readonly record struct Coefficients<T>(T[] Values, int Lowest = 0);
