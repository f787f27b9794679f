namespace Expansions.Symbolic;

/// <summary>
/// The positive values of the symbols that meet some conditions. The algebra knows only that symbols are positive, so each
/// inequality that is linear in a symbol is made a change of variable: for s &lt; 1, s becomes 1 − s.
/// </summary>
internal sealed class Domain
{
    /// <summary>The most changes of variable. Further inequalities only restrict the points.</summary>
    private const int MostChanges = 12;

    private readonly Condition[] conditions;
    private readonly List<(string Symbol, Formula Value)> changes = [];

    public Domain(IEnumerable<Condition> given)
    {
        conditions = [.. given.Where(c => c.Requirement != Requirement.Radicand && !c.Value.Symbols.Any(Derivations.IsFresh)).Distinct()];
        foreach (var condition in conditions.Where(c => c.IsInequality).TakeWhile(_ => changes.Count < MostChanges))
        {
            if (BoundClaim.Attempt(() => Changed(condition.Value)) is not { } value) continue;
            var sign = value.Symbols.Count == 0 ? value.Sign() : EvidentSign(value);
            if (sign < 0 || (sign == 0 && condition.Requirement == Requirement.Positive)) IsEmpty = true;
            else if (sign is null) changes.AddRange(Solutions(value).OrderByDescending(s => s.Value.IsEvidentlyPositive).Take(1));
        }
    }

    /// <summary>Whether the conditions evidently leave no positive values.</summary>
    public bool IsEmpty { get; }

    /// <summary>Whether an equation is left among the conditions, so that sides of different form may agree throughout.</summary>
    public bool HasEquation => conditions.Any(condition => condition.Requirement == Requirement.Zero);

    public IEnumerable<string> Symbols => conditions.SelectMany(condition => condition.Value.Symbols).Distinct();

    public bool IsWhole(string symbol) => conditions.Contains(new(Formula.Symbol(symbol), Requirement.Whole));

    public Domain With(IEnumerable<Condition> more) => new(conditions.Concat(more));

    /// <summary>Whether exact algebra shows a formula to be 0 throughout.</summary>
    public bool Vanishes(Formula difference) => BoundClaim.Vanishes(difference)
        || (changes.Count > 0 && !IsEmpty && difference.Atoms.Any(atom => atom is not SymbolAtom && atom.Symbols.Count > 0)
            && BoundClaim.Attempt(() => Changed(difference)) is { } changed && BoundClaim.Vanishes(changed));

    public bool Contains(IReadOnlyDictionary<string, Rational> point) =>
        point.Values.All(value => value.Sign > 0) && Array.TrueForAll(conditions, condition => IsMetAt(condition, point));

    /// <summary>The point that these values of the changed variables stand for; null if there is none, or no change.</summary>
    public Dictionary<string, Rational>? FromChanged(IReadOnlyDictionary<string, Rational> values)
    {
        var point = values.ToDictionary();
        foreach (var (symbol, value) in Enumerable.Reverse(changes))
        {
            if (BoundClaim.Attempt(() => value.Evaluate<Formula>(name => point[name]))?.AsRational is not { } number) return null;
            point[symbol] = number;
        }

        return changes.Count > 0 ? point : null;
    }

    public static int? EvidentSign(Formula x) => x.IsEvidentlyPositive ? 1 : (-x).IsEvidentlyPositive ? -1 : null;

    private static bool IsMetAt(Condition condition, IReadOnlyDictionary<string, Rational> point)
    {
        var (formula, requirement) = condition;
        if (BoundClaim.Attempt(() => Enclosure.Of(formula, point)) is not { } value) return false;
        if (requirement == Requirement.Positive || (value.Sign != 0 && requirement != Requirement.Whole))
            return condition.IsInequality && value.Sign > 0;
        var exact = BoundClaim.Attempt(() => formula.Evaluate<Formula>(name => point[name]))?.AsRational;
        return requirement == Requirement.Whole ? exact is { IsInteger: true } : exact is { IsZero: true };
    }

    /// <summary>Each symbol in which a value is linear, in terms of that value, which takes the symbol's name.</summary>
    private static IEnumerable<(string Symbol, Formula Value)> Solutions(Formula value) =>
        from name in value.Symbols.Take(MostChanges)
        let slope = BoundClaim.Attempt(() => value.Differentiate(name))
        where slope is not null && !slope.Symbols.Contains(name) && EvidentSign(slope) is not null
        let symbol = Formula.Symbol(name)
        select (name, symbol + ((symbol - value) / slope));

    private Formula Changed(Formula formula) => changes.Aggregate(formula, (result, change) =>
    {
        Formula? Absolute(Function function, Formula x) =>
            function == Function.Abs && x.Symbols.All(name => name == change.Symbol) && EvidentSign(x) is { } sign ? x.Scale(sign) : null;
        return new Evaluation<Formula>(name => name == change.Symbol ? change.Value : Formula.Symbol(name), Absolute).Of(result);
    });
}
