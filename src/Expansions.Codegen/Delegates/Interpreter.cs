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
                if (step.Operation > Operation.Input)
                {
                    Apply(step, ref MemoryMarshal.GetArrayDataReference(values), slots[i]);
                    continue;
                }

                var target = Slot(values, slots[i]);
                if (step.Operation == Operation.Constant) target.Fill(step.Value);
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

    /// <summary>Unchecked: every slot of a step is below the count that the values were rented for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(Instruction step, ref double values, int slot)
    {
        ref double a = ref Unsafe.Add(ref values, step.A * Lanes), b = ref Unsafe.Add(ref values, step.B * Lanes);
        ref double c = ref Unsafe.Add(ref values, step.C * Lanes), target = ref Unsafe.Add(ref values, slot * Lanes);
        var width = (nuint)Vector<double>.Count;
        switch (step.Operation)
        {
            case Operation.Negate:
                for (nuint i = 0; i < Lanes; i += width) (-Load(ref a, i)).StoreUnsafe(ref target, i);
                break;
            case Operation.Add:
                for (nuint i = 0; i < Lanes; i += width) (Load(ref a, i) + Load(ref b, i)).StoreUnsafe(ref target, i);
                break;
            case Operation.Subtract:
                for (nuint i = 0; i < Lanes; i += width) (Load(ref a, i) - Load(ref b, i)).StoreUnsafe(ref target, i);
                break;
            case Operation.Multiply:
                for (nuint i = 0; i < Lanes; i += width) (Load(ref a, i) * Load(ref b, i)).StoreUnsafe(ref target, i);
                break;
            case Operation.MultiplyAdd or Operation.Residual:
                for (nuint i = 0; i < Lanes; i += width)
                    Vector.FusedMultiplyAdd(Load(ref a, i), Load(ref b, i), Load(ref c, i)).StoreUnsafe(ref target, i);
                break;
            default:
                Span<double> x = Block(ref a, 0), y = Block(ref b, 0), z = Block(ref c, 0), w = Block(ref values, step.D * Lanes);
                for (var i = 0; i < Lanes; i++) Unsafe.Add(ref target, i) = Scalar.Apply(step.Operation, x[i], y[i], z[i], w[i]);
                break;
        }
    }

    private static Vector<double> Load(ref double first, nuint offset) => Vector.LoadUnsafe(ref first, offset);
}
