using static Expansions.Symbolic.Tests.VerdictTests;

namespace Expansions.Symbolic.Tests;

/// <summary>What a <c>let</c> does to the symbols of a kind. The expected terms are those of Cramér's series in Petrov's form.</summary>
public class NotationTests
{
    private const string Kurtosis = @"let $\kappa_4$ = k4 + 3", Unscaled = @"let $\kappa_3$ = k3*sigma^3";

    [Theory]
    [InlineData(Kurtosis, "cramer_petrov(2) == (k4 - 3 - 3*k3^2)/24", Verdict.Holds)]
    [InlineData(Kurtosis, "cramer_petrov(2) == (k4 - 3*k3^2)/24", Verdict.Fails)]
    [InlineData(Kurtosis, "cramer_petrov(2) == -k3^2/8 assuming k4 = 3", Verdict.Holds)]
    [InlineData(Kurtosis, "cramer_petrov(2, k4=k4) == (k4 - 3*k3^2)/24", Verdict.Holds)]
    [InlineData(Unscaled, "cramer_petrov(1) == k3/(6*sigma^3)", Verdict.Holds)]
    [InlineData(Unscaled, "cramer_petrov(1) == k3/6", Verdict.Fails)]
    [InlineData(Unscaled, "cramer_petrov(1) == k3/48 assuming sigma = 2", Verdict.Holds)]
    [InlineData("let m3 = k3*s^3 let k3 = m3", "cramer_petrov(1) == k3/(6*s^3)", Verdict.Holds)]
    [InlineData("let k3 = g let k3 = 2*k3", "cramer_petrov(1) == k3/12", Verdict.Holds)]
    [InlineData("let k3 = g let k3 = h", "cramer_petrov(1) == h/6", Verdict.Holds)]
    [InlineData("let k2 = s^2", "cramer_petrov(1) == k3/(6*s^6)", Verdict.Holds)]
    [InlineData("let k2 = s^2", "cramer_petrov(1) == k3/6", Verdict.Fails)]
    [InlineData("", "cramer_petrov(2) == (2*k4 - 3*k3^2)/(24*32) assuming k2 = 2", Verdict.Holds)]
    [InlineData("let k2 = s^2 " + Unscaled, "cramer_petrov(1, k2=1) == k3/(6*sigma^3)", Verdict.Holds)]
    [InlineData("let q(x) = cornish_fisher(1, x)", "q(2) == k3/2", Verdict.Holds)]
    [InlineData("let q(u) = cornish_fisher(1)", "q(2) == k3/2", Verdict.Holds)]
    [InlineData("let u = x let q(x) = cornish_fisher(1)", "q(2) == k3/2", Verdict.Holds)]
    [InlineData("let H(x) = 1", "H(2) == 1", Verdict.Holds)]
    public void ADefinitionReachesAKindUnlessItRestatesItsSymbol(string definitions, string claim, Verdict verdict) =>
        Assert.Equal(verdict, Check($"{definitions}\nclaim: {claim}").Verdict);

    [Theory]
    [InlineData("let q2(x) = cornish_fisher(2)\nclaim: q2(0) == q2(1)", "does not use x", 8)]
    [InlineData("let q(x) = edgeworth(1, y)\nclaim: q(0) == q(1)", "does not use x", 7)]
    [InlineData("let k2 = s^2 let k3 = k3*s^3\nclaim: cramer_petrov(1) == 0", "either notation", 8)]
    public void WhatMayBeMeantOtherwiseIsRefused(string text, string words, int column)
    {
        var error = Assert.Throws<SourceException>(() => Check(text));
        Assert.Contains(words, error.Problem, StringComparison.Ordinal);
        Assert.Equal(column, error.Column);
    }

    [Fact]
    public void AMendKeepsAChangeOfNotationOne() => Assert.DoesNotContain(
        Check($"{Kurtosis}\nclaim: cramer_petrov(2) == (k4 - 3*k3^2)/24").Mends, mend => mend.Original == "k4" && mend.Line == 1);

    [Fact]
    public void AVarianceThatIsNotSetIsPointedOut() =>
        Assert.Contains("k2=k2", Assert.Single(Check("cramer_petrov(1) == k3/(6*k2^3)").Notes), StringComparison.Ordinal);
}
