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
