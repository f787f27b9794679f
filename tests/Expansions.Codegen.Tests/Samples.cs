namespace Expansions.Codegen.Tests;

/// <summary>Points, and comparisons of doubles.</summary>
internal static class Samples
{
    public static readonly double[] Edges =
    [
        double.NaN, double.PositiveInfinity, double.NegativeInfinity, 0.0, -0.0, 1, -1, 0.5, double.Epsilon, 1e-310, double.MaxValue,
        double.MinValue, 7, -7, 37.5, -38.4, -53, 54, 709.7, 710, -745, -746, 1e-200, 1 - 1e-16, 1e200,
    ];

    public static double[] Uniform(int count, double low, double high)
    {
        var random = new Random(count);
        return [.. Enumerable.Range(0, count).Select(_ => double.Lerp(low, high, random.NextDouble()))];
    }

    public static void AssertNear(double expected, double actual, double tolerance, object where = null) => Assert.True(
        expected.Equals(actual) || Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
        $"at {where}: expected {expected:R}, got {actual:R}, off by {Math.Abs(actual / expected - 1):0.0e0}");

    /// <summary>Equal bit for bit, but that all NaNs count as one.</summary>
    public static void AssertSameBits(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected.Select(Bits), actual.Select(Bits));

    private static long Bits(double x) => BitConverter.DoubleToInt64Bits(double.IsNaN(x) ? double.NaN : x);
}
