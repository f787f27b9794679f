using System.Numerics;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>Lomax's law, with P(X &gt; x) = (1 + x/scale)^(−shape) and moments scale^r·r!/((shape − 1)⋯(shape − r)) for r below the shape.</summary>
internal sealed class ParetoLaw() : NamedLaw(
    "pareto", new Parameter("shape", ParameterDomain.Positive), new Parameter("scale", ParameterDomain.Positive))
{
    public override bool IsInfinitelyDivisible => true;

    public override int? TailIndex => 0;

    public override T[] Cumulants<T>(IReadOnlyList<T> arguments, int order)
    {
        var moments = new T[order + 1];
        moments[0] = T.One;
        for (var r = 1; r <= order; r++) moments[r] = moments[r - 1].Scale(r) / (arguments[0] - T.From(r));
        return CumulantAlgebra.OfAffine(CumulantAlgebra.FromMoments(moments), arguments[1], T.Zero);
    }

    public override (Formula, Model)? Excess(IReadOnlyList<Formula> arguments, Formula deductible) =>
        (Formula.Pow(arguments[1] / (arguments[1] + deductible), arguments[0]), Law.Pareto(arguments[0], arguments[1] + deductible));

    public override Distribution Distribution(IReadOnlyList<Rational> arguments) =>
        new ParetoDistribution(arguments[0], arguments[1]);
}

/// <summary>(scale/shape)·e^U, so that the density of U peaks at 0 whatever the shape.</summary>
internal sealed class ParetoDistribution(Rational shape, Rational scale) : LogScaleDistribution((scale / shape).ToDouble(), 1)
{
    private readonly double alpha = shape.ToDouble(), theta = scale.ToDouble();

    public override Rational? Mean { get; } = shape > 1 ? scale / (shape - 1) : null;

    public override bool IsInfinitelyDivisible => true;

    /// <summary>The density of U has a pole at a height of π.</summary>
    public override double GreatestHeight => 0.75 * Math.PI;

    public override Complex LogDensity(Complex u) => u - (alpha + 1) * ComplexMath.Log1P(ComplexMath.Exp(u) / alpha);

    public override (Complex First, Complex Second) LogDensitySlopes(Complex u)
    {
        var odds = ComplexMath.Exp(u) / alpha;
        var share = odds / (1 + odds);
        return (1 - (alpha + 1) * share, -(alpha + 1) * share / (1 + odds));
    }

    public override double Survival(double u) => Math.Exp(-alpha * ComplexMath.Log1P(Math.Exp(u) / alpha));

    /// <summary>With no tilt, the cumulants of an order from the shape up are infinite.</summary>
    public override double[] TiltedCumulants(double s, int order)
    {
        if (s != 0) return base.TiltedCumulants(s, order);
        var finite = new ParetoLaw().Cumulants<Real>([alpha, theta], (int)Math.Min(order, Math.Ceiling(alpha) - 1));
        return [.. Enumerable.Range(0, order + 1).Select(r => r < finite.Length ? finite[r].Value : double.PositiveInfinity)];
    }

    public override LogValue? ClosedForm(Functional functional, double x)
    {
        var growth = x / theta < 1e300 ? ComplexMath.Log1P(x / theta) : Math.Log(x) - Math.Log(theta);
        var log = functional switch
        {
            Functional.Cdf => alpha * growth < 1e-200 ? Math.Log(x) - Math.Log(Scale) : ComplexMath.Log1MinusExp(-alpha * growth),
            Functional.Sf => -alpha * growth,
            Functional.Density => -(alpha + 1) * growth - Math.Log(Scale),
            _ => Mean is null ? double.PositiveInfinity : Math.Log(Position(Anchor.Mean)) - (shape - 1).ToDouble() * growth,
        };
        return LogValue.Relative(log, LogValue.Epsilon * (8 + 4 * Math.Abs(log) + 4 * Math.Abs(Math.Log(Scale))));
    }

    public override double Sample(Random random) => theta * ComplexMath.ExpM1(-Math.Log(1 - random.NextDouble()) / alpha);
}
