namespace Expansions.Symbolic;

/// <summary>What a <see cref="Condition"/> says of its value.</summary>
internal enum Requirement
{
    Positive,
    NonNegative,
    Whole,

    /// <summary>Zero, as the excess of a sum of probabilities over 1 is. Compiled code allows for rounding.</summary>
    Zero,

    /// <summary>Nothing is required, but a root was taken of it, for which the algebra supposes its symbols positive.</summary>
    Radicand,
}

/// <summary>What an assumption, a model or a logarithm asks of the symbols.</summary>
internal sealed record Condition(Formula Value, Requirement Requirement)
{
    public bool IsInequality => Requirement is Requirement.Positive or Requirement.NonNegative;
}
