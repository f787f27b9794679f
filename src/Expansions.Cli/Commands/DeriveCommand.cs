using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions derive</c>.</summary>
internal static class DeriveCommand
{
    public static Command Create(Terminal terminal) => new("derive", "Derive the terms of an expansion, exactly.");
}
