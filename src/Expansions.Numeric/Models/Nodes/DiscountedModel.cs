using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>∫ exp(−δt) dZ(t) up to a horizon, where Z(1) is the compound sum and Z has independent, stationary increments.</summary>
internal sealed class DiscountedModel : RandomSumModel
{
    public DiscountedModel(Model count, Model summand, Formula delta, Formula? horizon)
        : base(count, summand, SymbolsOf(delta, horizon))
    {
        (Delta, Horizon) = (delta, horizon);
        Counts.Require("discounted", count, realSizes: false);
        if (!Counts.IsDivisible(count))
        {
            throw Parameters.Fault("count", $"the count of discounted, {Parameters.Brief(count)}, is not infinitely divisible into counts, " +
                "so it cannot be spread over time; use poisson, negbinomial, geometric, or a sum or compound of them");
        }

        if (horizon is null) Parameters.Require("a discounted sum with no horizon", "delta", delta, ParameterDomain.Positive);
        else Parameters.Require("discounted", "horizon", horizon, ParameterDomain.Positive);
    }

    /// <summary>The force of interest. With a horizon it may be zero, or negative for inflation.</summary>
    public Formula Delta { get; }

    public Formula? Horizon { get; }

    internal override bool IsInfinitelyDivisible => true;

    private protected override bool IsAverage => true;

    public override string ToString() =>
        $"discounted({Count}, {Summand}, delta={Parameters.Text(Delta)}{(Horizon is null ? "" : ", horizon=" + Parameters.Text(Horizon))})";

    /// <summary>Γ_k = Γ_k(Z(1))·(1 − e^(−kδT))/(kδ).</summary>
    internal override T[] Derive<T>(int order, Func<Formula, T> value)
    {
        var cumulants = CompoundCumulants(Summand.Derive(order, value), value);
        for (var k = 1; k <= order; k++)
        {
            var rate = value(Delta).Scale(k);
            cumulants[k] *= Horizon is null ? T.One / rate : Delta.IsZero ? value(Horizon) : (T.One - T.Exp(-rate * value(Horizon))) / rate;
        }

        return cumulants;
    }

    private protected override Model Rebuild(IReadOnlyDictionary<string, Formula> values) =>
        new DiscountedModel(Count.Substitute(values), Summand.Substitute(values), Delta.Substitute(values), Horizon?.Substitute(values));

    private protected override Distribution Build() => Combine.Discounted(
        Count.Distribution, Summand.Distribution, Parameters.Number(Delta), Horizon is null ? null : Parameters.Number(Horizon));

    private protected override IEnumerable<Condition> OwnConditions(int order) =>
        Parameters.Within(Horizon ?? Delta, ParameterDomain.Positive);
}
