namespace Expansions.Codegen;

// When each step runs, and where its value is kept.
internal sealed partial class Routine
{
    private const int Lookahead = 80;

    /// <summary>The length of the longest chain of steps that wait on one another.</summary>
    public int Depth()
    {
        var depths = new int[Steps.Length];
        for (var i = 0; i < Steps.Length; i++)
            for (var j = 0; j < Steps[i].Arity; j++) depths[i] = Math.Max(depths[i], depths[Steps[i][j]] + 1);
        return depths.Max();
    }

    /// <summary>
    /// A routine without rare arms, reordered so that a step comes at least <paramref name="gap"/> places after its operands
    /// wherever other work is at hand. The processor looks only so far ahead, and would otherwise wait on one chain.
    /// </summary>
    public Routine Staggered(int gap)
    {
        var (steps, places, done) = (new Instruction[Steps.Length], new int[Steps.Length], new int[Steps.Length]);
        var pending = Enumerable.Range(0, Steps.Length).ToList();
        Array.Fill(done, int.MaxValue);
        for (int placed = 0, clock = 0; placed < steps.Length; placed++)
        {
            var next = Math.Max(0, pending.FindIndex(0, Math.Min(Lookahead, pending.Count), IsReady));
            var i = pending[next];
            pending.RemoveAt(next);
            (steps[placed], places[i]) = (Steps[i].Renumber(places), placed);
            done[i] = Steps[i].Arity == 0 ? 0 : clock++ + gap * (Steps[i].Operation is Operation.Divide or Operation.Sqrt ? 3 : 1);

            bool IsReady(int step)
            {
                for (var j = 0; j < Steps[step].Arity; j++)
                    if (done[Steps[step][j]] > clock) return false;
                return true;
            }
        }

        return new(steps, Array.ConvertAll(Outputs, output => places[output]), InputCount);
    }

    /// <summary>Gives each step a slot: that of an operand which it is the last to read, or else a free one.</summary>
    /// <param name="recycle">Whether a slot is free again once its value is dead.</param>
    public (int[] Slots, int Count) AllocateSlots(bool recycle = true)
    {
        var lastUse = new int[Steps.Length];
        for (var i = 0; i < Steps.Length; i++)
            for (var j = 0; j < Steps[i].Arity; j++) lastUse[Steps[i][j]] = i;
        foreach (var output in Outputs) lastUse[output] = Steps.Length;
        var (slots, free, count) = (new int[Steps.Length], new Stack<int>(), 0);
        for (var i = 0; i < Steps.Length; i++)
        {
            if (!recycle) free.Clear();
            for (var j = 0; j < Steps[i].Arity; j++)
            {
                var operand = Steps[i][j];
                if (lastUse[operand] != i || (!recycle && Steps[operand].Arity == 0)) continue;
                free.Push(slots[operand]);
                lastUse[operand] = -1;
            }

            slots[i] = free.Count > 0 && (recycle || Steps[i].Arity > 0) ? free.Pop() : count++;
        }

        return (slots, count);
    }
}
