using System.CommandLine;
using Expansions.Numeric;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary>What the commands on families share: <c>deficiency</c>, <c>reserve</c> and <c>rank</c>.</summary>
internal static class FamilyOptions
{
    public static Option<string> Alpha(string description) => new("--alpha") { Description = description, HelpName = "ALPHA" };

    public static Option<string> Size() => new("--size")
    {
        Description = "Also give the values at this size n, by the series and exactly.",
        HelpName = "N",
    };

    public static Option<int?> Order() =>
        Options.Order("The last order; each is a factor 1/sqrt(n). The default is 4 for numbers and 2 for formulas.");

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
        : model is RepeatedModel sum
            && sum.Size.Equals(Formula.Symbol(Numeric.Family.Size)) ? Numeric.Family.WithRandomCount(sum.Summand, inverseMoments)
        : throw new InputException(
            $"--inverse-moments replaces the n of a plain sum, and {Parameters.Brief(model)} is none; write it as sum(n, X)");
}
