namespace Expansions.Symbolic;

/// <summary>How claims reach models, which this layer does not know.</summary>
internal interface IModelCumulants
{
    /// <summary>Whether calling this name makes a model.</summary>
    bool IsModel(string function);

    /// <summary>
    /// The cumulants through an order, indexed by order; whether they are exact or were computed numerically; and what the
    /// model asks of its symbols.
    /// </summary>
    (IReadOnlyList<Formula> Cumulants, bool Exact, IEnumerable<Condition> Conditions) Of(
        Syntax model, FormulaBinder parameters, int order, CancellationToken cancellation);
}

/// <summary>What one run over a claims file derives: the terms of the kinds, each once, and the cumulants of models.</summary>
internal sealed class Derivations(IModelCumulants? models, CancellationToken cancellation)
{
    /// <summary>The most uses of definitions in one statement. Functions that each call the last twice soon pass any bound.</summary>
    public const int MostSteps = 50_000;

    private const string FreshPrefix = "bound__";

    private readonly Dictionary<string, Formula> terms = [];
    private int steps, depth, symbols;

    public static IReadOnlyList<string> KindNames { get; } = [.. ExpansionKind.All.Select(kind => kind.Name.Replace('-', '_'))];

    public CancellationToken Cancellation => cancellation;

    /// <summary>How often a cumulant has been used that is not exact.</summary>
    public int Roundings { get; private set; }

    public ConditionLog Conditions { get; } = new();

    public static bool IsFresh(string symbol) => symbol.StartsWith(FreshPrefix, StringComparison.Ordinal);

    public static bool IsKind(string name) => KindNames.Contains(name);

    public bool IsModel(string name) => models?.IsModel(name) ?? false;

    public string FreshSymbol() => $"{FreshPrefix}{++symbols}";

    public void StartStatement() => steps = 0;

    public void CountStep(SourceSpan at)
    {
        if (++steps > MostSteps)
            throw at.Error($"one statement passes the limit of {MostSteps} uses of definitions; let fewer call one another");
    }

    /// <summary>Works out the body of a definition, within the limits on steps and on depth.</summary>
    public Formula Enter(SourceSpan name, Func<Formula> body)
    {
        CountStep(name);
        try
        {
            return ++depth <= Limits.Nesting
                ? body()
                : throw name.Error($"definitions are nested more than {Limits.Nesting} deep here; let fewer build on one another");
        }
        finally
        {
            depth--;
        }
    }

    /// <summary><c>kind(order)</c>, then optionally its variable, then <c>symbol=value</c> for any of its symbols.</summary>
    public Formula Term(CallSyntax call, ClaimBinder binder, Reading reading)
    {
        var kind = ExpansionKind.Parse(call.Function.Name);
        var (order, settings) = Arguments(call, kind, binder);
        order += reading.OrderShift;
        if (order < kind.FirstOrder) throw call.Span.Error($"{call.Function.Name} has no term of this order; its first is {kind.FirstOrder}");

        int Shift(string name) => name is "k4" or "l4" ? reading.KurtosisShift : 0;

        var variance = kind.HasSymbol("k2") && !settings.ContainsKey("k2") ? binder.Resolve("k2", call.Span) : Formula.Symbol("k2");
        var varianceDefined = !variance.Equals(Formula.Symbol("k2"));
        if (varianceDefined) settings["k2"] = variance;

        // Numbers are put in before deriving, which is far quicker at a high order; formulas are put in afterwards.
        // A variance k2 is in a term only if it is asked for, so it goes in as itself.
        var numbers = settings.Concat(binder.Numbers().Where(n => kind.HasSymbol(n.Key) && !settings.ContainsKey(n.Key)))
            .Where(s => (s.Value.AsRational is not null && Shift(s.Key) == 0) || s.Key == "k2")
            .OrderBy(s => s.Key, StringComparer.Ordinal).ToDictionary(s => s.Key, s => s.Key == "k2" ? Formula.Symbol("k2") : s.Value);
        var key = $"{kind.Name} {order} {string.Join(' ', numbers)}";
        if (!terms.TryGetValue(key, out var term)) terms[key] = term = Derive(kind, order, numbers);
        if (varianceDefined && kind is CramerPetrovKind && variance.AsRational is not { IsOne: true }
            && term.Symbols.FirstOrDefault(name => !settings.ContainsKey(name) && binder.IsNotation(name)) is { } restated)
        {
            throw call.Span.Error(
                $"k2 has a value and {restated} a new meaning, so this series may be in either notation; " +
                $"add k2=1 for the standardized one, or {restated}={restated} for the paper's");
        }

        Formula Value(string name) => (settings.GetValueOrDefault(name) ?? binder.Resolve(name, call.Span)) + Shift(name);
        return term.Substitute(
            term.Symbols.Select(name => (name, value: Value(name))).Where(s => !s.value.Equals(Formula.Symbol(s.name))).ToDictionary());
    }

