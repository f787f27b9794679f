using Expansions.Symbolic;

namespace Expansions.Numeric.Tests;

public class SeriesMethodTests
{
    private static readonly Model Losses = Model.Parse("compound(poisson(10), gamma(shape=2, rate=1))");

    // Computed apart from this library, in 50-digit arithmetic.
    [Theory]
    [InlineData("edgeworth", 1, Quantity.Sf, 40, 0.011852645737440762)]
    [InlineData("edgeworth", 10, Quantity.Sf, 40, 0.012212853517225257)]
    [InlineData("cornish-fisher", 6, Quantity.Quantile, 0.99, 40.811645172920729)]
    [InlineData("cornish-fisher", 10, Quantity.Quantile, 0.99, 40.811807680371196)]
    [InlineData("cramer-petrov", 2, Quantity.Sf, 30, 0.11213840487501711)]
    [InlineData("cramer-petrov", 10, Quantity.Sf, 30, 0.11363664872016441)]
    public void A_series_has_its_known_value_and_covers_its_error(string name, int order, Quantity quantity, double at, double expected)
    {
        var estimate = Losses.Evaluate(quantity, at, Method.Parse(name).WithOrder(order));
        Assert.Equal(1, estimate.Value / expected, 1e-13);
        var miss = Math.Abs(estimate.Value - Losses.Evaluate(quantity, at, Method.Exact).Value);
        Assert.InRange(estimate.Error.Value, miss, 30 * miss);
    }

    [Fact]
    public void Edgeworth_corrects_for_a_lattice_but_not_for_bare_cumulants()
    {
        // 1 − Φ(−1): both terms of order 1 and 2 vanish there when all the cumulants are equal.
        Assert.Equal(0.84134474606854295, Model.Parse("cumulants(25, 25, 25, 25)").Sf(20, Method.Edgeworth(2)).Value, 1e-14);

        var lattice = Model.Parse("0.1*poisson(25) + 1");
        var series = Method.Edgeworth(8);
        var cdf = Enumerable.Range(0, 21).Sum(k => MathNet.Numerics.Distributions.Poisson.PMF(25, k));
        Assert.Equal(cdf, lattice.Cdf(3, series).Value, 1e-8);
        Assert.Equal(lattice.Cdf(3, series).Value, lattice.Cdf(3.09, series).Value);
        Assert.Equal((0, 0), (lattice.Pdf(3.05, series).Value, lattice.Pdf(3.05, series).Error.Value));
        Assert.Equal(3, lattice.Quantile(cdf - 0.001, series).Value);
        Assert.Equal(lattice.ExpectedShortfall(0.9, Method.Exact).Value, lattice.ExpectedShortfall(0.9, series).Value, 1e-7);
    }

    [Theory]
    [InlineData("edgeworth", 0.01)]
    [InlineData("edgeworth", 0.995)]
    [InlineData("cramer-petrov", 0.01)]
    [InlineData("cramer-petrov", 0.995)]
    public void A_quantile_by_inversion_gives_its_level_back(string name, double level) =>
        Assert.Equal(level, Losses.Cdf(Losses.Quantile(level, Method.Parse(name)).Value, Method.Parse(name)).Value, 1e-14);

    [Theory]
    [InlineData(Quantity.Sf, 1.05e6)]
    [InlineData(Quantity.Cdf, 0.95e6)]
    public void Cramer_Petrov_keeps_the_logarithm_in_both_tails(Quantity quantity, double x)
    {
        // The gamma tail is x^a·e^(−x)/(Γ(a)·|x − a|), to a relative a/(x − a)².
        var expected = 1e6 * Math.Log(x) - x - MathNet.Numerics.SpecialFunctions.GammaLn(1e6) - Math.Log(Math.Abs(x - 1e6));
        var estimate = Model.Parse("sum(1e6, exponential(1))").Evaluate(quantity, x, Method.CramerPetrov(8));
        Assert.Equal(0, estimate.Value);
        Assert.Equal(expected, estimate.Log.Value, 0.05);
    }

