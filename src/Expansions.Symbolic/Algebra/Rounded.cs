namespace Expansions.Symbolic;

/// <summary>
/// A long float that can tell zero: a sum that cancels 256 of its 384 bits is rounding noise, and is taken as zero. It serves where
/// the form of an answer depends on which terms vanish, and exact formulas would swell.
/// </summary>
/// <param name="Value">The number.</param>
/// <param name="Exact">The fraction that it was made from, so that it can be an exponent; null after any arithmetic.</param>
internal readonly record struct Rounded(BigFloat Value, Rational? Exact = null) : IElementary<Rounded>
{
    private const int TrustedBits = 256;

    public static Rounded Zero => new(BigFloat.Zero);

    public static Rounded One => new(BigFloat.One);

    public static Rounded Pi => new(BigFloat.Pi);

    public bool IsZero => Value.IsZero;

    public static Rounded operator +(Rounded left, Rounded right) =>
        left.Value + right.Value is var sum && !left.IsZero && sum.Magnitude < left.Value.Magnitude - TrustedBits ? Zero : new(sum);

    public static Rounded operator -(Rounded left, Rounded right) => left + -right;

    public static Rounded operator -(Rounded value) => new(-value.Value);

    public static Rounded operator *(Rounded left, Rounded right) => new(left.Value * right.Value);

    public static Rounded operator /(Rounded left, Rounded right) => new(left.Value / right.Value);

    public static Rounded From(Rational value) => new(BigFloat.From(value), value);

    public static Rounded Sqrt(Rounded x) => new(BigFloat.Sqrt(x.Value));

    public static Rounded Pow(Rounded x, Rounded exponent) => new(BigFloat.Pow(x.Value, exponent.Value));

    public static Rounded Exp(Rounded x) => new(BigFloat.Exp(x.Value));

    public static Rounded Log(Rounded x) => (x - One).IsZero ? Zero : new(BigFloat.Log(x.Value));

    public static Rounded Abs(Rounded x) => new(BigFloat.Abs(x.Value));

    public static Rounded Gamma(Rounded x) => new(BigFloat.Gamma(x.Value));

    public static Rounded NormalCdf(Rounded x) => new(BigFloat.NormalCdf(x.Value));

    public static Rounded NormalPdf(Rounded x) => new(BigFloat.NormalPdf(x.Value));

    public static Rounded NormalQuantile(Rounded p) => new(BigFloat.NormalQuantile(p.Value));

    public Rounded Scale(Rational factor) => new(Value.Scale(factor));
}
