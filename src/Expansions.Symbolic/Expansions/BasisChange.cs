using System.Collections.Concurrent;
using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>Moves the polynomials of groups between the two bases.</summary>
internal static class BasisChange
{
    // Symbolic terms use the same few Hermite polynomials a great many times, and never one of a much higher degree than this.
    private const int HighestShared = 300;
    private static readonly ConcurrentDictionary<int, BigInteger[]> Shared = [];

    /// <summary>The same polynomial in this basis, given it in the other.</summary>
    public static RationalPolynomial To(PolynomialBasis basis, RationalPolynomial p)
    {
        if (basis == PolynomialBasis.Power && p is { Numerators: [var sign], Lowest: <= HighestShared } && BigInteger.Abs(sign).IsOne)
            return new(Shared.GetOrAdd(p.Lowest, Hermite.Coefficients), p.Denominator * sign);
        Rational[] whole = [.. new Rational[p.Lowest], .. p.Numerators.Select(c => (Rational)c)];
        var changed = basis == PolynomialBasis.Power ? Hermite.ToPowers(whole) : Hermite.FromPowers(whole);
        return new(Array.ConvertAll(changed, c => c.Numerator), p.Denominator);
    }

    /// <summary>Whether the numerators are those of a Hermite polynomial, kept once for all the groups that have it.</summary>
    public static bool IsShared(RationalPolynomial p) => Shared.TryGetValue(p.Highest, out var shared) && shared == p.Numerators;
}