    [Theory]
    [InlineData("cumulants(0, 1, 0, 5)", "edgeworth", 2, Quantity.Pdf, 1.75, "density is negative")]
    [InlineData("exponential(1)", "edgeworth", 1, Quantity.Cdf, -1, "outside [0, 1]")]
    [InlineData("exponential(1)", "cramer-petrov", 1, Quantity.Sf, 5, "outside [0, 1]")]
    [InlineData("cumulants(0, 1, 0, 12)", "cornish-fisher", 2, Quantity.Quantile, 0.4, "not monotone")]
    [InlineData("cumulants(0, 1, 0, 12)", "cornish-fisher", 2, Quantity.ExpectedShortfall, 0.99, "not monotone")]
    [InlineData("cumulants(0, 1, 4, 3)", "normal", null, Quantity.Quantile, 0.95, "no distribution")]
    [InlineData("compound(poisson(1), exponential(1))", "edgeworth", 30, Quantity.Sf, 2, "diverge")]
    [InlineData("lognormal(0, 0.6)", "cornish-fisher", 6, Quantity.Quantile, 0.9, "diverge")]
    [InlineData("exponential(1)", "normal", null, Quantity.Quantile, 0.01, "support")]
    [InlineData("sum(20, exponential(1))", "normal", null, Quantity.Sf, 45, "as large as the value")]
    public void A_doubtful_value_is_given_with_its_warning(string text, string name, int? order, Quantity quantity, double at, string warning)
    {
        var method = order is null ? Method.Parse(name) : Method.Parse(name).WithOrder(order.Value);
        Assert.Contains(
            Model.Parse(text).Evaluate(quantity, at, method).Warnings, given => given.Contains(warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sum(100, exponential(1))", 100, 10)]
    [InlineData("sum(50, uniform(-1, 1))", 0, 4)]
    [InlineData("binomial(400, 0.5)", 200, 10)]
    public void A_sound_series_raises_no_warning_where_its_terms_pass_through_zero(string text, double mean, double sd)
    {
        double[] points = [.. Enumerable.Range(-20, 41).Select(k => mean + sd * k / 10), mean + sd * Math.Sqrt(3)];
        var results = Enumerable.Range(1, 4).SelectMany(order => Model.Parse(text).Evaluate(Quantity.Sf, points, Method.Edgeworth(order)));
        Assert.All(results, result => Assert.Empty(result.Estimate.Warnings));
    }

    [Fact]
    public void A_bad_point_does_not_lose_the_batch()
    {
        var results = Losses.Evaluate(Quantity.Quantile, [0.5, 99.5, double.NaN, 0.99], Method.CornishFisher(6));
        Assert.Equal([true, false, false, true], results.Select(result => result.Estimate is not null));
        Assert.Contains("write 0.995", results[1].Refusal, StringComparison.Ordinal);
        Assert.Throws<InputException>(() => Losses.Quantile(99.5));
    }

    [Fact]
    public void A_cancelled_call_leaves_the_model_usable()
    {
        var model = Model.Parse("gamma(50, 1)");
        Assert.ThrowsAny<OperationCanceledException>(() => model.Quantile(0.5, Method.CornishFisher(4), new(canceled: true)));

        // Choi's median.
        Assert.Equal(49 + 2.0 / 3 + 8.0 / (405 * 49), model.Quantile(0.5, Method.CornishFisher(4)).Value, 1e-4);
    }

    [Fact]
    public void The_default_order_stops_where_the_moments_do()
    {
        var model = Model.Parse("sum(50, cumulants(0, 1, 2))");
        Assert.Equal(1, model.Cdf(0, Method.Parse("edgeworth")).Order);
        Assert.Throws<InputException>(() => model.Cdf(0, Method.Edgeworth(2)));
    }
}
