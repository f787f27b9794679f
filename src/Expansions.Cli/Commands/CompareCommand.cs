using System.CommandLine;
using System.Globalization;
using Expansions.Numeric;
using Expansions.Symbolic;

namespace Expansions.Cli;

/// <summary><c>expansions compare</c>.</summary>
internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var (model, points) = (new ModelInput(), new PointsInput());
        var names = PointsInput.ListOption("--methods", "M", "The methods to compare. The default is every approximation.");
        var orders = PointsInput.ListOption("--orders", "N", "The orders of each series. The default is 1 2 4 8, or 0 1 2 for saddlepoint.");
        var plot = new Option<string>("--plot")
        {
            Description = "Draw the tail, the relative error along it, and the error against order.",
            HelpName = "FILE.svg",
        };
        var format = Options.Format("text", "csv", "json");
        var output = Destination.Option();
        var command = new Command("compare", "Put every method that applies, at several orders, beside the exact value.");
        points.AddTo(command);
        foreach (var option in new Option[] { names, orders, plot, format, output }) command.Options.Add(option);
        model.AddTo(command);
        command.SetAction(arguments =>
        {
            var picture = arguments.GetValue(plot);
            if (picture?.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) == false)
                throw new InputException($"--plot writes SVG, but '{picture}' is not named so; end the name with .svg");
            var methods = Methods(arguments.GetValue(names) ?? [], arguments.GetValue(orders) ?? []);
            var subject = model.Read(arguments, terminal);
            var requests = points.Read(arguments, terminal);
            if (requests.Count > 1)
                throw new InputException("compare takes one quantity at a time; keep one of --cdf, --sf, --pdf, --quantile and --es");
            var comparison = requests is [var (quantity, at)]
                ? Comparison.Of(subject, quantity, at, methods, terminal.Cancellation)
                : Comparison.Of(subject, methods: methods, cancellation: terminal.Cancellation);
            var report = new ComparisonReport(subject, comparison);
            Destination.Write(terminal, arguments.GetValue(output), writer => report.Write(writer, arguments.GetValue(format)!));
            report.Announce(terminal);
            if (picture is not null) AtomicFile.Write(picture, new ComparisonPlot(subject, comparison, terminal.Cancellation).Write);
            return comparison.Reference.All(result => result.Estimate is not null) ? ExitCode.Done : ExitCode.Negative;
        });
        return command.WithExamples(
            "compare 'compound(poisson(10), gamma(shape=2, rate=1))' --plot tail.svg",
            "compare 'sum(20, exponential(1))' --quantile 0.99 0.999 --methods cornish-fisher saddlepoint --orders 1 2 3");
    }

    private static List<Method> Methods(string[] names, string[] orders)
    {
        var methods = names.Length == 0 ? Comparison.Approximations : names.Select(Method.Parse);
        var wanted = orders.Select(text => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var order)
            ? order
            : throw new InputException(
                $"--orders takes whole numbers from 0 to the limit of {Limits.Order}, with spaces between, not '{text}'"));
        return [.. methods.SelectMany(method => orders.Length > 0 || !method.HasOrder
            ? Comparison.AtOrders(method, wanted)
            : Comparison.DefaultMethods.Where(usual => usual.Name == method.Name))];
    }
}
