using static Expansions.Symbolic.Tests.VerdictTests;

namespace Expansions.Symbolic.Tests;

/// <summary>1/6 = 0.16667, 1/24 = 0.04167, 1/36 = 0.02778, 1/18 = 0.05556, 5/36 = 0.13889 and 1/√(2π) = 0.39894.</summary>
public class WrittenDecimalsTests
{
    [Theory]
    [InlineData("cornish_fisher(2) == 0.0417*k4*(u^3 - 3*u) - 0.0278*k3^2*(2*u^3 - 5*u) to 4 decimals", Verdict.Holds)]
    [InlineData("cornish_fisher(2) == 0.0416*k4*(u^3 - 3*u) - 0.0278*k3^2*(2*u^3 - 5*u) to 4 decimals", Verdict.Fails)]
    [InlineData("cornish_fisher(2) == 0.0417*k4*(u^3 - 2*u) - 0.0278*k3^2*(2*u^3 - 5*u) to 4 decimals", Verdict.Fails)]
    [InlineData("let q = 0.0417*k4*(u^3 - 3*u)\nclaim: cornish_fisher(2, k3=0) == q to 4 decimals", Verdict.Holds)]
    [InlineData("cornish_fisher(2) ≈ 0.042*k4*u^3 - 0.125*k4*u - 0.0556*k3^2*u^3 + 0.14*k3^2*u", Verdict.Holds)]
    [InlineData("cornish_fisher(2) ≈ 0.042*k4*u^3 - 0.125*k4*u - 0.0556*k3^2*u^3 + 0.140*k3^2*u", Verdict.Fails)]
    [InlineData("cornish_fisher(2) ≈ 0.042*k4*u^3 - 0.125*k4*u - 0.0556*k3^2*u^3", Verdict.Fails)]
    [InlineData("cornish_fisher(1) ≈ -0.1667*k3*(u^2 - 1)", Verdict.Fails)]
    [InlineData(@"$0.1667\kappa_3(u^2 - 1)$ ~= cornish_fisher(1)", Verdict.Holds)]
    [InlineData("0.333*x ≈ x/3", Verdict.Holds)]
    [InlineData("x/sqrt(2) ≈ x/1.414", Verdict.Holds)]
    [InlineData("x/6 + y/2 == 0.1666...*x + 0.5*y", Verdict.Holds)]
    [InlineData("x/6 + y/3 == 0.1666...*x + 0.3*y", Verdict.Fails)]
    [InlineData("phi(x)*(1 + edgeworth_density(1)) ≈ 0.3989*exp(-x^2/2)*(1 + 0.1667*k3*(x^3 - 3*x))", Verdict.Holds)]
    [InlineData("phi(x)*(1 + edgeworth_density(1)) ≈ 0.3989*exp(-x^2/2)*(1 + 0.1667*k3*(x^3 - 2*x))", Verdict.Fails)]
    [InlineData("x/3 ≈ 0.5*0.67*x", Verdict.Undecided)]
    [InlineData("x^(1/3)/3 ≈ 0.333*x^0.333", Verdict.Undecided)]
    public void EachDecimalIsJudgedAsItStands(string claim, Verdict verdict) => Assert.Equal(verdict, Check(claim).Verdict);

    [Fact]
    public void OnlyTheWrongDecimalIsShownAndMended()
    {
        var result = Check("cornish_fisher(2) ≈ 0.0417*k4*(u^3 - 3*u) - 0.0287*k3^2*(2*u^3 - 5*u)");
        var mend = Assert.Single(result.Mends);
        Assert.Equal("0.0287 should be 0.0278", mend.Description);
        Assert.Equal(Verdict.Holds, Check(mend.Apply()).Verdict);
        Assert.Equal(["k3^2*u^3", "k3^2*u"], result.Terms.Select(term => term.Term.ToString()));
    }
}
