using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>A condition on a model's free symbols: this value must be positive, say.</summary>
internal sealed record Constraint(Formula Value, Relation Relation)
{
    public static IEnumerable<Constraint> Within(Formula value, ParameterDomain domain)
    {
        if (value.Symbols.Count == 0) yield break;
        if (domain.Lower is { } lower) yield return new(value - lower, domain.IncludesLower ? Relation.NonNegative : Relation.Positive);
        if (domain.Upper is { } upper) yield return new(upper - value, Relation.NonNegative);
        if (domain.IsWhole) yield return new(value, Relation.Whole);
    }
}

internal enum Relation
{
    Positive,
    NonNegative,
    Whole,

    /// <summary>Zero but for rounding, as the excess of a sum of probabilities over 1 is.</summary>
    Zero,
}
