using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>X + Y + …, kept flat so that a long sum is not a deep tree.</summary>
internal sealed class IndependentSumModel : Model
{
    private IndependentSumModel(IReadOnlyList<Model> parts)
        : base(parts, [])
    {
    }

    public override IReadOnlyList<string> Notes => SubtractsLimits
        ? [.. base.Notes, "limit(X, a) - limit(X, b) takes two independent copies of X; for a layer of one claim, write layer(X, b, a - b)"]
        : base.Notes;

    internal override bool IsInfinitelyDivisible => Parts.All(part => part.IsInfinitelyDivisible);

    /// <summary>Whether it is the textbook formula for a layer, which means one claim in both places.</summary>
    private bool SubtractsLimits => Parts is [var whole, AffineModel { Factor.AsRational.Sign: < 0, Inner: LimitedModel lower }]
        && whole.ToString() != lower.ToString() && ((whole as LimitedModel)?.Inner ?? whole).ToString() == lower.Inner.ToString();

    public static Model Of(IReadOnlyList<Model> summands)
    {
        foreach (var summand in summands) ArgumentNullException.ThrowIfNull(summand);
        if (summands.Count < 2) return summands.Count == 0 ? Constant(0) : summands[0];
        return new IndependentSumModel([.. summands.SelectMany(summand => summand is IndependentSumModel ? summand.Parts : [summand])]);
    }

    public override string ToString() => string.Concat(Parts.Select((part, index) =>
    {
        var text = part is AffineModel { Shift.IsZero: false } ? $"({part})" : part.ToString();
        return index == 0 ? text : text[0] == '-' ? " - " + text[1..] : " + " + text;
    }));

    internal override T[] Derive<T>(int order, Func<Formula, T> value) =>
        Parts.Select(part => part.Derive(order, value)).Aggregate(CumulantAlgebra.OfSum);

    private protected override Model Rebuild(IReadOnlyDictionary<string, Formula> values) =>
        Of([.. Parts.Select(part => part.Substitute(values))]);

    private protected override Distribution Build() => Combine.Sum(Parts.Select(part => part.Distribution));
}
