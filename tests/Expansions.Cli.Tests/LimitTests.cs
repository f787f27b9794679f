namespace Expansions.Cli.Tests;

public class LimitTests
{
    public static TheoryData<string> Oversized =>
    [
        new string('(', 10_000) + "1" + new string(')', 10_000),
        "2^(10^9)",
        "(a+b+c+d)^9999",
        "10^10^10",
        "(1/3)^99999*(1/7)^99999",
    ];

    [Theory]
    [MemberData(nameof(Oversized), DisableDiscoveryEnumeration = true)]
    public void Every_reader_refuses_a_formula_past_a_limit(string formula)
    {
        var model = $"gamma({formula}, 1)";
        string[][] commands =
        [
            ["derive", "edgeworth", "--order", "4", "--set", "k3=" + formula],
            ["eval", model, "--cdf", "1"],
            ["cumulants", model],
            ["compile", model],
            ["deficiency", $"sum(n, {model})", "sum(n, exponential(1))"],
            ["check", "--claim", formula + " == x"],
        ];
        Assert.All(commands.Select(Run.Of), run =>
        {
            Assert.Equal(2, run.Code);
            Assert.Contains("limit", run.Error);
        });
    }

    [Fact]
    public void A_long_input_is_shortened_in_its_refusal() =>
        Assert.InRange(Run.Of("eval", "gamma(2, 1)", "--cdf", new string('x', 50_000)).Error.Length, 100, 600);

    [Fact]
    public void A_deep_nest_of_averages_gets_a_series_that_says_why()
    {
        const string Model = "discounted(poisson(50), discounted(poisson(2), discounted(poisson(2), gamma(2, 1), 1), 1), 1)";
        Assert.Contains("nested more than 2 deep", Run.Of("eval", Model, "--quantile", "0.9", "--method", "exact").Error);
        var run = Run.Of("eval", Model, "--es", "0");
        Assert.Equal(0, run.Code);
        Assert.Contains(" 400 ", run.Out);
    }

    [Theory]
    [InlineData("--var", "did you mean '--quantile'")]
    [InlineData("--TVaR", "did you mean '--es'")]
    [InlineData("--mean", "expansions cumulants")]
    public void An_unknown_option_is_one_error_with_its_cure(string option, string cure)
    {
        var error = Run.Of("eval", "gamma(2, 1)", option, "0.9").Error;
        Assert.Contains(cure, error);
        Assert.Single(error.Split('\n'), line => line.StartsWith("error", StringComparison.Ordinal));
    }
}
