using Expansions.Codegen;
using Expansions.Symbolic;

namespace Expansions.Numeric;

/// <summary>
/// The graph of a model with free symbols. The model's cumulants and the derivation itself are run on nodes, so the program
/// grows as a power of the order, while the multiplied-out formula grows with the count of partitions.
/// </summary>
internal sealed class ParametricGraph(Model model, string method, int order, CancellationToken cancellation)
{
    /// <summary>Past this order the derivation cancels too much for doubles, and the program computes in pairs of them.</summary>
    private const int HighestPlainOrder = 6;

    /// <summary>The program has about order⁵/16 steps for Cornish–Fisher, and a multiple of order³ for the rest.</summary>
    private const int HighestCornishFisherOrder = 24, HighestOrder = 40;

    /// <summary>A bound on the products in the cumulants: each part or outcome of the model takes up to order² of them.</summary>
    private const int MostProducts = 400_000;

    private readonly Dictionary<string, Node> inputs = CompiledFunction.Inputs(CompiledFunction.Alphabetical(model.Symbols));

    private bool isCoarse;

    public SymbolicLattice? Lattice { get; } = SymbolicLattice.Of(model) is { Span.IsZero: false } lattice ? lattice : null;

    /// <summary>The highest cumulant is about sd^(order+2), and must stay well within range: so the variance is within 10^±this.</summary>
    private int VarianceReach => 500 / (order + 2);

    /// <summary>The quantity, or NaN where a parameter is outside its domain.</summary>
    public Node Build(Quantity quantity, bool log, bool compensated)
    {
        CheckSize();

        // The other forms put the series in an exponent, where a relative error is multiplied by up to 700.
        var isForgiving = method is "normal" or "edgeworth" || quantity.TakesLevel();
        var (graph, variance) = (compensated || !isForgiving || order > HighestPlainOrder ? null : Plain()) ?? Precise();
        isCoarse = graph is ExpansionGraph<Node> && quantity.TakesLevel() && order > 4;
        return Node.Add(graph.Build(method, quantity, log), Guard(variance));
    }

    /// <summary>What the user of the graph that was built should know.</summary>
    public IEnumerable<string> Notes()
    {
        if (isCoarse) yield return "Rounding: it can pass 1e-12 where |skewness * Phiinv(p)| is above 3. There --compensated keeps it below.";
        yield return $"Domain: parameters outside it give NaN. Each must be finite, and the variance between 1e-{VarianceReach} and 1e{VarianceReach}.";
        foreach (var line in model.ConditionsThrough(order + 2).Select(Describe).Distinct().Chunk(6))
            yield return "        " + string.Join("; ", line);
    }

    private static string Describe(Condition condition) => condition.Value.ToString() + condition.Requirement switch
    {
        Requirement.Positive => " > 0",
        Requirement.NonNegative => " >= 0",
        Requirement.Whole => " is whole",
        _ => " = 0",
    };

    /// <summary>0 where the requirement holds, and NaN elsewhere.</summary>
    private static Node Check(Node value, Requirement requirement) => requirement switch
    {
        Requirement.Positive => Node.IfLess(0, value, 0, double.NaN),
        Requirement.NonNegative => Node.IfLess(value, 0, double.NaN, 0),
        Requirement.Whole => Node.IfLess(Node.Abs(value) * 1e-15, Node.Abs(value - Node.Round(value)), double.NaN, 0),
        _ => Node.IfLess(Node.Abs(value), 1e-12, 0, double.NaN),
    };

    private void CheckSize()
    {
        var highest = method == "cornish-fisher" ? HighestCornishFisherOrder : HighestOrder;
        if (order > highest)
            throw new InputException(
                $"order {order} is past the limit of {highest} for {method} with free symbols; lower it, or give the symbols values");
        var size = model.Descendants().Sum(part => part switch
        {
            DiscreteModel discrete => 2L * discrete.Outcomes.Count * (order + 2),
            RandomSumModel => (long)Math.Pow(order + 2, 3) / 4,
            _ => (order + 2) * (order + 2),
        });
        if (size > MostProducts)
            throw new InputException($"this model is too large to compile with free symbols at order {order}; lower it, or give the symbols values");
    }

    /// <summary>Doubles, but for the mean; null where a cumulant comes from a difference.</summary>
    private (ExpansionGraph, Node Variance)? Plain()
    {
        var traced = Cumulants(order + 2, name => new Traced(inputs[name]));
        if (traced[2..].Any(c => c.MayCancel)) return null;
        Node[] cumulants = [.. traced.Select(c => c.Node)];
        return (Graph(cumulants, Cumulants<Compensated>(1, Pair)[1], c => c, span => span.Rounded, Precision.Plain), cumulants[2]);
    }

    private (ExpansionGraph, Node Variance) Precise()
    {
        var cumulants = Cumulants<Compensated>(order + 2, Pair);
        return (Graph(cumulants, cumulants[1], c => c, span => span, Precision.Compensated), cumulants[2].High);
    }

    private ExpansionGraph<T> Graph<T>(T[] cumulants, Compensated mean, Func<T, Compensated> lower, Func<Compensated, T> raise, Precision precision)
        where T : IElementary<T>
    {
        var span = Lattice is null ? null : Compensated.Abs(Lattice.Span.Evaluate(Pair));
        return new(cumulants, order, lower, precision, _ => cancellation.ThrowIfCancellationRequested())
        {
            Centre = mean,
            Grid = span is null ? null : new(Lattice!.Offset.Evaluate(Pair), span, raise(span)),
        };
    }

    private Compensated Pair(string name) => inputs[name];

    private T[] Cumulants<T>(int highest, Func<string, T> symbol)
        where T : IElementary<T> => model.Cumulants(highest, parameter =>
        {
            cancellation.ThrowIfCancellationRequested();
            return parameter.Evaluate(symbol);
        });

    /// <summary>0 for sound parameters, else NaN.</summary>
    private Node Guard(Node variance)
    {
        var reach = Rational.Parse($"1e{VarianceReach}").ToDouble();
        Node[] checks =
        [
            .. inputs.Values.Select(input => Node.IfLess(Node.Abs(input), double.PositiveInfinity, 0, double.NaN)),
            .. model.ConditionsThrough(order + 2).Select(condition => Check(condition.Value.Evaluate(Pair).Rounded, condition.Requirement)),
            Node.IfLess(1 / reach, variance, Node.IfLess(variance, reach, 0, double.NaN), double.NaN),
        ];
        return checks.Aggregate(Node.Add);
    }
}
