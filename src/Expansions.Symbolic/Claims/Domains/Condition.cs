namespace Expansions.Symbolic;

/// <summary>What a <see cref="Condition"/> says of its value.</summary>
internal enum Requirement
{
    Positive,
    NonNegative,
    Whole,
    Zero,

    /// <summary>Nothing is required, but a root was taken of it, for which the algebra supposes its symbols positive.</summary>
    Radicand,
}

/// <summary>What an assumption, a model or a logarithm asks of the symbols.</summary>
internal sealed record Condition(Formula Value, Requirement Requirement)
{
    public bool IsInequality => Requirement is Requirement.Positive or Requirement.NonNegative;

    public bool IsMetAt(IReadOnlyDictionary<string, Rational> point)
    {
        if (Requirement == Requirement.Radicand) return true;
        if (BoundClaim.Attempt(() => Enclosure.Of(Value, point)) is not { } value) return false;
        if (Requirement == Requirement.Positive || (value.Sign != 0 && Requirement != Requirement.Whole)) return IsInequality && value.Sign > 0;
        var exact = BoundClaim.Attempt(() => Value.Evaluate<Formula>(name => point[name]))?.AsRational;
        return Requirement == Requirement.Whole ? exact is { IsInteger: true } : exact is { IsZero: true };
    }
}
