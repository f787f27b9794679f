namespace Expansions.Codegen;

/// <summary>Ways to evaluate a polynomial whose coefficients run from the constant term up.</summary>
internal static class Polynomials
{
    public static T Horner<T>(ReadOnlySpan<double> coefficients, T x)
        where T : IArithmetic<T>
    {
        T sum = coefficients[^1];
        for (var k = coefficients.Length - 2; k >= 0; k--) sum = T.MultiplyAdd(sum, x, coefficients[k]);
        return sum;
    }

    /// <summary>The even and the odd part, each by Horner's rule in x²: two chains of half the length, where latency is what counts.</summary>
    public static T Halves<T>(ReadOnlySpan<double> coefficients, T x)
        where T : IArithmetic<T>
    {
        var square = x * x;
        T high = coefficients[^1], low = coefficients[^2];
        for (var k = coefficients.Length - 3; k >= 0; k--) (high, low) = (low, T.MultiplyAdd(high, square, coefficients[k]));
        return T.MultiplyAdd(high, x, low);
    }

    public static T Ratio<T>(ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator, T x)
        where T : IArithmetic<T> => Horner(numerator, x) / Horner(denominator, x);
}
