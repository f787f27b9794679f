namespace Expansions.Symbolic;

/// <summary>A double as a field, so that a derivation can run at machine speed and precision.</summary>
internal readonly record struct Real(double Value) : IField<Real>
{
    public static Real Zero => 0.0;

    public static Real One => 1.0;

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

    public Real Scale(Rational factor) => this * From(factor);
}
