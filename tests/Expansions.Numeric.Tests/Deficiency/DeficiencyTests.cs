using Expansions.Symbolic;

namespace Expansions.Numeric.Tests;

public class DeficiencyTests
{
    private const string Exponential = "sum(n, exponential(1))";
    private const string InverseGaussian = "sum(n, inversegaussian(mean=4, shape=9))";
    private const string ThreePoint = "scaledsum(discrete(n - n^(3/4): 1/3, n: 1/3, n + n^(3/4): 1/3), exponential(1) - 1)";

    private static readonly Criterion OnePercent = Criterion.ValueAtRisk(0.01);

    // The last two rows were solved with SciPy's gamma law, and with the Irwin–Hall sum in 120 digits.
    [Theory]
    [InlineData(Exponential, InverseGaussian, 100, 0.133994135059, 0.100157912751, 2e-10, false)]
    [InlineData("compound(poisson(5*n), normal(0, 1))", "sum(5*n, normal(0, 1))", 200, -0.120595, -0.12058, 5e-6, false)]
    [InlineData("sum(n, exponential(1) - 1)", ThreePoint, 256, 0.316082, 0.304413, 5e-7, false)]
    [InlineData(Exponential, "scaledsum(poisson(n - 1) + 1, exponential(1) - 1)", 100, 0, 0.04161458411, 1e-9, false)]
    [InlineData("sum(n, normal(0, 1))", "sum(n, uniform(0, 1))", 20, -0.2411894431, -0.24110657997, 1e-9, true)]
    public void Limits_and_exact_values_are_those_of_the_exact_distributions(
        string reference, string candidate, double size, double limit, double exact, double tolerance, bool interpolated)
    {
        Assert.Equal(limit, Of(reference, candidate, OnePercent).Limit!.ToDouble(), tolerance);
        var found = Exact(reference, candidate, OnePercent, size);
        Assert.Equal(exact, found.Value, tolerance);
        Assert.InRange(found.Error!.Value, 0, 1e-6);
        Assert.Equal(interpolated, found.Details["interpolated"]);
        Assert.Equal(exact > 0 ? "reference" : "candidate", found.Details["better"]);
    }

    [Fact]
    public void The_series_through_order_four_is_near_the_exact_value_and_says_how_near()
    {
        var sum = Of(Exponential, InverseGaussian, OnePercent, 4).Series.At(100);
        Assert.Equal(0.100456583052, sum.Value, 1e-12);
        Assert.InRange(sum.Error!.Value / (sum.Value - 0.100157912751), 1, 2);
        Assert.Equal(0.100157912751, Of(Exponential, InverseGaussian, OnePercent, 20).Series.At(100).Value, 1e-12);
    }

    [Theory]
    [InlineData(Exponential, InverseGaussian, "", 5)]
    [InlineData(Exponential, "sum(n, gamma(3, 1))", "", 3)]
    [InlineData("compound(poisson(2*n), exponential(1))", "compound(negbinomial(3*n, 1/2), gamma(2, 1))", "", 3)]
    [InlineData("discounted(poisson(3*n), exponential(1), delta=0.05, horizon=2)", Exponential, "", 3)]
    [InlineData(Exponential, "weighted(poisson(3*n), exponential(1), weights=[1, 2, 5])", "", 3, 100)]
    [InlineData(Exponential, "scaledsum(binomial(2*n - 2, 1/2) + 1, exponential(1) - 1)", "", 4, 60)]
    [InlineData(Exponential, ThreePoint, "", 4)]
    [InlineData(Exponential, InverseGaussian, "1/2;2", 3)]
    [InlineData(Exponential, InverseGaussian, "2;2 + 1/n", 3)]
    public void The_error_falls_as_the_first_omitted_term(string reference, string candidate, string interval, int order, int size = 400)
    {
        var criterion = interval.Split(';') is [var a, var b] ? Criterion.Interval(Formula.Parse(a), Formula.Parse(b)) : OnePercent;
        var series = Of(reference, candidate, criterion, order).Series;
        double Error(double n) => Exact(reference, candidate, criterion, n).Value - series.At(n).Value;
        Assert.Equal((order - 1) / 2.0, Math.Log(Error(size) / Error(2 * size), 2), 0.2);
    }

