using System.CommandLine;

namespace Expansions.Cli;

/// <summary><c>expansions compile</c>.</summary>
internal static class CompileCommand
{
    public static Command Create(Terminal terminal) => new("compile", "Write an evaluator as source code with no dependency.");
}
