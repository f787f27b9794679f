using Expansions.Symbolic;

namespace Expansions.Codegen;

internal sealed partial record Compensated
{
    /// <summary>Stirling's series is summed from here up, where 14 terms leave 1e-31.</summary>
    private const int StirlingStart = 20;

    public static Compensated Pi => From(BigFloat.Pi);

    /// <summary>2^k·eʳ with |r| ≤ (log 2)/2, where Taylor's series through r²² leaves 1e-33.</summary>
    public static Compensated Exp(Compensated x)
    {
        var k = Node.Round(x.High * Fitted.Log2E);
        var r = x - k * From(BigFloat.Log(2));
        var sum = Zero;
        for (var n = 22; n >= 0; n--) sum = sum * r + From(new Rational(1, Combinatorics.Factorial(n)));
        Compensated scaled = new(Exponential.TimesPowerOfTwo(sum.High, k), Exponential.TimesPowerOfTwo(sum.Low, k));
        return IfLess(Node.Abs(x.High), 709.7, scaled, Node.Exp(x.High));
    }

    /// <summary>One step of Newton's method from the plain logarithm y: y + x·e^(−y) − 1.</summary>
    public static Compensated Log(Compensated x)
    {
        Compensated first = Node.Log(x.High);
        return IfLess(Node.Abs(first.High), 700, first + (x * Exp(-first) - One), first);
    }

    /// <summary>A negative base takes only whole exponents, and x⁰ is 1.</summary>
    public static Compensated Pow(Compensated x, Compensated exponent)
    {
        Node power = exponent.High, half = power * 0.5;
        var log = Log(Abs(x));
        var size = IfLess(Node.Abs(log.High * power), 709.7, Exp(log * exponent), Node.Exp(log.High * power));
        var sign = Node.IfLess(Node.Floor(power), power, double.NaN, Node.IfLess(Node.Floor(half), half, -1, 1));
        var signed = size * Node.IfLess(x.High, 0, sign, 1);
        return IfLess(Node.Abs(power), double.Epsilon, One, IfLess(Node.Abs(size.High), double.MaxValue, signed, signed.High));
    }

    /// <summary>Γ(x) = Γ(x + m)/(x(x + 1)…(x + m − 1)) with Stirling's series; below −½ by reflection.</summary>
    public static Compensated Gamma(Compensated x)
    {
        var y = IfLess(x.High, -0.5, One - x, x);
        var (shifted, rising) = (y + (Node)StirlingStart, One);
        for (var j = 0; j < StirlingStart; j++) rising *= y + (Node)j;
        var log = (shifted - From(new Rational(1, 2))) * Log(shifted) - shifted + From(BigFloat.Log(2 * BigFloat.Pi).ScaleB(-1));
        var size = log + StirlingRemainder(shifted) - Log(Abs(rising));
        var direct = Exp(size) * Node.IfLess(rising.High, 0, -1, 1);
        var value = IfLess(x.High, -0.5, Exp(-size) * Pi / SinPi(x), IfLess(709.7, size.High, direct.High, direct));
        return IfLess(200, x.High, (Node)double.PositiveInfinity, value);
    }

    // These three keep the precision of a double.
    public static Compensated NormalCdf(Compensated x) => NormalKernels.Cdf(x.High, x.Low);

    public static Compensated NormalPdf(Compensated x) => NormalKernels.Pdf(x.High, Node.MultiplyAdd(-x.High, x.Low, 1));

    public static Compensated NormalQuantile(Compensated p) => Node.NormalQuantile(p.Rounded);

    /// <summary>Σ B_2j/(2j(2j − 1)·x^(2j−1)), with B_n/n! the coefficients of t/(eᵗ − 1).</summary>
    private static Compensated StirlingRemainder(Compensated x)
    {
        var bernoulli = Series.From(28, n => new Rational(1, Combinatorics.Factorial(n + 1))).Pow(-1);
        var (step, sum) = (One / (x * x), Zero);
        for (var n = 28; n > 0; n -= 2) sum = sum * step + From(bernoulli[n] * Combinatorics.Factorial(n - 2));
        return sum / x;
    }

    /// <summary>sin πx, by Taylor's series about the nearest whole number.</summary>
    private static Compensated SinPi(Compensated x)
    {
        Node nearest = Node.Round(x.High), half = nearest * 0.5;
        var angle = (x - nearest) * Pi;
        var sum = Zero;
        for (var n = 33; n > 0; n -= 2) sum = From(new Rational(1, Combinatorics.Factorial(n))) - sum * (angle * angle);
        return sum * angle * Node.IfLess(Node.Floor(half), half, -1, 1);
    }
}
