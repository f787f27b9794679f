using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using CsCheck;
using Expansions.Symbolic;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Expansions.Numeric.Tests;

public class SaddlepointTests
{
    /// <summary>The values come from scripts/accuracy/saddlepoint.py. The points cross from the mean to the far tails.</summary>
    [Fact]
    public void The_series_matches_its_value_in_high_precision()
    {
        var models = new ConcurrentDictionary<string, Model>();
        var misses = File.ReadLines(SeriesValues()).Skip(1).Select(line => line.Split('\t')).Select(row =>
        {
            var (at, order, expected) = (Number(row[2]), (int)Number(row[3]), Number(row[4]));
            var value = models.GetOrAdd(row[0], text => Model.Parse(text))
                .Evaluate(Enum.Parse<Quantity>(row[1], ignoreCase: true), at, Method.Saddlepoint(order)).Value;
            return (Row: string.Join(' ', row), Miss: Math.Abs(value / expected - 1), Allowed: order > 3 ? 1e-9 : 1e-12);
        }).ToList();
        Assert.InRange(misses.Count, 400, 1000);
        Assert.True(misses.All(row => row.Miss <= row.Allowed), string.Join('\n', misses.Where(row => !(row.Miss <= row.Allowed))));
    }

    /// <summary>Ramanujan's series: P(X > a) = 1/2 − (1/3 + 1/(540a) − 25/(6048a²) − 101/(155520a³) + …)/√(2πa).</summary>
    [Theory]
    [InlineData(5.0)]
    [InlineData(1e4)]
    public void At_the_mean_of_a_gamma_law_it_is_the_known_series(double shape)
    {
        double[] coefficients = [1 / 3.0, 1 / 540.0, -25 / 6048.0, -101 / 155520.0];
        for (var order = 0; order < coefficients.Length; order++)
        {
            var expected = 0.5 - coefficients.Take(order + 1).Select((c, j) => c / Math.Pow(shape, j)).Sum() / Math.Sqrt(Math.Tau * shape);
            Assert.Equal(expected,
                Model.Parse(FormattableString.Invariant($"gamma({shape}, 3)")).Sf(shape / 3, Method.Saddlepoint(order)).Value, 2e-14);
        }
    }

