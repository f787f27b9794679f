using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The number of successes in size independent trials.</summary>
internal sealed class BinomialLaw() : NamedLaw(
    "binomial", new Parameter("size", ParameterDomain.Whole), new Parameter("prob", ParameterDomain.Probability))
{
    public override bool IsCount => true;

    public override bool IsInfinitelyDivisible => false;

    public override T[] Cumulants<T>(IReadOnlyList<T> arguments, int order) => OfTrials(arguments[0], arguments[1], -1, order);

    public override Distribution Distribution(IReadOnlyList<Rational> arguments) =>
        PanjerCount.Binomial(arguments[0], arguments[1]);
}
