using System.Numerics;
using CsCheck;

namespace Expansions.Symbolic.Tests;

public class RationalTests
{
    internal static readonly Gen<Rational> Small = Gen.Select(Gen.Int[-30, 30], Gen.Int[1, 12], (p, q) => new Rational(p, q));

    [Theory]
    [InlineData("0.1", "1/10")]
    [InlineData("-2.50e-3", "-1/400")]
    [InlineData(".5", "1/2")]
    [InlineData("1e3", "1000")]
    [InlineData("6/-4", "-3/2")]
    public void Decimals_are_exact(string text, string expected) => Assert.Equal(expected, Rational.Parse(text).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("1,5")]
    [InlineData("1/0")]
    [InlineData("1e999999999999")]
    [InlineData("NaN")]
    public void What_is_no_number_is_refused(string text) => Assert.Throws<InputException>(() => Rational.Parse(text));

    [Fact]
    public void Arithmetic_matches_the_schoolbook_rules_in_lowest_terms() => Seeded.For(Gen.Select(Small, Small), pair =>
    {
        var (a, b) = pair;
        Assert.Equal(new Rational((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator), a + b);
        Assert.Equal(new Rational(a.Numerator * b.Numerator, a.Denominator * b.Denominator), a * b);
        Assert.True(BigInteger.GreatestCommonDivisor((a - b).Numerator, (a - b).Denominator).IsOne);
        if (!b.IsZero) Assert.Equal(a, a / b * b);
    });

    [Fact]
    public void Doubles_survive_the_round_trip() =>
        Seeded.For(Gen.Double.Where(double.IsNormal), x => Assert.Equal(x, Rational.FromDouble(x).ToDouble()));
}
