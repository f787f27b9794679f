using System.Linq.Expressions;

namespace Expansions.Codegen;

/// <summary>The operations on one double.</summary>
internal sealed class ScalarLanes : Lanes
{
    public override Type Type => typeof(double);

    public override Expression Broadcast(Expression value) => value;

    public override Expression Apply(Operation operation, Expression[] operands) => operation switch
    {
        Operation.Negate => Expression.Negate(operands[0]),
        Operation.Abs => Call(new Func<double, double>(Math.Abs), operands),
        Operation.Sqrt => Call(new Func<double, double>(Math.Sqrt), operands),
        Operation.Floor => Call(new Func<double, double>(Math.Floor), operands),
        Operation.Round => Call(new Func<double, double>(Math.Round), operands),
        Operation.PowerOfTwo => Call(Scalar.TwoToThe, operands),
        Operation.Exponent => Call(Scalar.ExponentOf, operands),
        Operation.Add => Expression.Add(operands[0], operands[1]),
        Operation.Subtract => Expression.Subtract(operands[0], operands[1]),
        Operation.Multiply => Expression.Multiply(operands[0], operands[1]),
        Operation.Divide => Expression.Divide(operands[0], operands[1]),
        Operation.FlipSign => Call(Scalar.Flipped, operands),
        Operation.MultiplyAdd or Operation.Residual => Call(Math.FusedMultiplyAdd, operands),
        _ => Call(Scalar.Blend, operands),
    };

    public override Expression AnyLess(Expression[] a, Expression[] b) => Expression.LessThan(a[0], b[0]);
}
