using Expansions.Symbolic;

namespace Expansions.Cli.Tests;

public sealed class DeriveCommandTests
{
    [Theory]
    [InlineData("cornish-fisher", 1, "compound(poisson(lambda), gamma(shape=a, rate=b))", "(a + 2)/sqrt(lambda*a*(a + 1))*(u^2 - 1)/6")]
    [InlineData("cornish-fisher", 3, "gamma(shape=a, rate=b)", "-(3*u^4 + 7*u^2 - 16)/(810*a^(3/2))")]
    [InlineData("edgeworth", 2, "sum(n, uniform(0, 1))", "(x^3 - 3*x)/(20*n)")]
    [InlineData("edgeworth-lattice", 2, "binomial(4, 1/2)", "(x^3 - x)/48")]
    [InlineData("cramer-petrov", 4, "poisson(m)", "-1/(30*m^2)")]
    [InlineData("saddlepoint-density", 2, "gamma(a, 1)", "1/(288*a^2)")]
    [InlineData("moments-from-cumulants", 3, "poisson(m)", "m^3 + 3*m^2 + m")]
    [InlineData("cumulants-from-moments", 2, "compound(negbinomial(r, p), moments(m1, m2))", "r*(1 - p)/p*(m2 - m1^2) + r*(1 - p)/p^2*m1^2")]
    [InlineData("deficiency", 1, "exponential(1)", "(l3 - 2)*(u^2 - 1)/(3*u)")]
    [InlineData("shortfall", 1, "discounted(poisson(m), exponential(1), delta=d, horizon=T)",
        "u/6*(2*m*(1 - exp(-3*d*T))/d)/(m*(1 - exp(-2*d*T))/d)^(3/2)")]
    public void AModelGivesTermsInItsOwnSymbols(string kind, int order, string model, string expected)
    {
        var run = Run.Of("derive", kind, "--order", $"{order}", "--for", model, "--format", "json");
        Assert.Equal(Formula.Parse(expected), Last(run));
    }

    [Fact]
    public void SettingsReachTheModelAndThenTheSeries()
    {
        var run =
            Run.Of("derive", "cornish-fisher", "--order", "1", "--for", "gamma(a, 1)", "--set", "a=4", "--set", "u=2", "--format", "json");
        Assert.Equal(Formula.Parse("1/2"), Last(run));
    }

    [Fact]
    public void ASettingThatChangesNothingWarnsOnStandardError()
    {
        var run = Run.Of("derive", "cramer-petrov", "--order", "1", "--set", "x=5/3", "--set", "k3=-2/3", "--format", "json");
        Assert.Equal(Formula.Parse("-1/9"), Last(run));
        Assert.StartsWith("warning: cramer-petrov through order 1 has no x", run.Error);
        Assert.Equal(1, run.Json.GetProperty("warnings").GetArrayLength());
    }

    [Theory]
    [InlineData("did you mean 'cornish-fisher'", "cornish-fischer", "--order", "2")]
    [InlineData("needs an order", "edgeworth")]
    [InlineData("did you mean 'k4'", "edgeworth", "--order", "2", "--set", "K4=1")]
    [InlineData("did you mean 'lambda'", "edgeworth", "--order", "2", "--for", "poisson(lambda)", "--set", "lamda=1")]
    [InlineData("the model determines k3", "edgeworth", "--order", "2", "--for", "poisson(3)", "--set", "k3=1")]
    [InlineData("the model determines k2", "cramer-petrov", "--order", "2", "--for", "exponential(2)", "--set", "k2=1/4")]
    [InlineData("symbol of both", "cornish-fisher", "--order", "2", "--for", "poisson(u)")]
    [InlineData("does not lie on a lattice", "edgeworth-lattice", "--order", "2", "--for", "exponential(1)")]
    [InlineData("do not depend on a model", "hermite", "--order", "2", "--for", "exponential(1)")]
    [InlineData("--no-limit", "cornish-fisher", "--order", "100")]
    [InlineData("--no-limit", "hermite", "--order", "400", "--set", "x=a+b+c")]
    [InlineData("--no-limit", "hermite", "--order", "1000", "--set", "x=1e300")]
    [InlineData("is not in them", "edgeworth", "--order", "2", "--set", "n=10")]
    [InlineData("--format latex", "edgeworth", "--order", "2", "--standalone")]
    [InlineData("AngouriMath has no", "edgeworth", "--order", "2", "--set", "k4=Phi(a)", "--format", "angourimath")]
    public void BadInputIsRefusedBeforeAnyOutput(string message, params string[] arguments)
    {
        var run = Run.Of(["derive", .. arguments]);
        Assert.Equal((ExitCode.BadInput, ""), (run.Code, run.Out));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void StandaloneLatexIsAWholeDocument() => Assert.Matches(
        @"(?s)^\\documentclass.*\\begin\{align\*\}.*\\end\{document\}\n$",
            Run.Of("derive", "edgeworth", "--order", "2", "--format", "latex", "--standalone").Out);

    [Theory]
    [InlineData(true, "\rderiving order 3 of 9 (Ctrl+C stops)\r                                    \r")]
    [InlineData(false, "")]
    public void ProgressIsShownOnlyOnATerminalAndThenWiped(bool isTerminal, string expected)
    {
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error, () => Stream.Null, CancellationToken.None) { ErrorIsTerminal = isTerminal };
        using (var progress = new ProgressLine(terminal, 9) { Delay = TimeSpan.Zero })
        {
            progress.Begin("deriving order");
            progress.Report(3);
        }

        Assert.Equal(expected, error.ToString());
    }

    private static Formula Last(Run run)
    {
        Assert.True(run.Code == ExitCode.Done, run.Error);
        return Formula.Parse(run.Json.GetProperty("terms").EnumerateArray().Last().GetProperty("expression").GetString()!);
    }
}
