namespace Expansions.Numeric;

/// <summary>The polynomial on [−1, 1] through values at the Chebyshev–Lobatto points.</summary>
internal sealed class ChebyshevSeries
{
    public const int Degree = 20;

    private readonly double[] coefficients = new double[Degree + 1];

    /// <summary>Takes the values at the <see cref="Points"/>.</summary>
    public ChebyshevSeries(double[] values)
    {
        for (var n = 0; n <= Degree; n++)
        {
            for (var j = 1; j <= Degree; j++)
                coefficients[n] += (values[j] - values[0]) * double.CosPi(n * (Degree - j) % (2 * Degree) / (double)Degree) / (j == Degree
                    ? 2
                    : 1);
            coefficients[n] *= (n is 0 or Degree ? 1.0 : 2.0) / Degree;
        }

        coefficients[0] += values[0];
    }

    /// <summary>The size of the last coefficients, which estimates the error of the interpolation.</summary>
    public double Residual => Math.Abs(coefficients[Degree]) + Math.Abs(coefficients[Degree - 1]);

    /// <summary>The coefficient of T_n.</summary>
    public double this[int n] => coefficients[n];

    /// <summary>The points of interpolation, carried to this range, ascending.</summary>
    public static double[] Points(double lower, double upper) =>
        [.. Enumerable.Range(0, Degree + 1).Select(j =>
            j == Degree ? upper : lower + (upper - lower) * Math.Pow(double.SinPi(j / (2.0 * Degree)), 2))];

    /// <summary>Σ c_n·T_n(t), by Clenshaw's recurrence.</summary>
    public double At(double t)
    {
        double next = 0, after = 0;
        for (var n = Degree; n > 0; n--) (next, after) = (coefficients[n] + 2 * t * next - after, next);
        return coefficients[0] + t * next - after;
    }

    /// <summary>The derivative, Σ n·c_n·U_(n−1)(t).</summary>
    public double Slope(double t)
    {
        double next = 0, after = 0;
        for (var n = Degree; n > 0; n--) (next, after) = (n * coefficients[n] + 2 * t * next - after, next);
        return next;
    }
}
