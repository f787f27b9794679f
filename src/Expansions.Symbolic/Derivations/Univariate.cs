namespace Expansions.Symbolic;

/// <summary>Polynomials in one variable, with the two operations that the quantile recurrences need beyond a ring's.</summary>
internal interface IUnivariate<TSelf, T> : IRing<TSelf>
    where TSelf : IUnivariate<TSelf, T>
{
    /// <summary>The polynomial with these coefficients, from the constant up.</summary>
    static abstract TSelf Of(params T[] coefficients);

    /// <summary>The first <paramref name="count"/> coefficients, from the constant up.</summary>
    T[] Coefficients(int count);

    TSelf Derivative();

    TSelf TimesVariable();
}

/// <summary>A dense polynomial over any ring. Coefficients known to be zero cost nothing, so a traced program holds no idle step.</summary>
internal sealed class Univariate<T>(T[] values) : IUnivariate<Univariate<T>, T>
    where T : IRing<T>
{
    private readonly T[] values = values;

    public static Univariate<T> Zero => new([]);

    public static Univariate<T> One => new([T.One]);

    public bool IsZero => Array.TrueForAll(values, c => c.IsZero);

    private T this[int power] => power < values.Length ? values[power] : T.Zero;

    public static Univariate<T> operator +(Univariate<T> left, Univariate<T> right) =>
        Build(Math.Max(left.values.Length, right.values.Length), d => Univariate.Add(left[d], right[d]));

    public static Univariate<T> operator -(Univariate<T> left, Univariate<T> right) =>
        Build(Math.Max(left.values.Length, right.values.Length), d => right[d].IsZero ? left[d] : left[d] - right[d]);

    public static Univariate<T> operator -(Univariate<T> value) => Zero - value;

    public static Univariate<T> operator *(Univariate<T> left, Univariate<T> right) =>
        new(Univariate.Product(left.values, right.values, Math.Max(0, left.values.Length + right.values.Length - 1)));

    public static Univariate<T> From(Rational value) => new([T.From(value)]);

    public static Univariate<T> Of(params T[] coefficients) => new(coefficients);

    public T[] Coefficients(int count) => Build(count, d => this[d]).values;

    public Univariate<T> Scale(Rational factor) => Build(values.Length, d => Univariate.Scale(values[d], factor));

    public Univariate<T> Derivative() => Build(Math.Max(0, values.Length - 1), d => Univariate.Scale(values[d + 1], d + 1));

    public Univariate<T> TimesVariable() => new([T.Zero, .. values]);

    private static Univariate<T> Build(int length, Func<int, T> coefficient)
    {
        var result = new T[length];
        for (var d = 0; d < length; d++) result[d] = coefficient(d);
        return new(result);
    }
}

/// <summary>Operations on arrays of coefficients, indexed by degree.</summary>
internal static class Univariate
{
    public static T[] Zeros<T>(int length)
        where T : IRing<T>
    {
        var zeros = new T[length];
        Array.Fill(zeros, T.Zero);
        return zeros;
    }

    /// <summary>Σ c_d·x^d by Horner's rule.</summary>
    public static T Evaluate<T>(IReadOnlyList<T> coefficients, T x)
        where T : IRing<T>
    {
        var sum = T.Zero;
        for (var d = coefficients.Count - 1; d >= 0; d--) sum = sum.IsZero ? coefficients[d] : Add(sum * x, coefficients[d]);
        return sum;
    }

    /// <summary>
    /// The coefficients of the sum of all the terms, in the terms' own basis. The highest order, being least, is added first.
    /// </summary>
    public static T[] Total<T>(IReadOnlyList<T[]> terms)
        where T : IRing<T>
    {
        var total = Zeros<T>(terms.Max(term => term.Length));
        for (var j = terms.Count - 1; j >= 0; j--)
            for (var d = 0; d < terms[j].Length; d++) total[d] = Add(total[d], terms[j][d]);
        return total;
    }

    /// <summary>The first <paramref name="length"/> coefficients of a product.</summary>
    public static T[] Product<T>(T[] left, T[] right, int length)
        where T : IRing<T>
    {
        if (left is Rational[] a && right is Rational[] b)
            return (T[])(object)RationalPolynomial.Product(RationalPolynomial.Of(a), RationalPolynomial.Of(b), length).Coefficients(length);
        var product = Zeros<T>(length);
        for (var i = 0; i < left.Length; i++)
        {
            if (left[i].IsZero) continue;
            for (var k = 0; k < right.Length && i + k < length; k++)
                if (!right[k].IsZero) product[i + k] = Add(product[i + k], left[i] * right[k]);
        }

        return product;
    }

    /// <summary>Σ left_i·right_(order−i) over <paramref name="first"/> ≤ i ≤ <paramref name="last"/>.</summary>
    public static T Convolve<T>(T[] left, T[] right, int order, int first, int last)
        where T : IRing<T>
    {
        var sum = T.Zero;
        for (var i = first; i <= last; i++)
            if (!left[i].IsZero && !right[order - i].IsZero) sum = Add(sum, left[i] * right[order - i]);
        return sum;
    }

    public static T Add<T>(T left, T right)
        where T : IRing<T> => left.IsZero ? right : right.IsZero ? left : left + right;

    public static T Scale<T>(T value, Rational factor)
        where T : IRing<T> => value.IsZero || factor.IsOne ? value : value.Scale(factor);
}
