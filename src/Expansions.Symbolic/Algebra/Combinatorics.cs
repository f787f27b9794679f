using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>Factorials, binomial coefficients and whole roots.</summary>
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

    /// <summary>The floor of a root of n ≥ 0, by Newton's method from above.</summary>
    public static BigInteger Root(BigInteger n, int index)
    {
        if (n.IsZero) return n;
        var bits = BigInteger.Log(n, 2) / index;
        var shift = (int)Math.Max(0, bits - 40);
        var root = new BigInteger(Math.Pow(2, bits - shift) * (1 + 1e-8) + 1) << shift;
        while (((index - 1) * root + n / BigInteger.Pow(root, index - 1)) / index is var next && next < root) root = next;
        return root;
    }
}
