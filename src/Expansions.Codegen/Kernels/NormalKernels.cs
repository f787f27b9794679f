namespace Expansions.Codegen;

/// <summary>
/// Φ, φ and Φ⁻¹, written once for every back end. The relative error is under 2e-15 wherever the result is a normal double.
/// Each has a short path for the body of the law and a rare one for the far tails.
/// </summary>
internal static class NormalKernels
{
    /// <summary>Past this φ is below 1e-610, and is taken as 0 whatever multiplies it.</summary>
    private const double Vanishing = 53;

    /// <summary>Φ(z) + φ(z)·correction, from one exponential: the smaller tail is φ(z) times the Mills ratio of |z|.</summary>
    public static T Cdf<T>(T z, T correction)
        where T : IArithmetic<T>
    {
        var distance = T.Abs(z);
        var (mantissa, k) = Gaussian(z);
        var near = T.MultiplyAdd(mantissa * T.PowerOfTwo(k), correction - T.FlipSign(NearMills(distance), z), Step(z));
        if (!T.MayBeLess(Fitted.MillsSplit, distance)) return near;
        var far = Underflowing(distance, mantissa * (correction - T.FlipSign(FarMills(distance), z)), k) + Step(z);
        return T.IfRarelyLess(Fitted.MillsSplit, distance, far, near);
    }

    /// <summary>φ(z)·factor, right even where φ(z) alone underflows.</summary>
    public static T Pdf<T>(T z, T factor)
        where T : IArithmetic<T>
    {
        var (mantissa, k) = Gaussian(z);
        var product = mantissa * factor;
        return T.IfRarelyLess(37, T.Abs(z), Underflowing(T.Abs(z), product, k), product * T.PowerOfTwo(k));
    }

    public static T LogPdf<T>(T z)
        where T : IArithmetic<T> => T.MultiplyAdd(z * -0.5, z, -Fitted.LogRootTwoPi);

    /// <summary>The logarithm of <see cref="Cdf"/>, right where that underflows or rounds to 1.</summary>
    public static T LogCdf<T>(T z, T correction)
        where T : IArithmetic<T> => LogCdfOfRatio(z, correction - T.FlipSign(Mills(T.Abs(z)), z));

    /// <summary>The cdf that is φ(z)·ratio below zero, and 1 + φ(z)·ratio above.</summary>
    public static T CdfOfRatio<T>(T z, T ratio)
        where T : IArithmetic<T> => Pdf(z, ratio) + Step(z);

    public static T LogCdfOfRatio<T>(T z, T ratio)
        where T : IArithmetic<T>
    {
        var lower = T.IfLess(z, -1e155, double.NegativeInfinity, LogPdf(z) + Exponential.Log(ratio));
        return T.IfLess(Step(z), 0.5, lower, Exponential.LogOnePlus(Pdf(z, ratio)));
    }

    /// <summary>The ratio of Φ(z) + φ(z)·correction, for a correction that may cancel all but a millionth of the normal tail.</summary>
    public static Node Ratio(Compensated z, Node nearest, Compensated correction)
    {
        Compensated Flipped(Compensated x) => new(Node.FlipSign(x.High, nearest), Node.FlipSign(x.Low, nearest));
        var mills = Paired(Fitted.PairedMillsNumerator, Flipped(z)) / Paired(Fitted.PairedMillsDenominator, Flipped(z));
        var far = correction.Rounded - Node.FlipSign(FarMills(Node.Abs(nearest)), nearest);
        return Node.IfRarelyLess(Vanishing, Node.Abs(nearest), far, (correction - Flipped(mills)).High);
    }

    /// <summary>(1 − Φ(x))/φ(x), for x ≥ 0.</summary>
    public static T Mills<T>(T x)
        where T : IArithmetic<T>
    {
        var near = NearMills(x);
        return T.MayBeLess(Fitted.MillsSplit, x) ? T.IfRarelyLess(Fitted.MillsSplit, x, FarMills(x), near) : near;
    }

    /// <summary>Φ⁻¹(p): infinite at 0 and 1, NaN outside.</summary>
    public static T Quantile<T>(T p)
        where T : IArithmetic<T>
    {
        var complement = 1 - p;
        var spread = p * complement;
        var w = -Exponential.ScaledLog(spread, -2);
        var near = (p - 0.5) * Polynomials.Halves(Fitted.NearQuantileNumerator, w) / Polynomials.Halves(Fitted.NearQuantileDenominator, w);
        if (!T.MayBeLess(spread, Fitted.QuantileSplit / 4)) return near;
        var r = T.Sqrt(-Exponential.Log(T.IfLess(p, 0.5, p, complement))) - 2.75;
        var size = T.IfLess(30, r, r, Polynomials.Ratio(Fitted.FarQuantileNumerator, Fitted.FarQuantileDenominator, r));
        return T.IfRarelyLess(spread, Fitted.QuantileSplit / 4, T.IfLess(p, 0.5, -size, size), near);
    }

    /// <summary>φ(z) = mantissa·2^k. The residual z² + 2k·log 2 is formed without rounding z², which would cost z² units.</summary>
    private static (T Mantissa, T K) Gaussian<T>(T z)
        where T : IArithmetic<T>
    {
        var k = T.Round(z * z * (-Fitted.Log2E / 2));
        var r = T.MultiplyAdd(k, 2 * Fitted.Ln2Low, T.Residual(z, z, k * (2 * Fitted.Ln2High)));
        return (Polynomials.Horner(Fitted.Gaussian, r), k);
    }

    private static T Underflowing<T>(T distance, T mantissa, T k)
        where T : IArithmetic<T> => T.IfLess(Vanishing, distance, 0, Exponential.TimesPowerOfTwo(mantissa, k));

    /// <summary>0 below zero and 1 above.</summary>
    private static T Step<T>(T z)
        where T : IArithmetic<T> => T.FlipSign(0.5, z) + 0.5;

    private static T NearMills<T>(T x)
        where T : IArithmetic<T> => Polynomials.Ratio(Fitted.NearMillsNumerator, Fitted.NearMillsDenominator, x);

    private static Compensated Paired(ReadOnlySpan<double> coefficients, Compensated x)
    {
        var sum = Compensated.Zero;
        for (var k = coefficients.Length - 2; k >= 0; k -= 2) sum = sum * x + new Compensated(coefficients[k], coefficients[k + 1]);
        return sum;
    }

    private static T FarMills<T>(T x)
        where T : IArithmetic<T>
    {
        var inverse = 1 / x;
        return inverse * Polynomials.Ratio(Fitted.FarMillsNumerator, Fitted.FarMillsDenominator, inverse * inverse);
    }
}
