using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>E N^(−j/2) as a series in t = 1/n, for a count N that grows with n.</summary>
internal sealed class CountMoments<T>(SeriesAlgebra<T> algebra, Rational precision)
    where T : IElementary<T>
{
    /// <summary>The moment for each j ≥ 1, short of a power or as far as it is known.</summary>
    public static Func<int, PuiseuxSeries<T>> Of(Family family, SeriesAlgebra<T> algebra, Rational precision)
    {
        if (family.GivenMoments is not { } given) return new CountMoments<T>(algebra, precision).Of(family.Count!);
        return j =>
        {
            if (j <= given.Count) return algebra.Expand(given[j - 1], precision);
            algebra.Shortage = $"this needs E N^(-{new Rational(j, 2)}), but the given moments of the count end before it; " +
                "give it, or ask for a lower order";
            return PuiseuxSeries<T>.Unknown(new Rational(j, 2));
        };
    }

    /// <summary>C(−a, k) for k from 0.</summary>
    private static IEnumerable<Rational> Binomials(Rational a)
    {
        var binomial = Rational.One;
        for (var k = 1; ; binomial *= (1 - a - k) / k, k++) yield return binomial;
    }

    private Func<int, PuiseuxSeries<T>> Of(Model count)
    {
        if (Counts.Outcomes(count) is { } outcomes)
        {
            return j => algebra.Through(
                count,
                precision,
                t => PuiseuxSeries<T>.Sum(
                    [.. outcomes.Select(o => algebra.At(o.Probability, t) * Size(o.Value, t).Pow(new Rational(-j, 2)))]),
                series => series.Precision).Truncate(precision);
        }

        if (count is MixtureModel mixture)
        {
            var components = mixture.Components.Select(c => (Share: algebra.Expand(c.Probability, precision), Moment: Of(c.Model))).ToList();
            return j => PuiseuxSeries<T>.Sum([.. components.Select(c => c.Share * c.Moment(j))]).Truncate(precision);
        }

        return MixedPoisson(count) ?? FromCentralMoments(count);
    }

    private PuiseuxSeries<T> Size(Formula size, PuiseuxSeries<T> t) =>
        algebra.At(size, t) is var series && series.Terms is [var lead, ..] && SeriesAlgebra<T>.Sign(lead.Coefficient) < 0
            ? throw new InputException(
                $"the count {Parameters.Brief(size)} is negative for large n; keep the spread of the count below its mean")
            : series;

    /// <summary>E N^(−a) = μ^(−a)·Σ C(−a, k)·E (N/μ − 1)^k, whose term k is about the relative spread to the k.</summary>
    private Func<int, PuiseuxSeries<T>> FromCentralMoments(Model count)
    {
        var (mean, moments) = RelativeMoments(count, Math.Min(4, count.KnownOrder));
        var spread = moments.Select((moment, k) => k < 2 ? precision : moment.Valuation / k).Min();
        if (spread.Sign <= 0 || moments.Length < 3)
        {
            throw NoSeries.Refusal(
                $"the relative spread of the count {Parameters.Brief(count)} is not known to fall as n grows, so its moments give no series " +
                "for E N^(-j/2); give those series yourself, or ask for the exact value at a size");
        }

        var needed = (precision / spread).Floor() + 1;
        if (needed > Model.HighestCumulant / 2)
            throw NoSeries.Refusal($"the series of E N^(-j/2) needs {needed} moments of the count; ask for a lower order");
        var order = Math.Min((int)needed, count.KnownOrder);
        if (order >= moments.Length) (mean, moments) = RelativeMoments(count, order);
        if (order < needed) algebra.Shortage = count.Ceiling!.Refusal(order + 1).Message;
        return j =>
        {
            var exponent = new Rational(j, 2);
            var sum = PuiseuxSeries<T>.Sum([
                PuiseuxSeries<T>.Unknown(spread * moments.Length),
                .. moments.Zip(Binomials(exponent), (moment, binomial) => moment.Scale(binomial))]);
            algebra.Spend(sum);
            return sum.Times(mean.Pow(-exponent), precision);
        };
    }

    /// <summary>μ = E N, and E (N/μ − 1)^k through an order.</summary>
    private (PuiseuxSeries<T> Mean, PuiseuxSeries<T>[] Moments) RelativeMoments(Model count, int order) => algebra.Through(
        count,
        precision,
        t =>
        {
            var cumulants = count.Cumulants(order, parameter => algebra.At(parameter, t));
            var relative = cumulants.Select((c, r) => r < 2 ? PuiseuxSeries<T>.Zero : c * cumulants[1].Pow(-r));
            return (Mean: cumulants[1], Moments: CumulantAlgebra.ToMoments([.. relative.Select(c => c.Truncate(precision + 1))]));
        },
        found => found.Moments.Select(moment => moment.Precision).Append(found.Mean.Precision - found.Mean.Valuation).Min());

    /// <summary>
    /// A shifted negative binomial count of fixed size r, whose relative spread does not fall. It is Poisson with a mean Λ that is
    /// gamma(r) with the scale θ = (1 − p)/p. So each Λ^(−b) in the Poisson series becomes θ^(−b)·Γ(r − b)/Γ(r), while b &lt; r.
    /// From θ^(−r) on, small counts matter and there is no series in powers. Null for any other count.
    /// </summary>
    private Func<int, PuiseuxSeries<T>>? MixedPoisson(Model count)
    {
        if (count is not AffineModel { Inner: NamedModel { Law: NegativeBinomialLaw or GeometricLaw } inner } shifted) return null;
        var (size, prob) = (inner.Law is GeometricLaw ? Formula.One : inner.Arguments[0], inner.Arguments[^1]);
        if (new[] { size, shifted.Factor, shifted.Shift }.Any(fixedPart => fixedPart.Symbols.Contains(Family.Size))) return null;
        var inverseScale = algebra.Expand(prob / (1 - prob), precision + 8);
        if (inverseScale.Terms.Count == 0 || inverseScale.Valuation.Sign <= 0) return null;

        var highest = precision / inverseScale.Valuation;
        if (Parameters.Known(size) is not { } known)
        {
            algebra.Warnings.Add(
                $"the series holds only for terms larger than n^(-({size * inverseScale.Valuation})), as small counts matter from there on");
        }
        else if (known < highest)
        {
            highest = known;
            algebra.Shortage = $"with the count {Parameters.Brief(count)}, E N^(-j/2) has a series in powers only short of " +
                $"n^(-{known * inverseScale.Valuation}); ask for a lower order, or for the exact value at a size";
        }

        var poisson = new CountMoments<T>(algebra, highest)
            .FromCentralMoments(shifted.Factor * Law.Poisson(Formula.Symbol(Family.Size)) + shifted.Shift);
        T GammaRatio(Rational b)
        {
            var start = size - (b - b.Floor());
            return algebra.Constant(Formula.Rising(start, -(int)b.Floor()) * Formula.Gamma(start) / Formula.Gamma(size));
        }

        return j => PuiseuxSeries<T>.Sum([
            PuiseuxSeries<T>.Unknown(highest * inverseScale.Valuation),
            .. poisson(j).Terms.Select(term => inverseScale.Pow(term.Power).Times(term.Coefficient * GammaRatio(term.Power)))]);
    }
}
