using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions cumulants</c>.</summary>
internal static class CumulantsCommand
{
    public static Command Create(Terminal terminal) => new("cumulants", "Give a model's cumulants, exactly.");
}
