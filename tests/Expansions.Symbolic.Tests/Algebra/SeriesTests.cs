using CsCheck;

namespace Expansions.Symbolic.Tests;

public class SeriesTests
{
    private const int Order = 8;

    private static readonly Series<Rational> T = Series.Variable<Rational>(Order);
    private static readonly Series<Rational> One = Series.Constant(Rational.One);

    private static readonly Gen<Series<Rational>> WithoutConstant =
        RationalTests.Small.Array[Order].Select(a => new Series<Rational>(a.Prepend(0)));

    [Fact]
    public void Exp_of_exp_minus_one_gives_the_Bell_numbers() => Assert.Equal(
        [1, 1, 2, 5, 15, 52, 203, 877, 4140], CumulantAlgebra.FromGeneratingFunction((T.Exp() - One).Exp()));

    [Fact]
    public void Reverting_t_minus_t_squared_gives_the_Catalan_numbers() =>
        Assert.Equal([0, 1, 1, 2, 5, 14, 42, 132, 429], Coefficients((T - (T * T)).Revert()));

    [Fact]
    public void Identities_hold_on_random_series() => Seeded.For(WithoutConstant, a =>
    {
        Assert.Equal(Coefficients(a), Coefficients(a.Exp().Log()));
        Assert.Equal(Coefficients(a.Exp()), Coefficients(T.Exp().Compose(a)));
        Assert.Equal(Coefficients((One + a).Pow(-2)), Coefficients((One + a).Pow(new Rational(-2, 3)).Pow(3)));
        var map = T + (T * a);
        Assert.Equal(Coefficients(T), Coefficients(map.Compose(map.Revert())));
    }, 30);

    [Fact]
    public void A_result_is_known_only_as_far_as_its_operands()
    {
        var product = T.Exp() * Series.Variable<Rational>(3);
        Assert.Equal(3, product.Order);
        Assert.Throws<ArgumentOutOfRangeException>(() => product[4]);
    }

    [Fact]
    public void Series_nest()
    {
        // The coefficient of s²t² in exp(s·t) is 1/2.
        var nested = (Series.Variable<Series<Rational>>(3) * T).Exp();
        Assert.Equal(new Rational(1, 2), nested[2][2]);
    }

    [Fact]
    public void Normal_cumulants_give_the_double_factorials_and_back()
    {
        Rational[] cumulants = [0, 0, 1, 0, 0, 0, 0, 0, 0], moments = [1, 0, 1, 0, 3, 0, 15, 0, 105];
        Assert.Equal(moments, CumulantAlgebra.ToMoments(cumulants));
        Assert.Equal(cumulants, CumulantAlgebra.FromMoments(moments));
    }

    [Fact]
    public void A_compound_sum_has_the_classical_variance_and_third_cumulant()
    {
        static Formula[] Cumulants(string name) => [0, .. Enumerable.Range(1, 3).Select(r => Formula.Symbol(name + r))];
        var sum = CumulantAlgebra.OfCompound(Cumulants("n"), Cumulants("x"));
        Assert.Equal(Formula.Parse("n1*x2 + n2*x1^2"), sum[2]);
        Assert.Equal(Formula.Parse("n1*x3 + 3*n2*x1*x2 + n3*x1^3"), sum[3]);
    }

    private static Rational[] Coefficients(Series<Rational> series) => [.. Enumerable.Range(0, Order + 1).Select(k => series[k])];
}
