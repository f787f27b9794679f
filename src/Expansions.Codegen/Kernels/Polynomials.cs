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

    /// <summary>
    /// Knuth's adapted coefficients (Seminumerical Algorithms, 4.6.4): p = a·x² + b·x + c, where a is 0 or 1, and then for each
    /// pair (α, β) the step p ← p·(x² + α) + β. Half the multiplications become additions, which many processors run beside them.
    /// </summary>
    public static T Adapted<T>(ReadOnlySpan<double> coefficients, T x, T square)
        where T : IArithmetic<T>
    {
        var sum = T.MultiplyAdd(x, coefficients[1], coefficients[0] == 0 ? coefficients[2] : square + coefficients[2]);
        for (var k = 3; k < coefficients.Length; k += 2) sum = T.MultiplyAdd(sum, square + coefficients[k], coefficients[k + 1]);
        return sum;
    }

    public static T Ratio<T>(ReadOnlySpan<double> numerator, ReadOnlySpan<double> denominator, T x)
        where T : IArithmetic<T> => Horner(numerator, x) / Horner(denominator, x);
}
