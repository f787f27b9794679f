namespace Expansions.Symbolic;

/// <summary>
/// The quantile, shortfall and normalizing series in any ring, in about order⁵/240 multiplications. Cumulants are as for
/// <see cref="EdgeworthSeries"/>. In a result, entry [j][d] is the coefficient of the variable to the power d in term j.
/// </summary>
/// <remarks>
/// A density with generating function K obeys Stein's identity x·f = K′(−∂)f = Σ c_r·ε^r·(−∂)^(r+1) f, with c_r = k_(r+2)/(r+1)! and
/// ε = n^(−1/2). Written for the quantile, it fixes each term from the earlier ones. No polynomial on the way has a degree above
/// order + 2, whereas inverting the Edgeworth series cancels degree 3·order down to that, and loses digits in floating point.
/// </remarks>
internal static class CornishFisherSeries
{
    /// <summary>quantile = Σ t_j(u)·n^(−j/2), with t_0 = u.</summary>
    public static T[][] Quantile<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T> => Array.ConvertAll(Shortfall(cumulants, order, checkpoint), term =>
            Raise<Univariate<T>, T>(new(term)).Coefficients(term.Length + 1));

    /// <summary>expected shortfall = φ(u)/(1 − p)·Σ t_j(u)·n^(−j/2), with t_0 = 1.</summary>
    public static T[][] Shortfall<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T> => cumulants is IReadOnlyList<Rational> exact
            ? (T[][])(object)Shortfall<RationalPolynomial, Rational>(exact, order, checkpoint)
            : Shortfall<Univariate<T>, T>(cumulants, order, checkpoint);

    /// <summary>Φ⁻¹(F(x)) = Σ t_j(x)·n^(−j/2), with t_0 = x.</summary>
    public static T[][] Normalizing<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T> => cumulants is IReadOnlyList<Rational> exact
            ? (T[][])(object)Normalizing<RationalPolynomial, Rational>(exact, order, checkpoint)
            : Normalizing<Univariate<T>, T>(cumulants, order, checkpoint);

    /// <summary>
    /// With x(u) the quantile and v = 1/x′, Z_r = (−∂)^r f/φ(u) obeys Z_0 = v and Z_(r+1) = v·(u − D)Z_r. Then the shortfall series is
    /// S = Σ c_r·ε^r·Z_r and x = (u − D)S, so 2·S_j + u·S_j′ − S_j″ is known from lower orders.
    /// </summary>
    private static T[][] Shortfall<TPolynomial, T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint)
        where TPolynomial : IUnivariate<TPolynomial, T>
        where T : IRing<T>
    {
        var weights = SteinWeights<TPolynomial, T>(cumulants, order);
        var raised = Triangle<TPolynomial>(order);
        TPolynomial[] v = new TPolynomial[order + 1], slope = new TPolynomial[order + 1];
        var terms = new T[order + 1][];
        (terms[0], v[0]) = ([T.One], TPolynomial.One);
        raised[0][0] = v[0].TimesVariable();
        for (var j = 1; j <= order; j++)
        {
            var stein = SteinSum<TPolynomial, T>(weights, j, checkpoint, r =>
            {
                var z = Univariate.Add(raised[r - 1][j - r], Univariate.Convolve(v, raised[r - 1], j - r, 1, j - r));
                raised[r][j - r] = Raise<TPolynomial, T>(z);
                return z;
            });
            var lower = Univariate.Convolve(slope, v, j, 1, j - 1);
            terms[j] = Hermite.Solve(2, (stein - lower).Coefficients(j + 1));
            if (j == order) break;
            slope[j] = Raise<TPolynomial, T>(TPolynomial.Of(terms[j])).Derivative();
            v[j] = TPolynomial.Of((-(slope[j] + lower)).Coefficients(j + 1));
            raised[0][j] = Raise<TPolynomial, T>(v[j]);
        }

        return terms;
    }

    /// <summary>
    /// With F = Φ(w) and p = w·w′, Z_r = (−∂)^(r+1) f/φ(w) obeys Z_0 = p·w′ − w″ and Z_(r+1) = p·Z_r − Z_r′. Then x·w′ = Σ c_r·ε^r·Z_r,
    /// so w_j + x·w_j′ − w_j″ is known from lower orders.
    /// </summary>
    private static T[][] Normalizing<TPolynomial, T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint)
        where TPolynomial : IUnivariate<TPolynomial, T>
        where T : IRing<T>
    {
        var weights = SteinWeights<TPolynomial, T>(cumulants, order);
        var z = Triangle<TPolynomial>(order);
        TPolynomial[] w = new TPolynomial[order + 1], slope = new TPolynomial[order + 1], p = new TPolynomial[order + 1];
        var terms = new T[order + 1][];
        terms[0] = [T.Zero, T.One];
        z[0][0] = p[0] = TPolynomial.One.TimesVariable();
        for (var j = 1; j <= order; j++)
        {
            var stein = SteinSum<TPolynomial, T>(weights, j, checkpoint, r =>
                z[r][j - r] = Univariate.Convolve(p, z[r - 1], j - r, 0, j - r) - z[r - 1][j - r].Derivative());
            var lower = Univariate.Convolve(w, slope, j, 1, j - 1);
            terms[j] = Hermite.Solve(1, (-(stein + lower + Univariate.Convolve(p, slope, j, 1, j - 1))).Coefficients(j + 2));
            w[j] = TPolynomial.Of(terms[j]);
            slope[j] = w[j].Derivative();
            p[j] = TPolynomial.Of((lower + w[j] + slope[j].TimesVariable()).Coefficients(j + 2));
            z[0][j] = TPolynomial.Of((slope[j].TimesVariable() - stein).Coefficients(j + 2));
        }

        return terms;
    }

    /// <summary>(u − D)q, which takes He_d to He_(d+1).</summary>
    private static TPolynomial Raise<TPolynomial, T>(TPolynomial q)
        where TPolynomial : IUnivariate<TPolynomial, T> => q.TimesVariable() - q.Derivative();

    /// <summary>c_r, as far as the last that is not zero: no Z_r is needed beyond it.</summary>
    private static TPolynomial[] SteinWeights<TPolynomial, T>(IReadOnlyList<T> cumulants, int order)
        where TPolynomial : IUnivariate<TPolynomial, T>
        where T : IRing<T>
    {
        while (order > 0 && cumulants[order + 2].IsZero) order--;
        return [.. Enumerable.Range(0, order + 1).Select(r =>
            r == 0 ? TPolynomial.One : TPolynomial.Of(cumulants[r + 2].Scale(new Rational(1, Combinatorics.Factorial(r + 1)))))];
    }

    /// <summary>Σ c_r·z(r) over 1 ≤ r ≤ order. The z(r) do not depend on one another.</summary>
    private static TPolynomial SteinSum<TPolynomial, T>(TPolynomial[] weights, int order, Action<int>? checkpoint, Func<int, TPolynomial> z)
        where TPolynomial : IUnivariate<TPolynomial, T> =>
        Ring.Sum(Cores.Map(Math.Min(order, weights.Length - 1), Cores.Pays<TPolynomial>(order), i =>
        {
            checkpoint?.Invoke(order);
            return weights[i + 1] * z(i + 1);
        }));

    private static TPolynomial[][] Triangle<TPolynomial>(int order) =>
        [.. Enumerable.Range(0, order + 1).Select(r => new TPolynomial[order + 1 - r])];
}
