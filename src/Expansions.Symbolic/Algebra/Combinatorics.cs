using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>Factorials and binomial coefficients.</summary>
internal static class Combinatorics
{
    public static BigInteger Factorial(int n)
    {
        var product = BigInteger.One;
        for (var i = 2; i <= n; i++) product *= i;
        return product;
    }

    /// <summary>n choose k; zero when k is outside 0..n.</summary>
    public static BigInteger Binomial(int n, int k)
    {
        if (k < 0 || k > n) return BigInteger.Zero;
        var product = BigInteger.One;
        for (var i = 1; i <= Math.Min(k, n - k); i++) product = product * (n - i + 1) / i;
        return product;
    }
}
