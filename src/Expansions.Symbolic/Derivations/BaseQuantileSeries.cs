namespace Expansions.Symbolic;

/// <summary>The quantile of F = G + Σ g_j·n^(−j/2) about that of any base law G, in O(order³) operations of any field.</summary>
internal static class BaseQuantileSeries
{
    /// <summary>
    /// quantile = c + Σ t_j·n^(−j/2), where G(c) = p, with t_0 = 0. Taylor's formula at c gives Σ g_j^(d)·ε^j·δ^d/d! = 0 for the shift δ.
    /// At order 2 this is Lemma 1 of Bening and Korolev's paper on discrete sums.
    /// </summary>
    /// <param name="derivative">(j, d) gives derivative d of g_j at c, where g_0 is G. It is asked for 0 &lt; j + d ≤ order.</param>
    /// <param name="order">The last term.</param>
    /// <param name="checkpoint">Called with each order in turn.</param>
    public static T[] Terms<T>(Func<int, int, T> derivative, int order, Action<int>? checkpoint = null)
        where T : IField<T>
    {
        if (order == 0) return [T.Zero];
        var factor = -T.One / derivative(0, 1);

        // taylor[d][j] is −g_j^(d)/(d!·G′), and powers[d][j] the coefficient of ε^j in δ^d.
        T[][] taylor = [.. Enumerable.Range(0, order + 1).Select(d => Enumerable.Range(0, order + 1 - d)
            .Select(j => j == 0 && d <= 1 ? T.Zero : (derivative(j, d) * factor).Scale(new Rational(1, Combinatorics.Factorial(d))))
                .ToArray())];
        var powers = Array.ConvertAll(taylor, _ => Univariate.Zeros<T>(order + 1));
        var shift = powers[1];
        for (var j = 1; j <= order; j++)
        {
            var sum = taylor[0][j];
            for (var d = 1; d <= j; d++)
            {
                checkpoint?.Invoke(j);
                if (d > 1) powers[d][j] = Univariate.Convolve(shift, powers[d - 1], j, 1, j - d + 1);
                sum = Univariate.Add(sum, Univariate.Convolve(taylor[d], powers[d], j, 0, j - d));
            }

            shift[j] = sum;
        }

        return shift;
    }
}
