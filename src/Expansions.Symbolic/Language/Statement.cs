namespace Expansions.Symbolic;

/// <summary>What a claims file has made of a name.</summary>
internal enum NameRole
{
    Free,
    Value,
    Function,
}

/// <summary>One statement of a claims file.</summary>
internal abstract record Statement(SourceSpan Span)
{
    /// <summary>Every part of its formulas.</summary>
    public IEnumerable<Syntax> Nodes => Formulas.SelectMany(SyntaxTree.Descendants);

    protected virtual IEnumerable<Syntax> Formulas => [];
}

/// <summary><c>source "..."</c>: the citation of the claims that follow.</summary>
internal sealed record SourceStatement(SourceSpan Span, string Citation) : Statement(Span);

/// <summary><c>let name = value</c> or <c>let name(parameters) = value</c>.</summary>
internal sealed record LetStatement(SourceSpan Span, NameSyntax Name, IReadOnlyList<NameSyntax> Parameters, Syntax Value) : Statement(Span)
{
    public NameRole Role => Parameters.Count > 0 ? NameRole.Function : NameRole.Value;

    protected override IEnumerable<Syntax> Formulas => [Value];
}

/// <summary><c>claim "label": left == right</c>, with its optional clauses.</summary>
internal sealed record ClaimStatement(SourceSpan Span, string? Label, Equation Equation) : Statement(Span)
{
    /// <summary>Where the source prints it: <c>at "(8)"</c>.</summary>
    public string? Place { get; init; }

    /// <summary>The word after <c>expect</c>.</summary>
    public NameSyntax? Expected { get; init; }

    /// <summary>Whether the sides are joined by ≈.</summary>
    public bool Approximate { get; init; }

    /// <summary>The number and the unit of <c>to 4 digits</c>.</summary>
    public (NumberSyntax Count, NameSyntax Unit)? Precision { get; init; }

    public IReadOnlyList<Equation> Assumptions { get; init; } = [];

    public IReadOnlyList<Inequality> Inequalities { get; init; } = [];

    protected override IEnumerable<Syntax> Formulas => Assumptions.Prepend(Equation).SelectMany(e => new[] { e.Left, e.Right })
        .Concat(Inequalities.SelectMany(inequality => new[] { inequality.Less, inequality.Greater }));
}

internal sealed record Equation(Syntax Left, Syntax Right);

/// <summary>An assumption that one formula is less than another, or if it is not strict, no greater.</summary>
internal sealed record Inequality(SourceSpan Span, Syntax Less, Syntax Greater, bool Strict);
