using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>
/// Expands the law of a family: from its cumulants as series in t = 1/n, or for a scaled sum from the moments of its count.
/// </summary>
internal sealed class FamilyExpander<T>(SeriesAlgebra<T> algebra)
    where T : IElementary<T>
{
    private const string Centre = "centre the summand, as in scaledsum(N, exponential(1) - 1), or ask for the exact value at a size";

    private static readonly Rational Half = new(1, 2);

    /// <summary>The expansion short of a power, or as far as the family's known cumulants go.</summary>
    public FamilyExpansion<T> Expand(Family family, Rational precision)
    {
        if (family.Model.Ceiling is { Order: < 2 } && family.ScaledSum is null) throw NoSeries.Refusal(Shortage(family.Model, 2));
        return family.ScaledSum is { } sum
            ? OfScaledSum(sum.Summand, sum.Shift, CountMoments<T>.Of(family, algebra, precision), precision)
            : OfCumulants(family.Model, precision);
    }

    /// <summary>
    /// Given N, the law is the Edgeworth series of a plain sum in N^(−1/2). So the mixture over N is that series with E N^(−j/2)
    /// in place of each n^(−j/2).
    /// </summary>
    private FamilyExpansion<T> OfScaledSum(Model summand, Formula shift, Func<int, PuiseuxSeries<T>> inverseMoment, Rational precision)
    {
        List<PuiseuxSeries<T>> moments = [PuiseuxSeries<T>.One];
        while (moments[^1].Terms.Count > 0 && moments.Count < summand.KnownOrder)
        {
            if (moments.Count > Model.HighestCumulant / 2) throw TooSlow(summand);
            moments.Add(inverseMoment(moments.Count).Truncate(precision));
            if (moments[^1].Valuation.Sign <= 0)
                throw NoSeries.Refusal("the count does not grow with n, so E N^(-1/2) does not tend to 0; give one that does");
        }

        var shortage = algebra.Shortage;
        if (moments[^1].Terms.Count > 0) shortage = Shortage(summand, summand.KnownOrder + 1);
        precision = moments.Select(moment => moment.Precision).Append(moments[^1].Valuation).Min();
        var plain = Expand(new Family(Model.Sum(Formula.Symbol(Family.Size), summand)), Half * (moments.Count - 1));
        algebra.Shortage = shortage;
        PuiseuxSeries<T>[] weights = [.. plain.Weights.Select(b => PuiseuxSeries<T>.Sum([
            PuiseuxSeries<T>.Unknown(precision),
            .. b.Terms.Select(term => moments[(int)(2 * term.Power).Numerator].Times(term.Coefficient))]))];
        var deviation = PuiseuxSeries<T>.Constant(plain.Deviation.Terms[0].Coefficient);
        return new(algebra, algebra.Expand(shift, precision), deviation, weights, precision);
    }

    /// <summary>
    /// The standardized cumulant of order r is of the order of t^((r−2)·rate). The rate is 1/2 for a sum of n terms, and is lowered
    /// where the cumulants show it to be less.
    /// </summary>
    private FamilyExpansion<T> OfCumulants(Model model, Rational precision)
    {
        for (var rate = Half; ;)
        {
            var needed = (int)Math.Min(1000, Math.Ceiling((precision / rate).ToDouble())) + 1;
            if (needed > Model.HighestCumulant / 2) throw TooSlow(model);
            var order = Math.Min(Math.Max(needed, 4), model.KnownOrder);
            var cumulants = algebra.Through(
                model,
                precision,
                t => Standardize(model, Cumulants(model, order, t)),
                c => c.Skip(3).Select(series => series.Precision).Append(c[1].Precision - c[2].Valuation)
                    .Append(c[2].Precision - c[2].Valuation).Min());
            var seen = cumulants.Select((c, r) => r > 2 && c.Terms.Count > 0 ? c.Valuation / (r - 2) : rate).Min();
            if (seen.Sign <= 0) throw NotNormal(model);
            if (seen < rate && order < model.KnownOrder && seen * (order - 1) < precision)
            {
                rate = seen;
                continue;
            }

            if (seen * (order - 1) < precision)
                (precision, algebra.Shortage) = (seen * (order - 1), Shortage(model, order + 1));
            return new(algebra, cumulants[1], cumulants[2], Weights(cumulants, precision, seen), precision);
        }
    }

    /// <summary>Σ b_k·s^k = exp(Σ k_r·s^r/r!) over r ≥ 3. So k·b_k = Σ k_r·b_(k−r)/(r−1)!, and b_k = O(t^(k·rate/3)).</summary>
    private PuiseuxSeries<T>[] Weights(PuiseuxSeries<T>[] cumulants, Rational precision, Rational rate)
    {
        var weights = new PuiseuxSeries<T>[3 * (int)(precision / rate).Floor() + 1];
        weights[0] = PuiseuxSeries<T>.One;
        for (var k = 1; k < weights.Length; k++)
        {
            List<PuiseuxSeries<T>> parts = [PuiseuxSeries<T>.Unknown(precision)];
            for (var r = 3; r <= Math.Min(k, cumulants.Length - 1); r++)
                parts.Add(cumulants[r].Times(weights[k - r], precision).Scale(new Rational(1, k * Combinatorics.Factorial(r - 1))));
            algebra.Spend(weights[k] = PuiseuxSeries<T>.Sum(parts));
        }

        return weights;
    }

    /// <summary>The mean, the standard deviation, and from order 3 the standardized cumulants.</summary>
    private PuiseuxSeries<T>[] Standardize(Model model, PuiseuxSeries<T>[] cumulants)
    {
        if (cumulants[2].IsZero || (cumulants[2].Terms.Count == 0 && cumulants[2].Precision > 20))
            throw new InputException($"{Parameters.Brief(model)} has no variance, so it cannot be standardized; give it a random summand");
        return [.. cumulants.Select((c, r) =>
        {
            var scaled = r < 2 ? c : r == 2 ? PuiseuxSeries<T>.Sqrt(c) : c * cumulants[2].Pow(-Half * r);
            algebra.Spend(scaled);
            return scaled;
        })];
    }

    private PuiseuxSeries<T>[] Cumulants(Model model, int order, PuiseuxSeries<T> t) => model switch
    {
        _ when !model.Symbols.Contains(Family.Size) => [.. model.Cumulants(order, algebra.Constant).Select(PuiseuxSeries<T>.Constant)],
        AffineModel affine =>
            CumulantAlgebra.OfAffine(Cumulants(affine.Inner, order, t), algebra.At(affine.Factor, t), algebra.At(affine.Shift, t)),
        IndependentSumModel => model.Parts.Select(part => Cumulants(part, order, t)).Aggregate(CumulantAlgebra.OfSum),
        WeightedModel { Weights: { Period: > 1, Degree: null } } weighted => WithRepeatingWeights(weighted, order, t),
        _ => ClosedForm(model, order, t),
    };

    private PuiseuxSeries<T>[] ClosedForm(Model model, int order, PuiseuxSeries<T> t)
    {
        try
        {
            return model.Cumulants(order, parameter => algebra.At(parameter, t));
        }
        catch (InputException refusal) when (!NoSeries.Explains(refusal) && model.Descendants().Any(node => !node.HasExactCumulants))
        {
            throw NoSeries.Refusal(
                $"the cumulants of {Parameters.Brief(model)} have no closed form in n, so it has no series; " +
                (model is ScaledSumModel ? Centre : "ask for the exact value at a size"),
                refusal);
        }
    }

    /// <summary>
    /// With a period p, the generating function given N is N·K̄(s) + D_(N mod p)(s), where K̄ is its mean over a period. A broad count
    /// makes N mod p uniform and independent of the rest, but for terms that vanish faster than any power. So the sum is a compound
    /// sum with K̄, plus an even mixture of the D_j.
    /// </summary>
    private PuiseuxSeries<T>[] WithRepeatingWeights(WeightedModel model, int order, PuiseuxSeries<T> t)
    {
        var count = Cumulants(model.Count, order, t);
        if ((model.Count is AffineModel { Factor.AsRational.IsOne: true } shifted ? shifted.Inner : model.Count) is not NamedModel
            || count[2].Valuation.Sign >= 0)
        {
            throw NoSeries.Refusal(
                $"the cumulants of {Parameters.Brief(model)} swing with the place of the last term in the list of weights, so it has no series; " +
                "use a Poisson, binomial or negative binomial count, or sum whole periods, as in sum(n/2, X + 2*X)",
                new InputException("the count is not spread over the list"));
        }

        var (summand, period) = (Cumulants(model.Summand, order, t), model.Weights.Period);
        PuiseuxSeries<T>[] Block(long after, long through) =>
            [.. summand.Zip(model.Weights.PowerSums(after, through, order, weight => algebra.At(weight, t)), (cumulant, sum) => cumulant * sum)];
        PuiseuxSeries<T>[] mean = [.. Block(0, period).Select(cumulant => cumulant.Scale(new Rational(1, period)))];
        var excess = Mixing.Constant(PuiseuxSeries<T>.Zero, order);
        var cases = new List<(PuiseuxSeries<T>, PuiseuxSeries<T>[])>();
        for (var j = 0; j < period; j++)
        {
            cases.Add((PuiseuxSeries<T>.From(new Rational(1, period)), excess));
            excess = CumulantAlgebra.OfSum(excess, [.. Block(j, j + 1).Zip(mean, (own, average) => own - average)]);
        }

        return CumulantAlgebra.OfSum(CumulantAlgebra.OfCompound(count, mean), Mixing.Cumulants(cases));
    }

    /// <summary>Why a cumulant is missing. A family has no choice of method; its exact value is asked for with a size.</summary>
    private static string Shortage(Model model, int order) => model.Ceiling!.Refusal(order).Message
        .Replace("use the method exact", "take the exact value at a size (--size)", StringComparison.Ordinal);

    private static InputException NotNormal(Model model) => NoSeries.Refusal(
        $"{Parameters.Brief(model)} does not tend to the normal law as n grows, so it has no series; " +
        (model.Descendants().Any(node => node is ScaledSumModel)
            ? Centre
            : "let the number of terms grow with n and its relative spread fall, or ask for the exact value at a size"));

    private static InputException TooSlow(Model model) => NoSeries.Refusal(
        $"the series of {Parameters.Brief(model)} needs more than {Model.HighestCumulant / 2} cumulants at this order; ask for a lower order");
}
