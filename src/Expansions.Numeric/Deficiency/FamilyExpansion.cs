using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>
/// The law of a family for large sizes: its mean, its standard deviation, and the distribution function of the standardized
/// variable, F(x) = Φ(x) − φ(x)·Σ b_k·He_(k−1)(x) over k ≥ 3. Each b_k is a series in t = 1/n.
/// </summary>
/// <param name="Algebra">The derivation that this belongs to.</param>
/// <param name="Mean">The mean.</param>
/// <param name="Deviation">The standard deviation.</param>
/// <param name="Weights">The b_k, from b₀ = 1 and b₁ = b₂ = 0.</param>
/// <param name="Precision">The power from which F is not known.</param>
internal sealed record FamilyExpansion<T>(
    SeriesAlgebra<T> Algebra, PuiseuxSeries<T> Mean, PuiseuxSeries<T> Deviation, PuiseuxSeries<T>[] Weights, Rational Precision)
    where T : IElementary<T>
{
    /// <summary>P(lower ≤ Z &lt; upper) for the standardized variable Z. A null end is infinite.</summary>
    public PuiseuxSeries<T> Probability(PuiseuxSeries<T>? lower, PuiseuxSeries<T>? upper)
    {
        // The ends are subtracted first, so that a narrow interval keeps its relative precision.
        PuiseuxSeries<T>[] differences = [.. Basis(upper, T.One).Zip(Basis(lower, T.Zero), (above, below) => above - below)];
        var width = lower is null || upper is null ? 0 : (upper - lower).Valuation;
        var probability = PuiseuxSeries<T>.Sum([.. Weights.Zip(differences, (b, difference) => b.Times(difference, Precision + width))]);
        Algebra.Spend(probability);
        return probability;
    }

    /// <summary>The x with F(x) = Φ(u), by Newton's method on Taylor's series of F about u. Each step doubles the known powers.</summary>
    public PuiseuxSeries<T> Quantile(T u)
    {
        var gap = Weights.Skip(1).Select(b => b.Valuation).Append(Precision).Min();
        var count = (int)(Precision / gap).Floor() + 2;
        var hermite = Hermite.Values(u, Weights.Length + count);

        // Coefficient i is F⁽ⁱ⁾(u)/(i!·φ(u)), with Φ(u) taken off the first. It will be multiplied by a series of the order of t^(i·gap).
        var taylor = new PuiseuxSeries<T>[count];
        for (var i = 0; i < count; i++)
        {
            var cut = i <= 1 ? Precision : Precision - gap * i;
            List<PuiseuxSeries<T>> parts = [PuiseuxSeries<T>.Unknown(cut)];
            for (var k = i == 0 ? 1 : 0; k < Weights.Length; k++) parts.Add(Weights[k].Truncate(cut).Times(hermite[k + i - 1]));
            taylor[i] = PuiseuxSeries<T>.Sum(parts).Scale(new Rational(i % 2 == 0 ? -1 : 1, Combinatorics.Factorial(i)));
            Algebra.Spend(taylor[i]);
        }

        var shift = PuiseuxSeries<T>.Unknown(gap);
        for (var known = gap; known < Precision; known *= 2)
        {
            var cut = 2 * known < Precision ? 2 * known : Precision;
            shift = Exactly(shift.Terms);
            PuiseuxSeries<T> value = PuiseuxSeries<T>.Zero, slope = value;
            for (var i = count - 1; i >= 0; i--)
            {
                slope = slope.Times(shift, cut - known) + value.Truncate(cut - known);
                value = value.Times(shift, cut - gap * i) + taylor[i];
                Algebra.Spend(value);
            }

            // Below the known power the residual is zero, whatever rounding has left there.
            var residual = Exactly(value.Terms.Where(term => term.Power >= known)).Truncate(cut);
            shift -= residual / slope;
        }

        return PuiseuxSeries<T>.Constant(u) + shift;
    }

    private static PuiseuxSeries<T> Exactly(IEnumerable<(Rational Power, T Coefficient)> terms) =>
        PuiseuxSeries<T>.Sum([.. terms.Select(term => PuiseuxSeries<T>.Term(term.Coefficient, term.Power))]);

    /// <summary>Φ(x), then −φ(x)·He_(k−1)(x) for each k from 1.</summary>
    private IEnumerable<PuiseuxSeries<T>> Basis(PuiseuxSeries<T>? x, T atInfinity)
    {
        if (x is null) return Weights.Select((_, k) => PuiseuxSeries<T>.Constant(k == 0 ? atInfinity : T.Zero));
        var density = -PuiseuxSeries<T>.NormalPdf(x);
        return Hermite.Values(x, Weights.Length).Select(polynomial => polynomial * density).Prepend(PuiseuxSeries<T>.NormalCdf(x));
    }
}
