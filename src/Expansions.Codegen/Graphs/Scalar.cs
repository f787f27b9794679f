using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Expansions.Codegen;

/// <summary>The meaning of each operation, on one double.</summary>
internal readonly record struct Scalar(double Value) : IArithmetic<Scalar>
{
    /// <summary>2⁵² + 1023. Adding it to a whole number leaves that number's biased exponent in the lowest bits.</summary>
    public const double ExponentBias = 4503599627370496.0 + 1023;

    public static implicit operator Scalar(double value) => new(value);

    public static Scalar operator -(Scalar value) => -value.Value;

    public static Scalar operator +(Scalar left, Scalar right) => left.Value + right.Value;

    public static Scalar operator -(Scalar left, Scalar right) => left.Value - right.Value;

    public static Scalar operator *(Scalar left, Scalar right) => left.Value * right.Value;

    public static Scalar operator /(Scalar left, Scalar right) => left.Value / right.Value;

    public static Scalar Abs(Scalar x) => Math.Abs(x.Value);

    public static Scalar Sqrt(Scalar x) => Math.Sqrt(x.Value);

    public static Scalar Round(Scalar x) => Math.Round(x.Value);

    public static Scalar PowerOfTwo(Scalar k) => TwoToThe(k.Value);

    public static Scalar Exponent(Scalar x) => ExponentOf(x.Value);

    public static Scalar FlipSign(Scalar x, Scalar by) => Flipped(x.Value, by.Value);

    public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => Math.FusedMultiplyAdd(a.Value, b.Value, c.Value);

    public static Scalar Residual(Scalar a, Scalar b, Scalar c) => MultiplyAdd(a, b, c);

    public static Scalar IfLess(Scalar a, Scalar b, Scalar then, Scalar otherwise) => a.Value < b.Value ? then : otherwise;

    public static Scalar IfRarelyLess(Scalar a, Scalar b, Scalar then, Scalar otherwise) => IfLess(a, b, then, otherwise);

    public static bool MayBeLess(Scalar a, Scalar b) => a.Value < b.Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TwoToThe(double k) => BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(k + ExponentBias) << 52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ExponentOf(double x) => (long)(BitConverter.DoubleToUInt64Bits(x) >> 52) - 1023;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Flipped(double x, double by) =>
        (Vector128.CreateScalarUnsafe(x) ^ (Vector128.CreateScalarUnsafe(by) & Vector128.Create(-0.0))).ToScalar();

    /// <summary>A choice by masks, for conditions that a branch predictor cannot learn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Blend(double a, double b, double then, double otherwise) => Vector128.ConditionalSelect(
        Vector128.LessThan(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)),
        Vector128.CreateScalarUnsafe(then),
        Vector128.CreateScalarUnsafe(otherwise)).ToScalar();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Apply(Operation operation, double a, double b, double c, double d) => operation switch
    {
        Operation.Negate => -a,
        Operation.Abs => Math.Abs(a),
        Operation.Sqrt => Math.Sqrt(a),
        Operation.Floor => Math.Floor(a),
        Operation.Round => Math.Round(a),
        Operation.PowerOfTwo => TwoToThe(a),
        Operation.Exponent => ExponentOf(a),
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.FlipSign => Flipped(a, b),
        Operation.MultiplyAdd or Operation.Residual => Math.FusedMultiplyAdd(a, b, c),
        Operation.IfLess or Operation.IfRarelyLess => a < b ? c : d,
        _ => throw new ArgumentOutOfRangeException(nameof(operation)),
    };
}
