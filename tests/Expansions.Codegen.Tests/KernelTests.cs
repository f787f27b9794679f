using Expansions.Symbolic;
using static Expansions.Codegen.Tests.Samples;

namespace Expansions.Codegen.Tests;

/// <summary>The fitted kernels against 384-bit series, which share nothing with them.</summary>
public class KernelTests
{
    private const double Tolerance = 2e-15;

    [Fact]
    public void The_normal_functions_keep_their_relative_error_in_both_tails()
    {
        foreach (var z in Uniform(60, -37.4, 37.4).Concat(Uniform(200, -8, 8)).Concat([-37, 37, -7, 7, 0, 1e-300]))
        {
            BigFloat cdf = BigFloat.NormalCdf(z), sf = BigFloat.NormalCdf(-z), pdf = BigFloat.NormalPdf(z);
            AssertNear(cdf.ToDouble(), StandardNormal.Cdf(z), Tolerance, z);
            AssertNear(sf.ToDouble(), StandardNormal.Sf(z), Tolerance, z);
            AssertNear(pdf.ToDouble(), StandardNormal.Pdf(z), Tolerance, z);
            AssertNear((sf / pdf).ToDouble(), StandardNormal.Mills(z), Tolerance, z);
            AssertNear(z > 9 ? -sf.ToDouble() : BigFloat.Log(cdf).ToDouble(), StandardNormal.LogCdf(z), Tolerance, z);
        }
    }

    [Fact]
    public void The_quantile_is_right_down_to_the_least_double()
    {
        var levels =
            Uniform(200, 0, 1).Concat(Uniform(50, -744, -7).Select(Math.Exp)).Concat(Uniform(101, -36, -1).Select(x => 1 - Math.Exp(x)));
        foreach (var p in levels.Append(double.Epsilon).Append(0.5 + 1e-16))
        {
            // One Newton step from our value gives the true one to 30 digits.
            var u = StandardNormal.Quantile(p);
            AssertNear((u - (BigFloat.NormalCdf(u) - p) / BigFloat.NormalPdf(u)).ToDouble(), u, 2e-15, p);
        }
    }

    [Fact]
    public void The_ends_have_their_limits()
    {
        double inf = double.PositiveInfinity, nan = double.NaN;
        Assert.Equal([0, 0, 1, 1, nan], new[] { -inf, -1e200, 1e200, inf, nan }.Select(StandardNormal.Cdf));
        Assert.Equal([0, 0, 0, nan], new[] { -inf, 40, inf, nan }.Select(StandardNormal.Pdf));
        Assert.Equal([-inf, 0, nan], new[] { -inf, inf, nan }.Select(StandardNormal.LogCdf));
        Assert.Equal([-inf, 0, inf, nan, nan, nan, nan], new[] { 0, 0.5, 1, -1e-9, 1.1, inf, nan }.Select(StandardNormal.Quantile));
        Assert.Equal(0, StandardNormal.Mills(inf));
        AssertNear(BigFloat.NormalCdf(-38.2).ToDouble(), StandardNormal.Cdf(-38.2), 1e-4);
        AssertNear(-5e11 - Math.Log(1e6 * Math.Sqrt(Math.Tau)), StandardNormal.LogSf(1e6), 1e-15);
    }

    [Fact]
    public void Exp_and_log_agree_with_the_runtime()
    {
        foreach (var x in Uniform(3000, -708, 709.7).Concat(Uniform(3000, -1, 1)).Concat(Edges))
            AssertNear(Math.Exp(x), Exponential.Exp<Scalar>(x).Value, 3e-16, x);
        foreach (var x in Uniform(3000, -744, 709).Select(Math.Exp).Concat(Uniform(3000, 0.5, 2)).Concat(Edges))
            AssertNear(Math.Log(x), Exponential.Log<Scalar>(x).Value, 6e-16, x);
    }

    [Theory]
    [InlineData(false, 4e-13)]
    [InlineData(true, 3e-16)]
    public void Gamma_and_powers_hold_over_their_domains(bool compensated, double tolerance)
    {
        var gamma = CompiledFunction.Parse("Gamma(x)", compensated: compensated);
        foreach (var x in Uniform(40, -30, 30).Concat([1e-8, -1e-8, 0.5, 1, 171.5, -0.5, -3.0000001]))
            AssertNear(BigFloat.Gamma(x).ToDouble(), gamma.Evaluate(x), tolerance, x);
        Assert.Equal(double.PositiveInfinity, gamma.Evaluate(172));
        Assert.Equal(double.PositiveInfinity, gamma.Evaluate(1e300));

        var power = CompiledFunction.Parse("x^y", compensated: compensated);
        foreach (var x in new[] { 0, 1e-30, 0.3, 1, 7.5, 1e25, -2.5, double.PositiveInfinity })
            foreach (var y in new[] { 0, 1, 2, -3, 0.37, -9.5, 400 }) AssertNear(Math.Pow(x, y), power.Evaluate(x, y), tolerance, (x, y));
    }

    [Fact]
    public void The_plain_face_gives_the_bits_of_the_delegates()
    {
        double[] points = [.. Uniform(2000, -40, 40), .. Uniform(2000, 0, 1), .. Edges];
        AssertSameBits(points.Select(StandardNormal.Cdf), points.Select(CompiledFunction.Parse("Phi(x)").ToDelegate()));
        AssertSameBits(points.Select(StandardNormal.Pdf), points.Select(CompiledFunction.Parse("phi(x)").ToDelegate()));
        AssertSameBits(points.Select(StandardNormal.Quantile), points.Select(CompiledFunction.Parse("Phiinv(x)").ToDelegate()));
    }
}