    /// <summary><c>cumulant(order, model)</c> and <c>moment(order, model)</c>.</summary>
    public Formula OfModel(CallSyntax call, ClaimBinder binder)
    {
        var arguments = ClaimFunctions.Positional(call, 2, "order", "model");
        if (models is null)
            throw call.Function.Span.Error("models are in Expansions.Numeric; add that package, and call CheckWithModels instead of Check");
        if (Definition.DescribesModel(arguments[0], binder.Scope, this))
            throw call.Span.Error($"the order comes first; write {call.Function.Name}(order, model)");
        var order = FormulaBinder.WholeNumber(binder.Bind(arguments[0]), "the order");
        var (cumulants, exact, conditions) = models.Of(binder.Model(arguments[1]), binder, order, cancellation);
        if (!exact) Roundings++;
        Conditions.Add(conditions);
        return (call.Function.Name == "moment" ? CumulantAlgebra.ToMoments(cumulants) : cumulants)[order];
    }

    private Formula Derive(ExpansionKind kind, int order, Dictionary<string, Formula> numbers)
    {
        try
        {
            return Expansion.Derive(kind, order, new() { Settings = numbers }, cancellation)[order].Formula;
        }
        catch (InputException refusal) when (refusal.Message.Contains("--set", StringComparison.Ordinal))
        {
            // The cause stands, but the cure names options of another command.
            throw new InputException($"{refusal.Message.Split(';')[0]}; ask for a lower order, or give symbols numbers, as in k3=1", refusal);
        }
    }

    private static (int Order, Dictionary<string, Formula> Settings) Arguments(CallSyntax call, ExpansionKind kind, ClaimBinder binder)
    {
        var function = call.Function.Name;
        var withVariable = kind.Variable is { } x ? $", {function}(order, {x})" : "";
        var usage = $"write {function}(order){withVariable} or {function}(order, symbol=value, ...)";
        if (call.Arguments is not [{ Name: null or { Name: "order" }, Key: null } first, ..]) throw call.Span.Error(usage);
        var settings = new Dictionary<string, Formula>();
        foreach (var (index, argument) in call.Arguments.Index().Skip(1))
        {
            var at = (argument.Name ?? argument.Value).Span;
            if (argument.Key is not null || (argument.Name?.Name ?? (index == 1 ? kind.Variable : null)) is not { } name)
                throw at.Error(usage);
            if (!kind.HasSymbol(name))
                throw at.Error($"{call.Function.Name} has no symbol '{name}'; see its symbols with: expansions derive {kind.Name} --order 2");
            if (!settings.TryAdd(name, binder.Bind(argument.Value))) throw at.Error($"'{name}' is given twice; keep one");
        }

        return (FormulaBinder.At(first.Value.Span, () => FormulaBinder.WholeNumber(binder.Bind(first.Value), "the order")), settings);
    }
}
