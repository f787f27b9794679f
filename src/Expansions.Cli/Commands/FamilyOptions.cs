using System.CommandLine;
using Expansions.Numeric;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary>What the commands on families share: <c>deficiency</c>, <c>reserve</c> and <c>rank</c>.</summary>
internal static class FamilyOptions
{
    public static Option<string> Alpha(string description) => new("--alpha") { Description = description, HelpName = "ALPHA" };

    public static Option<string> Size() => new("--size") { Description = "Also give the values at this size n, by the series and exactly.", HelpName = "N" };

    public static Option<int?> Order() => Options.Order("The last order; each is a factor 1/sqrt(n). The default is 4 for numbers and 2 for formulas.");

    public static Option<string> Format() => Options.Format("text", "json", "latex", "sympy", "mathematica", "angourimath");

    public static Option<string[]> Interval(string description) =>
        new("--interval") { Description = description, HelpName = "A B", Arity = new(2, 2), AllowMultipleArgumentsPerToken = true };

    public static Option<string[]> InverseMoments(string whose) => new("--inverse-moments")
    {
        Description = $"Give {whose}, sum(n, X), a random count N by E N^(-1/2), E N^(-1), ... as formulas in n.",
        HelpName = "FORMULA...",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    public static double? Number(ParseResult arguments, Option<string> option) =>
        arguments.GetValue(option) is { } text ? Options.Number(option.Name, text) : null;

    /// <summary>The family of a model, with a count that is known by its moments if any are given.</summary>
    public static Family Family(Model model, IReadOnlyList<Formula> inverseMoments) => inverseMoments.Count == 0 ? new(model)
        : model is RepeatedModel sum && sum.Size.Equals(Formula.Symbol(Numeric.Family.Size)) ? Numeric.Family.WithRandomCount(sum.Summand, inverseMoments)
        : throw new InputException($"--inverse-moments replaces the n of a plain sum, and {Parameters.Brief(model)} is none; write it as sum(n, X)");
}

/// <summary>Reads the models and formulas of one command, with <c>--set</c> applied to them all.</summary>
internal sealed class FamilyReader(IEnumerable<string>? assignments, Terminal terminal)
{
    private readonly Dictionary<string, Formula> values = ModelInput.Settings(assignments) is var given && given.ContainsKey(Family.Size)
        ? throw new InputException("--set cannot fix n, the size; use --size")
        : given;

    private readonly HashSet<string> seen = [];

    public Model ReadModel(string textOrPath)
    {
        var model = ModelInput.Parse(textOrPath, terminal);
        seen.UnionWith(model.Symbols);
        return model.Substitute(values);
    }

    public Formula ReadFormula(string text)
    {
        var formula = Formula.Parse(text);
        seen.UnionWith(formula.Symbols);
        return formula.Substitute(values);
    }

    /// <summary>The ends of an interval; an infinite one is null.</summary>
    public (Formula? Lower, Formula? Upper) ReadInterval(string[] ends)
    {
        static int Infinity(string text) => text.Trim().Replace('−', '-').ToUpperInvariant() switch
        {
            "INF" or "+INF" or "INFINITY" or "+INFINITY" => 1,
            "-INF" or "-INFINITY" => -1,
            _ => 0,
        };
        if (Infinity(ends[0]) > 0 || Infinity(ends[1]) < 0) throw new InputException("the interval is empty; put the lower end first, as in --interval -inf 2");
        return (Infinity(ends[0]) < 0 ? null : ReadFormula(ends[0]), Infinity(ends[1]) > 0 ? null : ReadFormula(ends[1]));
    }

    /// <summary>Refuses a setting for a symbol that nothing read has, since it is likely a slip.</summary>
    public void RequireSettingsUsed()
    {
        if (values.Keys.FirstOrDefault(name => !seen.Contains(name)) is { } stray)
            throw new InputException("--set gives an " + Spelling.Unknown("symbol", stray, seen));
    }
}
