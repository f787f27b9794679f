namespace Expansions.Codegen;

/// <summary>
/// A long routine as data for a short loop, since compilers take minutes over a hundred thousand statements. Values live in
/// one array: the constants, the parameters, and then the slots. Each row of code is an operation, a target and its operands.
/// </summary>
internal sealed class InstructionTable
{
    /// <summary>A routine with more steps than this is written as a table.</summary>
    public const int Threshold = 2500;

    /// <summary>Lays out a routine that does not read the point.</summary>
    /// <param name="routine">The routine.</param>
    /// <param name="origin">The index of the first entry of an array in the target language.</param>
    public InstructionTable(Routine routine, int origin = 0)
    {
        var (slots, slotCount) = routine.AllocateSlots();
        var firstParameter = routine.Steps.Count(step => step.Operation == Operation.Constant) + origin;
        var firstSlot = firstParameter + routine.InputCount - 1;
        var places = new int[slots.Length];
        for (var i = 0; i < places.Length; i++)
        {
            var step = routine.Steps[i];
            if (step.Operation == Operation.Constant) Constants.Add(step.Value);
            places[i] = step.Operation switch
            {
                Operation.Constant => Constants.Count - 1 + origin,
                Operation.Input => firstParameter + (int)step.Value - 1,
                _ => firstSlot + slots[i],
            };
            if (step.Arity == 0) continue;
            Code.AddRange((int)step.Operation, places[i]);
            for (var j = 0; j < step.Arity; j++) Code.Add(places[step[j]]);
        }

        Length = firstSlot + slotCount - origin;
        Outputs = [.. routine.Outputs.Select(output => places[output])];
        Operations = [.. routine.Steps.Where(step => step.Arity > 0).CountBy(step => (step.Operation, step.Arity))
            .OrderByDescending(use => use.Value).Select(use => use.Key)];
    }

    public List<double> Constants { get; } = [];

    public List<int> Code { get; } = [];

    /// <summary>The length of the array of values.</summary>
    public int Length { get; }

    /// <summary>Where each output stands in that array.</summary>
    public int[] Outputs { get; }

    /// <summary>The operations that occur, the commonest first.</summary>
    public (Operation Operation, int Arity)[] Operations { get; }

    /// <summary>For each operation its number, its expression and the length of its row. The pattern reads entry {0} of the row.</summary>
    public IEnumerable<(int Number, string Value, int Length)> Cases(Notation notation, string operand) => Operations.Select(use => (
        (int)use.Operation,
        notation.Apply(use.Operation, [.. Enumerable.Range(2, use.Arity).Select(j => new Phrase(Notation.Fill(operand, j)))]).Text,
        use.Arity + 2));
}
