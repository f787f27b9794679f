using Expansions.Codegen;
using Expansions.Symbolic;

namespace Expansions.Numeric;

// The quantile and the shortfall are series in u = Φ⁻¹(p). The cdf is Φ(w), where w is the inverse series in z.
internal sealed partial class ExpansionGraph<T>
{
    private Node Quantile(Node p)
    {
        var u = Node.NormalQuantile(p);
        var amount = InMoney(Univariate.Total(QuantileTerms));
        amount[0] += mean;
        var value = new PolynomialGraph(Lower(amount), precision).At(new(u, u)).Value.High;
        return Node.IfLess(Node.Abs(u), double.MaxValue, value, u);
    }

    private Node Shortfall(Node p)
    {
        var u = Node.NormalQuantile(p);
        var factor = new PolynomialGraph(Lower(InMoney(Univariate.Total(ShortfallTerms))), precision).At(new(u, u)).Value.High;
        return Node.IfLess(double.MaxValue, u, u, Node.Add(lower(mean).Rounded, NormalKernels.Pdf(u, factor) / (1 - p)));
    }

    private T[] InMoney(T[] coefficients) => Array.ConvertAll(coefficients, c => c * deviation);

    private Node NormalizedTail(StandardPoint z, bool upper, bool log)
    {
        var w = Exponent(Univariate.Total(NormalizingTerms), z);
        if (upper) w = -w;
        var (below, above) = log ? (double.NegativeInfinity, 0.0) : (0.0, 1.0);
        var value = log ? NormalKernels.LogCdf(w.High, Node.Zero) : NormalKernels.Cdf(w.High, w.Low);
        return WithLimits(upper ? -z.Plain : z.Plain, value, below, above);
    }

    /// <summary>φ(w)·w′/sd.</summary>
    private Node NormalizedDensity(StandardPoint z, T scale, bool log)
    {
        var series = Univariate.Total(NormalizingTerms);
        var w = Exponent(series, z);
        var slope = Exponent(Derivative(series), z).High * lower(scale).Rounded;
        var value = log ? Node.Add(NormalKernels.LogPdf(w.High), Node.Log(slope)) : NormalKernels.Pdf(w.High, slope * (1 - w.High * w.Low));
        var limit = log ? double.NegativeInfinity : 0;
        return WithLimits(z.Plain, value, limit, limit);
    }

    /// <summary>A polynomial that ends up in an exponent, where its absolute error counts: always compensated.</summary>
    private Compensated Exponent(T[] coefficients, StandardPoint z) => PolynomialGraph.CompensatedHorner(Lower(coefficients), z);

    private static T[] Derivative(T[] coefficients) => [.. coefficients.Skip(1).Select((c, d) => c.Scale(d + 1))];
}
