using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions bounds</c>.</summary>
internal static class BoundsCommand
{
    public static Command Create(Terminal terminal) => new("bounds", "Give guaranteed bounds on a model's tails.");
}
