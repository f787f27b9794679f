using System.Linq.Expressions;
using System.Runtime.Intrinsics;

namespace Expansions.Codegen;

/// <summary>The operations on one width of vector. Methods are named through delegates, so trimming keeps them.</summary>
internal sealed class VectorLanes : Lanes
{
    private const double TwoToThe52 = 4503599627370496.0;

    private readonly Delegate create, load, store, multiplyAdd, less, select, and, or, xor, toBits, fromBits, shiftLeft, shiftRight, signs;

    /// <summary>From <see cref="Operation.Negate"/> and from <see cref="Operation.Add"/>, in the order of the operations.</summary>
    private readonly Delegate[] unary, binary;

    private VectorLanes(int count, Delegate[] unary, Delegate[] binary, params Delegate[] others)
    {
        (Count, this.unary, this.binary) = (count, unary, binary);
        (create, load, store, multiplyAdd, less, select) = (others[0], others[1], others[2], others[3], others[4], others[5]);
        (and, or, xor, toBits, fromBits) = (others[6], others[7], others[8], others[9], others[10]);
        (shiftLeft, shiftRight, signs) = (others[11], others[12], others[13]);
    }

    private delegate T Loader<T>(ref readonly double source, nuint offset);

    private delegate void Storer<T>(T value, ref double destination, nuint offset);

    /// <summary>The widest vector that this machine runs in hardware, in bits.</summary>
    public static int HardwareWidth =>
        Vector512.IsHardwareAccelerated || System.Runtime.Intrinsics.X86.Avx512F.IsSupported ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

    /// <summary>The doubles in one vector.</summary>
    public int Count { get; }

    public override Type Type => create.Method.ReturnType;

    public static VectorLanes OfWidth(int bits) => bits switch
    {
        128 => Of<Vector128<double>, Vector128<ulong>, uint>(
            Vector128<double>.Count, Vector128.Create, Vector128.LoadUnsafe, Vector128.StoreUnsafe,
            [Vector128.Negate, Vector128.Abs, Vector128.Sqrt, Vector128.Floor, Vector128.Round],
            [Vector128.Add, Vector128.Subtract, Vector128.Multiply, Vector128.Divide],
            Vector128.FusedMultiplyAdd, Vector128.LessThan, Vector128.ConditionalSelect, Vector128.BitwiseAnd, Vector128.BitwiseOr, Vector128.Xor,
            Vector128.AsUInt64, Vector128.AsDouble, Vector128.ShiftLeft, Vector128.ShiftRightLogical, Vector128.ExtractMostSignificantBits),
        256 => Of<Vector256<double>, Vector256<ulong>, uint>(
            Vector256<double>.Count, Vector256.Create, Vector256.LoadUnsafe, Vector256.StoreUnsafe,
            [Vector256.Negate, Vector256.Abs, Vector256.Sqrt, Vector256.Floor, Vector256.Round],
            [Vector256.Add, Vector256.Subtract, Vector256.Multiply, Vector256.Divide],
            Vector256.FusedMultiplyAdd, Vector256.LessThan, Vector256.ConditionalSelect, Vector256.BitwiseAnd, Vector256.BitwiseOr, Vector256.Xor,
            Vector256.AsUInt64, Vector256.AsDouble, Vector256.ShiftLeft, Vector256.ShiftRightLogical, Vector256.ExtractMostSignificantBits),
        512 => Of<Vector512<double>, Vector512<ulong>, ulong>(
            Vector512<double>.Count, Vector512.Create, Vector512.LoadUnsafe, Vector512.StoreUnsafe,
            [Vector512.Negate, Vector512.Abs, Vector512.Sqrt, Vector512.Floor, Vector512.Round],
            [Vector512.Add, Vector512.Subtract, Vector512.Multiply, Vector512.Divide],
            Vector512.FusedMultiplyAdd, Vector512.LessThan, Vector512.ConditionalSelect, Vector512.BitwiseAnd, Vector512.BitwiseOr, Vector512.Xor,
            Vector512.AsUInt64, Vector512.AsDouble, Vector512.ShiftLeft, Vector512.ShiftRightLogical, Vector512.ExtractMostSignificantBits),
        _ => throw new ArgumentOutOfRangeException(nameof(bits)),
    };

    public override Expression Broadcast(Expression value) => Call(create, value);

    public Expression Load(Expression first, Expression offset) => Call(load, first, offset);

    public Expression Store(Expression value, Expression first, Expression offset) => Call(store, value, first, offset);

    public override Expression Apply(Operation operation, Expression[] operands) => operation switch
    {
        Operation.PowerOfTwo => Shift(shiftLeft, Apply(Operation.Add, [operands[0], Constant(Scalar.ExponentBias)])),
        Operation.Exponent =>
            Apply(Operation.Subtract, [Call(or, Shift(shiftRight, operands[0]), Constant(TwoToThe52)), Constant(Scalar.ExponentBias)]),
        Operation.FlipSign => Call(xor, operands[0], Call(and, operands[1], Constant(-0.0))),
        Operation.MultiplyAdd or Operation.Residual => Call(multiplyAdd, operands),
        Operation.IfLess or Operation.IfRarelyLess => Call(select, Call(less, operands[0], operands[1]), operands[2], operands[3]),
        < Operation.Add => Call(unary[operation - Operation.Negate], operands),
        _ => Call(binary[operation - Operation.Add], operands),
    };

    /// <summary>By the signs of differences, which keeps the multipliers free. A NaN may count as less, which costs only time.</summary>
    public override Expression AnyLess(Expression[] a, Expression[] b)
    {
        var mask = Apply(Operation.Subtract, [a[0], b[0]]);
        for (var i = 1; i < a.Length; i++) mask = Call(or, mask, Apply(Operation.Subtract, [a[i], b[i]]));
        var bits = Call(signs, mask);
        return Expression.NotEqual(bits, Expression.Default(bits.Type));
    }

    /// <summary>Picks the overloads for doubles out of the method groups.</summary>
    private static VectorLanes Of<T, TBits, TSigns>(
        int count, Func<double, T> create, Loader<T> load, Storer<T> store, Func<T, T>[] unary, Func<T, T, T>[] binary,
        Func<T, T, T, T> multiplyAdd, Func<T, T, T> less, Func<T, T, T, T> select, Func<T, T, T> and, Func<T, T, T> or, Func<T, T, T> xor,
        Func<T, TBits> toBits, Func<TBits, T> fromBits, Func<TBits, int, TBits> shiftLeft, Func<TBits, int, TBits> shiftRight,
        Func<T, TSigns> signs) =>
        new(count, unary, binary, create, load, store, multiplyAdd, less, select, and, or, xor, toBits, fromBits, shiftLeft, shiftRight, signs);

    private Expression Constant(double value) => Broadcast(Expression.Constant(value));

    /// <summary>Moves the bits by the length of a mantissa.</summary>
    private MethodCallExpression Shift(Delegate direction, Expression value) =>
        Call(fromBits, Call(direction, Call(toBits, value), Expression.Constant(52)));
}
