using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Expansions.Codegen;

/// <summary>
/// Runs a routine without generating code: under Native AOT, and for routines longer than the JIT will optimize. It gives
/// the same bits as the delegates.
/// </summary>
internal sealed class Interpreter
{
    /// <summary>Points that share one dispatch.</summary>
    public const int Lanes = 32;

    private readonly Instruction[] steps;
    private readonly int[] slots;
    private readonly int[] outputs;
    private readonly int slotCount;

    public Interpreter(Routine routine)
    {
        (slots, slotCount) = routine.AllocateSlots();
        steps = new Instruction[routine.Steps.Length];
        for (var i = 0; i < steps.Length; i++) steps[i] = routine.Steps[i].Renumber(slots);
        outputs = routine.Outputs;
    }

    public void Run(double point, ReadOnlySpan<double> parameters, Span<double> results)
    {
        var values = ArrayPool<double>.Shared.Rent(slotCount);
        for (var i = 0; i < steps.Length; i++)
        {
            var step = steps[i];
            values[slots[i]] = step.Operation switch
            {
                Operation.Constant => step.Value,
                Operation.Input => step.Value == 0 ? point : parameters[(int)step.Value - 1],
                _ => Scalar.Apply(step.Operation, values[step.A], values[step.B], values[step.C], values[step.D]),
            };
        }

        for (var i = 0; i < outputs.Length; i++) results[i] = values[slots[outputs[i]]];
        ArrayPool<double>.Shared.Return(values);
    }

    /// <summary>The loop of <see cref="VectorLoop"/>, for a count that is a multiple of <see cref="Lanes"/>.</summary>
    public int Run(ref double points, ref double parameters, ref double results, int count, bool columns)
    {
        var values = ArrayPool<double>.Shared.Rent(slotCount * Lanes);
        for (var start = 0; start < count; start += Lanes)
        {
            for (var i = 0; i < steps.Length; i++)
            {
                var step = steps[i];
                var target = Slot(values, slots[i]);
                if (step.Arity > 0) Apply(step.Operation, Slot(values, step.A), Slot(values, step.B), Slot(values, step.C), Slot(values, step.D), target);
                else if (step.Operation == Operation.Constant) target.Fill(step.Value);
                else if (step.Value == 0) Block(ref points, start).CopyTo(target);
                else if (columns) Block(ref parameters, ((int)step.Value - 1) * Executable.ColumnLength + start).CopyTo(target);
                else target.Fill(Unsafe.Add(ref parameters, (int)step.Value - 1));
            }

            Slot(values, slots[outputs[0]]).CopyTo(Block(ref results, start));
        }

        ArrayPool<double>.Shared.Return(values);
        return count;
    }

    private static Span<double> Slot(double[] values, int slot) => values.AsSpan(slot * Lanes, Lanes);

    private static Span<double> Block(ref double first, int start) => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref first, start), Lanes);

    private static Span<Vector<double>> Vectors(Span<double> block) => MemoryMarshal.Cast<double, Vector<double>>(block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(Operation operation, Span<double> a, Span<double> b, Span<double> c, Span<double> d, Span<double> target)
    {
        Span<Vector<double>> x = Vectors(a), y = Vectors(b), z = Vectors(c), result = Vectors(target);
        switch (operation)
        {
            case Operation.Negate:
                for (var i = 0; i < result.Length; i++) result[i] = -x[i];
                break;
            case Operation.Add:
                for (var i = 0; i < result.Length; i++) result[i] = x[i] + y[i];
                break;
            case Operation.Subtract:
                for (var i = 0; i < result.Length; i++) result[i] = x[i] - y[i];
                break;
            case Operation.Multiply:
                for (var i = 0; i < result.Length; i++) result[i] = x[i] * y[i];
                break;
            case Operation.MultiplyAdd or Operation.Residual:
                for (var i = 0; i < result.Length; i++) result[i] = Vector.FusedMultiplyAdd(x[i], y[i], z[i]);
                break;
            default:
                for (var i = 0; i < target.Length; i++) target[i] = Scalar.Apply(operation, a[i], b[i], c[i], d[i]);
                break;
        }
    }
}
