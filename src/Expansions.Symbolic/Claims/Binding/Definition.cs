using System.Collections.Immutable;

namespace Expansions.Symbolic;

/// <summary>What a <c>let</c> gave a name to. It sees the definitions before it, so none can refer to itself.</summary>
internal sealed class Definition
{
    public Definition(LetStatement statement, ImmutableDictionary<string, Definition> scope, Derivations derivations)
    {
        (Statement, Scope) = (statement, scope.RemoveRange(statement.Parameters.Select(parameter => parameter.Name)));
        Derives = CallsDerivation(statement.Value, Scope);
        IsModel = DescribesModel(statement.Value, Scope, derivations);
    }

    public LetStatement Statement { get; }

    /// <summary>The earlier definitions, less those that its parameters hide.</summary>
    public ImmutableDictionary<string, Definition> Scope { get; }

    public NameRole Role => Statement.Role;

    /// <summary>Whether it calls a kind, a derivative, a series or a model.</summary>
    public bool Derives { get; }

    /// <summary>Whether it is a model, and so has cumulants but no value.</summary>
    public bool IsModel { get; }

    public static IEnumerable<Definition> UsedIn(Syntax syntax, IReadOnlyDictionary<string, Definition> scope) => syntax.Descendants()
        .Select(node => (node as CallSyntax)?.Function ?? node).OfType<NameSyntax>()
        .Select(name => scope.GetValueOrDefault(name.Name.TrimEnd('\''))).OfType<Definition>();

    public static bool CallsDerivation(Syntax syntax, IReadOnlyDictionary<string, Definition> scope) =>
        UsedIn(syntax, scope).Any(definition => definition.Derives)
        || syntax.Descendants().OfType<CallSyntax>().Any(call =>
        ClaimFunctions.IsDerivation(call.Function.Name) && !scope.ContainsKey(call.Function.Name));

    public static bool DescribesModel(Syntax syntax, IReadOnlyDictionary<string, Definition> scope, Derivations derivations) => syntax switch
    {
        NameSyntax name => scope.GetValueOrDefault(name.Name) is { IsModel: true },
        CallSyntax { Function.Name: var name } =>
            scope.GetValueOrDefault(name) is { Role: NameRole.Function } own ? own.IsModel : derivations.IsModel(name),
        _ => syntax.Children().Any(child => DescribesModel(child, scope, derivations)),
    };
}
