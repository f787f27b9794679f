namespace Expansions.Symbolic;

/// <summary>Gathers the conditions that are met while a formula is worked out.</summary>
internal sealed class ConditionLog
{
    private List<Condition>? open;

    public (T Value, IReadOnlyList<Condition> Conditions) Gather<T>(Func<T> work)
    {
        var outer = open;
        open = [];
        try
        {
            var value = work();
            return (value, [.. open.Distinct()]);
        }
        finally
        {
            open = outer;
        }
    }

    public void Add(params IEnumerable<Condition> conditions) =>
        open?.AddRange(conditions.Where(condition => condition.Value.Symbols.Count > 0));

    /// <summary>Replaces symbols in a result, and in the conditions that came with it.</summary>
    public Formula Substitute(Func<Formula> work, IReadOnlyDictionary<string, Formula> values)
    {
        var (result, conditions) = Gather(work);
        Add(conditions.Select(c => BoundClaim.Attempt(() => c with { Value = c.Value.Substitute(values) })).OfType<Condition>());
        return result.Substitute(values);
    }
}
