namespace Expansions.Symbolic;

/// <summary>The polynomials in which a term is written.</summary>
public enum PolynomialBasis
{
    /// <summary>1, x, x², ….</summary>
    Power,

    /// <summary>The probabilists' Hermite polynomials, written <c>He(n, x)</c>.</summary>
    Hermite,
}

/// <summary>Choices for <see cref="Expansion.Derive"/>.</summary>
public sealed record ExpansionOptions
{
    /// <summary>
    /// Numbers or formulas for some of the symbols, the variable included. They replace the symbols all at once, and before
    /// deriving wherever that is faster.
    /// </summary>
    public IReadOnlyDictionary<string, Formula> Settings { get; init; } = new Dictionary<string, Formula>();

    /// <summary>The basis to print in. When null, text and LaTeX use the one that papers do, and the other formats use powers.</summary>
    public PolynomialBasis? Basis { get; init; }

    /// <summary>Whether to go ahead with an order that would otherwise be refused for its size, time or memory.</summary>
    public bool NoLimit { get; init; }

    /// <summary>Is told each order as it is reached, while deriving and again while writing, from any thread.</summary>
    public IProgress<int>? Progress { get; init; }
}
