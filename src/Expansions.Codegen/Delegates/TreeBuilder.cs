using System.Linq.Expressions;

namespace Expansions.Codegen;

/// <summary>
/// Writes a routine as statements of an expression tree. Several copies of it, each on its own points, are interleaved step
/// by step, so that the processor always has independent work while one chain waits.
/// </summary>
internal sealed class TreeBuilder
{
    /// <summary>The JIT keeps about this many locals in registers; past it, steps share locals.</summary>
    private const int TrackedLocals = 700;

    private readonly Routine routine;
    private readonly Lanes lanes;
    private readonly int copies;
    private readonly Func<int, int, Expression> input;
    private readonly int[] slots;
    private readonly Expression? leave;
    private readonly ParameterExpression?[] locals;

    /// <summary>
    /// The <paramref name="input"/> reads an argument, given its position and the copy. With <paramref name="leave"/>, the
    /// routine comes from <see cref="Routine.WithoutRareArms"/>, and that is what runs as soon as one of its conditions holds.
    /// </summary>
    public TreeBuilder(Routine routine, Lanes lanes, int copies, Func<int, int, Expression> input, Expression? leave = null)
    {
        (this.routine, this.lanes, this.copies, this.input, this.leave) = (routine, lanes, copies, input, leave);

        // A chain that accumulates in one local outweighs the values that wait, so those are what the JIT spills.
        (slots, var count) = routine.AllocateSlots(recycle: routine.Steps.Length * copies > TrackedLocals);
        locals = new ParameterExpression[count * copies];
    }

    /// <summary>The value of a step in one copy.</summary>
    public Expression Value(int step, int copy) => routine.Steps[step] is { Operation: Operation.Constant } constant
        ? lanes.Broadcast(Expression.Constant(constant.Value))
        : locals[slots[step] * copies + copy] ??= Expression.Variable(lanes.Type);

    /// <summary>All the steps, and then <paramref name="ending"/>.</summary>
    public BlockExpression Block(IEnumerable<Expression> ending)
    {
        var statements = Statements(0, routine.Steps.Length);
        statements.AddRange(ending);
        return Expression.Block(locals.OfType<ParameterExpression>(), statements);
    }

    private List<Expression> Statements(int start, int end)
    {
        // Backwards, since a rare choice is what tells where its arm starts.
        var statements = new List<Expression>();
        for (var step = end - 1; step >= start; step = routine.ArmStart[step] - 1)
        {
            var instruction = routine.Steps[step];
            for (var i = 1; leave is not null && i < routine.Outputs.Length; i += 2)
            {
                var (a, b) = (routine.Outputs[i], routine.Outputs[i + 1]);
                if (Math.Max(a, b) == step) statements.Add(Expression.IfThen(AnyLess(a, b), leave));
            }

            if (instruction.Operation == Operation.IfRarelyLess) statements.Add(Branch(step));
            else if (instruction.Operation != Operation.Constant) statements.Add(Assign(step, copy => Compute(instruction, copy)));
        }

        statements.Reverse();
        return statements;
    }

    private ConditionalExpression Branch(int step)
    {
        var choice = routine.Steps[step];
        var rare = Statements(routine.ArmStart[step], step);
        rare.Add(Assign(step, copy => lanes.Type == typeof(double) ? Value(choice.C, copy) : Compute(choice, copy)));
        var usual = Assign(step, copy => Value(choice.D, copy));
        return Expression.IfThenElse(Expression.Not(AnyLess(choice.A, choice.B)), usual, Expression.Block(rare));
    }

    private Expression AnyLess(int a, int b) => lanes.AnyLess(Copies(copy => Value(a, copy)), Copies(copy => Value(b, copy)));

    private Expression Compute(Instruction step, int copy)
    {
        if (step.Operation == Operation.Input) return input((int)step.Value, copy);
        var operands = new Expression[step.Arity];
        for (var i = 0; i < operands.Length; i++) operands[i] = Value(step[i], copy);
        return lanes.Apply(step.Operation, operands);
    }

    private BlockExpression Assign(int step, Func<int, Expression> value) =>
        Expression.Block(typeof(void), Copies(copy => Expression.Assign(Value(step, copy), value(copy))));

    private Expression[] Copies(Func<int, Expression> make)
    {
        var made = new Expression[copies];
        for (var copy = 0; copy < copies; copy++) made[copy] = make(copy);
        return made;
    }
}
