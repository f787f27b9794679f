using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Expansions.Codegen;

/// <summary>A routine with one output, at one point.</summary>
internal delegate double ScalarFunction(double point, ref double parameters);

/// <summary>A routine with any number of outputs, at one point.</summary>
internal delegate void ScalarProcedure(double point, ref double parameters, ref double results);

/// <summary>
/// A routine over <paramref name="count"/> points, a positive multiple of its block. The parameters are either one value
/// each, or columns of <see cref="Executable.ColumnLength"/> values, one after another. It returns how many it has done.
/// </summary>
internal delegate int VectorLoop(ref double points, ref double parameters, ref double results, int count);

/// <summary>Compiles routines to delegates, through expression trees.</summary>
internal static class TreeCompiler
{
    private delegate double Reader(ref double first, int index);

    private delegate void Writer(ref double first, int index, double value);

    public static Func<double, double> Unary(Routine routine)
    {
        var point = Expression.Parameter(typeof(double));
        var tree = new TreeBuilder(routine, new ScalarLanes(), 1, (_, _) => point);
        return Expression.Lambda<Func<double, double>>(tree.Block([tree.Value(routine.Outputs[0], 0)]), point).Compile();
    }

    public static ScalarFunction Function(Routine routine)
    {
        ParameterExpression point = Expression.Parameter(typeof(double)), parameters = Reference();
        var tree = ScalarTree(routine, point, parameters);
        return Expression.Lambda<ScalarFunction>(tree.Block([tree.Value(routine.Outputs[0], 0)]), point, parameters).Compile();
    }

    public static ScalarProcedure Procedure(Routine routine)
    {
        ParameterExpression point = Expression.Parameter(typeof(double)), parameters = Reference(), results = Reference();
        var tree = ScalarTree(routine, point, parameters);
        var write = new Writer(Write).Method;
        var stores = routine.Outputs.Select((step, i) => Expression.Call(write, results, Expression.Constant(i), tree.Value(step, 0)));
        return Expression.Lambda<ScalarProcedure>(tree.Block(stores), point, parameters, results).Compile();
    }

    /// <summary>
    /// A loop whose block is <paramref name="copies"/> vectors. If the routine is <see cref="Routine.WithoutRareArms"/>, it stops
    /// before the first block that needs one.
    /// </summary>
    public static VectorLoop Loop(Routine routine, VectorLanes lanes, int copies, bool columns)
    {
        ParameterExpression points = Reference(), parameters = Reference(), results = Reference();
        ParameterExpression count = Expression.Parameter(typeof(int)), start = Expression.Variable(typeof(int));
        var toOffset = new Func<int, nuint>(ToOffset).Method;
        Expression Offset(int copy, int column = 0) =>
            Expression.Call(toOffset, Expression.Add(start, Expression.Constant(copy * lanes.Count + column * Executable.ColumnLength)));

        Expression Input(int position, int copy) =>
            position == 0 ? lanes.Load(points, Offset(copy))
            : columns ? lanes.Load(parameters, Offset(copy, position - 1))
            : lanes.Broadcast(Parameter(parameters, position));

        LabelTarget again = Expression.Label(), end = Expression.Label();
        var tree = new TreeBuilder(routine, lanes, copies, Input, Expression.Goto(end));
        var loop = Expression.Block(
            [start],
            Expression.Assign(start, Expression.Constant(0)),
            Expression.Label(again),
            tree.Block(Enumerable.Range(0, copies).Select(copy => lanes.Store(tree.Value(routine.Outputs[0], copy), results, Offset(copy)))),
            Expression.AddAssign(start, Expression.Constant(copies * lanes.Count)),
            Expression.IfThen(Expression.LessThan(start, count), Expression.Goto(again)),
            Expression.Label(end),
            start);
        return Expression.Lambda<VectorLoop>(loop, points, parameters, results, count).Compile();
    }

    private static TreeBuilder ScalarTree(Routine routine, Expression point, Expression parameters) =>
        new(routine, new ScalarLanes(), 1, (position, _) => position == 0 ? point : Parameter(parameters, position));

    private static ParameterExpression Reference() => Expression.Parameter(typeof(double).MakeByRefType());

    private static MethodCallExpression Parameter(Expression parameters, int position) =>
        Expression.Call(new Reader(Read).Method, parameters, Expression.Constant(position - 1));

    // An expression tree can pass a reference on, but cannot offset one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Read(ref double first, int index) => Unsafe.Add(ref first, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(ref double first, int index, double value) => Unsafe.Add(ref first, index) = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint ToOffset(int index) => (uint)index;
}
