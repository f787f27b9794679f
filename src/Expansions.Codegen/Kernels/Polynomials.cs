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

    public static T Ratio<T>(ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator, T x)
        where T : IArithmetic<T> => Horner(numerator, x) / Horner(denominator, x);
}
