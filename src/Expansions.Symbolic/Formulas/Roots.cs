using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>Fractional powers. A power is shared out among the factors known to be positive; no other sign is assumed.</summary>
internal static class Roots
{
    private const int LargestTrialDivisor = 10_000;

    /// <summary>x to a power that is not whole.</summary>
    /// <param name="x">The base.</param>
    /// <param name="exponent">The power.</param>
    /// <param name="squareSign">The sign of a factor that is squared in x, where the caller knows it.</param>
    public static Formula Power(Formula x, Rational exponent, Func<Formula, int?>? squareSign = null)
    {
        var (number, monomial, factors) = Factorize(x);
        var result = Ring.Product(Primes(number.Abs()).Select(f => Root(Polynomial.From(f.Prime), exponent * f.Multiplicity))
            .Concat(monomial.Powers.Select(p => Formula.Of(p.Atom, p.Exponent * exponent))));

        var sign = number.Sign;
        var odd = new List<Factor>();
        foreach (var (p, count) in factors)
        {
            if ((KnownSign(p) ?? (count % 2 == 0 ? squareSign?.Invoke(Formula.Of(p)) : null)) is { } known)
            {
                sign *= count % 2 == 0 ? 1 : known;
                result *= Root(p.Scale(known), exponent * count);
            }
            else if (count % 2 == 0)
            {
                result *= Root(p * p, exponent * count / 2);
            }
            else
            {
                odd.Add(new(p, count));
            }
        }

        if (odd.Count == 0) return sign > 0 ? result : Negated(result, monomial, exponent);
        if (odd is [var only]) return result * Root(only.Base.Scale(sign), exponent * only.Multiplicity);

        // Only their product is known to be positive. Each is p^(±1) times a power of p².
        var side = odd.TrueForAll(f => f.Multiplicity < 0) ? -1 : 1;
        return odd.Aggregate(
            result * Root(Ring.Product(odd.Select(f => f.Base)).Scale(sign), exponent * side),
            (product, f) => product * Root(f.Base * f.Base, exponent * (f.Multiplicity - side) / 2));
    }

    /// <summary>x as a number, times positive atoms, times other factors with multiplicities of either sign.</summary>
    public static (Rational Number, Monomial Positive, IEnumerable<Factor> Factors) Factorize(Formula x)
    {
        var ((monomial, number), primitive) = x.Numerator.Primitive();
        return (number, monomial.Where(p => p.Atom.IsPositive), monomial.Powers.Where(p => !p.Atom.IsPositive)
            .Select(p => new Factor(Polynomial.Of(Monomial.Of(p.Atom, 1), 1), (int)p.Exponent.Numerator))
            .Concat(Factoring.Split(primitive))
            .Concat(x.Denominator.Select(f => f with { Multiplicity = -f.Multiplicity })));
    }

    /// <summary>The small primes of a positive fraction, and what is left of it, reduced if that is a square or a cube.</summary>
    public static IEnumerable<(BigInteger Prime, int Multiplicity)> Primes(Rational number) =>
        Primes(number.Numerator).Concat(Primes(number.Denominator).Select(f => (f.Prime, -f.Multiplicity)));

    private static IEnumerable<(BigInteger Prime, int Multiplicity)> Primes(BigInteger n)
    {
        // Trial division takes time quadratic in the length, so a very long number stays whole.
        var searched = n.GetBitLength() < 20_000;
        for (var p = 2; searched && p <= LargestTrialDivisor && p * p <= n; p += p == 2 ? 1 : 2)
        {
            var count = 0;
            for (; (n % p).IsZero; count++) n /= p;
            if (count > 0) yield return (p, count);
        }

        var multiplicity = 1;
        for (var index = 2; searched && index <= 3; index++)
            while (n > LargestTrialDivisor && Combinatorics.Root(n, index) is var root && BigInteger.Pow(root, index) == n)
                (n, multiplicity) = (root, multiplicity * index);
        if (!n.IsOne) yield return (n, multiplicity);
    }

    private static int? KnownSign(Polynomial p) => p.IsEvidentlyPositive ? 1 : Formula.Of(p) is { Symbols.Count: 0 } constant ? constant.Sign() : null;

    private static Formula Root(Polynomial radicand, Rational exponent) => Formula.Of(new RootAtom(radicand), exponent);

    /// <summary>A root of −x says that x is negative, so the sign stays under the root with the symbols.</summary>
    private static Formula Negated(Formula result, Monomial monomial, Rational exponent)
    {
        var symbols = monomial.Where(p => p.Atom is SymbolAtom);
        if (symbols.Powers.All(p => !p.Exponent.IsInteger || p.Exponent.Numerator.IsEven)) throw Undefined.RootOfNegative();
        return symbols.Powers.Aggregate(
            result * Root(Polynomial.Of(symbols, -1), exponent), (product, p) => product * Formula.Of(p.Atom, -p.Exponent * exponent));
    }
}
