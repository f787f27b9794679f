using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>min(X, cap).</summary>
internal sealed class LimitedModel(Model inner, Formula cap)
    : Model([inner ?? throw new ArgumentNullException(nameof(inner))], SymbolsOf(cap))
{
    private const int HighestErlangShape = 50;

    public Model Inner => Parts[0];

    public Formula Cap { get; } = cap ?? throw new ArgumentNullException(nameof(cap));

    public override bool HasExactCumulants => Outcomes is not null || HasLimitedMoments;

    /// <summary>The capped outcomes of a law with few, where each can be compared with the cap.</summary>
    private IReadOnlyList<(Formula Value, Formula Probability)>? Outcomes =>
        Counts.Outcomes(Inner) is { } outcomes && outcomes.All(outcome => Parameters.Known(outcome.Value - Cap) is not null)
            ? [.. outcomes.Select(outcome => Parameters.Known(outcome.Value - Cap)?.Sign > 0 ? (Cap, outcome.Probability) : outcome)]
            : null;

    private bool HasLimitedMoments =>
        Parameters.Known(Cap) is not { Sign: <= 0 } && (Inner is NamedModel { Law: LognormalLaw } || Erlang is not null);

    private (int Shape, Formula Rate)? Erlang => Inner switch
    {
        NamedModel { Law: ExponentialLaw, Arguments: [var rate] } => (1, rate),
        NamedModel { Law: GammaLaw, Arguments: [{ AsRational: { IsInteger: true } shape }, var rate] } when shape <= HighestErlangShape =>
            ((int)shape.Numerator, rate),
        _ => null,
    };

    public override string ToString() => $"limit({Inner}, {Parameters.Text(Cap)})";

    internal override T[] Derive<T>(int order, Func<Formula, T> value)
    {
        if (Outcomes is { } outcomes) return Discrete(outcomes).Derive(order, value);

        // The closed forms cancel when the cap is far below the law, so numbers go to them only for the sake of an exact formula.
        if (HasLimitedMoments && (Symbols.Count > 0 || typeof(T) == typeof(Formula) || IsCapInTheBulk(order)))
            return CumulantAlgebra.FromMoments<T>([T.One, .. Enumerable.Range(1, order).Select(r => LimitedMoment(r, value))]);
        return Symbols.Count == 0
            ? Rounded<T>(CumulantsOfDistribution(order))
            : throw NoClosedForm("an exponential or lognormal law, a gamma law of whole shape, and a discrete law whose values and cap are numbers");
    }

    /// <summary>The cap removes a heavy upper tail, but not a lower one.</summary>
    private protected override MomentCeiling? FindCeiling() => Inner.Descendants().Any(node => node is CumulantModel)
        ? new(0, $"limit needs the whole law of {Parameters.Brief(Inner)}, not only cumulants", "name the law")
        : Inner.Ceiling is null || Inner is NamedModel || (Inner.HasDistribution && Inner.Distribution.Domain.Lower < 0)
            ? null
            : Inner.Ceiling;

    private protected override Model Rebuild(IReadOnlyDictionary<string, Formula> values) =>
        new LimitedModel(Inner.Substitute(values), Cap.Substitute(values));

    private protected override Distribution Build() => LimitedDistribution.Of(Inner.Distribution, Parameters.Number(Cap));

    private protected override IEnumerable<Condition> OwnConditions(int order) =>
        HasLimitedMoments ? Parameters.Within(Cap, ParameterDomain.Positive) : [];

    /// <summary>The derivatives of the generating function at 0, in double precision.</summary>
    private BigFloat[] CumulantsOfDistribution(int order) => [BigFloat.Zero, .. Distribution.TiltedCumulants(0, order).Skip(1).Select(
        cumulant => double.IsFinite(cumulant) ? (BigFloat)cumulant : throw new InputException(
            $"the cumulants of {Parameters.Brief(this)} overflow by order {order}; ask for a lower order, or change the units"))];

    /// <summary>Whether the cancellation, about (scale/cap)^order times a factorial, leaves 30 of the 115 digits.</summary>
    private bool IsCapInTheBulk(int order)
    {
        var arguments = ((NamedModel)Inner).Arguments;
        if (Erlang is not var (shape, rate))
        {
            var (mu, sigma) = (arguments[0].ToDouble(), arguments[1].ToDouble());
            return Math.Abs(Math.Log(Cap.ToDouble()) - mu) < 15 * sigma && order * Math.Log10(1 + 1 / sigma) < 30;
        }

        return (shape + order) * Math.Log10(1 + (shape + order) / (rate * Cap).ToDouble()) < 85;
    }

    /// <summary>E min(X, c)^r = E X^r·P(X_r ≤ c) + c^r·P(X &gt; c), where X_r has the density of X weighted by x^r.</summary>
    private T LimitedMoment<T>(int r, Func<Formula, T> value)
        where T : IElementary<T>
    {
        var cap = value(Cap);
        if (Erlang is var (shape, rate))
        {
            var x = value(rate) * cap;
            T Tail(int k) =>
                T.Exp(-x) * Ring.Sum(Enumerable.Range(0, k).Select(j => Ring.Power(x, j).Scale(new(1, Combinatorics.Factorial(j)))));
            var moment = T.From(new(Combinatorics.Factorial(shape + r - 1), Combinatorics.Factorial(shape - 1))) / Ring.Power(value(rate), r);
            return moment * (T.One - Tail(shape + r)) + Ring.Power(cap, r) * Tail(shape);
        }

        var arguments = ((NamedModel)Inner).Arguments;
        var (mu, sigma) = (value(arguments[0]), value(arguments[1]));
        var z = (T.Log(cap) - mu) / sigma;
        return T.Exp(mu.Scale(r) + (sigma * sigma).Scale(new(r * r, 2))) * T.NormalCdf(z - sigma.Scale(r))
            + Ring.Power(cap, r) * T.NormalCdf(-z);
    }
}