    [Fact]
    public void Plain_sums_agree_with_the_dense_derivation()
    {
        var random = new Random(6);
        Rational[] Draw() => [0, 0, 1, .. Enumerable.Range(0, 6).Select(_ => new Rational(random.Next(-9, 10), random.Next(1, 5)))];
        for (var round = 0; round < 3; round++)
        {
            Rational[] k = Draw(), l = Draw();
            Family Sum(Rational[] cumulants) => new(Model.Sum(Formula.Symbol("n"), Model.FromCumulants(cumulants.Skip(1).Select(c => (Formula)c))));
            var values = Enumerable.Range(3, 6).SelectMany(r => new[] { ($"k{r}", k[r]), ($"l{r}", l[r]) }).ToDictionary(v => v.Item1, v => (Formula)v.Item2);
            var dense = Expansion.Derive(ExpansionKind.Deficiency, 6);
            foreach (var term in Deficiency.Of(Sum(k), Sum(l), Criterion.ValueAtRisk(), 6).Series.Terms)
                Assert.Equal(dense[(int)term.Order.Numerator].Formula.Substitute(values), term.Coefficient);
        }
    }

    [Theory]
    [InlineData("sum(n, moments(0, 1, s, x4))", "sum(n, moments(0, 1, s, y4))", "(x4 - y4)*(3 - u^2)/12")]
    [InlineData("compound(poisson(r*n), moments(a, b, c, x4))", "compound(poisson(r*n), moments(a, b, c, y4))", "(x4 - y4)*(3 - u^2)/(12*r*b^2)")]
    [InlineData("compound(poisson(r*n), moments(0, 1, s, k))", "sum(r*n, moments(0, 1, s, k))", "(3 - u^2)/(4*r)")]
    [InlineData("sum(n, cumulants(0, 1, s, k))", "scaledsum(discrete(n - n^(3/4): 1/3, n: 1/3, n + n^(3/4): 1/3), cumulants(0, 1, s, k))", "s*(u^2 - 1)/(12*u)")]
    public void Free_symbols_give_the_corrected_formulas_of_the_papers(string reference, string candidate, string limit) =>
        Assert.Equal(Formula.Parse(limit), Of(reference, candidate, Criterion.ValueAtRisk()).Limit);

    [Theory]
    [InlineData("a/n + b/n^2", "a/n + c/n^2", DeficiencyCase.Finite, "1", "0", "(c - b)/a")]
    [InlineData("a/n^2 + b/n^(5/2)", "a/n^2 + c/n^(5/2)", DeficiencyCase.Infinite, "1", "1/2", "(c - b)/(2*a)")]
    [InlineData("a/n^3 + b/n^6", "a/n^3 + c/n^6", DeficiencyCase.Zero, "1", "-2", "(c - b)/(3*a)")]
    [InlineData("1/n", "pi/(2*n)", DeficiencyCase.Infinite, "2/pi", "1", "pi/2 - 1")]
    [InlineData("2/(n + 1)", "2/(n - 1)", DeficiencyCase.Finite, "1", "0", "2")]
    [InlineData("1/n", "1/sqrt(n)", DeficiencyCase.Infinite, "0", "2", "1")]
    public void Two_formulas_give_the_cases_of_Hodges_and_Lehmann(
        string reference, string candidate, DeficiencyCase kind, string efficiency, string power, string coefficient)
    {
        var found = Deficiency.Of(Formula.Parse(reference), Formula.Parse(candidate));
        var first = found.Series.Terms.First(term => !term.Coefficient.IsZero);
        Assert.Equal((kind, Formula.Parse(efficiency), Rational.Parse(power), Formula.Parse(coefficient)), (found.Case, found.Efficiency, first.Power, first.Coefficient));
    }

    [Fact]
    public void The_exact_deficiency_of_formulas_solves_their_equation() =>
        Assert.Equal(10 * (1 + Math.Sqrt(1.4)) / 2 - 10, Deficiency.Exact(Formula.Parse("1/n"), Formula.Parse("1/n + 1/n^2"), 10).Value, 1e-13);

