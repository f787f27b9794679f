using Expansions.Symbolic;

namespace Expansions.Numeric.Tests;

/// <summary>Laws whose generating functions overflow or underflow at a modest tilt.</summary>
public class SteepTiltTests
{
    [Fact]
    public void A_weighted_sum_serves_as_a_claim()
    {
        // No total lies between 0 and 3/4, so the cdf there is the chance that every claim is 0.
        var model = Model.Parse("compound(poisson(0.05), weighted(poisson(1), discrete(0: 0.7, 3: 0.29, 17: 0.01), weights=[1, 0.5, 0.25]))");
        Assert.Equal(Math.Exp(0.05 * (Math.Exp(-0.3) - 1)), model.Cdf(0.5, Method.Exact).Value, 1e-13);
        for (var x = 1; x <= 10; x++)
        {
            var (exact, series) = (model.Sf(x, Method.Exact), model.Sf(x, Method.Saddlepoint(1)));
            Assert.Empty(exact.Warnings);
            Assert.InRange(series.Value, exact.Value - series.Error.Value, exact.Value + series.Error.Value);
        }
    }

    [Theory]
    [InlineData("discounted(poisson(0.3), compound(poisson(4), normal(10, 0.05)), delta=0.05, horizon=1)")]
    [InlineData("limit(gamma(2000, 1), 2100)")]
    public void A_tilt_that_a_double_cannot_hold_is_a_refusal(string model) =>
        Assert.Throws<NoAnswerException>(() => Model.Parse(model).Cdf(1, Method.Saddlepoint(1)));
}
