namespace Expansions.Symbolic;

/// <summary>A double as a field, so that a derivation can run at machine speed and precision.</summary>
internal readonly record struct Real(double Value) : IElementary<Real>
{
    public static Real Zero => 0.0;

    public static Real One => 1.0;

    public static Real Pi => Math.PI;

    public bool IsZero => Value == 0;

    public static implicit operator Real(double value) => new(value);

    public static Real operator +(Real left, Real right) => left.Value + right.Value;

    public static Real operator -(Real left, Real right) => left.Value - right.Value;

    public static Real operator -(Real value) => -value.Value;

    public static Real operator *(Real left, Real right) => left.Value * right.Value;

    public static Real operator /(Real left, Real right) => left.Value / right.Value;

    public static Real From(Rational value) => value.Numerator.GetBitLength() <= 53 && value.Denominator.GetBitLength() <= 53
        ? (double)(long)value.Numerator / (long)value.Denominator
        : value.ToDouble();

    public static Real Sqrt(Real x) => Math.Sqrt(x.Value);

    public static Real Pow(Real x, Real exponent) => Math.Pow(x.Value, exponent.Value);

    public static Real Exp(Real x) => Math.Exp(x.Value);

    public static Real Log(Real x) => Math.Log(x.Value);

    public static Real Abs(Real x) => Math.Abs(x.Value);

    // The special functions are rare in this ring, so they borrow the slow, correctly rounded ones.
    static Real IElementary<Real>.Gamma(Real x) => BigFloat.Gamma(x.Value).ToDouble();

    static Real IElementary<Real>.NormalCdf(Real x) => BigFloat.NormalCdf(x.Value).ToDouble();

    static Real IElementary<Real>.NormalPdf(Real x) => BigFloat.NormalPdf(x.Value).ToDouble();

    static Real IElementary<Real>.NormalQuantile(Real p) => BigFloat.NormalQuantile(p.Value).ToDouble();

    public Real Scale(Rational factor) => this * From(factor);
}
