using CsCheck;

namespace Expansions.Symbolic.Tests;

/// <summary>The ring-generic derivations against series that are known from elsewhere.</summary>
public sealed class KnownSeriesTests
{
    /// <summary>The standardized cumulants of an exponential law are (r − 1)!.</summary>
    internal static Rational[] Exponential(int last) =>
        [0, 0, .. Enumerable.Range(2, last - 1).Select(r => (Rational)Combinatorics.Factorial(r - 1))];

    internal static Gen<Rational[]> AnyCumulants(int last) =>
        Gen.Select(Gen.Int[-9, 9], Gen.Int[1, 5], (top, bottom) => new Rational(top, bottom)).Array[last + 1];

    [Fact]
    public void SaddlepointDensityOfGammaIsStirlingsSeriesWithAlternatingSigns() => Assert.Equal(
        "1 -1/12 1/288 139/51840 -571/2488320 -163879/209018880 5246819/75246796800 534703531/902961561600",
        string.Join(' ', SaddlepointSeries.Density(Exponential(16), 7)));

    [Fact]
    public void CramerSeriesOfGammaIsThatOfTheLogarithm() => Assert.Equal(
        Enumerable.Range(1, 30).Select(j => new Rational(j % 2 == 1 ? 1 : -1, j + 2)),
        SaddlepointSeries.CramerPetrov(Exponential(32), 30).Skip(1));

    [Fact]
    public void MedianOfGammaIsChois()
    {
        // The median of gamma(N) is N + Σ t_(2i+1)(0)/N^i. With N = n + 1 and y = 1/n, 1/N is y/(1 + y).
        var terms = CornishFisherSeries.Quantile(Exponential(9), 7);
        var overSize = Series.From<Rational>(3, k => k == 0 ? 0 : k % 2 == 1 ? 1 : -1);
        var median = Series.From(3, i => terms[(2 * i) + 1][0]).Compose(overSize) + Series.Constant(Rational.One);
        Assert.Equal("2/3 8/405 -64/5103 2944/492075", string.Join(' ', Enumerable.Range(0, 4).Select(i => median[i])));
    }

    [Fact]
    public void LugannaniRiceOfGammaHasTemmesCoefficients()
    {
        // Temme's uniform expansion of the incomplete gamma function, with z = λ − 1 and w = η.
        Rational z = new(3, 7), w = new(2, 5);
        Rational[] temme =
        [
            (1 / z) - (1 / w),
            w.Pow(-3) - z.Pow(-3) - z.Pow(-2) - (1 / (12 * z)),
            (-3 * w.Pow(-5)) + (3 * z.Pow(-5)) + (5 * z.Pow(-4)) + (25 * z.Pow(-3) / 12) + (z.Pow(-2) / 12) + (1 / (288 * z)),
        ];
        Assert.Equal(temme, SaddlepointSeries.LugannaniRice(Exponential(6), z, w, 2));
    }

    [Fact]
    public void NormalizingInvertsCornishFisher() => Seeded.For(AnyCumulants(12), cumulants =>
    {
        const int Order = 10;
        var u = new Rational(7, 5);
        var quantile = new Series<Rational>(CornishFisherSeries.Quantile(cumulants, Order).Select(term => Univariate.Evaluate(term, u)));
        var back = Ring.Sum(CornishFisherSeries.Normalizing(cumulants, Order).Select((term, j) =>
            Univariate.Evaluate([.. term.Select(Series.Constant)], quantile) * Series.Variable<Rational>(Order).Pow(j)));
        Assert.Equal([u, .. new Rational[Order]], Enumerable.Range(0, Order + 1).Select(j => back[j]));
    }, count: 5);

    [Fact]
    public void CornishFisherIsTheQuantileOfEdgeworthAboutTheNormalLaw() => Seeded.For(AnyCumulants(14), cumulants =>
    {
        // Derivative d of φ·He_n is (−1)^d·φ·He_(n+d), and the factor φ cancels.
        const int Order = 12;
        var u = new Rational(-4, 3);
        var (density, hermite) = (EdgeworthSeries.Density(cumulants, Order), Hermite.Values(u, 4 * Order));
        Rational Derivative(int j, int d) =>
            Ring.Sum(density[j].Select((c, n) => c.IsZero ? 0 : c * hermite[n + d - 1])) * (d % 2 == 1 ? 1 : -1);
        Assert.Equal(
            BaseQuantileSeries.Terms(Derivative, Order).Skip(1),
            CornishFisherSeries.Quantile(cumulants, Order).Skip(1).Select(term => Univariate.Evaluate(term, u)));
    }, count: 5);

