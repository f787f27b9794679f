using System.Runtime.CompilerServices;

namespace Expansions.Symbolic;

/// <summary>
/// An upper bound on the integers of a <see cref="QuantileTable"/>, which fixes how many primes recover them for certain. It runs
/// the table's recurrence with every sign made positive, once for all monomials that share a weight j and a number of factors m.
/// </summary>
/// <remarks>
/// With the denominators cleared, a product sums over the subsets of the m factors. C(m, i) of them have i factors, and each is
/// bounded by the worst case over its weight. All terms are positive, so rounding changes the bound by far less than the bit added.
/// </remarks>
internal static class QuantileBound
{
    /// <summary>The base-2 logarithm of the bound through an order; infinite when it passes the range of a double.</summary>
    public static double Bits(int order, bool inverse, Action<int> checkpoint)
    {
        double[][][] slope = Classes(order), square = Classes(order), graded = Classes(order);
        var largest = 1.0;
        for (var j = 1; j <= order; j++)
        {
            checkpoint(0);
            for (var m = 1; m <= j; m++)
            {
                var (length, total) = (QuantileTable.Length(j + 1), j + (2 * m));
                var lower = Product(slope, slope, j, m, length);
                var q = Product(square, graded, j, m, length);
                for (var i = 0; i < length; i++)
                {
                    var d = j + 1 - (2 * i);
                    q[i] = m == 1 && i == 0 ? 1 : (q[i] + lower[i] + (i == 0 ? 0 : (d + 2) * (d + 1) * q[i - 1])) / (total - 1 - d);
                    largest = Math.Max(largest, q[i]);
                }

                if (!double.IsFinite(largest)) return double.PositiveInfinity;
                slope[j][m] = [.. q.Take(QuantileTable.Length(j)).Select((c, i) => c * (j + 1 - (2 * i)))];
                square[j][m] = [.. slope[j][m].Select((c, i) => (2 * c) + lower[i])];
                graded[j][m] = inverse ? q : [.. q.Select(c => c * (total - 1))];
            }
        }

        return Math.Log2(largest) + 1;
    }

    private static double[][][] Classes(int order) => [.. Enumerable.Range(0, order + 1).Select(j => new double[j + 1][])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Product(double[][][] left, double[][][] right, int weight, int factors, int length)
    {
        double[] sum = new double[length], worst = new double[length], product = new double[length];
        var subsets = 1.0;
        for (var m = 1; m < factors; m++)
        {
            subsets = subsets * (factors - m + 1) / m;
            Array.Clear(worst);
            for (var j = m; weight - j >= factors - m; j++)
            {
                double[] a = left[j][m], b = right[weight - j][factors - m];
                Array.Clear(product);
                for (var i = 0; i < a.Length; i++)
                    for (var k = 0; k < b.Length; k++) product[i + k] += a[i] * b[k];
                for (var i = 0; i < length; i++) worst[i] = Math.Max(worst[i], product[i]);
            }

            for (var i = 0; i < length; i++) sum[i] += subsets * worst[i];
        }

        return sum;
    }
}