    /// <summary>
    /// Taking the atom out leaves a generating function with only absolute accuracy at 0. By symmetry the value is p₀ + (1 − p₀)/2.
    /// </summary>
    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e-30)]
    [InlineData(1e-300)]
    public void It_is_continuous_into_the_mean(double x) =>
        Assert.Equal(0.75, Model.Parse("compound(geometric(0.5), normal(0, 1))").Cdf(x, Method.Saddlepoint(2)).Value, 1e-12);

    [Fact]
    public void It_is_exact_for_a_normal_law_at_every_order() => Gen.Select(Gen.Int[0, 12], Gen.Double[-6, 3]).Sample((order, z) =>
    {
        var (law, method) = (Model.Parse("normal(3, 2)"), Method.Saddlepoint(order));
        var p = Normal.CDF(0, 1, z);
        Assert.Equal(1, law.Cdf(3 + 2 * z, method).Value / p, 1e-12);
        var u = Normal.InvCDF(0, 1, p);
        Assert.Equal(3 + 2 * u, law.Quantile(p, method).Value, 1e-11);
        Assert.Equal(3 + 2 * Normal.PDF(0, 1, u) / (1 - p), law.ExpectedShortfall(p, method).Value, 1e-11);
    }, seed: "0000000000a1", iter: 40, threads: 1);

    /// <summary>
    /// The shortfall of a gamma law is a·Q(a + 1, q)/(1 − p). The levels include those whose quantile is beside the mean.
    /// </summary>
    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.3)]
    [InlineData(0.518808315472)]
    [InlineData(0.53)]
    [InlineData(0.995)]
    public void Quantile_and_shortfall_converge_to_those_of_the_gamma_law(double p)
    {
        var (law, method) = (Model.Parse("gamma(50, 1)"), Method.Saddlepoint(6));
        var quantile = law.Quantile(p, method).Value;
        Assert.Equal(1, SpecialFunctions.GammaLowerRegularized(50, quantile) / p, 1e-12);
        Assert.Equal(50 * SpecialFunctions.GammaUpperRegularized(51, quantile) / (1 - p), law.ExpectedShortfall(p, method).Value, 1e-10);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.48)]
    [InlineData(0.52)]
    [InlineData(0.995)]
    public void On_a_lattice_they_converge_to_sums_of_the_masses(double p)
    {
        var (law, method) = (Model.Parse("poisson(100)/3 + 1/7"), Method.Saddlepoint(5));
        double Beyond(int k, int power) => Enumerable.Range(1, 300).Sum(j => Math.Pow(j, power) * Poisson.PMF(100, k + j));
        var count = Enumerable.Range(0, 200).First(k => Beyond(k, 0) <= 1 - p);
        var quantile = law.Quantile(p, method);
        Assert.Equal((new Rational(7 * count + 3, 21).ToDouble(), 0), (quantile.Value, quantile.Error));
        Assert.Equal(Beyond(count, 0), law.Sf(quantile.Value, method).Value, 1e-12);
        Assert.Equal(Beyond(count, 0), law.Sf(quantile.Value + 0.3, method).Value, 1e-12);
        Assert.Equal(Poisson.PMF(100, count), law.Pdf(quantile.Value, method).Value, 1e-13);
        Assert.Equal(quantile.Value + Beyond(count, 1) / 3 / (1 - p), law.ExpectedShortfall(p, method).Value, 1e-10);
    }

    [Theory]
    [InlineData("binomial(10, 0.1)", Quantity.Sf, 9, 1e-10)]
    [InlineData("binomial(10, 0.1)", Quantity.Sf, 10, 0)]
    [InlineData("binomial(10, 0.1)", Quantity.Pdf, 10, 1e-10)]
    [InlineData("binomial(10, 0.1)", Quantity.Pdf, 2.5, 0)]
    [InlineData("binomial(10, 0.5)", Quantity.Cdf, 0.5, 1 / 1024.0)]
    [InlineData("binomial(10, 0.5)", Quantity.Quantile, 1, 10)]
    [InlineData("bernoulli(0.3)", Quantity.ExpectedShortfall, 0.4, 0.5)]
    [InlineData("sum(3, uniform(0, 1))", Quantity.Cdf, 3, 1)]
    [InlineData("sum(3, uniform(0, 1))", Quantity.Cdf, 0, 0)]
    [InlineData("exponential(2)", Quantity.Pdf, 0, 2)]
    [InlineData("exponential(2)", Quantity.Sf, double.NegativeInfinity, 1)]
    [InlineData("exponential(2)", Quantity.ExpectedShortfall, 0, 0.5)]
    [InlineData("discrete(4: 1)", Quantity.Pdf, 4, 1)]
    [InlineData("discrete(4: 1)", Quantity.ExpectedShortfall, 0.3, 4)]
    [InlineData("compound(geometric(0.25), gamma(2, 1))", Quantity.Cdf, 0, 0.25)]
    [InlineData("compound(geometric(0.25), gamma(2, 1))", Quantity.Cdf, -1e-9, 0)]
    [InlineData("compound(geometric(0.25), gamma(2, 1))", Quantity.Quantile, 0.2, 0)]
    [InlineData("compound(geometric(0.25), gamma(2, 1))", Quantity.ExpectedShortfall, 0.2, 7.5)]
    [InlineData("compound(poisson(0.5), normal(0, 1))", Quantity.Quantile, 0.6, 0)]
    public void Ends_of_the_support_and_atoms_are_exact(string model, Quantity quantity, double at, double expected)
    {
        var estimate = Model.Parse(model).Evaluate(quantity, at, Method.Saddlepoint(2));
        Assert.Equal(expected, estimate.Value, 1e-13 * expected);
        Assert.InRange(estimate.Error.Value, 0, 1e-12 * expected);
    }

    [Fact]
    public void The_logarithm_is_right_where_the_value_underflows()
    {
        // P(gamma(10) > x) = e^(−x)·Σ x^k/k! over k < 10.
        var estimate = Model.Parse("sum(10, exponential(1))").Sf(1000, Method.Saddlepoint(4));
        Assert.Equal(0, estimate.Value);
        Assert.Equal(Math.Log(Enumerable.Range(0, 10).Sum(k => Math.Pow(1000, k) / SpecialFunctions.Factorial(k))) - 1000,
            estimate.Log.Value, 1e-7);
        Assert.Equal(-2000, Model.Parse("compound(poisson(2000), gamma(2, 1))").Cdf(0, Method.Saddlepoint(1)).Log.Value, 1e-9);
    }

    [Theory]
    [InlineData("gamma(0.01, 1)", 0.05, 0, "summands")]
    [InlineData("gamma(0.01, 1)", 0.05, 0, "outside [0, 1]")]
    [InlineData("gamma(0.3, 1)", 3, 5, "diverge")]
    [InlineData("gamma(1, 1)", 3, 14, "rounding")]
    [InlineData("compound(poisson(30), normal(1, 0.01))", 35.2, 2, "lumpy")]
    public void A_doubtful_value_carries_a_warning(string model, double x, int order, string word) =>
        Assert.Contains(Model.Parse(model).Sf(x, Method.Saddlepoint(order)).Warnings, warning => warning.Contains(word));

    [Theory]
    [InlineData("saddlepoint", "compound(poisson(10), lognormal(0, 1))")]
    [InlineData("saddlepoint", "-pareto(3, 1)")]
    [InlineData("esscher", "weibull(0.5, 1)")]
    public void A_heavy_tail_is_refused(string method, string model) =>
        Assert.Contains("generating function", Assert.Throws<InputException>(() => Model.Parse(model).Sf(1, Method.Parse(method))).Message);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string SeriesValues([CallerFilePath] string source = "") => Path.Combine(Path.GetDirectoryName(source), "series.tsv");
}
