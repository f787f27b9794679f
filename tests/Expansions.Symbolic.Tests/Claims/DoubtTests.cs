namespace Expansions.Symbolic.Tests;

/// <summary>Claims on the border between one meaning and two.</summary>
public class DoubtTests
{
    [Theory]
    [InlineData("subs(diff(-log(1 - s) - s*x, s), x=1/(1 - s)) == 0", Verdict.Holds)]
    [InlineData("diff(s^2/2 - s*x, s) == 0 assuming s = x", Verdict.Holds)]
    [InlineData("diff(s^2/2, s) == x assuming x = s", Verdict.Holds)]
    [InlineData("sqrt((1 - s)^2) == 1 - s assuming -1 < t < 1 - s", Verdict.Fails)]
    [InlineData("sqrt((b - 1)^2) == b - 1 assuming a > -1, b > a + 1", Verdict.Fails)]
    [InlineData("sqrt((b - 1)^2) == b - 1 assuming a > -1, b > a + 2", Verdict.Holds)]
    [InlineData("sqrt(n - 1)*sqrt(n^2 - 1) == sqrt((n - 1)*(n^2 - 1))", Verdict.Holds)]
    [InlineData("sqrt(n - 1)*sqrt(n^2 - 1) == (1 - n)*sqrt(n + 1)", Verdict.Fails)]
    [InlineData("1.6000*x ≈ 0.5*pi*x", Verdict.Fails)]
    [InlineData("0.5*pi*x ≈ 1.6000*x", Verdict.Fails)]
    [InlineData("1.5708*x ≈ 0.5*pi*x", Verdict.Holds)]
    [InlineData("let q = 1 - p\nclaim: $npq(1-2p)$ == $npq(q-p)$", Verdict.Holds)]
    [InlineData("let $z_\\alpha$ = u\nclaim: hermite(3, u) == $z_\\alpha(z_\\alpha^2-3)$", Verdict.Holds)]
    [InlineData(@"${\rm He}_2(x) + {\mathrm{He}}_1(x) + {\hat\kappa}_3$ == x^2 - 1 + x + $\hat{\kappa}_3$", Verdict.Holds)]
    [InlineData(@"$\log x\log y$ == log(x)*log(y)", Verdict.Holds)]
    [InlineData(@"$\mathsf{E}N(\mathsf{E}N + \mathsf{E}[N^2])$ == EN*(EN + EN_pow2)", Verdict.Holds)]
    public void One_meaning_gets_its_verdict(string claim, Verdict verdict) => Assert.Equal(verdict, VerdictTests.Check(claim).Verdict);

    [Theory]
    [InlineData("diff(-log(1 - s) - s*x, s) == 0 assuming x = 1/(1 - s)", "fixed here or vary")]
    [InlineData("let d = diff(x*y, x)\nclaim: d == 2*y assuming y = x", "fixed here or vary")]
    [InlineData("coefficient(exp(a*t), t, 1) == a assuming a = t", "fixed here or vary")]
    [InlineData(@"$\mathsf{E}N(N-1)$ == a^2", "moment of one symbol")]
    [InlineData("let K = -log(1 - s)\nclaim: $K(t/2)$ == -log(1 - t/2)", "function or a product")]
    [InlineData(@"$\sinh x$ == x", @"write it with \exp")]
    public void Two_meanings_are_refused(string claim, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<InputException>(() => VerdictTests.Check(claim)).Message, StringComparison.Ordinal);
}
