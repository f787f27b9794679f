namespace Expansions.Symbolic;

/// <summary>
/// The calculus of cumulants in any ring. Lists are indexed by order: entry 0 is the zeroth moment (1) or cumulant (0).
/// </summary>
internal static class CumulantAlgebra
{
    /// <summary>m_n = Σ C(n−1, j−1)·κ_j·m_(n−j).</summary>
    public static T[] ToMoments<T>(IReadOnlyList<T> cumulants, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var moments = new T[cumulants.Count];
        moments[0] = T.One;
        for (var n = 1; n < moments.Length; n++) moments[n] = cumulants[n] + LowerTerms(cumulants, moments, n, checkpoint);
        return moments;
    }

    /// <summary>The recurrence of <see cref="ToMoments"/>, solved for κ_n.</summary>
    public static T[] FromMoments<T>(IReadOnlyList<T> moments, Action<int>? checkpoint = null)
        where T : IRing<T>
    {
        var cumulants = new T[moments.Count];
        cumulants[0] = T.Zero;
        for (var n = 1; n < cumulants.Length; n++) cumulants[n] = moments[n] - LowerTerms(cumulants, moments, n, checkpoint);
        return cumulants;
    }

    /// <summary>Cumulants of independent summands add.</summary>
    public static T[] OfSum<T>(IReadOnlyList<T> left, IReadOnlyList<T> right)
        where T : IRing<T> => [.. left.Zip(right, (a, b) => a + b)];

    /// <summary>The cumulants of factor·X + shift.</summary>
    public static T[] OfAffine<T>(IReadOnlyList<T> cumulants, T factor, T shift)
        where T : IRing<T> => [.. cumulants.Select((c, r) => r == 1 ? c * factor + shift : c * Ring.Power(factor, r))];

    /// <summary>A random sum has the generating function K_N(K_X(s)), whatever the law of the count N.</summary>
    public static T[] OfCompound<T>(IReadOnlyList<T> count, IReadOnlyList<T> summand)
        where T : IRing<T> => FromGeneratingFunction(GeneratingFunction(count).Compose(GeneratingFunction(summand)));

    /// <summary>Σ c_r·s^r/r!, for moments or cumulants alike.</summary>
    public static Series<T> GeneratingFunction<T>(IReadOnlyList<T> values)
        where T : IRing<T> => new(values.Select((c, r) => c.Scale(new Rational(1, Combinatorics.Factorial(r)))));

    /// <summary>The derivatives of a series at 0.</summary>
    public static T[] FromGeneratingFunction<T>(Series<T> series)
        where T : IRing<T> => [.. Enumerable.Range(0, series.Order + 1).Select(r => series[r].Scale(Combinatorics.Factorial(r)))];

    private static T LowerTerms<T>(IReadOnlyList<T> cumulants, IReadOnlyList<T> moments, int n, Action<int>? checkpoint)
        where T : IRing<T>
    {
        checkpoint?.Invoke(n);
        var sum = T.Zero;
        System.Numerics.BigInteger binomial = 1;
        for (var j = 1; j < n; binomial = binomial * (n - j) / j, j++)
            if (!cumulants[j].IsZero && !moments[n - j].IsZero) sum += (cumulants[j] * moments[n - j]).Scale(binomial);
        return sum;
    }
}
