using System.Text;
using Expansions.Cli;

Warmup.Start(args);
BrokenPipe.EndsTheProcess();
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var cancellation = new CancellationTokenSource();

// The first Ctrl+C asks the work to stop; a second one ends the process at once.
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = !cancellation.IsCancellationRequested;
    cancellation.Cancel();
};

var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
return Tool.Run(args, new Terminal(output, error, Console.OpenStandardInput, cancellation.Token)
{
    OutputIsTerminal = !Console.IsOutputRedirected,
    ErrorIsTerminal = !Console.IsErrorRedirected,
});
