using System.CommandLine;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary>The command line: picks the command, and turns a refusal into a message and an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Derive, compile and evaluate expansions of sums from their cumulants.")
        {
            DeriveCommand.Create(terminal),
            EvalCommand.Create(terminal),
            CheckCommand.Create(terminal),
            CompileCommand.Create(terminal),
            CompareCommand.Create(terminal),
            CumulantsCommand.Create(terminal),
            DeficiencyCommand.Create(terminal),
            BoundsCommand.Create(terminal),
        };
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors) terminal.Fail(error.Message);
            return ExitCode.BadInput;
        }

        try
        {
            return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (ExpansionsException refusal)
        {
            terminal.Fail(refusal.Message);
            return refusal is NoAnswerException ? ExitCode.Negative : ExitCode.BadInput;
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
        finally
        {
            terminal.Out.Flush();
        }
    }
}
