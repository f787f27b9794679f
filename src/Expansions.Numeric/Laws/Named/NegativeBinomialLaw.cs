using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The number of failures before success number size, which may be any positive real.</summary>
internal sealed class NegativeBinomialLaw() : NamedLaw(
    "negbinomial", new Parameter("size", ParameterDomain.Positive), new Parameter("prob", ParameterDomain.PositiveProbability))
{
    public override bool IsCount => true;

    public override bool IsInfinitelyDivisible => true;

    public override IEnumerable<LawForm> OtherForms =>
        from mean in (string[])["mean", "mu"]
        select new LawForm(["size", mean], values => Law.NegativeBinomialWithMean(values[0], values[1]));

    public override T[] Cumulants<T>(IReadOnlyList<T> arguments, int order) =>
        OfTrials(arguments[0], (T.One - arguments[1]) / arguments[1], 1, order);

    public override Distribution Distribution(IReadOnlyList<Rational> arguments) =>
        PanjerCount.NegativeBinomial(arguments[0], arguments[1]);
}
