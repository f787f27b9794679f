using System.Numerics;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The two-sided exponential law: κ_r = 2·(r − 1)!·scale^r for even r.</summary>
internal sealed class LaplaceLaw() : NamedLaw(
    "laplace", new Parameter("mean", ParameterDomain.Any), new Parameter("scale", ParameterDomain.Positive))
{
    public override bool IsInfinitelyDivisible => true;

    public override T[] Cumulants<T>(IReadOnlyList<T> arguments, int order) =>
        ByOrder(order, r =>
            r == 1 ? arguments[0] : r % 2 == 1 ? T.Zero : Ring.Power(arguments[1], r).Scale(2 * Combinatorics.Factorial(r - 1)));

    public override Distribution Distribution(IReadOnlyList<Rational> arguments) =>
        new LaplaceDistribution(arguments[0], arguments[1]);
}

/// <summary>K(s) = mean·s − log(1 − scale²·s²).</summary>
internal sealed class LaplaceDistribution(Rational mean, Rational scale) : Distribution
{
    private readonly double centre = mean.ToDouble(), rate = (1 / scale).ToDouble();

    public override Rational? Minimum => null;

    public override Rational? Maximum => null;

    public override Rational? Mean => mean;

    public override Interval Domain => new(-rate, rate);

    public override bool IsInfinitelyDivisible => true;

    public override Complex Cgf(Complex s) => Cgf(s, Anchor.Mean) + s * centre;

    public override Complex Cgf(Complex s, Anchor anchor)
    {
        if (anchor != Anchor.Mean) return Cgf(s);
        var z = s / rate;
        return ComplexMath.Size(z) < 0.5 ? -ComplexMath.Log1P(-z * z) : -Complex.Log((rate - s) / rate) - Complex.Log((rate + s) / rate);
    }

    /// <summary>κ_r = (r − 1)!·(near^r ± far^r), with near and far the reciprocal distances to the poles; far/near is e^(−gap).</summary>
    public override double[] TiltedCumulants(double s, int order)
    {
        var cumulants = new double[order + 1];
        double near = 1 / (rate - Math.Abs(s)), gap = ComplexMath.Log1P(2 * Math.Abs(s) * near), term = near;
        for (var r = 1; r <= order; term *= r++ * near)
        {
            var both = r % 2 == 0 ? 1 + Math.Exp(-r * gap) : -Math.Sign(s) * ComplexMath.ExpM1(-r * gap);
            cumulants[r] = (both == 0 ? 0 : term * both) + (r == 1 ? centre : 0);
        }

        cumulants[0] = Cgf(s).Real;
        return cumulants;
    }

    public override LogValue? ClosedForm(Functional functional, double x)
    {
        var z = ((Rational.FromDouble(x) - mean) / scale).ToDouble();
        var tail = -Math.Abs(z) - Math.Log(2);
        var log = functional switch
        {
            Functional.Cdf or Functional.Sf => (z > 0) == (functional == Functional.Sf) ? tail : ComplexMath.Log1MinusExp(tail),
            Functional.Density => tail + Math.Log(rate),
            _ => (z > 0 ? tail : Math.Log(Math.Exp(tail) - z)) - Math.Log(rate),
        };
        return LogValue.Relative(log, LogValue.Epsilon * (8 + 2 * Math.Abs(log)));
    }

    public override double Sample(Random random) => centre + (random.Next(2) == 0 ? 1 : -1) * Math.Log(1 - random.NextDouble()) / rate;
}
