using System.Linq.Expressions;

namespace Expansions.Codegen;

/// <summary>How the operations are spelled in an expression tree, for one double or for one width of vector.</summary>
internal abstract class Lanes
{
    public abstract Type Type { get; }

    /// <summary>A double in every lane.</summary>
    public abstract Expression Broadcast(Expression value);

    /// <summary>Any operation that has operands.</summary>
    public abstract Expression Apply(Operation operation, Expression[] operands);

    /// <summary>Whether a[i] &lt; b[i] in any lane, for any i.</summary>
    public abstract Expression AnyLess(Expression[] a, Expression[] b);

    protected static MethodCallExpression Call(Delegate method, params Expression[] arguments) => Expression.Call(method.Method, arguments);
}
