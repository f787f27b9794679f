namespace Expansions.Symbolic;

/// <summary>Solves c̄(m)/√m = c(n)/√n for m, as a series in n^(−1/2), in O(order³) operations of any ring.</summary>
internal static class DeficiencySeries
{
    /// <summary>
    /// m = Σ t_j·n^(1−j/2), given the coefficients of n^(−j/2) in c (the reference) and c̄ (the candidate), which both begin with 1.
    /// With ε = n^(−1/2) and m^(−1/2) = ε·D(ε), the equation Σ c̄_k·ε^k·D^(k+1) = c gives each coefficient of D from the earlier ones.
    /// </summary>
    public static T[] Size<T>(IReadOnlyList<T> reference, IReadOnlyList<T> candidate, int order, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        // powers[k] is D^(k+1), needed through order − k.
        T[][] powers = [.. Enumerable.Range(0, order + 1).Select(k => new T[order + 1 - k])];
        var root = powers[0];
        var size = new T[order + 1];
        size[0] = root[0] = T.One;
        for (var j = 1; j <= order; j++)
        {
            root[j] = reference[j] - Ring.Sum(Cores.Map(j, Cores.Pays<T>(j), previous =>
            {
                checkpoint?.Invoke(j);
                var i = j - previous - 1;
                return candidate[previous + 1] * (powers[previous + 1][i] = Univariate.Convolve(root, powers[previous], i, 0, i));
            }));

            // m/n = D^(−2), by Miller's recurrence.
            size[j] = Ring.Sum(Cores.Map(j, Cores.Pays<T>(j), i => (root[j - i] * size[i]).Scale(new Rational(i - 2 * j, j))));
        }

        return size;
    }

    /// <summary>
    /// <see cref="Size"/> for two plain sums, from their standardized cumulants. Entry [j][d] is the coefficient of u^(d−j) in t_j.
    /// </summary>
    public static T[][] OfSums<T>(IReadOnlyList<T> reference, IReadOnlyList<T> candidate, int order, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        T[][] left = CornishFisherSeries.Quantile(reference, order, checkpoint),
            right = CornishFisherSeries.Quantile(candidate, order, checkpoint);
        return left is Rational[][] a && right is Rational[][] b
            ? (T[][])(object)OfQuantiles<RationalPolynomial, Rational>(a, b, order, checkpoint)
            : OfQuantiles<Univariate<T>, T>(left, right, order, checkpoint);
    }

    /// <summary>Quantile term j, over u and times u^j, is a polynomial; solving in those multiplies t_j by u^j.</summary>
    private static T[][] OfQuantiles<TPolynomial, T>(T[][] reference, T[][] candidate, int order, Action<int>? checkpoint)
        where TPolynomial : IUnivariate<TPolynomial, T>
        where T : IRing<T>
    {
        static TPolynomial[] Cleared(T[][] terms) =>
            [.. terms.Select((term, j) => j == 0 ? TPolynomial.One : TPolynomial.Of([.. Univariate.Zeros<T>(j - 1), .. term]))];
        return [.. Size(Cleared(reference), Cleared(candidate), order, checkpoint)
            .Select((term, j) => term.Coefficients(2 * j + 1))];
    }
}
