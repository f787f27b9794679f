namespace Expansions.Numeric.Tests;

/// <summary>Points that lie exactly on a jump or a corner of a density.</summary>
public class KinkTests
{
    private const string Discounted = "discounted(poisson(0.3), exponential(3), delta=0.05, horizon=1)";

    [Fact]
    public void Rounding_in_a_transform_does_not_pass_for_an_infinite_tail()
    {
        // P(D > E) = 1 − E e^(−D) for a unit exponential E, and D has the Laplace transform ((3 + s·e^(−δT))/(3 + s))^(λ/δ).
        var expected = 0.9 * (1 - Math.Exp(-0.3)) + 0.1 * (1 - Math.Pow((3 + Math.Exp(-0.05)) / 4, 6));
        var model = Model.Parse($"{Discounted} - compound(bernoulli(0.1), exponential(1))");
        Assert.Equal(expected, model.Sf(0, Method.Exact).Value, 1e-13);
        Assert.Equal(0.005, model.Sf(model.Quantile(0.995).Value, Method.Exact).Value, 1e-10);
    }

    [Theory]
    [InlineData("mixture(0.5: uniform(0, 1), 0.5: uniform(1, 2))", 1, 0.5)]
    [InlineData("mixture(0.5: exponential(1), 0.5: -exponential(1))", 0, 0.5)]
    [InlineData("mixture(0.5: uniform(0, 2), 0.5: uniform(1, 2))", 1, 0.5)]
    [InlineData("mixture(0.5: uniform(0, 2), 0.5: uniform(1, 2))", 2, 0.75)]
    [InlineData("mixture(0.5: -1, 0.5: exponential(4))", 0, 2)]
    [InlineData("mixture(0.5: pareto(2, 1), 0.5: uniform(-1, 0))", 0, 0.75)]
    public void A_density_is_the_mean_of_its_limits_inside_and_the_one_limit_at_an_end(string model, double x, double expected) =>
        Assert.Equal(expected, Model.Parse(model).Pdf(x, Method.Exact).Value, 1e-11);
}
