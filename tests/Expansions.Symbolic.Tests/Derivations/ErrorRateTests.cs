namespace Expansions.Symbolic.Tests;

/// <summary>
/// Against exact gamma and Poisson laws, the error after order N falls as n^(−(N+1)/2), or as n^(−N−1) for the saddlepoint tail. So
/// it halves N + 1 times, or twice as often, when √n doubles.
/// </summary>
public sealed class ErrorRateTests
{
    private static readonly Rational[] Gamma = KnownSeriesTests.Exponential(20);

    public static TheoryData<int> Orders => [1, 2, 3, 6, 9];

    [Theory]
    [MemberData(nameof(Orders))]
    public void EdgeworthCdf(int order) => AssertRate(order + 1, root =>
    {
        var x = new Rational(3, 2);
        var series = Sum(EdgeworthSeries.Cdf(Gamma, order).Select(term => Hermite.Evaluate(term, x)), root);
        return Big(1) - GammaTail(root * root, Big((root * root) + (x * root)))
            - BigFloat.NormalCdf(Big(x)) - (BigFloat.NormalPdf(Big(x)) * series);
    });

    [Theory]
    [MemberData(nameof(Orders))]
    public void LatticeCdf(int order) => AssertRate(order + 1, root =>
    {
        // A Poisson count is at most k exactly when gamma(k + 1) exceeds its mean.
        var (n, count) = (root * root, (root * root) + (3 * root / 2));
        var x = new Rational((2 * (count - n)) + 1, 2 * root);
        var series = Sum(EdgeworthSeries.LatticeCdf([.. Gamma.Select(_ => Rational.One)], 1, order)
            .Select(term => Hermite.Evaluate(term, x)), root);
        return GammaTail(count + 1, Big(n)) - BigFloat.NormalCdf(Big(x)) - (BigFloat.NormalPdf(Big(x)) * series);
    });

    [Theory]
    [MemberData(nameof(Orders))]
    public void Quantile(int order) => AssertRate(order + 1, root =>
    {
        var x = Sum(CornishFisherSeries.Quantile(Gamma, order).Select(term => Univariate.Evaluate(term, (Rational)2)), root);
        return GammaTail(root * root, Big(root * root) + x.Scale(root)) - BigFloat.NormalCdf(Big(-2));
    });

    [Theory]
    [MemberData(nameof(Orders))]
    public void Shortfall(int order) => AssertRate(order + 1, root =>
    {
        // E[X; X > q] = n·P(gamma(n + 1) > q), at a quantile of far higher order.
        var n = root * root;
        var q = Big(n) + Sum(CornishFisherSeries.Quantile(Gamma, 18).Select(term => Univariate.Evaluate(term, (Rational)2)), root).Scale(root);
        var series = Sum(CornishFisherSeries.Shortfall(Gamma, order).Select(term => Univariate.Evaluate(term, (Rational)2)), root);
        return (GammaTail(n + 1, q) - GammaTail(n, q)).Scale(root) - (BigFloat.NormalPdf(Big(2)) * series);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(5)]
    public void LugannaniRice(int order) => AssertRate(2 * (order + 1), root =>
    {
        var (n, ratio) = (root * root, Big(new Rational(11, 10)));
        BigFloat z = ratio - Big(1), w = BigFloat.Sqrt((z - BigFloat.Log(ratio)).Scale(2));
        var series = Univariate.Evaluate(SaddlepointSeries.LugannaniRice(Array.ConvertAll(Gamma, Big), z, w, order), Big(new(1, n)));
        return ((GammaTail(n, ratio.Scale(n)) - BigFloat.NormalCdf(-w.Scale(root))) / BigFloat.NormalPdf(w.Scale(root))).Scale(root) - series;
    });

    private static void AssertRate(int halvings, Func<int, BigFloat> error) =>
        Assert.Equal(halvings, Math.Log2(Math.Abs((error(20) / error(40)).ToDouble())), 0.3);

    private static BigFloat Big(Rational value) => BigFloat.From(value);

    private static BigFloat Sum(IEnumerable<Rational> terms, int root) => Big(Univariate.Evaluate([.. terms], new Rational(1, root)));

    /// <summary>P(gamma(shape) > x) = e^(−x)·Σ x^k/k! over k below the shape.</summary>
    private static BigFloat GammaTail(int shape, BigFloat x)
    {
        var sum = Big(1);
        for (var k = shape - 1; k >= 1; k--) sum = Big(1) + (sum * x / Big(k));
        return sum * BigFloat.Exp(-x);
    }
}