    [Fact]
    public void Formulas_below_the_range_of_doubles_are_still_matched() =>
        Assert.Equal(2000, Deficiency.Exact(Formula.Parse("exp(-n)"), Formula.Parse("exp(-n/2)"), 2000).Value, 1e-9);

    [Fact]
    public void Deficiencies_add_along_a_chain()
    {
        double Limit(string reference, string candidate) => Of(reference, candidate, OnePercent).Limit!.ToDouble();
        Assert.Equal(Limit(Exponential, ThreePoint), Limit(Exponential, InverseGaussian) + Limit(InverseGaussian, ThreePoint), 1e-14);
    }

    [Fact]
    public void A_fixed_interval_and_a_family_four_times_as_fast_give_efficiency_four()
    {
        var interval = Criterion.Interval(-1, 2);
        var found = Of(Exponential, "sum(n, gamma(4, 1))", interval, 6);
        Assert.Equal(4, found.Efficiency!.ToDouble());
        Assert.Equal(-75, found.Series.At(100).Value, 1e-12);
        Assert.Equal(-75, Exact(Exponential, "sum(n, gamma(4, 1))", interval, 100).Value, 1e-7);
    }

    [Fact]
    public void In_money_the_efficiency_is_the_ratio_of_the_variances() =>
        Assert.Equal(2, Of(Exponential, "sum(n, gamma(2, 2))", Criterion.ValueAtRiskInMoney(0.01)).Efficiency!.ToDouble());

    [Fact]
    public void The_default_order_ends_with_the_cumulants_and_a_named_one_is_refused()
    {
        var found = Of("sum(n, moments(1, 2, 6))", Exponential, OnePercent);
        Assert.Equal((1, DeficiencyCase.Unknown), (found.Series.Order, found.Case));
        Assert.Contains("order 4", Assert.Throws<InputException>(() => Of("sum(n, moments(1, 2, 6))", Exponential, OnePercent, 2)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_count_whose_relative_spread_stays_has_a_series_short_of_its_size()
    {
        const string Broad = "scaledsum(negbinomial(2, 2/(n + 1)) + 1, exponential(1) - 1)";
        Assert.Equal(3, Of(Exponential, Broad, OnePercent).Series.Order);
        Assert.Contains("short of n^(-2)", Assert.Throws<InputException>(() => Of(Exponential, Broad, OnePercent, 4)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Doubtful_results_carry_warnings()
    {
        Assert.Contains(Of(Exponential, "sum(n, poisson(1))", OnePercent).Series.Warnings, text => text.Contains("Cramer", StringComparison.Ordinal));
        var series = Of(Exponential, "sum(n, lognormal(0, 1))", OnePercent, 6).Series;
        Assert.Contains(series.At(50).Warnings, text => text.Contains("diverge", StringComparison.Ordinal));
        Assert.Empty(series.At(1e12).Warnings);
    }

    [Theory]
    [InlineData("compound(geometric(1/n), exponential(1))", "normal law")]
    [InlineData("scaledsum(poisson(n) + 1, exponential(1))", "centre the summand")]
    [InlineData("discounted(poisson(1), exponential(1), delta=0.05, horizon=n)", "no series in powers of n")]
    [InlineData("sum(n, pareto(1.5, 1))", "no finite variance")]
    public void A_family_without_a_series_is_refused_with_the_reason(string candidate, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Of(Exponential, candidate, OnePercent)).Message, StringComparison.Ordinal);

    [Fact]
    public void Criteria_that_move_in_opposite_ways_have_no_deficiency() =>
        Assert.Throws<NoAnswerException>(() => Of(Exponential, "sum(n, -exponential(1))", Criterion.Interval(-1, 2)));

    [Fact]
    public void Long_work_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => Deficiency.Of(Family.Parse(Exponential), Family.Parse(InverseGaussian), OnePercent, 60, new(canceled: true)));

    internal static Deficiency Of(string reference, string candidate, Criterion criterion, int? order = null) =>
        Deficiency.Of(Family.Parse(reference), Family.Parse(candidate), criterion, order);

    internal static Estimate Exact(string reference, string candidate, Criterion criterion, double size) =>
        Deficiency.Exact(Family.Parse(reference), Family.Parse(candidate), criterion, size);
}
