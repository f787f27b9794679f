using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>The probabilists' Hermite polynomials: He_(n+1) = x·He_n − n·He_(n−1).</summary>
internal static class Hermite
{
    /// <summary>He_n in the power basis: x^(n−2i) has (−1)^i·n!/(2^i·i!·(n−2i)!).</summary>
    public static BigInteger[] Coefficients(int n)
    {
        var coefficients = new BigInteger[n + 1];
        coefficients[n] = 1;
        for (var d = n; d >= 2; d -= 2) coefficients[d - 2] = coefficients[d] * (-d * (d - 1)) / (n - d + 2);
        return coefficients;
    }

    /// <summary>He_n(0): zero for odd n, and (−1)^(n/2)·(n−1)!! for even n.</summary>
    public static BigInteger AtZero(int n)
    {
        BigInteger value = 1 - n % 2;
        for (var i = 1; i < n; i += 2) value *= -i;
        return value;
    }

    /// <summary>Entry i is He_2i(0), for i through <paramref name="last"/>.</summary>
    public static BigInteger[] EvenAtZero(int last)
    {
        var values = new BigInteger[last + 1];
        for (var i = 0; i <= last; i++) values[i] = i == 0 ? 1 : values[i - 1] * (1 - 2 * i);
        return values;
    }

    /// <summary>He_0(x) through He_n(x).</summary>
    public static T[] Values<T>(T x, int n)
        where T : IRing<T>
    {
        var values = new T[n + 1];
        for (var d = 0; d <= n; d++) values[d] = d == 0 ? T.One : d == 1 ? x : x * values[d - 1] - Univariate.Scale(values[d - 2], d - 1);
        return values;
    }

    /// <summary>Σ c_d·He_d(x) by Clenshaw's recurrence, which avoids the cancellation of the power basis.</summary>
    public static T Evaluate<T>(IReadOnlyList<T> coefficients, T x)
        where T : IRing<T>
    {
        T next = T.Zero, afterNext = T.Zero;
        for (var d = coefficients.Count - 1; d >= 0; d--)
        {
            var known = Univariate.Add(coefficients[d], Univariate.Scale(afterNext, -(d + 1)));
            (next, afterNext) = (next.IsZero ? known : Univariate.Add(x * next, known), next);
        }

        return next;
    }

    /// <summary>The power coefficients of Σ c_d·He_d.</summary>
    public static T[] ToPowers<T>(IReadOnlyList<T> coefficients)
        where T : IRing<T> => ChangeBasis(coefficients, -1);

    /// <summary>The Hermite coefficients of Σ c_d·x^d. The expansion of x^d is that of He_d without its signs.</summary>
    public static T[] FromPowers<T>(IReadOnlyList<T> coefficients)
        where T : IRing<T> => ChangeBasis(coefficients, 1);

    /// <summary>
    /// The polynomial q, in the power basis, with <paramref name="shift"/>·q + x·q′ − q″ = <paramref name="known"/>.
    /// The operator multiplies He_d by shift + d.
    /// </summary>
    public static T[] Solve<T>(int shift, T[] known)
        where T : IRing<T>
    {
        var q = new T[known.Length];
        for (var d = q.Length - 1; d >= 0; d--)
        {
            var sum = d + 2 < q.Length ? Univariate.Add(known[d], Univariate.Scale(q[d + 2], (d + 2) * (d + 1))) : known[d];
            q[d] = Univariate.Scale(sum, new Rational(1, shift + d));
        }

        return q;
    }

    private static T[] ChangeBasis<T>(IReadOnlyList<T> coefficients, int sign)
        where T : IRing<T>
    {
        var result = Univariate.Zeros<T>(coefficients.Count);
        for (var n = 0; n < result.Length; n++)
        {
            if (coefficients[n].IsZero) continue;
            var factor = BigInteger.One;
            for (var d = n; d >= 0; factor = factor * (sign * d * (d - 1)) / (n - d + 2), d -= 2)
                result[d] = Univariate.Add(result[d], Univariate.Scale(coefficients[n], factor));
        }

        return result;
    }
}