    [Fact]
    public void CramerPetrovWithAnyVarianceSolvesTheSaddlepointEquation() => Seeded.For(AnyCumulants(11).Where(c => !c[2].IsZero), cumulants =>
    {
        // Kasparavičiūtė and Deltuvienė: λ_k = −b_(k−1)/k, where b(x) solves Σ Γ_(r+1)·b^r/r! = x.
        const int Order = 9;
        var root = Series.From(Order + 1, k => k == 0 ? 0 : k == 1 ? 1 / cumulants[2]
            : -(k + 1) * SaddlepointSeries.CramerPetrovWithVariance(cumulants, Order)[k - 1]);
        var slope = Series.From(Order + 1, r => r == 0 ? 0 : cumulants[r + 1] / Combinatorics.Factorial(r)).Compose(root);
        Assert.Equal([0, 1, .. new Rational[Order]], Enumerable.Range(0, Order + 2).Select(k => slope[k]));
    }, count: 5);

    [Fact]
    public void DeficiencySolvesItsEquation() => Seeded.For(Gen.Select(AnyCumulants(7), AnyCumulants(7)), pair =>
    {
        const int Order = 7;
        Rational[] reference = [1, .. pair.Item1[1..]], candidate = [1, .. pair.Item2[1..]];
        var size = new Series<Rational>(DeficiencySeries.Size(reference, candidate, Order));
        var root = size.Pow(new Rational(-1, 2));
        var matched = new Series<Rational>(candidate).Compose(root * Series.Variable<Rational>(Order)) * root;
        Assert.Equal(reference, Enumerable.Range(0, Order + 1).Select(j => matched[j]));
    }, count: 10);

    [Fact]
    public void LatticeSeriesIsEdgeworthWithSheppardsAdjustments()
    {
        // Cumulant r of the standardized sum loses B_r·(h·ε)^r/r; the Gram–Charlier series then gathers the powers of ε.
        const int Order = 6;
        Rational[] cumulants = [0, 0, 1, 2, -3, new(1, 2), 5, 7, -1], bernoulli = [0, 0, new(1, 6), 0, new(-1, 30), 0, new(1, 42)];
        var (span, epsilon) = (new Rational(3, 2), Series.Variable<Rational>(Order));
        Series<Rational> Adjusted(int r) => epsilon.Pow(Math.Max(0, r - 2)).Scale(r is < 3 or > Order + 2 ? 0 : cumulants[r])
            - epsilon.Pow(r).Scale(r is < 2 or > Order ? 0 : bernoulli[r] * span.Pow(r) / r);
        var moments = CumulantAlgebra.ToMoments([.. Enumerable.Range(0, (3 * Order) + 1).Select(Adjusted)]);
        var terms = EdgeworthSeries.LatticeCdf(cumulants, span, Order);
        for (var j = 1; j <= Order; j++)
            Assert.Equal(Enumerable.Range(1, 3 * j).Select(d => -moments[d][j] / Combinatorics.Factorial(d)), terms[j]);
    }

    [Fact]
    public void BasesConvertBothWaysAndEvaluateAlike() => Seeded.For(AnyCumulants(15), coefficients =>
    {
        var x = new Rational(5, 3);
        var powers = Hermite.ToPowers(coefficients);
        Assert.Equal(coefficients, Hermite.FromPowers(powers));
        Assert.Equal(Univariate.Evaluate(powers, x), Hermite.Evaluate(coefficients, x));
        Assert.Equal(Univariate.Evaluate(powers, x), Ring.Sum(coefficients.Zip(Hermite.Values(x, 15), (c, value) => c * value)));
    }, count: 20);

    [Fact]
    public void QuantileKeepsItsDigitsInDoublesFarIntoTheTails()
    {
        // A gamma law of shape 400, through order 20.
        Rational[] exact = [.. Exponential(22).Select((c, r) => c / ((Rational)20).Pow(Math.Max(0, r - 2)))];
        var truth = Univariate.Total(CornishFisherSeries.Quantile(exact, 20));
        var rounded = Univariate.Total(CornishFisherSeries.Quantile(Array.ConvertAll(exact, Real.From), 20));
        foreach (var u in new[] { -8, -3, 1, 4, 8 })
            Assert.Equal(1, Univariate.Evaluate(rounded, (Real)u).Value / Univariate.Evaluate(truth, (Rational)u).ToDouble(), 1e-14);
    }
}
