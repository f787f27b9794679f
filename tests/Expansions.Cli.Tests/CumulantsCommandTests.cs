using Expansions.Symbolic;

namespace Expansions.Cli.Tests;

public class CumulantsCommandTests
{
    [Fact]
    public void Standardized_cumulants_keep_the_models_symbols()
    {
        var cumulants = Run.Of("cumulants", "gamma(a, b)", "--standardized", "--format", "json").Json.GetProperty("cumulants");
        Assert.Equal(
            [0, 1, Formula.Parse("2/sqrt(a)"), Formula.Parse("6/a")],
            cumulants.EnumerateArray().Select(entry => Formula.Parse(entry.GetProperty("expression").GetString())));
    }

    [Theory]
    [InlineData("text", "c2 = lambda")]
    [InlineData("latex", @"\Gamma_{2} &= \lambda")]
    [InlineData("sympy", "    2: lambda_,")]
    [InlineData("mathematica", "ModelCumulants = {")]
    [InlineData("angourimath", "lambda_v")]
    public void Each_format_has_its_own_spelling(string format, string line) =>
        Assert.Contains(line, Run.Of("cumulants", "poisson(lambda)", "--order", "2", "--format", format).Out.Split('\n'));

    [Fact]
    public void Computed_cumulants_are_marked_as_such()
    {
        // E ⌊N/2⌋ = λ/2 − (1 − e^(−2λ))/4.
        var run = Run.Of("cumulants", "weighted(poisson(1), 1, weights=[0, 1])", "--order", "1");
        Assert.Equal("c1 ~ 0.283833820809\n", run.Out);
        Assert.Contains("rounded", run.Error, StringComparison.Ordinal);
    }
}
