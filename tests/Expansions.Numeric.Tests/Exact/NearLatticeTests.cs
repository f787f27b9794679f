using MathNet.Numerics.Distributions;

namespace Expansions.Numeric.Tests;

/// <summary>Laws whose cdf is a smooth staircase, so that a search for a quantile crosses flats.</summary>
public class NearLatticeTests
{
    [Theory]
    [InlineData(3048)]
    [InlineData(3050)]
    public void A_search_that_starts_on_a_flat_finds_the_root(int size)
    {
        var quantile = Model.Parse($"sum({size}, mixture(0.99: 0, 0.01: gamma(10000, 10000)))").Quantile(0.9, Method.Exact);

        // Counts below 38 lie wholly below the quantile, and those above wholly above.
        var cdf = Binomial.CDF(0.01, size, 37) + Binomial.PMF(0.01, size, 38) * Gamma.CDF(380000, 10000, quantile.Value);
        Assert.Equal(0.9, cdf, 1e-9);
        Assert.Empty(quantile.Warnings);
        Assert.InRange(quantile.Error.Value, 0, 1e-9);
    }

    [Theory]
    [InlineData(8, 0.301, 6)]
    [InlineData(30.48, 0.179, 25)]
    public void A_flat_that_was_only_crossed_is_no_tie(double mean, double level, int step)
    {
        const double Deviation = 0.009486832980505138;
        var quantile = (Law.Poisson(mean) + Law.Normal(0, Deviation)).Quantile(level, Method.Exact);
        Assert.Equal(Normal.InvCDF(step, Deviation, (level - Poisson.CDF(mean, step - 1)) / Poisson.PMF(mean, step)), quantile.Value, 1e-11);
        Assert.Empty(quantile.Warnings);
        Assert.InRange(quantile.Error.Value, 0, 1e-9);
    }
}
