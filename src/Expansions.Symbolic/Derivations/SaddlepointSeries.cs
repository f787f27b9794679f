namespace Expansions.Symbolic;

/// <summary>
/// The large-deviation series in any ring, in O(order³) operations. Cumulants are indexed by order. The two saddlepoint series
/// read the standardized cumulants of the tilted summand, 3 through 2·order + 2.
/// </summary>
internal static class SaddlepointSeries
{
    /// <summary>density = leading density·Σ t_j·n^(−j), with t_0 = 1: the Edgeworth density of the tilted law at its mean.</summary>
    public static T[] Density<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var powers = TiltedPowers(cumulants, order, checkpoint);
        return [.. Enumerable.Range(0, order + 1).Select(j => GaussianMean(powers, 2 * j, 0))];
    }

    /// <summary>tail = 1 − Φ(w√n) + φ(w√n)·Σ t_j·n^(−j−1/2), from t_0 = 1/z − 1/w. Its parts cancel as z nears 0.</summary>
    public static T[] LugannaniRice<T>(IReadOnlyList<T> cumulants, T z, T w, int order)
        where T : IField<T>
    {
        T overZ = T.One / z, overW = T.One / w;
        return [.. LugannaniRice(cumulants, order).Select((term, j) =>
            Univariate.Evaluate(term, overZ) - Ring.Power(overW, 2 * j + 1).Scale(Hermite.AtZero(2 * j)))];
    }

    /// <summary>
    /// Entry [j][d] is the coefficient of z^(−d) in t_j, whose only other part is −He_2j(0)/w^(2j+1). It comes from
    /// 1/(z + s) = Σ (−s)^l/z^(l+1) under the inversion integral.
    /// </summary>
    public static T[][] LugannaniRice<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var powers = TiltedPowers(cumulants, order, checkpoint);
        var terms = new T[order + 1][];
        for (var j = 0; j <= order; j++)
        {
            checkpoint?.Invoke(order);
            terms[j] = Univariate.Zeros<T>(2 * j + 2);
            for (var l = 0; l <= 2 * j; l++) terms[j][l + 1] = Univariate.Scale(GaussianMean(powers, 2 * j - l, l), l % 2 == 0 ? 1 : -1);
        }

        return terms;
    }

    /// <summary>
    /// (1 − F(x))/(1 − Φ(x)) ≈ exp Σ t_j·x^(j+2)·n^(−j/2), with t_0 = 0, from standardized cumulants 3 through order + 2. By Lagrange
    /// inversion of K′(s) = x, t_j = Σ (−1)^(m−1)·(j+m)!/(j+2)!·[ε^j] A^m/m!, with A = Σ k_r·ε^(r−2)/(r−1)!.
    /// </summary>
    public static T[] CramerPetrov<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var powers =
            EdgeworthSeries.DividedPowers(r => cumulants[r].Scale(new Rational(1, Combinatorics.Factorial(r - 1))), order, checkpoint);
        var terms = Univariate.Zeros<T>(order + 1);
        for (var j = 1; j <= order; j++)
        {
            var factor = new Rational(1, j + 2);
            for (var m = 1; m <= j; m++, factor *= -(j + m)) terms[j] = Univariate.Add(terms[j], Univariate.Scale(powers[m][j], factor));
        }

        return terms;
    }

    /// <summary>
    /// <see cref="CramerPetrov"/> for any variance Γ_2 = cumulants[2], with x in the variable's own units from its mean:
    /// (1 − F(x))/(1 − Φ(x/√Γ_2)) ≈ exp Σ t_j·x^(j+2). Kasparavičiūtė and Deltuvienė's λ_k is t_(k−2).
    /// </summary>
    public static T[] CramerPetrovWithVariance<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IField<T>
    {
        var precision = T.One / cumulants[2];
        var terms = CramerPetrov<T>([.. cumulants.Select((c, r) => r < 3 ? c : c * precision)], order, checkpoint);
        return [.. terms.Select((term, j) => term * Ring.Power(precision, j + 1))];
    }

    private static T[][] TiltedPowers<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint)
        where T : IRing<T> => EdgeworthSeries.DividedPowers(
            r => cumulants[r].Scale(new Rational(1, Combinatorics.Factorial(r))), 2 * order, m => checkpoint?.Invoke((m + 1) / 2));

    /// <summary>The mean of s^extra times the Edgeworth term of this weight, where s^d has the mean He_d(0).</summary>
    private static T GaussianMean<T>(T[][] powers, int weight, int extra)
        where T : IRing<T>
    {
        var sum = T.Zero;
        var moment = Hermite.AtZero(weight + extra);
        for (var m = 0; m <= weight; moment *= -(weight + extra + 2 * m + 1), m++)
            sum = Univariate.Add(sum, Univariate.Scale(powers[m][weight], moment));
        return sum;
    }
}
