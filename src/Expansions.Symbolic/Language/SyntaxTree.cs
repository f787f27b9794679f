namespace Expansions.Symbolic;

/// <summary>Walks and rebuilds <see cref="Syntax"/>. The names of functions and of arguments are not children.</summary>
internal static class SyntaxTree
{
    public static IEnumerable<Syntax> Children(this Syntax node) => node switch
    {
        SumSyntax sum => sum.Terms.Select(term => term.Value),
        ProductSyntax product => product.Factors.Select(factor => factor.Value),
        PowerSyntax power => [power.Base, power.Exponent],
        ListSyntax list => list.Items,
        CallSyntax call => call.Arguments.SelectMany(IEnumerable<Syntax> (a) => a.Key is null ? [a.Value] : [a.Key, a.Value]),
        _ => [],
    };

    /// <summary>The node and all below it, in the order of the text.</summary>
    public static IEnumerable<Syntax> Descendants(this Syntax node)
    {
        var pending = new Stack<Syntax>([node]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            foreach (var child in next.Children().Reverse()) pending.Push(child);
        }
    }

    public static Syntax WithChildren(this Syntax node, Func<Syntax, Syntax> map) => node switch
    {
        SumSyntax sum => sum with { Terms = [.. sum.Terms.Select(term => term with { Value = map(term.Value) })] },
        ProductSyntax product => product with { Factors = [.. product.Factors.Select(factor => factor with { Value = map(factor.Value) })] },
        PowerSyntax power => power with { Base = map(power.Base), Exponent = map(power.Exponent) },
        ListSyntax list => list with { Items = [.. list.Items.Select(map)] },
        CallSyntax call =>
            call with { Arguments = [.. call.Arguments.Select(a => new Argument(map(a.Value), a.Name, a.Key is null ? null : map(a.Key)))] },
        _ => node,
    };
}
