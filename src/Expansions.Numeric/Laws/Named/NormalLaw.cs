using System.Numerics;
using Expansions.Codegen;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>The normal law, whose cumulants past the second are zero.</summary>
internal sealed class NormalLaw() : NamedLaw(
    "normal", new Parameter("mean", ParameterDomain.Any), new Parameter("sd", ParameterDomain.Positive))
{
    public override bool IsInfinitelyDivisible => true;

    public override T[] Cumulants<T>(IReadOnlyList<T> arguments, int order) =>
        ByOrder(order, r => r == 1 ? arguments[0] : r == 2 ? arguments[1] * arguments[1] : T.Zero);

    public override Distribution Distribution(IReadOnlyList<Rational> arguments) =>
        new NormalDistribution(arguments[0], arguments[1] * arguments[1]);
}

/// <summary>K(s) = mean·s + variance·s²/2.</summary>
internal sealed class NormalDistribution(Rational mean, Rational variance) : Distribution
{
    private readonly double centre = mean.ToDouble(), sd = Math.Sqrt(variance.ToDouble());

    public override Rational? Minimum => null;

    public override Rational? Maximum => null;

    public override Rational? Mean => mean;

    public override Interval Domain => Interval.All;

    public override bool IsInfinitelyDivisible => true;

    public override Complex Cgf(Complex s) => Cgf(s, Anchor.Mean) + s * centre;

    public override Complex Cgf(Complex s, Anchor anchor)
    {
        if (anchor != Anchor.Mean) return Cgf(s);
        var (x, y) = (s.Real * sd, s.Imaginary * sd);
        return new((x - y) * (x + y) / 2, x * y);
    }

    public override double[] TiltedCumulants(double s, int order) =>
        [.. Enumerable.Range(0, order + 1).Select(r => r switch { 0 => Cgf(s).Real, 1 => centre + sd * sd * s, 2 => sd * sd, _ => 0 })];

    public override LogValue? ClosedForm(Functional functional, double x)
    {
        var z = (Rational.FromDouble(x) - mean).ToDouble() / sd;
        var log = functional switch
        {
            Functional.Cdf => StandardNormal.LogCdf(z),
            Functional.Sf => StandardNormal.LogSf(z),
            Functional.Density => StandardNormal.LogPdf(z) - Math.Log(sd),
            _ => LogStopLoss(z) + Math.Log(sd),
        };
        return LogValue.Relative(log, LogValue.Epsilon * (32 + 8 * Math.Abs(log)));
    }

    public override Distribution ClosedSum(Rational n) => new NormalDistribution(n * mean, n * variance);

    public override double Sample(Random random) => centre + sd * Variates.Normal(random);

    /// <summary>log(φ(z) − z·(1 − Φ(z))). That cancels in the tail, where the mean excess is 1/(z + 2/(z + 3/(z + …))).</summary>
    private static double LogStopLoss(double z)
    {
        if (z < 2) return Math.Log(StandardNormal.Pdf(z) - z * StandardNormal.Sf(z));
        double excess = 0;
        for (var k = (int)(16 + 600 / (z * z)); k > 0; k--) excess = k / (z + excess);
        return StandardNormal.LogSf(z) + Math.Log(excess);
    }
}
