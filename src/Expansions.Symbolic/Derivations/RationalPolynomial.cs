using System.Numerics;

namespace Expansions.Symbolic;

/// <summary>
/// A polynomial in one variable and its reciprocal, as whole numbers over one denominator of either sign. Arithmetic takes no
/// greatest common divisor per coefficient, which is where fractions spend their time; so it need not be in lowest terms.
/// </summary>
internal sealed class RationalPolynomial(BigInteger[] numerators, BigInteger denominator, int lowest = 0)
    : IUnivariate<RationalPolynomial, Rational>
{
    public static RationalPolynomial Zero { get; } = new([], 1);

    public static RationalPolynomial One { get; } = new([1], 1);

    /// <summary>Entry i belongs to the power <see cref="Lowest"/> + i. Polynomials share these arrays: never write to one.</summary>
    public BigInteger[] Numerators { get; } = numerators;

    public BigInteger Denominator { get; } = denominator;

    public int Lowest { get; } = lowest;

    public int Highest => Lowest + Numerators.Length - 1;

    public bool IsZero => Array.TrueForAll(Numerators, c => c.IsZero);

    public Rational this[int power] =>
        power < Lowest || power > Highest || Numerators[power - Lowest].IsZero ? default : new(Numerators[power - Lowest], Denominator);

    public static RationalPolynomial operator +(RationalPolynomial left, RationalPolynomial right) => Combine(left, right, 1);

    public static RationalPolynomial operator -(RationalPolynomial left, RationalPolynomial right) => Combine(left, right, -1);

    public static RationalPolynomial operator -(RationalPolynomial value) => value.Scale(-1);

    public static RationalPolynomial operator *(RationalPolynomial left, RationalPolynomial right) => Product(left, right, int.MaxValue);

    public static RationalPolynomial From(Rational value) => new([value.Numerator], value.Denominator);

    public static RationalPolynomial Of(params Rational[] coefficients)
    {
        var common = BigInteger.One;
        foreach (var c in coefficients)
            if (!c.IsInteger) common *= c.Denominator / BigInteger.GreatestCommonDivisor(common, c.Denominator);
        return new(Array.ConvertAll(coefficients, c => c.IsZero ? default : c.Numerator * (common / c.Denominator)), common);
    }

    /// <summary>A product, cut to its first <paramref name="length"/> coefficients.</summary>
    public static RationalPolynomial Product(RationalPolynomial left, RationalPolynomial right, int length)
    {
        BigInteger[] a = left.Numerators, b = right.Numerators;
        if (a.Length == 0 || b.Length == 0) return Zero;
        var product = new BigInteger[Math.Min(length, a.Length + b.Length - 1)];
        for (var i = 0; i < a.Length; i++)
        {
            if (a[i].IsZero) continue;
            for (var k = 0; k < b.Length && i + k < product.Length; k++)
                if (!b[k].IsZero) product[i + k] += a[i] * b[k];
        }

        return new(product, left.Denominator * right.Denominator, left.Lowest + right.Lowest);
    }

    public Rational[] Coefficients(int count)
    {
        var coefficients = new Rational[count];
        for (var d = 0; d < count; d++) coefficients[d] = this[d];
        return coefficients;
    }

    public RationalPolynomial Scale(Rational factor) =>
        new(factor.Numerator.IsOne ? Numerators : Array.ConvertAll(Numerators, c => c * factor.Numerator),
            Denominator * factor.Denominator, Lowest);

    public RationalPolynomial Derivative()
    {
        var skip = Lowest == 0 && Numerators.Length > 0 ? 1 : 0;
        var slope = new BigInteger[Numerators.Length - skip];
        for (var i = 0; i < slope.Length; i++) slope[i] = Numerators[i + skip] * (Lowest + i + skip);
        return new(slope, Denominator, Lowest + skip - 1);
    }

    /// <summary>The value at a point, as a constant. Horner's rule runs on whole numbers.</summary>
    public RationalPolynomial At(Rational point)
    {
        BigInteger sum = 0, scale = 1;
        for (var i = Numerators.Length - 1; i >= 0; i--)
        {
            sum = sum * point.Numerator + Numerators[i] * scale;
            if (i > 0) scale *= point.Denominator;
        }

        return new RationalPolynomial([sum], Denominator * scale).Scale(point.Pow(Lowest));
    }

    public RationalPolynomial TimesVariable() => Shift(1);

    /// <summary>This times the variable to a power.</summary>
    public RationalPolynomial Shift(int power) => new(Numerators, Denominator, Lowest + power);

    private static RationalPolynomial Combine(RationalPolynomial left, RationalPolynomial right, int sign)
    {
        if (right.Numerators.Length == 0) return left;
        if (left.Numerators.Length == 0) return right.Scale(sign);
        var shared = BigInteger.GreatestCommonDivisor(left.Denominator, right.Denominator);
        var leftFactor = right.Denominator / shared;
        var lowest = Math.Min(left.Lowest, right.Lowest);
        var sum = new BigInteger[Math.Max(left.Highest, right.Highest) - lowest + 1];
        left.AddTo(sum.AsSpan(left.Lowest - lowest), leftFactor);
        right.AddTo(sum.AsSpan(right.Lowest - lowest), left.Denominator / shared * sign);
        return new(sum, left.Denominator * leftFactor, lowest);
    }

    private void AddTo(Span<BigInteger> sum, BigInteger factor)
    {
        for (var i = 0; i < Numerators.Length; i++)
        {
            if (Numerators[i].IsZero) continue;
            var term = factor.IsOne ? Numerators[i] : Numerators[i] * factor;
            sum[i] = sum[i].IsZero ? term : sum[i] + term;
        }
    }
}
