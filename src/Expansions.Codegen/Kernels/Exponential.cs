namespace Expansions.Codegen;

/// <summary>Exp and log over the whole range of doubles, within about one unit in the last place.</summary>
internal static class Exponential
{
    private const double RootTwo = 1.4142135623730951;

    /// <summary>eˣ = 2^k·eʳ with r = x − k·log 2.</summary>
    public static T Exp<T>(T x)
        where T : IArithmetic<T>
    {
        var k = T.Round(x * Fitted.Log2E);
        var r = T.MultiplyAdd(k, -Fitted.Ln2Low, T.MultiplyAdd(k, -Fitted.Ln2High, x));
        var mantissa = T.MultiplyAdd(T.MultiplyAdd(Polynomials.Horner(Fitted.Exp, r), r, 1), r, 1);
        var extreme = T.IfLess(x, -800, 0, T.IfLess(800, x, double.PositiveInfinity, TimesPowerOfTwo(mantissa, k)));
        return T.IfRarelyLess(700, T.Abs(x), extreme, mantissa * T.PowerOfTwo(k));
    }

    /// <summary>x·2^k for |k| ≤ 2044, in two steps, so that it underflows gradually.</summary>
    public static T TimesPowerOfTwo<T>(T x, T k)
        where T : IArithmetic<T>
    {
        var half = T.Round(k * 0.5);
        return x * T.PowerOfTwo(half) * T.PowerOfTwo(k - half);
    }

    public static T Log<T>(T x)
        where T : IArithmetic<T>
    {
        // The ends of the range are brought in by 2^±64.
        var shift = T.IfLess(x, 1e-300, 64, T.IfLess(1e300, x, -64, 0));
        var finite = ScaledLog(x * T.PowerOfTwo(shift), shift);
        var positive = T.IfLess(x, double.PositiveInfinity, finite, x);
        return T.IfLess(x, double.Epsilon, T.IfLess(x, 0, double.NaN, double.NegativeInfinity), positive);
    }

    /// <summary>log(1 + x) for x ≥ −1, with what the sum lost put back to first order.</summary>
    public static T LogOnePlus<T>(T x)
        where T : IArithmetic<T>
    {
        var sum = x + 1;
        return Log(sum) + T.IfLess(T.Abs(x), 0.5, (x - (sum - 1)) / sum, 0);
    }

    /// <summary>log(x/2^shift) for x from 1e-305 to 1e305: with x = 2^k·m and m near 1, log m = 2·atanh((m − 1)/(m + 1)).</summary>
    public static T ScaledLog<T>(T x, T shift)
        where T : IArithmetic<T>
    {
        var exponent = T.Exponent(x * RootTwo);
        var scale = T.PowerOfTwo(exponent);
        var s = (x - scale) / (x + scale);
        var square = s * s;
        var k = exponent - shift;
        return T.MultiplyAdd(k, Fitted.Ln2High + Fitted.Ln2Low, T.MultiplyAdd(Polynomials.Halves(Fitted.Log, square), s * square, s + s));
    }
}
