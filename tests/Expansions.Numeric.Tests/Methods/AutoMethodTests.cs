namespace Expansions.Numeric.Tests;

public class AutoMethodTests
{
    [Theory]
    [InlineData("normal(3, 2)", Quantity.Sf, 93, 1e-8, "normal")]
    [InlineData("normal(0, 2)", Quantity.Quantile, 0.5, 1e-8, "normal")]
    [InlineData("sum(1e6, exponential(1))", Quantity.Sf, 1.002e6, 1e-8, "edgeworth")]
    [InlineData("poisson(1e5)", Quantity.Cdf, 100_100, 1e-8, "edgeworth")]
    [InlineData("compound(poisson(1000), gamma(2, 1))", Quantity.Quantile, 0.995, 1e-4, "cornish-fisher")]
    [InlineData("sum(1e6, exponential(1))", Quantity.Sf, 1.03e6, 1e-8, "saddlepoint")]
    [InlineData("compound(poisson(10), gamma(2, 1))", Quantity.Quantile, 0.995, 1e-8, "exact")]
    public void Auto_takes_the_cheapest_method_that_is_good_enough(string text, Quantity quantity, double at, double tolerance, string method)
    {
        var model = Model.Parse(text);
        var (estimate, exact) =
            (model.Evaluate(quantity, at, Method.Auto.WithTolerance(tolerance)), model.Evaluate(quantity, at, Method.Exact));
        Assert.Equal(method, estimate.Method);
        Assert.Empty(estimate.Warnings);
        Assert.Equal(exact.Value, estimate.Value, tolerance * Math.Abs(exact.Value) + exact.Error.Value);
    }

    // Each has nearly normal cumulants, and a feature that they do not show.
    [Theory]
    [InlineData("poisson(1e4) + normal(0, 0.01)", Quantity.Cdf, 10_000.25)]
    [InlineData("compound(poisson(5000), normal(1, 0.0001))", Quantity.Pdf, 5000.5)]
    [InlineData("10*poisson(1e4) + bernoulli(0.01)", Quantity.Cdf, 100_002)]
    [InlineData("mixture(0.999999: normal(0, 1), 0.000001: 0.1)", Quantity.Cdf, 0.11)]
    [InlineData("mixture(0.99999: normal(0, 1), 0.00001: normal(0, 0.01))", Quantity.Pdf, 0)]
    [InlineData("mixture(1 - 1e-25: normal(0, 1), 1e-25: normal(15, 1))", Quantity.Sf, 10)]
    [InlineData("normal(0, 1) + 30*bernoulli(1e-30)", Quantity.Sf, 11)]
    [InlineData("limit(normal(0, 1), 9)", Quantity.Sf, 9)]
    [InlineData("normal(0, 1000) + lognormal(0, 1)", Quantity.Sf, 8000)]
    public void Auto_is_not_misled_by_what_cumulants_cannot_see(string text, Quantity quantity, double at)
    {
        var model = Model.Parse(text);
        var exact = model.Evaluate(quantity, at, Method.Exact);
        Assert.Equal(exact.Value, model.Evaluate(quantity, at).Value, 1e-8 * exact.Value);

        var series = model.Evaluate(quantity, at, Method.Edgeworth(2));
        Assert.InRange(Math.Abs(series.Value - exact.Value), 1e-8 * exact.Value, series.Error.Value);
    }

    [Fact]
    public void With_cumulants_alone_auto_stops_at_the_least_terms_and_says_that_the_tolerance_is_missed()
    {
        var lognormal = Model.Parse("sum(4, lognormal(0, 0.6))");
        var estimate = Model.FromCumulants(lognormal.NumericCumulants(20).Skip(1).Select(c => (Symbolic.Formula)c.ToDouble())).Quantile(0.9);
        Assert.InRange(estimate.Order.Value, 1, 6);
        Assert.Equal(lognormal.Quantile(0.9).Value, estimate.Value, estimate.Error.Value);
        Assert.Contains(estimate.Warnings, warning => warning.Contains("tolerance", StringComparison.Ordinal));
    }

    [Fact]
    public void With_cumulants_alone_auto_uses_them_all_while_the_terms_fall()
    {
        var estimate = Model.Parse("sum(400, cumulants(1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362880))").Sf(430);
        Assert.Equal(8, estimate.Order);
        Assert.Equal(MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(400, 430), estimate.Value, 1e-11);
        Assert.Empty(estimate.Warnings);
    }
}
