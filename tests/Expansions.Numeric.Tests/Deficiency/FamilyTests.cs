using Expansions.Symbolic;
using MathNet.Numerics.Distributions;

namespace Expansions.Numeric.Tests;

public class FamilyTests
{
    [Fact]
    public void The_median_of_a_gamma_law_is_Chois_series()
    {
        var median = Family.Parse("a*sum(n + 1, exponential(1))").Expand(Criterion.ReserveInMoney(0.5), 7).ToFormula();
        Assert.Equal(Formula.Parse("a*(n + 2/3 + 8/(405*n) - 64/(5103*n^2) + 2944/(492075*n^3))"), median);
    }

    [Fact]
    public void The_reserve_of_a_Poisson_sum_is_in_the_moments_of_a_claim()
    {
        var reserve = Family.Parse("compound(poisson(r*n), moments(a1, a2, a3, a4))").Expand(Criterion.Reserve()).ToFormula();
        Assert.Equal(Formula.Parse("u + a3*(u^2 - 1)/(6*sqrt(r*n)*a2^(3/2)) + (a3^2*(5*u - 2*u^3)/(36*a2^3) + a4*(u^3 - 3*u)/(24*a2^2))/(r*n)"), reserve);
    }

    [Fact]
    public void The_reserve_in_money_is_the_quantile_of_the_Poisson_mixture_of_gamma_laws()
    {
        var (family, criterion) = (Family.Parse("compound(poisson(5*n), exponential(1))"), Criterion.ReserveInMoney(0.005));
        Assert.Equal(78.5154509256865, family.Exact(criterion, 10).Value, 1e-9);
        Assert.Equal(78.5154509256865, family.Expand(criterion, 14).At(10).Value, 1e-9);
    }

    [Theory]
    [InlineData("poisson(n - 1) + 1", 12, 1e-11)]
    [InlineData("binomial(2*n - 2, 1/2) + 1", 12, 1e-11)]
    [InlineData("negbinomial(n - 1, 1/2) + 1", 12, 1e-10)]
    [InlineData("negbinomial(7, 7/(6 + n)) + 1", 12, 1e-7)]
    public void Inverse_moments_are_the_sums_over_the_count(string count, int order, double tolerance)
    {
        const int Size = 400;
        Func<int, double> mass = count[..13] switch
        {
            "poisson(n - 1" => k => Poisson.PMF(Size - 1, k),
            "binomial(2*n " => k => Binomial.PMF(0.5, 2 * Size - 2, k),
            "negbinomial(n" => k => NegativeBinomial.PMF(Size - 1, 0.5, k),
            _ => k => NegativeBinomial.PMF(7, 7.0 / (6 + Size), k),
        };
        var family = Family.Parse($"scaledsum({count}, normal(0, 1))");
        for (var j = 1; j <= 3; j++)
        {
            var sum = Enumerable.Range(0, 10_000).Sum(k => mass(k) * Math.Pow(k + 1, -j / 2.0));
            Assert.Equal(1, family.InverseMoment(j, order).At(Size).Value / sum, tolerance * Math.Pow(10, j - 1));
        }
    }

    [Theory]
    [InlineData("n^(2/3)")]
    [InlineData("n/2")]
    [InlineData("3*sqrt(n) + 1")]
    [InlineData("n^0.7")]
    public void The_distribution_under_a_three_point_count_is_the_mixture_of_gamma_laws(string spread)
    {
        const double Size = 400, X = 1.5;
        var h = Formula.Parse(spread).Substitute("n", Size).ToDouble();
        var mixture = new[] { Size - h, Size, Size + h }.Average(count => Gamma.CDF(count, 1, count + X * Math.Sqrt(count)));
        var family = Family.Parse($"scaledsum(discrete(n - ({spread}): 1/3, n: 1/3, n + {spread}: 1/3), exponential(1) - 1)");
        Assert.Equal(mixture, family.Expand(Criterion.Interval(null, X), 8).At(Size).Value, 1e-10);
    }

    [Fact]
    public void Real_counts_of_a_summand_that_cannot_be_divided_are_shared_between_whole_ones()
    {
        var family = Family.Parse("scaledsum(discrete(n - sqrt(n): 1/2, n + sqrt(n): 1/2), uniform(-1, 1))");
        var exact = family.Exact(Criterion.Reserve(0.01), 200);
        Assert.Equal(true, exact.Details["interpolated"]);
        Assert.Equal(family.Expand(Criterion.Reserve(0.01), 8).At(200).Value, exact.Value, 1e-7);
    }

    [Fact]
    public void A_tiny_alpha_keeps_its_digits() =>
        Assert.Equal(9.262340089798408, Family.Parse("sum(n, normal(3, 2))").Exact(Criterion.Reserve(1e-20), 50).Value, 1e-11);

