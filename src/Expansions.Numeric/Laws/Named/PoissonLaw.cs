using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The count whose every cumulant is its mean.</summary>
internal sealed class PoissonLaw() : NamedLaw("poisson", new Parameter("mean", ParameterDomain.NonNegative))
{
    public override bool IsCount => true;

    public override bool IsInfinitelyDivisible => true;

    public override IEnumerable<LawForm> OtherForms => [new(["lambda"], values => Law.Poisson(values[0]))];

    public override T[] Cumulants<T>(IReadOnlyList<T> arguments, int order) => ByOrder(order, _ => arguments[0]);

    public override Distribution Distribution(IReadOnlyList<Rational> arguments) =>
        PanjerCount.Poisson(arguments[0]);
}
