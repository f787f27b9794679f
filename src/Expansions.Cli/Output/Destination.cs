using System.CommandLine;

namespace Expansions.Cli;

/// <summary>Where a command's results go: standard output, or the file of <c>--output</c>.</summary>
internal static class Destination
{
    public static Option<string> Option() => new("--output") { Description = "Write the results to this file.", HelpName = "FILE" };

    public static void Write(Terminal terminal, string? path, Action<TextWriter> content)
    {
        if (path is null or "-") content(terminal.Out);
        else AtomicFile.Write(path, content);

        // Warnings that follow on standard error then appear below the results.
        terminal.Out.Flush();
    }
}
