using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions check</c>.</summary>
internal static class CheckCommand
{
    public static Command Create(Terminal terminal) => new("check", "Check formulas against their derivation.");
}
