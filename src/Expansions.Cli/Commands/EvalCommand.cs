using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions eval</c>.</summary>
internal static class EvalCommand
{
    public static Command Create(Terminal terminal) => new("eval", "Evaluate a model's probabilities, quantiles or expected shortfall.");
}
