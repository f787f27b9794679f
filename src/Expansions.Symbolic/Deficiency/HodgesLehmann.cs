namespace Expansions.Symbolic;

/// <summary>Solves π̄(m) = π(n) for m, where the two criteria of quality are series in t = 1/n with rational powers.</summary>
internal static class HodgesLehmann
{
    /// <summary>What is left of a criterion once its limit is taken off. One that grows without bound is left whole.</summary>
    public static PuiseuxSeries<T> Varying<T>(PuiseuxSeries<T> criterion)
        where T : IElementary<T> => criterion - PuiseuxSeries<T>.Constant(Limit(criterion));

    /// <summary>The limit of a criterion; zero for one that grows without bound.</summary>
    public static T Limit<T>(PuiseuxSeries<T> criterion)
        where T : IElementary<T> => criterion.Valuation.IsZero && criterion.Terms.Count > 0 ? criterion[0] : T.Zero;

    /// <summary>
    /// m as a series in t, as far as the criteria determine it and short of the power <paramref name="cut"/>. Write the criteria as
    /// a·n^(−r)·A(1/n) and ā·m^(−r̄)·Ā(1/m), where A and Ā start at 1. The equation is m·Ā(1/m)^(−1/r̄) = s, with
    /// s = (ā·n^r/(a·A))^(1/r̄), and Lagrange's inversion gives m = Σ c_p·s^(1−p), with (1 − p)·c_p = [t^p] Ā^((1−p)/r̄).
    /// </summary>
    /// <param name="reference">The varying part of π, with at least one term.</param>
    /// <param name="candidate">That of π̄. Its leading power and coefficient have the signs of the reference's.</param>
    /// <param name="cut">The first power that is not wanted.</param>
    /// <param name="checkpoint">Sees each large intermediate result, and may end the work.</param>
    public static PuiseuxSeries<T> MatchingSize<T>(
        PuiseuxSeries<T> reference, PuiseuxSeries<T> candidate, Rational cut, Action<PuiseuxSeries<T>> checkpoint)
        where T : IElementary<T>
    {
        var (rate, growth) = (candidate.Valuation, reference.Valuation / candidate.Valuation);
        var ratio = PuiseuxSeries<T>.Constant(candidate.Terms[0].Coefficient / reference.Terms[0].Coefficient);
        PuiseuxSeries<T> unit = Unit(reference).Truncate(cut + growth), candidateUnit = Unit(candidate).Truncate(cut / growth + 1);
        cut = new[] { cut, unit.Precision - growth, (candidateUnit.Precision - 1) * growth }.Min();

        List<PuiseuxSeries<T>> parts = [PuiseuxSeries<T>.Unknown(cut)];
        var powers = new SortedSet<Rational> { Rational.Zero };
        while (powers.Count > 0 && (powers.Min - 1) * growth < cut)
        {
            // The powers p are the sums of those in Ā.
            var power = powers.Min;
            powers.UnionWith(candidateUnit.Terms.Select(term => power + term.Power));
            powers.Remove(power);

            var exponent = (1 - power) / rate;
            var head = candidateUnit.Truncate(powers.Count > 0 ? powers.Min : candidateUnit.Precision);
            var raised = exponent.IsZero ? PuiseuxSeries<T>.Log(head).Scale(1 / rate) : head.Pow(exponent).Scale(1 / (1 - power));
            checkpoint(raised);
            if (raised[power].IsZero) continue;
            var lead = (power - 1) * growth;
            parts.Add(unit.Truncate(cut - lead).Pow(-exponent).Times(raised[power] * ratio.Pow(exponent)[0]).Shift(lead));
            checkpoint(parts[^1]);
        }

        return PuiseuxSeries<T>.Sum(parts);
    }

    private static PuiseuxSeries<T> Unit<T>(PuiseuxSeries<T> series)
        where T : IElementary<T> => series.Shift(-series.Valuation).Times(T.One / series.Terms[0].Coefficient);
}
