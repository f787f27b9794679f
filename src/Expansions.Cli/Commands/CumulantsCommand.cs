using System.CommandLine;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary><c>expansions cumulants</c>.</summary>
internal static class CumulantsCommand
{
    private const int DefaultOrder = 4;

    public static Command Create(Terminal terminal)
    {
        var model = new ModelInput();
        var order = Options.Order($"The highest cumulant. The default is {DefaultOrder}, or the last that exists.");
        var standardized =
            new Option<bool>("--standardized") { Description = "Those of (S - mean)/sd: skewness, excess kurtosis and so on." };
        var format = Options.Format("text", "latex", "sympy", "mathematica", "angourimath", "json");
        var output = Destination.Option();
        var command = new Command("cumulants", "Give a model's cumulants, exactly and in its own free symbols.")
        {
            order, standardized, format, output,
        };
        model.AddTo(command);
        command.SetAction(arguments =>
        {
            var subject = model.Read(arguments, terminal);
            var highest = arguments.GetValue(order) ?? Math.Clamp(subject.KnownOrder, 1, DefaultOrder);
            if (highest == 0) throw new InputException("cumulants start at order 1, the mean; ask for a higher --order");
            var isStandardized = arguments.GetValue(standardized);
            var cumulants = isStandardized
                ? subject.StandardizedCumulants(highest, terminal.Cancellation)
                : subject.Cumulants(highest, terminal.Cancellation);
            var report = new CumulantsReport(subject, cumulants, isStandardized);
            Destination.Write(terminal, arguments.GetValue(output), writer => report.Write(writer, arguments.GetValue(format)!));
            foreach (var warning in report.Warnings) terminal.Warn(warning);
            return ExitCode.Done;
        });
        return command.WithExamples(
            "cumulants 'compound(poisson(lambda), gamma(shape=a, rate=b))' --order 4",
            "cumulants 'compound(negbinomial(r, p), moments(m1, m2, m3))' --format latex",
            "cumulants 'discounted(poisson(10), exponential(1), delta=0.05)' --standardized");
    }
}
