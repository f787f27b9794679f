using Expansions.Symbolic;
using static Expansions.Codegen.Tests.Samples;

namespace Expansions.Codegen.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("(x - a)^3/(1 + x^2) - 1/3")]
    [InlineData("x^(-3/2)*a^(1/3) + 2^x")]
    [InlineData("sqrt(2*pi)*exp(-x)*ln(a) + abs(x - a)")]
    [InlineData("Phi(x) - phi(x)*a*He(2, x)/6 + Phiinv(x/4)")]
    [InlineData("choose(x, 3) + factorial(a)/Gamma(x)")]
    [InlineData("5")]
    public void A_formula_has_its_exact_value(string text)
    {
        var formula = Formula.Parse(text);
        var expected = formula.Evaluate<BigFloat>(name => name == "x" ? 1.25 : 2.75).ToDouble();
        foreach (var compensated in new[] { false, true })
        {
            foreach (var function in new[] { CompiledFunction.Parse(text, "x", compensated), CompiledFunction.From(formula, "x", compensated) })
                AssertNear(expected, function.Evaluate(1.25, [.. function.Parameters.Select(_ => 2.75)]), compensated ? 2e-15 : 1e-13, text);
        }
    }

    [Fact]
    public void Text_keeps_its_shape()
    {
        AssertNear(Math.Pow(2, -200), CompiledFunction.Parse("(x - 1)^20").Evaluate(1 + Math.Pow(2, -10)), 1e-15);
        Assert.Equal(3, CompiledFunction.Parse("sqrt(x^2)").Evaluate(-3));
        Assert.Equal(1, CompiledFunction.Parse("(a + b + c + x)^9999").Evaluate(0.25, 0.25, 0.25, 0.25));
    }

    [Fact]
    public void Pairs_of_doubles_survive_cancellation()
    {
        AssertNear(Math.Pow(1.01 - 1, 8), CompiledFunction.From(Formula.Parse("(x - 1)^8"), compensated: true).Evaluate(1.01), 1e-12);
        AssertNear(0.5 + 1e-8 / 6, CompiledFunction.Parse("(exp(x) - 1 - x)/x^2", compensated: true).Evaluate(1e-8), 1e-14);
    }

    [Fact]
    public void Parameters_are_alphabetical() =>
        Assert.Equal(["a", "B", "b", "k10", "k3", "N"], CompiledFunction.Parse("N + k3 + b + u + k10 + B + a", "u").Parameters);

    [Theory]
    [InlineData("sine(x)", "unknown function")]
    [InlineData("x/(1 - 1)", "zero")]
    [InlineData("exp(x, 2)", "exp(x)")]
    [InlineData("He(x, 2)", "whole number")]
    [InlineData("x*10^400", "too large")]
    [InlineData("x + [1, 2]", "list")]
    public void A_bad_formula_is_refused_at_its_place(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<SourceException>(() => CompiledFunction.Parse(text)).Message);
}