    // The sizes in these tests were solved with SciPy's gamma and Poisson laws.
    [Fact]
    public void Laws_are_ranked_by_the_least_size_and_one_that_never_meets_the_target_is_last()
    {
        var ranking = RiskTarget.ValueAtRisk(1.2, 0.01).Rank(new[] { "exponential(0.5)", "exponential(1)", "gamma(2, 2)" }.Select(x => Family.Parse($"sum(n, {x})")));
        Assert.Equal([75, 150, null], ranking.Select(entry => entry.WholeSize));
        Assert.Equal(149.55408184393747, ranking[1].Size!.Value, 1e-8);
        Assert.Contains("tends to 2", ranking[2].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void The_least_time_is_the_last_at_which_ruin_is_too_likely_though_capital_covers_short_times()
    {
        var ranking = RiskTarget.NoRuin(0.995, premium: 5.5, capital: 10).Rank(
            [Family.Parse("compound(poisson(5*n), exponential(1))"), Family.Parse("compound(poisson(5*n), gamma(2, 2))")]);
        Assert.Equal(164.90925686944144, ranking[0].Size!.Value, 1e-7);
        Assert.Equal(235.73481550678423, ranking[1].Size!.Value, 1e-7);
        Assert.Null(ranking[0].WholeSize);
    }

    [Theory]
    [InlineData(0.02, 10000, 0.995, 250, 0)]
    [InlineData(0.002, 100000, 0.995, 250, 0)]
    [InlineData(0.01, 2500, 0.9, 40, 0)]
    [InlineData(0.3, 2500, 0.995, 937.5, 5000)]
    public void On_a_lattice_the_size_follows_the_last_that_misses(double chance, int amount, double level, double premium, double capital)
    {
        var lastMiss = Enumerable.Range(1, 100_000).Last(n => Binomial.CDF(chance, n, Math.Floor((capital + premium * n) / amount)) < level);
        var family = Family.Parse(FormattableString.Invariant($"sum(n, discrete(0: 1 - {chance}, {amount}: {chance}))"));
        var entry = RiskTarget.NoRuin(level, premium, capital).Rank([family])[0];
        Assert.Equal(lastMiss + 1, entry.WholeSize);
        Assert.Empty(entry.Size!.Warnings);
    }

    [Fact]
    public void On_a_lattice_the_time_is_the_last_at_which_the_funds_step_up_from_a_miss()
    {
        // Just before the time 80·(k + 1), the funds cover k claims.
        var last = Enumerable.Range(0, 2000).Last(k => Poisson.CDF(0.8 * (k + 1), k) < 0.995);
        var entry = RiskTarget.NoRuin(0.995, premium: 31.25).Rank([Family.Parse("compound(poisson(n/100), discrete(2500: 1))")])[0];
        Assert.Equal(80.0 * (last + 1), entry.Size!.Value, 1e-8);
    }

    [Fact]
    public void Never_is_said_only_where_large_sizes_are_known_to_miss()
    {
        var ranking = RiskTarget.ValueAtRisk(1.2, 0.01).Rank(new[] { "pareto(0.9, 1)", "exponential(0.5)" }.Select(x => Family.Parse($"sum(n, {x})")));
        Assert.All(ranking, entry => Assert.True(entry.NeverMeets));

        // The capital covers the few claims of a short time, and the premium the many of a long one.
        var covered = Family.Parse("compound(poisson(200*n), limit(discrete(1.0731: 0.6, 3.31417: 0.3, 41.9: 0.1), 20))");
        var entry = RiskTarget.NoRuin(0.995, premium: 1000, capital: 200).Rank([covered])[0];
        Assert.Equal((false, 0), (entry.NeverMeets, entry.Size!.Value));
    }

    [Fact]
    public void A_law_known_by_its_moments_is_ranked_by_the_series()
    {
        var size = RiskTarget.ValueAtRisk(1.2, 0.01).Rank([Family.Parse("sum(n, moments(1, 2, 6, 24))")])[0].Size!;
        Assert.Equal("series", size.Method);
        Assert.Equal(149.55408184393747, size.Value, size.Error!.Value);
    }

    [Fact]
    public void A_standardized_target_leaves_out_the_mean_and_the_variance()
    {
        Family[] family = [Family.Parse("sum(n, normal(7, 3))")];
        var expected = Math.Pow(2.3263478740408408 / 0.2, 2);
        Assert.Equal(expected, RiskTarget.StandardizedValueAtRisk(0.2, 0.01).Rank(family)[0].Size!.Value, 1e-8);
        Assert.Equal(expected, RiskTarget.Interval(0.99, null, Formula.Parse("0.2*sqrt(n)")).Rank(family)[0].Size!.Value, 1e-8);
    }
}
