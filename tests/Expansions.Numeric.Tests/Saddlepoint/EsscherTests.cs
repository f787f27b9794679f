using Expansions.Symbolic;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Expansions.Numeric.Tests;

/// <summary>Bonin's theorems, and the evidence for each correction to them as transcribed.</summary>
public class EsscherTests
{
    [Fact]
    public void Theorem_1_is_the_closed_form_for_exponential_claims()
    {
        // K(h) = 10h/(1 − h), so K′(h) = 100 at 1 − h = √0.1.
        var h = 1 - Math.Sqrt(0.1);
        var deviation = Math.Sqrt(20 / Math.Pow(1 - h, 3));
        var expected = Math.Exp(-100 * h) * (Math.Exp(10 * h / (1 - h)) - Math.Exp(-10)) / (Math.Sqrt(Math.Tau) * deviation * h);
        var estimate = Model.Parse("compound(poisson(10), exponential(1))").Sf(100, Method.Esscher);
        Assert.Equal(1, estimate.Value / expected, 1e-13);
        Assert.Equal(h, (double)estimate.Details["tilt"], 1e-15);
    }

    [Fact]
    public void Only_two_pi_stands_under_the_root()
    {
        (double Corrected, double Transcribed) Ratios(double y)
        {
            var estimate = Model.Parse("compound(poisson(10), exponential(1))").Sf(y, Method.Esscher);
            var truth = Enumerable.Range(1, 400).Sum(n => Poisson.PMF(10, n) * SpecialFunctions.GammaUpperRegularized(n, y));
            return (estimate.Value / truth,
                estimate.Value * Math.Sqrt((double)estimate.Details["tilt"] * (double)estimate.Details["tilted_deviation"]) / truth);
        }

        var (near, far) = (Ratios(100), Ratios(600));
        Assert.InRange(near.Corrected, 1, 1.03);
        Assert.InRange(far.Corrected, 1, 1.01);
        Assert.InRange(near.Transcribed, 4, 5);
        Assert.InRange(far.Transcribed, 9, 10);
    }

    [Fact]
    public void The_lattice_form_needs_the_factor_that_its_proof_has()
    {
        var estimate = Model.Parse("poisson(10)").Sf(200, Method.Esscher);
        var truth = Enumerable.Range(201, 40).Sum(n => Math.Exp(Poisson.PMFLn(10, n)));
        Assert.Equal(1.006, estimate.Value / truth, 3);
        Assert.Equal(20.12, estimate.Value / Math.Exp(-(double)estimate.Details["tilt"]) / truth, 2);
        Assert.Equal(1, Model.Parse("2.5*poisson(10)").Sf(501, Method.Esscher).Value / estimate.Value, 1e-12);
    }

    /// <summary>With 72 the error of G falls as n^(−3/2); with 76 an error of order 1/n is left.</summary>
    [Fact]
    public void The_divisor_in_G_is_72()
    {
        const double N = 1e6, X = 0.5;
        double Miss(int divisor) =>
            Math.Abs(SpecialFunctions.GammaLowerRegularized(N, N + X * Math.Sqrt(N)) - Normal.CDF(0, 1, X) - Normal.PDF(0, 1, X)
            * (2 / Math.Sqrt(N) / 6 * (1 - X * X) + 4 / N / divisor * (-15 * X + 10 * Math.Pow(X, 3) - Math.Pow(X, 5))
                + 6 / N / 24 * (3 * X - Math.Pow(X, 3))));
        Assert.InRange(Miss(72), 0, Miss(76) / 5);
    }

    [Fact]
    public void Theorem_2_is_the_tail_at_zero_and_improves_with_the_mean_count()
    {
        static double Excess(int mean)
        {
            // Given N = n the sum is normal, with mean −Σa/2 and variance Σa².
            var truth = Enumerable.Range(1, 2 * mean)
                .Sum(n => Poisson.PMF(mean, n) * Normal.CDF(0, 1, -0.5 * (n + n / 2) / Math.Sqrt(n + 3 * (n / 2))));
            return Model.Parse($"weighted(poisson({mean}), normal(1, 1) - 1.5, weights=[1, 2])").Sf(0, Method.Esscher).Value / truth - 1;
        }

        Assert.InRange(Excess(100), 0.02, 0.06);
        Assert.InRange(Excess(1000), 0.002, 0.006);
    }

    [Fact]
    public void Theorem_2_holds_on_a_lattice()
    {
        // Wins and losses are independent Poisson counts, and the sum is positive when the wins are more.
        var truth = Enumerable.Range(0, 600)
            .Sum(losses => Poisson.PMF(700, losses) * SpecialFunctions.GammaLowerRegularized(losses + 1, 300));
        var model = Model.Parse("weighted(poisson(1000), bernoulli(0.3) - 1/2, weights=[3])");
        Assert.InRange(model.Sf(0, Method.Esscher).Value / truth, 1, 1.01);
    }

    [Theory]
    [InlineData("[1, 2, 5]", 1, 0.2)]
    [InlineData("[2, 0, 0, 2]", 1 / 3.0, 1)]
    [InlineData("1 + 1/i", 1, 0.5)]
    public void Weights_that_meet_Condition_I_are_reported_with_its_constants(string weights, double alpha, double theta)
    {
        var estimate = Model.Parse($"weighted(poisson(10), exponential(1), weights={weights})").Sf(90, Method.Esscher);
        Assert.Equal(true, estimate.Details["condition_i"]);
        Assert.Equal(alpha, (double)estimate.Details["condition_i_alpha"], 1e-9);
        Assert.Equal(theta, (double)estimate.Details["condition_i_theta"], 1e-9);
    }

    [Theory]
    [InlineData("[0, 1]")]
    [InlineData("[2, -1]")]
    [InlineData("1/i")]
    [InlineData("sqrt(i)")]
    public void Weights_that_fail_it_get_a_warning(string weights)
    {
        var estimate = Model.Parse($"weighted(binomial(20, 0.5), normal(1, 1), weights={weights})").Sf(60, Method.Esscher);
        Assert.Equal(false, estimate.Details["condition_i"]);
        Assert.Contains(estimate.Warnings, warning => warning.Contains("Condition I"));
    }

    [Fact]
    public void Beside_the_mean_it_warns_and_at_the_mean_it_has_no_answer()
    {
        var law = Model.Parse("gamma(10, 1)");
        Assert.Contains(law.Sf(10.1, Method.Esscher).Warnings, warning => warning.Contains("outside [0, 1]"));
        Assert.Throws<NoAnswerException>(() => law.Sf(10, Method.Esscher));
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(0.999)]
    public void Its_quantile_inverts_its_tail(double p)
    {
        var law = Model.Parse("gamma(10, 1)");
        Assert.Equal(1, law.Cdf(law.Quantile(p, Method.Esscher).Value, Method.Esscher).Value / p, 1e-12);
    }
}
