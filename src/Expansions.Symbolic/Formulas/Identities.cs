namespace Expansions.Symbolic;

/// <summary>The identities between functions that <see cref="Formula.ApplyIdentities"/> uses.</summary>
internal static class Identities
{
    /// <summary>function(x) in a form that equal values are likelier to share; null where there is no rule.</summary>
    public static Formula? Rewrite(Function function, Formula x) => function switch
    {
        Function.NormalPdf => Formula.Exp(x * x / -2) / Formula.Sqrt(2 * Formula.Pi),
        Function.NormalCdf when !x.WithLeadingPlus().Equals(x) => 1 - Formula.NormalCdf(-x),
        Function.NormalQuantile when x.AsRational < new Rational(1, 2) || !x.WithLeadingPlus().Equals(x) => -Formula.NormalQuantile(1 - x),
        Function.Gamma when WholePart(x) is var n and not 0 => Formula.Gamma(x - n) * Formula.Rising(x - n, n),
        Function.Log when x.IsEvidentlyPositive || x.Symbols.Count > 0 => LogOfFactors(x),
        _ => null,
    };

    private static int WholePart(Formula x) =>
        x.Denominator.Count == 0 && x.Numerator.Terms.FirstOrDefault(t => t.Monomial.IsOne).Coefficient is var constant && constant.Abs() <= 100
            ? (int)constant.Floor()
            : 0;

    /// <summary>One factor of unknown sign, to an odd power, has the sign that makes x positive. Of two, nothing is known.</summary>
    private static Formula? LogOfFactors(Formula x)
    {
        var (number, monomial, lazyFactors) = Roots.Factorize(x);
        Factor[] factors = [.. lazyFactors];
        var unknown = Array.FindAll(factors, f => !f.Base.IsEvidentlyPositive);
        if (unknown is [var only] && only.Multiplicity % 2 != 0)
            factors[Array.IndexOf(factors, only)] = only with { Base = only.Base.Scale(number.Sign) };
        else if (unknown.Length > 0 || number.Sign < 0) return null;
        return Ring.Sum(Roots.Primes(number.Abs()).Select(f => new Factor(Polynomial.From(f.Prime), f.Multiplicity))
            .Concat(factors).Append(new(Polynomial.Of(monomial, 1), 1))
            .Select(f => Formula.Log(Formula.Of(f.Base)) * f.Multiplicity));
    }
}
