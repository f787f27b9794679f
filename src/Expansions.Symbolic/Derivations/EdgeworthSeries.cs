namespace Expansions.Symbolic;

/// <summary>
/// The Edgeworth and Gram–Charlier series in any ring, in O(order³) operations. Cumulants are standardized and indexed by
/// order; entries 3 through order + 2 are read. In a result, entry [j][d] is the coefficient of He_d(x) in term j.
/// Every derivation calls its <c>checkpoint</c> often, with the order it has reached, for progress and cancellation.
/// </summary>
internal static class EdgeworthSeries
{
    /// <summary>f(x) = φ(x)·Σ t_j(x)·n^(−j/2), with t_0 = 1.</summary>
    public static T[][] Density<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var powers = DividedPowers(r => cumulants[r].Scale(new Rational(1, Combinatorics.Factorial(r))), order, checkpoint);
        var terms = new T[order + 1][];
        for (var j = 0; j <= order; j++)
        {
            terms[j] = Univariate.Zeros<T>(3 * j + 1);
            for (var m = 0; m <= j; m++) terms[j][j + 2 * m] = powers[m][j];
        }

        return terms;
    }

    /// <summary>F(x) = Φ(x) + φ(x)·Σ t_j(x)·n^(−j/2), with t_0 empty.</summary>
    public static T[][] Cdf<T>(IReadOnlyList<T> cumulants, int order, Action<int>? checkpoint = null)
        where T : IRing<T> => Array.ConvertAll(Density(cumulants, order, checkpoint), Integrate);

    /// <summary>
    /// <see cref="Cdf"/> for a lattice law, at a point halfway between two of its values. <paramref name="span"/> is the step of the
    /// lattice in standard deviations of one summand. The mass at a value is span/√n times <see cref="Density"/>, uncorrected.
    /// </summary>
    public static T[][] LatticeCdf<T>(IReadOnlyList<T> cumulants, T span, int order, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var density = Density(cumulants, order, checkpoint);
        var sheppard = SheppardFactor(order);
        var terms = Array.ConvertAll(density, term => (T[])term.Clone());
        for (var i = 2; i <= order; i += 2)
        {
            checkpoint?.Invoke(order);
            var factor = Ring.Power(span, i).Scale(sheppard[i]);
            for (var j = i; j <= order; j++)
                for (var d = 0; d < density[j - i].Length; d++)
                    if (!density[j - i][d].IsZero) terms[j][d + i] = Univariate.Add(terms[j][d + i], density[j - i][d] * factor);
        }

        return Array.ConvertAll(terms, Integrate);
    }

    /// <summary>The c_d of f(x) = φ(x)·Σ c_d·He_d(x), for d through <paramref name="degree"/>: Σ c_d·s^d = exp Σ k_r·s^r/r!, r ≥ 3.</summary>
    public static T[] GramCharlier<T>(IReadOnlyList<T> cumulants, int degree, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var moments = CumulantAlgebra.ToMoments(
            [.. Enumerable.Range(0, degree + 1).Select(r => r < 3 ? T.Zero : cumulants[r])], n => checkpoint?.Invoke(n - 2));
        return [.. moments.Select((moment, d) => moment.Scale(new Rational(1, Combinatorics.Factorial(d))))];
    }

    /// <summary>
    /// (y/2)/sinh(y/2). Sheppard's adjustment, which takes B_r·h^r/r from cumulant r, multiplies the generating function by this at y = h·s.
    /// </summary>
    public static Series<Rational> SheppardFactor(int order) =>
        Series.From(order, i => i % 2 == 1 ? default : new Rational(1, Combinatorics.Factorial(i + 1) << i)).Pow(-1);

    /// <summary>Entry [m][j] is the coefficient of ε^j in A^m/m!, where A = Σ a(r)·ε^(r−2) over r ≥ 3.</summary>
    public static T[][] DividedPowers<T>(Func<int, T> a, int order, Action<int>? checkpoint)
        where T : IRing<T>
    {
        T[] first = [.. Enumerable.Range(0, order + 1).Select(j => j == 0 ? T.Zero : a(j + 2))];
        var powers = new T[order + 1][];
        powers[0] = [T.One, .. Univariate.Zeros<T>(order)];
        for (var m = 1; m <= order; m++)
        {
            checkpoint?.Invoke(m);
            var share = new Rational(1, m);
            powers[m] =
                m == 1 ? first : Array.ConvertAll(Univariate.Product(powers[m - 1], first, order + 1), c => Univariate.Scale(c, share));
        }

        return powers;
    }

    /// <summary>∫ φ·He_d = −φ·He_(d−1).</summary>
    private static T[] Integrate<T>(T[] density)
        where T : IRing<T> => Array.ConvertAll(density[1..], c => c.IsZero ? c : -c);
}
