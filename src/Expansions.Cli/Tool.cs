using System.CommandLine;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary>The command line: picks the command, and turns a refusal into a message and an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new Command("expansions", "Derive, compile and evaluate expansions of sums from their cumulants.")
        {
            DeriveCommand.Create(terminal),
            EvalCommand.Create(terminal),
            CheckCommand.Create(terminal),
            CompileCommand.Create(terminal),
            CompareCommand.Create(terminal),
            CumulantsCommand.Create(terminal),
            DeficiencyCommand.Create(terminal),
            ReserveCommand.Create(terminal),
            RankCommand.Create(terminal),
            BoundsCommand.Create(terminal),
            new VersionOption(),
        }.WithExamples(
            "derive cornish-fisher --order 4",
            "eval 'compound(poisson(10), gamma(shape=2, rate=1))' --quantile 0.995",
            "eval --help");
        if (arguments.Length == 0) arguments = ["--help"];
        if (!arguments[0].StartsWith('-') && root.Subcommands.All(command => command.Name != arguments[0]))
        {
            terminal.Fail(Spelling.Unknown("command", arguments[0], root.Subcommands.Select(command => command.Name)));
            return ExitCode.BadInput;
        }

        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Errors.Count > 0)
        {
            foreach (var error in parsed.Errors) terminal.Fail(error.Message);
            var command = parsed.CommandResult.Command;
            if (parsed.UnmatchedTokens.FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal)) is { } stray)
                terminal.Fail(Spelling.Unknown("option", stray, command.Options.Select(option => option.Name)));
            terminal.Error.WriteLine($"See 'expansions {(command == root ? "" : command.Name + " ")}--help'.");
            return ExitCode.BadInput;
        }

        try
        {
            var code = Invoke(parsed, terminal);
            terminal.Out.Flush();
            return code;
        }
        catch (IOException failure)
        {
            terminal.Fail($"the results could not be written: {failure.Message.TrimEnd('.')}; send them somewhere else");
            return ExitCode.BadInput;
        }
    }

    private static int Invoke(ParseResult parsed, Terminal terminal)
    {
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
        catch (OutOfMemoryException)
        {
            terminal.Fail("memory ran out; ask for a lower order or fewer points, or give the process more");
            return ExitCode.BadInput;
        }
    }
}
