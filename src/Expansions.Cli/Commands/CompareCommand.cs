using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions compare</c>.</summary>
internal static class CompareCommand
{
    public static Command Create(Terminal terminal) => new("compare", "Put every method beside the exact value.");
}
