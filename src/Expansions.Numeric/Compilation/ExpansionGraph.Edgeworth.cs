using Expansions.Codegen;
using Expansions.Symbolic;

namespace Expansions.Numeric;

// F = Φ(z) + φ(z)·P(z) and f = φ(z)·Q(z)/sd. The normal method is the case P = 0, Q = 1.
internal sealed partial class ExpansionGraph<T>
{
    private Node EdgeworthTail(StandardPoint z, T[] hermite, bool upper, bool log)
    {
        // 1 − F(z) = Φ(−z) − φ(z)·P(z).
        var side = upper ? -1 : 1;
        var signed = upper ? Array.ConvertAll(hermite, c => -c) : hermite;
        var polynomial = HermiteSum(signed, at => -side * Math.Sign(at) * StandardNormal.Mills(Math.Abs(at)));
        var (correction, point) = polynomial.At(z);
        var t = upper ? -point : point;
        var ratio = polynomial.IsInPairs ? NormalKernels.Ratio(upper ? -z.Precise : z.Precise, t, correction) : null;
        if (!log) return ratio is null ? NormalKernels.Cdf(t, correction.High) : NormalKernels.CdfOfRatio(t, ratio);
        var value = ratio is null ? NormalKernels.LogCdf(t, correction.High) : NormalKernels.LogCdfOfRatio(t, ratio);
        return signed.All(c => c.IsZero) ? value : Node.IfLess(t, 0, BeyondOverflow(polynomial, point, correction.High, value), value);
    }

    private Node EdgeworthDensity(StandardPoint z, T scale, bool log)
    {
        var polynomial = HermiteSum(Univariate.Total(DensityTerms));
        var ((factor, _), point) = polynomial.At(z);
        var size = lower(scale).Rounded;
        if (!log) return NormalKernels.Pdf(point, factor * size);
        return Node.Add(BeyondOverflow(polynomial, point, factor, Node.Add(NormalKernels.LogPdf(point), Node.Log(factor))), Node.Log(size));
    }

    /// <summary>Replaces log(φ(z)·P(z)) by a form without P itself, where that overflows.</summary>
    private static Node BeyondOverflow(PolynomialGraph polynomial, Node z, Node value, Node usual)
    {
        var far = Node.IfLess(1e155, Node.Abs(z), double.NegativeInfinity, Node.Add(NormalKernels.LogPdf(z), polynomial.LogFarOut(z)));
        var overflowAt = Node.IfLess(Node.Abs(value), 1e290, 0, Node.Abs(z));
        return Node.IfRarelyLess(1, overflowAt, far, usual);
    }

    private PolynomialGraph HermiteSum(T[] hermite, Func<double, double>? addend = null)
    {
        // Dividing He_d by about √d! keeps both it and its coefficient within the range of a double.
        Compensated[] Scaled() => Lower([.. hermite.Select((c, d) => c.Scale(System.Numerics.BigInteger.One << PolynomialGraph.HermiteScale(d)))]);
        return new(Lower(Hermite.ToPowers(hermite)), precision, addend, Scaled);
    }
}
