using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions deficiency</c>.</summary>
internal static class DeficiencyCommand
{
    public static Command Create(Terminal terminal) => new("deficiency", "Find how much larger one portfolio must be to match another.");
}
